// Loops with `merge`. The VM picks what is output; here each name is made to mean that too.
#include "compiler/generate/generator.h"

// A register that holds the value of a field that will be output, while the field itself goes on changing.
typedef struct Shadow {
    Symbol *symbol;
    uint32_t value, taken; // `taken` is missing until there is a value: in a group, a missing one counts too
    bool used, repeated;
    bool waiting; // it is output in the group that is being generated
    const struct Merge *merge;
    struct Shadow *outer; // of the same field, in a merge around this one
    struct Shadow *next;
} Shadow;

typedef struct Merge {
    const Statement *each;
    Parent parent; // the record around it
    bool is_output;
    Dictionary *members; // the first Item that has each key, in the outermost merge
    Shadow *shadows;
    struct Merge *outer;
} Merge;

static void begin_field(Generator *generator, Merge *merge, Symbol *symbol) {
    if (!symbol->value || (symbol->shadow && symbol->shadow->merge == merge)) {
        return;
    }
    Shadow *shadow = NEW(generator->compiler, Shadow);
    *shadow = (Shadow){symbol, .merge = merge, .outer = symbol->shadow, .next = merge->shadows};
    symbol->shadow = merge->shadows = shadow;
    if (!symbol->accumulates) {
        emit1(generator, OP_CLEAR, symbol->value - 1);
    }
    if (merge->is_output && !name_is_hidden(symbol->name)) {
        shadow->value = new_register(generator);
        shadow->taken = new_register(generator);
        emit1(generator, OP_CLEAR, shadow->value);
        emit1(generator, OP_CLEAR, shadow->taken);
    }
}

static bool parent_is_group(const Generator *generator) {
    const Node *nodes = compiler_array(generator->compiler, generator->nodes);
    return nodes[generator->parent.node].kind == NODE_GROUP;
}

void begin_merge(Generator *generator, const Statement *each) {
    Compiler *compiler = generator->compiler;
    Merge *merge = NEW(compiler, Merge);
    Merge *outer = generator->merge;
    *merge = (Merge){each, generator->parent, is_output(generator, each->name.text),
                     outer ? outer->members : NEW(compiler, Dictionary), .outer = outer};
    if (is_glued(generator, each->name.text)) {
        error_at(compiler, each->span, "a loop with `merge` cannot stand inside `glue`")->hint =
            "hide it, as `each _`, and compute what is to be glued after it: x = #x";
    }
    if (merge->is_output && parent_is_group(generator)) {
        error_at(compiler, each->span, "a loop with `merge` cannot stand directly inside `each $`")->hint =
            "give the outer loop a name";
    }
    for (uint32_t i = each->reads.from; i < each->reads.to; i++) {
        begin_field(generator, merge, generator->format->reads[i].symbol);
    }
    if (merge->is_output) {
        name_record(generator);
        emit1(generator, OP_MERGE, each->loop->merge_mode);
    }
    generator->parent.hidden = !merge->is_output;
    generator->parent.gluing = false;
    generator->merge = merge;
}

// The field's present value is one that the merge has to choose from.
static void offer_value(Generator *generator, Shadow *shadow, bool repeated) {
    shadow->used = true;
    shadow->repeated |= repeated;
    // A repeat gathers all its values, and its name means the last.
    bool keeps_first = shadow->merge->each->loop->merge_mode == MERGE_FIRST && !repeated;
    if (keeps_first) {
        emit1(generator, OP_PRESENT, register_operand(shadow->taken));
        emit(generator, OP_IF);
        emit(generator, OP_ELSE);
    }
    emit2(generator, OP_MOVE, shadow->value, register_operand(shadow->symbol->value - 1));
    emit2(generator, OP_MOVE, shadow->taken, number_operand(generator, "1"));
    if (keeps_first) {
        emit(generator, OP_END);
    }
}

static void offer_if_present(Generator *generator, uint32_t witness, Shadow *shadow, bool repeated) {
    emit1(generator, OP_PRESENT, register_operand(witness));
    emit(generator, OP_IF);
    offer_value(generator, shadow, repeated);
    emit(generator, OP_END);
}

void note_merged_value(Generator *generator, const Symbol *symbol) {
    Shadow *shadow = symbol->shadow;
    if (shadow && generator->parent.in_group) {
        shadow->waiting = true;
    } else if (shadow) {
        offer_if_present(generator, symbol->value - 1, shadow, generator->parent.repeats);
    }
}

void note_merged_group(Generator *generator, const Item *group) {
    for (uint32_t i = group->reads.from; generator->merge && i < group->reads.to; i++) {
        Shadow *shadow = generator->format->reads[i].symbol->shadow;
        if (shadow && shadow->waiting) {
            shadow->waiting = false;
            offer_value(generator, shadow, group->repeat.kind != REPEAT_NONE);
        }
    }
}

void end_merge(Generator *generator) {
    const Merge *merge = generator->merge;
    generator->merge = merge->outer;
    generator->parent = merge->parent;
    if (merge->is_output) {
        emit(generator, OP_END);
    }
    for (const Shadow *shadow = merge->shadows; shadow; shadow = shadow->next) {
        shadow->symbol->shadow = shadow->outer;
        if (shadow->used) {
            emit2(generator, OP_MOVE, shadow->symbol->value - 1, register_operand(shadow->value));
        }
        if (shadow->used && shadow->outer) {
            offer_if_present(generator, shadow->taken, shadow->outer, shadow->repeated);
        }
    }
}

// ---- What a merge cannot hold ----

static void refuse(Generator *generator, Span span, const char *message, const char *hint) {
    Compiler *compiler = generator->compiler;
    Problem *problem = error_at(compiler, span, "%s", message);
    problem->note = compiler_format(compiler, "the loop with `merge` is at %s",
                                    shown_place(compiler, generator->merge->each->span));
    problem->hint = hint;
}

static bool repeats(const Item *item) {
    return item->repeat.kind != REPEAT_NONE;
}

static bool can_share_key(const Item *a, const Item *b) {
    return repeats(a) == repeats(b) && (!repeats(a) || (a->kind == ITEM_FIELD && b->kind == ITEM_FIELD));
}

void admit_member(Generator *generator, const Item *item) {
    const Merge *merge = generator->merge;
    if (!merge || generator->parent.hidden || generator->parent.node != merge->parent.node ||
        !item_is_output(item)) {
        return;
    }
    Entry *entry = dictionary_add(generator->compiler, merge->members, item->key);
    if (item->repeat.by) {
        refuse(generator, item->span, "a repeat with `by` cannot be merged",
               "put it in a group, which is merged whole: name(...)");
    } else if (!entry->value) {
        entry->value = compiler_allocate(generator->compiler, sizeof *item);
        *(Item *)entry->value = *item;
    } else if (!can_share_key(entry->value, item)) {
        refuse(generator, item->span, "this cannot be merged with the item of the same name above",
               "give it another name; a repeat can share its name only if all are repeats of plain fields");
    }
}

void admit_list(Generator *generator, const Statement *statement) {
    if (generator->merge && is_output(generator, statement->name.text)) {
        bool is_call = statement->kind == STATEMENT_CALL;
        refuse(generator, statement->span,
               is_call ? "a call cannot be merged" : "a loop that makes a list cannot be merged",
               is_call ? "write the format's lines here, or hide the call in `each _ num=1`"
                       : "give the inner loop `merge` too, and a repeat such as x{1} gathers its values; or "
                         "give it `glue`, or hide it");
    }
}
