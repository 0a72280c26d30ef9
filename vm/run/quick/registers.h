// The quick tier's tests and sums. Where one gives up, the handler of compute/ runs in its place.
#ifndef VM_RUN_QUICK_REGISTERS_H
#define VM_RUN_QUICK_REGISTERS_H

#include "vm/run/compute/integers.h"
#include "vm/run/keep/blocks.h"
#include "vm/run/keep/glue.h"
#include "vm/run/places.h"
#include "vm/run/quick/items.h"

HOT const Step *do_compare(QuickState *quick, const Step *step) {
    int64_t left;
    int64_t right;
    if (UNLIKELY(!integer_of(quick, &step->left, &left) || !integer_of(quick, &step->right, &right))) {
        return NULL;
    }
    quick->machine->last_compare = step->instruction;
    return do_test(quick, step, step->range >> order_integers(left, right) & 1 ? YES : NO);
}

HOT const Step *do_in_range(QuickState *quick, const Step *step) {
    const Value *value = &quick->registers[step->left.value];
    if (UNLIKELY(value->kind != VALUE_INTEGER)) {
        return NULL;
    }
    quick->machine->last_compare = step->instruction;
    bool inside = (uint64_t)value->integer - (uint64_t)step->right.value <= step->range;
    return do_test(quick, step, inside ? YES : NO);
}

// The branches are those of equality.
HOT const Step *do_is_text(QuickState *quick, const Step *step) {
    const Value *value = register_of(quick, &step->left);
    if (UNLIKELY(!value_serves_as_string(value) && value->kind != VALUE_MISSING)) {
        return NULL;
    }
    quick->machine->last_compare = step->instruction;
    if (value->text.length != step->literal.text.length || value->kind == VALUE_MISSING ||
        (value->text.length > 0 && !starts_with_short(value->text.data, &step->word))) {
        return do_branch(quick, step, false);
    }
    return step->word.whole || slice_equal(value->text, step->literal.text) ? do_branch(quick, step, true)
                                                                            : NULL;
}

HOT const Step *do_set(QuickState *quick, const Step *step, int64_t integer, Slice spelling) {
    quick->registers[step->target] = (Value){.kind = VALUE_INTEGER, .integer = integer, .text = spelling};
    return surely(step->next);
}

HOT const Step *do_clear(QuickState *quick, const Step *step) {
    quick->registers[step->target] = (Value){0};
    return surely(step->next);
}

HOT const Step *do_total(QuickState *quick, const Step *step) {
    const Value *total = &quick->registers[step->target];
    int64_t sum = 1;
    if (step->left.source != SOURCE_NUMBER && register_of(quick, &step->left)->kind == VALUE_MISSING) {
        return surely(step->next);
    }
    if ((step->action == DO_SUM && !integer_of(quick, &step->left, &sum)) || total->kind != VALUE_INTEGER ||
        __builtin_add_overflow(total->integer, sum, &sum)) {
        return NULL;
    }
    return do_set(quick, step, sum, (Slice){0});
}

HOT const Step *do_length(QuickState *quick, const Step *step) {
    const Value *value = register_of(quick, &step->left);
    if (UNLIKELY(!value->ascii && value->kind == VALUE_SPOILED)) {
        return NULL;
    }
    return do_set(quick, step, (int64_t)(value->ascii ? value->text.length : value_length(value)),
                  (Slice){0});
}

HOT Place place_of_operand(const QuickState *quick, const Operand *operand) {
    return operand->source == SOURCE_NUMBER ? (Place){0} : register_of(quick, operand)->place;
}

APART const Step *do_arithmetic(QuickState *quick, const Step *step) {
    Opcode opcode = step->instruction->opcode;
    int64_t left;
    int64_t right;
    int64_t result;
    if (!integer_of(quick, &step->left, &left) || !integer_of(quick, &step->right, &right) ||
        (right == 0 && (opcode == OP_DIVIDE || opcode == OP_REMAINDER)) ||
        !compute_integer(opcode, left, right, &result)) {
        return NULL;
    }
    Place place = place_of_operand(quick, &step->left);
    place = place.line ? place : place_of_operand(quick, &step->right);
    quick->registers[step->target] = (Value){.kind = VALUE_INTEGER, .integer = result, .place = place};
    return step->next;
}

// The text of a long value, or of one in a block, must be shared with care.
HOT bool may_copy(const Value *value) {
    return value->home != HOME_BLOCK && value->text.length <= LONG_TEXT;
}

