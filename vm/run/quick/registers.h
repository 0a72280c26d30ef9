// The quick tier's tests and sums. Where one gives up, the handler of compute/ runs in its place.
#ifndef VM_RUN_QUICK_REGISTERS_H
#define VM_RUN_QUICK_REGISTERS_H

#include "vm/run/compute/integers.h"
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

// Only a constant that is output as it stands, and not bound.
HOT const Step *do_put(QuickState *quick, const Step *step) {
    const Place *place = &quick->machine->last_item;
    if (UNLIKELY(place->line == 0 || place_is_far(quick->machine, place))) {
        return NULL;
    }
    put_event(quick, step, step->code, step->literal.text, (size_t)(place->offset - quick->base));
    return surely(step->next);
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
