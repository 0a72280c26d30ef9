// The quick tier's loop. It is compiled twice, by run.c and run_avx2.c.
#ifndef VM_RUN_QUICK_LOOP_H
#define VM_RUN_QUICK_LOOP_H

#include "vm/run/instructions.h"
#include "vm/run/quick/control.h"
#include "vm/run/quick/peeks.h"
#include "vm/run/quick/puts.h"
#include "vm/run/quick/runs.h"
#include "vm/run/quick/texts.h"

HOT const Step *do_row(QuickState *quick, const Step *step) {
    const Step *next = quick_row(quick, step);
    return LIKELY(next) ? next : do_line(quick, step);
}

APART const Step *do_words(QuickState *quick, const Step *step) {
    if (step->wraps && quick->spot.at == quick->spot.end && !go_to_content(quick, step)) {
        return NULL;
    }
    const Step *next = quick_fields(quick, step, DO_WORD);
    return next ? next : do_word(quick, step);
}

APART const Step *do_delimited_cells(QuickState *quick, const Step *step) {
    const Step *next = quick_fields(quick, step, DO_DELIMITED);
    return next ? next : do_delimited(quick, step);
}

// For a `column` too, which its cell can do for it.
APART const Step *do_cells(QuickState *quick, const Step *step) {
    bool is_column = step->action == DO_COLUMN;
    const Step *next = !is_column || step[1].column ? quick_fields(quick, step + is_column, DO_CELL) : NULL;
    if (LIKELY(next)) {
        return next;
    }
    return is_column ? do_column(quick, step) : do_cell(quick, step);
}

APART const Step *do_plain_line(QuickState *quick, const Step *step) {
    return do_line(quick, step);
}

HOT const Step *do_whole_text(QuickState *quick, const Step *step) {
    const Step *next = do_text_line(quick, step);
    return LIKELY(next) ? next : do_plain_line(quick, step);
}

HOT const Step *do_rest_of_line(QuickState *quick, const Step *step) {
    const Step *next = do_last_text(quick, step);
    return LIKELY(next) ? next : do_text(quick, step);
}

// Gives the same step if the run has stopped.
APART const Step *do_shared(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    const Instruction *instruction = step->instruction;
    begin_sharing(quick, step);
    machine->next = instruction + 1;
    if (!end_sharing(quick, instruction_handlers[instruction->opcode](machine, instruction))) {
        return step;
    }
    follow_frames(quick);
    if (machine->next != instruction + 1) {
        return &machine->steps[machine->next - machine->program->code];
    }
    return step->computes ? do_branch(quick, step, machine->flag) : step->next;
}

// Runs a step, and goes on with the next one. That is done by falling through if it has the action given,
// which is cheaper than the jump of the switch: the cases stand in the order of a common record.
#define RUN(call, likely_action)           \
    next = (call);                         \
    if (UNLIKELY(!next)) {                 \
        break;                             \
    }                                      \
    step = next;                           \
    if (step->action != (likely_action)) { \
        continue;                          \
    }                                      \
    __attribute__((fallthrough))

// The same, where no action is likely.
#define RUN_ALONE(call)    \
    next = (call);         \
    if (UNLIKELY(!next)) { \
        break;             \
    }                      \
    step = next;           \
    continue

_Static_assert(2 * LONGEST_RUN + 16 <= MAX_EVENTS_AT_ONCE,
               "a turn of the loop, which has one run, fits in the batch");