HOT const Step *do_move(QuickState *quick, const Step *step) {
    const Value *value = register_of(quick, &step->left);
    if (UNLIKELY(!may_copy(value))) {
        return NULL;
    }
    quick->registers[step->target] = *value;
    return surely(step->next);
}

// A computed field has the place of the last item.
HOT bool put_computed(QuickState *quick, const Step *step, uint32_t code, Slice text) {
    const Place *place = &quick->machine->last_item;
    if (UNLIKELY(place->line == 0 || place_is_far(quick->machine, place))) {
        return false;
    }
    put_event(quick, step, code, text, (size_t)(place->offset - quick->base));
    return true;
}

HOT const Step *do_put_constant(QuickState *quick, const Step *step) {
    return LIKELY(put_computed(quick, step, step->code, step->literal.text)) ? surely(step->next) : NULL;
}

HOT const Step *put_string(QuickState *quick, const Step *step, const Value *value) {
    Machine *machine = quick->machine;
    Slice text = value->text.length > 0 ? value->text : (Slice){no_text, 0};
    bool binds = step->binding != BIND_NOTHING;
    bool stays_the_same = value->kind == VALUE_STRING && !value->untyped;
    if ((binds && (!stays_the_same || (value->home == HOME_PLACE && !may_copy(value)))) ||
        xml_refuses(machine, step->instruction->a, text) ||
        !put_computed(quick, step, step->code | EVENT_NEEDS_CARE, text)) {
        return NULL;
    }
    if (value->home == HOME_BLOCK) {
        block_of(value)->shared = true;
    }
    if (binds) {
        quick->registers[step->target] = *value;
    }
    return step->next;
}

// Only where it is computed, or spelled as it would be.
HOT const Step *put_integer(QuickState *quick, const Step *step, const Value *value) {
    Machine *machine = quick->machine;
    Value field = {.kind = VALUE_INTEGER,
                   .home = value->home,
                   .integer = value->integer,
                   .text = value->text,
                   .place = value->place};
    if (!may_copy(value) || (step->binding != BIND_NOTHING && step->kind != NODE_INTEGER)) {
        return NULL;
    }
    if (field.text.length == 0) {
        number_add_integer(begin_composing(machine), value->integer);
        field.text =
            machine->composed.failed ? (Slice){0} : storage_copy(machine, buffer_slice(&machine->composed));
        field.home = HOME_SCRATCH;
    } else if (field.text.length > 1 && field.text.data[field.text.data[0] == '-'] < '1') {
        return NULL;
    }
    if (!field.text.data || storage_is_due(machine) ||
        !put_computed(quick, step, step->code | (step->kind == NODE_AUTO ? EVENT_AUTO_INTEGER : 0),
                      field.text)) {
        return NULL;
    }
    if (step->binding != BIND_NOTHING) {
        quick->registers[step->target] = field;
    }
    return step->next;
}

APART const Step *do_put(QuickState *quick, const Step *step) {
    const Value *value = register_of(quick, &step->left);
    if (step->kind <= NODE_RAW) {
        return value_serves_as_string(value) ? put_string(quick, step, value) : NULL;
    }
    bool takes_floats = step->kind == NODE_FLOAT || step->kind == NODE_AUTO;
    if (value->kind == VALUE_INTEGER && (takes_floats || step->kind == NODE_INTEGER)) {
        return is_silent(step) ? step->next : put_integer(quick, step, value);
    }
    return value->kind == VALUE_FLOAT && !value->untyped && takes_floats && is_silent(step) ? step->next
                                                                                            : NULL;
}

HOT const Step *do_append(QuickState *quick, const Step *step) {
    const Value *value = register_of(quick, &step->left);
    bool simple = value->kind == VALUE_STRING && value->ascii && value->home == HOME_PLACE &&
                  quick->machine->glue_count > 0;
    return LIKELY(simple && glue_add_ascii(quick->machine, value->text)) ? surely(step->next) : NULL;
}

// Only the general tier changes a delimiter, after which the steps are made anew.
HOT const Step *do_delimit(QuickState *quick, const Step *step) {
    const Value *value = register_of(quick, &step->left);
    Slice delimiter = quick->machine->layouts[step->instruction->a].delimiter;
    bool same = value->kind == VALUE_STRING && value->text.length == 1 && delimiter.length == 1 &&
                value->text.data[0] == delimiter.data[0];
    return same ? step->next : NULL;
}

#endif
