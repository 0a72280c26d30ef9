// The node of a field, and where its value goes: to the output, a register, a `glue`, a merge or a name.
#include "common/bytecode/container.h"
#include "compiler/generate/generator.h"

// ---- What follows a node's nulls in the file. Each gives its flag, or 0. ----

static unsigned add_null_registers(Buffer *out, const Mark *nulls) {
    uint32_t count = 0;
    for (const Mark *mark = nulls; mark; mark = mark->next) {
        count += mark->field != NULL;
    }
    if (count == 0) {
        return 0;
    }
    container_add_number(out, count);
    for (const Mark *mark = nulls; mark; mark = mark->next) {
        if (mark->field) {
            container_add_number(out, mark->snapshot);
        }
    }
    return NODE_NULL_REGISTERS;
}

static unsigned add_spelling(Generator *generator, Buffer *out, const Spelling *spelling) {
    if (spelling_is_plain(spelling)) {
        return 0;
    }
    container_add_number(out, spelling->flags);
    container_add_number(
        out, spelling->thousands.length > 0 ? 1 + string_number(generator, spelling->thousands) : 0);
    container_add_number(out, spelling->scale);
    return NODE_SPELLED;
}

static unsigned add_forms(Generator *generator, Buffer *out, const Mark *forms) {
    if (!forms) {
        return 0;
    }
    container_add_number(out, mark_count(forms));
    for (; forms; forms = forms->next) {
        container_add_number(out, string_number(generator, forms->text));
    }
    return NODE_FORMS;
}

Node draft_of(Generator *generator, const Item *field) {
    Node draft = {.kind = field->kind == ITEM_PARTS ? NODE_GROUP : field->type};
    if (field->may_be_missing) {
        draft.flags = NODE_OPTIONAL;
        draft.nulls = null_list(generator, field);
    }
    uint32_t pattern = field->cell.pattern ? pattern_number(generator, field->cell.pattern) : 0;
    Buffer *rest = begin_entry(generator);
    draft.flags |= add_null_registers(rest, field->may_be_missing ? generator->settings->nulls : NULL);
    if (field->cell.pattern) {
        draft.flags |= NODE_PATTERN;
        container_add_number(rest, pattern);
    }
    draft.flags |= add_spelling(generator, rest, &field->spelling);
    draft.flags |= add_forms(generator, rest, field->forms);
    if (rest->length > 0 || rest->failed) {
        draft.rest = compiler_copy(generator->compiler, compiler_contents(generator->compiler, rest));
    }
    return draft;
}

Node draft_of_pattern(Generator *generator, const Item *item) {
    return draft_of(generator, &(Item){.type = NODE_STRING, .cell = item->cell});
}

// ---- Values ----

// A key is output only once it has named its record.
static void generate_key(Generator *generator, Target target, Opcode opcode, uint32_t source) {
    Node hidden = target.draft;
    hidden.flags |= NODE_HIDDEN;
    emit3(generator, opcode, add_node(generator, hidden, target.name, (Slice){0}), target.symbol->value,
          source);
    Node copy = {target.draft.kind, .flags = target.draft.flags & NODE_OPTIONAL};
    emit3(generator, OP_PUT, add_node(generator, copy, target.name, target.key), 0,
          register_operand(target.symbol->value - 1));
}

void generate_read(Generator *generator, Target target, Opcode opcode, uint32_t source) {
    uint32_t base = generator->registers_in_use;
    bool output = is_output(generator, target.name);
    bool glued = is_glued(generator, target.name);
    Binding binding = target.symbol ? target.symbol->value : 0;
    if (glued && !binding) {
        binding = new_register(generator) + 1;
    }
    require_key_in_time(generator, target.symbol);
    if (output && is_awaited_key(generator, target.symbol)) {
        generate_key(generator, target, opcode, source);
    } else {
        emit3(generator, opcode, add_node(generator, target.draft, target.name, target.key), binding, source);
    }
    if (glued) {
        emit1(generator, OP_APPEND, register_operand(binding - 1));
    }
    add_to_tallies(generator, target.symbol);
    if (output && target.symbol) {
        note_merged_value(generator, target.symbol);
    }
    generator->registers_in_use = base;
}

// Any name may be missing, if only because it has not been read yet.
static bool may_be_missing(const Expression *value) {
    switch (value->kind) {
    case EXPRESSION_NAME:
    case EXPRESSION_INDEX:
        return true;
    case EXPRESSION_EITHER:
        return may_be_missing(value->last);
    case EXPRESSION_NEGATION:
        return may_be_missing(value->first);
    case EXPRESSION_FUNCTION:
        return (value->function == FUNCTION_ABS || value->function == FUNCTION_REPLACE) &&
               may_be_missing(value->first);
    default:
        return false;
    }
}

void generate_computed(Generator *generator, const Item *field) {
    uint32_t base = generator->registers_in_use;
    uint32_t value = generate_value(generator, field->value);
    generator->place = field->span;
    admit_member(generator, field);
    Target target = {draft_of(generator, field), field->text, field->key, field->symbol};
    target.draft.flags |= may_be_missing(field->value) ? NODE_OPTIONAL : 0;
    generate_read(generator, target, OP_PUT, value);
    generator->registers_in_use = base;
}