// Returns the step at which it stopped.
HOT const Step *run_steps(QuickState *quick, const Step *step) { // NOLINT(readability-function-*)
    Machine *machine = quick->machine;
    const Event *last = machine->events + EVENT_BATCH_CAPACITY - MAX_EVENTS_AT_ONCE;
    const Step *next;
    while (LIKELY(quick->out <= last)) {
        switch (step->action) {
        case DO_LOOP:
            RUN(do_loop(quick, step), DO_END_LINE);
        case DO_END_LINE:
            RUN(do_end_line(quick, step), DO_MARK);
        case DO_MARK:
            RUN(do_mark(quick, step), DO_REPEAT_END);
        case DO_REPEAT_END:
            RUN(do_repeat_end(quick, step, false), DO_RECORD);
        case DO_RECORD:
            RUN(do_record(quick, step), DO_ROW);
        case DO_ROW:
            RUN(do_row(quick, step), DO_IN_RANGE);
        case DO_IN_RANGE:
            RUN(do_in_range(quick, step), DO_COMPARE);
        case DO_COMPARE:
            RUN_ALONE(do_compare(quick, step));
        case DO_LOOP_END:
            RUN(do_loop_end(quick, step, false), DO_AT_END);
        case DO_AT_END:
            RUN(do_test(quick, step, quick_at_end(quick, step)), DO_NEXT);
        case DO_NEXT:
            RUN_ALONE(do_next(quick, step));
        case DO_MORE:
            RUN(do_test(quick, step, quick_more(quick, step)), DO_BREAK);
        case DO_BREAK:
            RUN_ALONE(do_break(quick, step));
        case DO_PEEK:
            RUN(do_peek(quick, step), DO_LINE);
        case DO_LINE:
            RUN(do_line(quick, step), DO_MATCH);
        case DO_MATCH:
            RUN(do_match(quick, step), DO_LAST_TEXT);
        case DO_LAST_TEXT:
            RUN(do_rest_of_line(quick, step), DO_TEXT_LINE);
        case DO_TEXT_LINE:
            RUN(do_whole_text(quick, step), DO_LENGTH);
        case DO_LENGTH:
            RUN_ALONE(do_length(quick, step));
        case DO_REPEAT:
            RUN_ALONE(do_repeat(quick, step, false));
        case DO_DELIMITED:
            RUN_ALONE(do_delimited_cells(quick, step));
        case DO_WORD:
            RUN_ALONE(step->run > 0 || step->wraps ? do_words(quick, step) : do_word(quick, step));
        case DO_COLUMN:
        case DO_CELL:
            RUN_ALONE(do_cells(quick, step));
        case DO_COUNT:
        case DO_SUM:
            RUN(do_total(quick, step), DO_IS_TEXT);
        case DO_IS_TEXT:
            RUN_ALONE(do_is_text(quick, step));
        case DO_BRANCH:
            RUN_ALONE(do_steer(quick, step));
        case DO_SET:
            RUN_ALONE(do_set(quick, step, step->left.value, step->literal.text));
        case DO_CLEAR:
            RUN_ALONE(do_clear(quick, step));
        case DO_PEEK_END:
            RUN_ALONE(end_peek(quick, step->peek, true));
        case DO_PARTS_END:
            RUN_ALONE(do_parts_end(quick, step));
        case DO_MOVE:
            RUN_ALONE(do_move(quick, step));
        case DO_APPEND:
            RUN_ALONE(do_append(quick, step));
        case DO_PUT_CONSTANT:
            RUN_ALONE(do_put_constant(quick, step));
        case DO_PUT:
            RUN_ALONE(do_put(quick, step));
        case DO_DELIMIT:
            RUN_ALONE(do_delimit(quick, step));
        case DO_ARITHMETIC:
            RUN_ALONE(do_arithmetic(quick, step));
        case DO_PRESENT:
            RUN_ALONE(do_present(quick, step));
        case DO_INDEX:
            RUN_ALONE(do_index(quick, step));
        case DO_NAME:
            RUN_ALONE(do_name(quick, step));
        case DO_NAMED_RECORD:
            RUN_ALONE(do_named_record(quick, step));
        case DO_NAMED_LOOP:
            RUN_ALONE(do_named_loop(quick, step));
        case DO_PEEKED_LOOP:
            RUN_ALONE(do_peeked_loop(quick, step));
        case DO_CALL:
            RUN_ALONE(do_call(quick, step));
        case DO_RETURN:
            RUN_ALONE(do_return(quick));
        case DO_TAKE:
            RUN_ALONE(do_test(quick, step, quick_take(quick, step)));
        case DO_SKIP:
            RUN_ALONE(do_skip(quick, step));
        case DO_PATTERN:
            RUN_ALONE(do_pattern(quick, step));
        case DO_MOMENT:
            RUN_ALONE(do_moment(quick, step));
        case DO_TEXT:
            RUN_ALONE(do_text(quick, step));
        case DO_MATCH_CELL:
            RUN_ALONE(do_match_cell(quick, step));
        case DO_MATCH_NOTHING:
            RUN_ALONE(do_match_nothing(quick, step));
        case DO_SHARED:
        case DO_GENERAL:
            break;
        default:
            __builtin_unreachable();
        }
        // Only the general tier can end the root, for it reads what is left.
        if (!step->shares || machine->stopped || (step->action == DO_RETURN && machine->frame_count == 1)) {
            break;
        }
        step = do_shared(quick, step);
        if (UNLIKELY(machine->stopped || storage_is_due(machine))) {
            break;
        }
    }
    return step;
}

// Only on x86-64.
const Step *run_steps_with_avx2(QuickState *quick, const Step *step);

#endif
