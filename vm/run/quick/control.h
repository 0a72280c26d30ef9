// The quick tier's loops, tests and registers. Each do_ function returns the next step, or NULL to leave this
// one to the general tier.
#ifndef VM_RUN_QUICK_CONTROL_H
#define VM_RUN_QUICK_CONTROL_H

#include "vm/run/quick/state.h"

HOT const Step *do_branch(QuickState *quick, const Step *step, bool result) {
    quick->machine->flag = step->branches[result].flag;
    return surely(step->branches[result].step);
}

HOT const Step *do_test(QuickState *quick, const Step *step, Verdict verdict) {
    if (verdict == YES) {
        return do_branch(quick, step, true);
    }
    return verdict == NO ? do_branch(quick, step, false) : NULL;
}

HOT const Step *do_steer(QuickState *quick, const Step *step) {
    const Step *next = do_branch(quick, step, quick->machine->flag);
    return next == step ? NULL : next; // it stays at the end of a check that failed
}

HOT void put_mark(QuickState *quick, const Step *step) {
    put_event(quick, step, step->code, (Slice){no_text, 0}, quick->at);
}

HOT uint64_t progress_of(const QuickState *quick) {
    return progress_at(offset_of(quick, quick->at), quick->after);
}

HOT const Value *register_of(const QuickState *quick, const Operand *operand) {
    return (LIKELY(operand->source == SOURCE_REGISTER) ? quick->registers : quick->machine->all_registers) +
           operand->value;
}

HOT bool integer_of(const QuickState *quick, const Operand *operand, int64_t *integer) {
    if (operand->source == SOURCE_NUMBER) {
        *integer = operand->value;
        return true;
    }
    const Value *value = register_of(quick, operand);
    *integer = value->integer;
    return value->kind == VALUE_INTEGER;
}

HOT const Step *do_repeat(QuickState *quick, const Step *step) {
    int64_t count;
    if (UNLIKELY(!integer_of(quick, &step->left, &count) || count < 0)) {
        return NULL;
    }
    Loop *loop = &quick->loops[step->slot];
    note_progress(quick->machine, progress_of(quick));
    loop->passes_left = loop->count = (uint64_t)count;
    loop->records = 0;
    loop->origin = step->left.source == SOURCE_NUMBER ? (Place){0} : register_of(quick, &step->left)->place;
    put_mark(quick, step);
    if (count > 0) {
        return surely(step->branches[0].step);
    }
    put_event(quick, step, step->code - EVENT_BEGIN + EVENT_END, (Slice){no_text, 0}, quick->at);
    return surely(step->branches[1].step);
}

HOT const Step *do_repeat_end(QuickState *quick, const Step *step) {
    if (UNLIKELY(!count_pass(quick->machine, progress_of(quick)))) {
        return NULL;
    }
    if (--quick->loops[step->slot].passes_left > 0) {
        return surely(step->branches[0].step);
    }
    put_mark(quick, step);
    return surely(step->branches[1].step);
}

HOT const Step *do_loop(QuickState *quick, const Step *step) {
    Loop *loop = &quick->loops[step->slot];
    loop->records = 0;
    loop->pass_start = progress_of(quick);
    loop->first_line = quick->line;
    put_mark(quick, step);
    return surely(step->next);
}

HOT const Step *do_loop_end(QuickState *quick, const Step *step) {
    Loop *loop = &quick->loops[step->slot];
    uint64_t progress = progress_of(quick);
    if (UNLIKELY(progress <= loop->pass_start || !count_pass(quick->machine, progress))) {
        return NULL;
    }
    loop->pass_start = progress;
    return surely(step->branches[0].step);
}

HOT const Step *do_break(QuickState *quick, const Step *step) {
    if (!quick->machine->flag) {
        return surely(step->next);
    }
    put_mark(quick, step);
    return surely(step->branches[1].step);
}

HOT const Step *do_compare(QuickState *quick, const Step *step) {
    int64_t left;
    int64_t right;
    if (UNLIKELY(!integer_of(quick, &step->left, &left) || !integer_of(quick, &step->right, &right))) {
        return NULL;
    }
    quick->machine->last_compare = step->instruction;
    return do_branch(quick, step, order_satisfies(order_integers(left, right), (Relation)step->number));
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
    return LIKELY(value->ascii) ? do_set(quick, step, (int64_t)value->text.length, (Slice){0}) : NULL;
}

HOT const Step *do_mark(QuickState *quick, const Step *step) {
    put_mark(quick, step);
    return surely(step->next);
}

HOT const Step *do_record(QuickState *quick, const Step *step) {
    quick->loops[step->slot].records++;
    return do_mark(quick, step);
}

#endif
