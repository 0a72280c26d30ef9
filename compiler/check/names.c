// Which names a format reads, and where they can be used.
//
// The reads of a format are numbered in source order. One can run before a place if it is in a loop that
// holds the place too, or if it stands above the place, and not in another arm of an `if` around it.
#include "compiler/check/checker.h"

// ---- The first pass ----

typedef struct {
    Checker *checker;
    Buffer *reads;
    const ReadRange *innermost_loop, *outermost_loop;
    Buffer *inferred;
} Collector;

static void collect_statements(const Collector *around, Statement *statements);

static Symbol *add_read(const Collector *collector, Dictionary *symbols, Slice name) {
    Compiler *compiler = collector->checker->compiler;
    Format *format = collector->checker->format;
    Entry *entry = dictionary_add(compiler, symbols, name);
    if (!entry->value) {
        Symbol *symbol = entry->value = NEW(compiler, Symbol);
        symbol->name = name;
        symbol->first_read = format->read_count;
    }
    Read read = {entry->value, collector->innermost_loop};
    buffer_add(collector->reads, &read, sizeof read);
    format->read_count++;
    return entry->value;
}

static Collector inside_loop(Collector collector, const ReadRange *loop) {
    collector.innermost_loop = loop;
    collector.outermost_loop = collector.outermost_loop ? collector.outermost_loop : loop;
    return collector;
}

static void collect_items(const Collector *around, Items items) {
    Format *format = around->checker->format;
    for (Item *item = items.first; item; item = item->next) {
        Collector inside = item->repeat.kind == REPEAT_NONE ? *around : inside_loop(*around, &item->reads);
        item->reads.from = format->read_count;
        if (item->kind == ITEM_FIELD) {
            item->symbol = add_read(&inside, &format->fields, item->text);
            item->kinds = resolve_type(around->checker, item);
            if (item->value && item->kinds == VALUE_UNTYPED && item->type == NODE_UNTYPED) {
                item->inferred = true;
                buffer_add(around->inferred, &item, sizeof(Item *));
            } else {
                item->symbol->kinds |= item->kinds;
            }
        } else if (item->kind == ITEM_GROUP || item->kind == ITEM_PARTS) {
            item->symbol = add_read(&inside, &format->records, item->text);
        }
        collect_items(&inside, item->items);
        item->reads.to = format->read_count;
    }
}

// A loop with `glue` is a field too.
static void collect_each(const Collector *around, Statement *each) {
    Format *format = around->checker->format;
    Collector inside = inside_loop(*around, &each->reads);
    if (find_qualifier(each->qualifiers, "glue")) {
        each->glued = add_read(around, &format->fields, each->name.text);
        each->glued->kinds |= VALUE_STRING;
        each->glued->glued = true;
    }
    each->symbol = add_read(&inside, &format->records, each->name.text);
    collect_statements(&inside, each->body);
}

static void collect_call(const Collector *collector, Statement *statement) {
    Format *format = collector->checker->format;
    Call *call = NEW(collector->checker->compiler, Call);
    *call = (Call){statement, format->read_count, collector->outermost_loop, format->calls};
    format->calls = call;
    statement->symbol = add_read(collector, &format->records, statement->name.text);
}

static void collect_statements(const Collector *around, Statement *statements) {
    Format *format = around->checker->format;
    for (Statement *statement = statements; statement; statement = statement->next) {
        statement->reads.from = format->read_count;
        if (statement->kind == STATEMENT_CALL) {
            collect_call(around, statement);
        } else if (statement->kind == STATEMENT_EACH) {
            collect_each(around, statement);
        } else {
            collect_statements(around, statement->body);
        }
        collect_items(around, statement->items);
        for (Arm *arm = statement->arms; arm; arm = arm->next) {
            collect_statements(around, arm->body);
        }
        statement->reads.to = format->read_count;
    }
}

void collect_names(Checker *checker) {
    Collector collector = {.checker = checker,
                           .reads = compiler_buffer(checker->compiler),
                           .inferred = compiler_buffer(checker->compiler)};
    collect_statements(&collector, checker->format->body);
    checker->format->reads = compiler_array(checker->compiler, collector.reads);
    checker->format->inferred = compiler_array(checker->compiler, collector.inferred);
    checker->format->inferred_count = collector.inferred->length / sizeof(Item *);
}

// ---- The second pass ----

static bool may_have_been_read(const Checker *checker, const Symbol *symbol) {
    for (size_t i = 0; i < checker->other_arm_count; i++) {
        if (symbol->witness > checker->other_arms[i].from && symbol->witness <= checker->other_arms[i].to) {
            return false;
        }
    }
    return symbol->witness > 0;
}

// One witness is enough: whatever rules out an earlier one that holds now rules out the later ones too.
static void add_witness(const Checker *checker, uint32_t read) {
    Symbol *symbol = checker->format->reads[read].symbol;
    if (!may_have_been_read(checker, symbol)) {
        symbol->witness = read + 1;
    }
}

void pass_read(Checker *checker) {
    add_witness(checker, checker->reads_passed++);
}

