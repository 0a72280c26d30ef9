// The names in JSON. A name that is used again in one record gets _2, _3; the arms of one `if` share numbers;
// and a number is passed over if it would give the name of another item.
#include "compiler/generate/generator.h"

// The keys of one name are a chain, which grows as they are needed.
typedef struct Key {
    Slice text;
    uint32_t number;
    struct Key *next;
} Key;

typedef struct {
    Key first;
    Key *latest; // on the way to here; NULL if the name has not been used yet
} Name;

typedef struct {
    Name *name;
    Key *before, *after;
} Use;

// The record is walked twice: to learn its names, and to number them.
typedef struct {
    Generator *generator;
    Dictionary names;
    bool numbering;
    Span dollar, other; // the first `$`, and the first output of any other name
    bool refused;
} Record;

static Key *key_after(const Record *record, const Name *name, Key *key, Span span) {
    Compiler *compiler = record->generator->compiler;
    Slice base = name->first.text;
    for (uint32_t number = key->number + 1; !key->next; number++) {
        Slice text =
            slice_of(compiler_format(compiler, "%.*s_%u", (int)base.length, base.data, (unsigned)number));
        if (text.length > MAX_NAME_LENGTH) {
            error_at(compiler, span, "with its _%u for JSON, this name has more than %d characters",
                     (unsigned)number, MAX_NAME_LENGTH)
                ->hint = "shorten it";
            compiler_give_up(compiler);
        }
        if (!dictionary_find(&record->names, text)) {
            key->next = NEW(compiler, Key);
            *key->next = (Key){text, number, NULL};
        }
    }
    return key->next;
}

static void refuse_beside_dollar(Record *record, Span span, Span other) {
    Compiler *compiler = record->generator->compiler;
    if (!record->refused) {
        Problem *problem =
            error_at(compiler, span, "`$` is the whole value of its record, which can have no other output");
        problem->note = compiler_format(compiler, "`%s` at %s is output too", shown(compiler, other.text),
                                        shown_place(compiler, other));
        problem->hint = "give the `$` a name; or hide the other, as #x, _ or \"text\"";
    }
    record->refused = true;
}

static void require_dollar_alone(Record *record, Slice text, Span span) {
    bool is_dollar = name_is_dollar(text);
    Span *first = is_dollar ? &record->dollar : &record->other;
    *first = first->line ? *first : span;
    if (record->dollar.line && record->other.line) {
        refuse_beside_dollar(record, span, is_dollar ? record->other : record->dollar);
    }
}

static Slice visit_name(Record *record, Slice text, Span span) {
    Compiler *compiler = record->generator->compiler;
    Entry *entry = dictionary_add(compiler, &record->names, text);
    Name *name = entry->value;
    if (!name) {
        name = entry->value = NEW(compiler, Name);
        name->first = (Key){text, 1, NULL};
    }
    if (!record->numbering) {
        require_dollar_alone(record, text, span);
        return text;
    }
    if (name_is_dollar(text) && name->latest) {
        refuse_beside_dollar(record, span, record->dollar);
        return text;
    }
    Use use = {name, name->latest, name->latest ? key_after(record, name, name->latest, span) : &name->first};
    buffer_add(record->generator->key_uses, &use, sizeof use);
    name->latest = use.after;
    return use.after->text;
}

static void visit_items(Record *record, Items items) {
    for (Item *item = items.first; item; item = item->next) {
        if (item->kind == ITEM_OPTION) {
            visit_items(record, item->items);
        } else if (item_is_output(item)) {
            item->key = visit_name(record, item_name(item), item->span);
        }
    }
}

static size_t use_count(const Record *record) {
    return record->generator->key_uses->length / sizeof(Use);
}

static void undo_uses(const Record *record, size_t from) {
    const Use *uses = compiler_array(record->generator->compiler, record->generator->key_uses);
    for (size_t i = use_count(record); i-- > from;) {
        uses[i].name->latest = uses[i].before;
    }
}

// Leaves each name at the highest number that it got.
static void redo_uses(const Record *record, size_t from) {
    const Use *uses = compiler_array(record->generator->compiler, record->generator->key_uses);
    for (size_t i = from; i < use_count(record); i++) {
        Name *name = uses[i].name;
        if (!name->latest || name->latest->number < uses[i].after->number) {
            name->latest = uses[i].after;
        }
    }
}

static void visit_statements(Record *record, Statement *statements) {
    for (Statement *statement = statements; statement; statement = statement->next) {
        visit_items(record, statement->items);
        bool output = statement->name.text.data && !name_is_hidden(statement->name.text);
        if (statement->kind == STATEMENT_WITH || (output && statement->loop && statement->loop->merges)) {
            visit_statements(record, statement->body);
        } else if (output) {
            Slice name = statement->loop ? statement->loop->list_name : statement->name.text;
            statement->key = visit_name(record, name, statement->name);
        }
        size_t before_arms = use_count(record);
        for (const Arm *arm = statement->arms; arm; arm = arm->next) {
            size_t before_arm = use_count(record);
            visit_statements(record, arm->body);
            undo_uses(record, before_arm);
        }
        redo_uses(record, before_arms);
    }
}

static void assign_keys(Generator *generator, Items items, Statement *statements) {
    Record record = {.generator = generator};
    for (int pass = 0; pass < 2 && !generator->parent.hidden; pass++) {
        record.numbering = pass == 1;
        visit_items(&record, items);
        visit_statements(&record, statements);
    }
    generator->key_uses->length = 0;
}

void assign_keys_to_items(Generator *generator, Items items) {
    assign_keys(generator, items, NULL);
}

void assign_keys_to_statements(Generator *generator, Statement *statements) {
    assign_keys(generator, (Items){0}, statements);
}
