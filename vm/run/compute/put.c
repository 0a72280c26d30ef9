// Computed fields: a value's text, read as the type of a node.
#include "vm/run/compute/texts.h"
#include "vm/run/events.h"
#include "vm/run/instructions.h"
#include "vm/run/places.h"
#include "vm/run/read/types.h"
#include "vm/run/report/report.h"
#include "vm/run/report/trace.h"
#include "vm/run/storage.h"

// The empty string is a string like any other, for a copy must not lose it.
static bool counts_as_missing(const Machine *machine, const Node *node, const Value *value, Slice text) {
    if (text.length == 0 && (node->kind == NODE_AUTO || (node->optional && type_is_trimmed(node)))) {
        return true;
    }
    return node->optional && value_serves_as_string(value) &&
           is_null(machine, node, text, current_layout(machine)->point);
}

static char point_of(const Machine *machine, const Value *value) {
    return (char)(value_serves_as_string(value) ? current_layout(machine)->point : '.');
}

static Typed judge_computed(Machine *machine, const Node *node, const Value *value, Slice text) {
    if (!node_is_number(node)) {
        bool same = value->kind == VALUE_MOMENT && node->kind == NODE_DATE + value->integer;
        return same ? TYPED_AS_SPELLED : judge_type(machine, node, text, '.');
    }
    const Spelling *spelling = value_serves_as_string(value) ? spelling_of(node) : NULL;
    Typed typed = judge_number(machine, node->kind, spelling, text, point_of(machine, value));
    if (typed == TYPED_AS_SPELLED) {
        number_add_copy(begin_composing(machine), text);
    }
    return typed == TYPED_WRONG ? typed : TYPED_ANEW;
}

// The value with this text, which is its own or was made from it, as a field of the node's type.
static Outcome retype(Machine *machine, const Instruction *instruction, Value *value, Slice text,
                      Typed typed) {
    const Node *node = &machine->program->nodes[instruction->a];
    char point = (char)(typed == TYPED_ANEW ? '.' : point_of(machine, value));
    bool stays_string = value->kind == VALUE_STRING && !value->untyped && node->kind <= NODE_RAW;
    if (typed == TYPED_ANEW) {
        TRY(own_composed(machine, value));
    } else if (text.data != value->text.data) {
        value->text = text;
        TRY(storage_own(machine, value));
    }
    if (instruction->b != 0 && !stays_string) {
        Value field = value_of_text(value->text, node->kind, point);
        field.home = value->home;
        field.place = value->place;
        *value = field;
    }
    return GOOD;
}

static Outcome put_text(Machine *machine, const Instruction *instruction, Value *value, const Place *place) {
    const Node *node = &machine->program->nodes[instruction->a];
    Slice text;
    TRY(text_of_value(machine, value, &text));
    text = type_is_trimmed(node) ? slice_trim(text) : text;
    if (counts_as_missing(machine, node, value, text)) {
        return deliver_nothing(machine, instruction, VALUE_MISSING, place);
    }
    Typed typed = judge_computed(machine, node, value, text);
    if (typed == TYPED_WRONG) {
        TRY(fail_misfit(machine, &text));
        return deliver_nothing(machine, instruction, VALUE_SPOILED, place);
    }
    uint32_t code =
        event_code(instruction->a, EVENT_VALUE) | value_flags(node, text, point_of(machine, value));
    TRY(retype(machine, instruction, value, text, typed));
    if (xml_refuses(machine, instruction->a, value->text)) {
        return fail_xml_character(machine, instruction->a, NULL, value->text);
    }
    TRY(emit(machine, code, value->text, place));
    if (instruction->b != 0) {
        machine->registers[instruction->b - 1] = *value;
    }
    return trace_value(machine, &value->text);
}

Outcome run_put(Machine *machine, const Instruction *instruction) {
    const Node *node = &machine->program->nodes[instruction->a];
    TRY(share_operand(machine, instruction->c, instruction->b != 0));
    Value value;
    value_copy(&value, operand_at(machine, instruction->c));
    Place place = last_place(machine);
    if (value.kind == VALUE_SPOILED) {
        return deliver_nothing(machine, instruction, VALUE_SPOILED, &value.place);
    }
    if (value.kind != VALUE_MISSING) {
        return put_text(machine, instruction, &value, &place);
    }
    bool allowed = node->optional || node->kind == NODE_AUTO;
    TRY(allowed ? GOOD : fail_misfit(machine, NULL));
    return deliver_nothing(machine, instruction, allowed ? VALUE_MISSING : VALUE_SPOILED, &place);
}