void enter_loop(Checker *checker, ReadRange reads) {
    if (checker->loop_depth++ == 0) {
        for (uint32_t read = reads.from; read < reads.to; read++) {
            add_witness(checker, read);
        }
    }
}

void leave_loop(Checker *checker) {
    checker->loop_depth--;
}

bool has_field(const Checker *checker, Slice name) {
    return find_field(checker, name) != NULL;
}

Symbol *find_field(const Checker *checker, Slice name) {
    Symbol *own = dictionary_get(&checker->format->fields, name);
    return own ? own : dictionary_get(&checker->description->formats->fields, name);
}

bool reads_field(const Checker *checker, ReadRange reads, Slice name) {
    return format_reads(checker->format, reads, dictionary_get(&checker->format->fields, name));
}

// Of a loop with `glue`, count() counts the records.
static Symbol *find_symbol(const Format *format, Slice name, bool records_too) {
    Symbol *field = dictionary_get(&format->fields, name);
    return (field && !field->glued) || !records_too ? field : dictionary_get(&format->records, name);
}

static const char *hint_for_unknown(const Checker *checker, Slice name, bool records_too) {
    Compiler *compiler = checker->compiler;
    const Format *scopes[] = {checker->format, checker->description->formats};
    Guess guess = {.word = name};
    if (slice_is(name, "eof") || slice_is(name, "EOF")) {
        return "for the end of the file, write end=EOF or next(EOF)";
    }
    for (size_t i = 0; i < COUNT_OF(scopes); i++) {
        if (dictionary_find(&scopes[i]->records, name)) {
            return compiler_format(compiler, "it is a record, which has no value; count(%s) is their number",
                                   shown(compiler, name));
        }
        guess_among_keys(&guess, &scopes[i]->fields);
        if (records_too) {
            guess_among_keys(&guess, &scopes[i]->records);
        }
    }
    for (const Format *other = checker->description->formats; other; other = other->next) {
        if (!other->broken && find_symbol(other, name, records_too)) {
            return compiler_format(compiler, "`%s` has one, but a format sees only its own and the root's",
                                   shown(compiler, other->name.text));
        }
    }
    return guess_hint(compiler, &guess, "read it on an earlier line; if text is meant, put it in quotes");
}

static void report_unusable(Checker *checker, const Expression *name, const Symbol *symbol,
                            bool records_too) {
    Compiler *compiler = checker->compiler;
    const char *text = shown(compiler, name->text);
    if (slice_is(name->text, "_")) {
        error_at(compiler, name->span, "`_` has no name, so nothing can refer to it")->hint =
            "a field such as #n can be referred to, and is not output either";
    } else if (name_is_dollar(name->text)) {
        error_at(compiler, name->span, "no expression can use `$`")->hint =
            "read the value as #x, use that, and write $ = #x";
    } else if (dictionary_find(&checker->description->broken_names, name->text)) {
        return; // the line with the syntax error may be the one that reads it
    } else if (!symbol) {
        error_at(compiler, name->span, "there is no %s `%s`", records_too ? "field or record" : "field", text)
            ->hint = hint_for_unknown(checker, name->text, records_too);
    } else {
        error_at(compiler, name->span, "no earlier line can have read `%s`", text)->hint =
            symbol->witness > 0 && symbol == find_symbol(checker->format, name->text, records_too)
                ? "it is read in another arm of this `if`; read it above the `if`"
                : "it is read further down; the file is read in one pass, so use it after that";
    }
}

static bool can_be_used(Slice name) {
    return !slice_is(name, "_") && !name_is_dollar(name);
}

Symbol *resolve_name(Checker *checker, const Expression *name, bool records_too, Expression *use) {
    const Format *format = checker->format;
    Symbol *symbol = find_symbol(format, name->text, records_too);
    bool usable = symbol && may_have_been_read(checker, symbol);
    if (!symbol) {
        symbol = find_symbol(checker->description->formats, name->text, records_too);
        usable = symbol && (!format->reached || symbol->first_read < format->root_horizon);
        use->in_root = true;
    }
    if (usable && can_be_used(name->text)) {
        symbol->accumulates |= checker->computing && checker->computing->symbol == symbol;
        return symbol;
    }
    report_unusable(checker, name, symbol, records_too);
    return NULL;
}

void give_register(Checker *checker, Binding *binding, Expression *use) {
    Format *owner = use->in_root ? checker->description->formats : checker->format;
    if (!*binding) {
        *binding = ++owner->register_count;
    }
    use->binding = *binding;
}

void use_as_key(Checker *checker, Expression *name) {
    name->symbol = find_field(checker, name->text);
    give_register(checker, &name->symbol->value, name);
    if (!can_be_used(name->text)) {
        report_unusable(checker, name, name->symbol, false);
    }
}

Symbol *use_as_store(Checker *checker, Expression *name) {
    name->symbol = resolve_name(checker, name, false, name);
    if (name->symbol) {
        give_register(checker, &name->symbol->value, name);
        give_register(checker, &name->symbol->store, name);
    }
    return name->symbol;
}
