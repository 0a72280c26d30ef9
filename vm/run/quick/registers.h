// The quick tier's tests and sums. Where one gives up, the handler of compute/ runs in its place.
#ifndef VM_RUN_QUICK_REGISTERS_H
#define VM_RUN_QUICK_REGISTERS_H

#include "vm/run/compute/arithmetic.h"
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

// False where the handler has more to say.
HOT bool compute_plainly(Opcode opcode, const Value *left, const Value *right, Value *result) {
    bool divides = opcode == OP_DIVIDE || opcode == OP_REMAINDER;
    if (left->kind == VALUE_INTEGER && right->kind == VALUE_INTEGER) {
        result->kind = VALUE_INTEGER;
        return !(divides && right->integer == 0) &&
               compute_integer(opcode, left->integer, right->integer, &result->integer);
    }
    if ((left->kind != VALUE_INTEGER && left->kind != VALUE_FLOAT) ||
        (right->kind != VALUE_INTEGER && right->kind != VALUE_FLOAT)) {
        return false;
    }
    result->kind = VALUE_FLOAT;
    result->real = compute_double(opcode, value_as_double(left), value_as_double(right));
    return isfinite(result->real);
}

HOT const Step *do_arithmetic(QuickState *quick, const Step *step) {
    const Value *left = value_of(quick, &step->left);
    const Value *right = value_of(quick, &step->right);
    Value result = {0};
    if (UNLIKELY(!compute_plainly((Opcode)step->number, left, right, &result))) {
        return NULL;
    }
    value_set(&quick->registers[step->target], result.kind, result.integer, (Slice){0},
              left->place.line ? &left->place : &right->place);
    return surely(step->next);
}

HOT const Step *do_present(QuickState *quick, const Step *step) {
    return do_branch(quick, step, value_of(quick, &step->left)->kind != VALUE_MISSING);
}

APART const Step *do_index(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    const Store *store = store_of(machine, step->instruction->b);
    int64_t number;
    if (UNLIKELY(!integer_of(quick, &step->left, &number) || machine->last_item.line == 0)) {
        return NULL;
    }
    Value kept = {.text = {no_text, 0}};
    if (store && (uint64_t)number - 1 < store->count) {
        kept = store_value(store, (size_t)number - 1);
    }
    char *room = kept.text.length <= BLIND_COPY ? scratch_room(machine, BLIND_COPY) : NULL;
    if (UNLIKELY(!room)) {
        return NULL;
    }
    Value *value = &quick->registers[step->target];
    Slice text = scratch_keep(machine, memcpy(room, kept.text.data, BLIND_COPY), kept.text.length);
    value_set(value, kept.kind, kept.integer, text, &machine->last_item);
    value->untyped = kept.untyped;
    value->home = HOME_SCRATCH;
    return step->next;
}

// The text of a long value, or of one in a block, must be shared with care.
HOT bool may_copy(const Value *value) {
    return value->home != HOME_BLOCK && value->text.length <= LONG_TEXT;
}

HOT const Step *do_move(QuickState *quick, const Step *step) {
    const Value *value = value_of(quick, &step->left);
    if (UNLIKELY(!may_copy(value))) {
        return NULL;
    }
    value_copy(&quick->registers[step->target], value);
    return surely(step->next);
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
