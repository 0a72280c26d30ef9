// The quick tier's loop, and how it takes over the machine's cursor and gives it back.
#include "vm/run/quick/quick.h"

#include "vm/run/quick/ahead.h"
#include "vm/run/quick/control.h"
#include "vm/run/quick/runs.h"

HOT const Step *do_item(const Step *step, Verdict verdict) {
    return LIKELY(verdict == YES) ? surely(step->next) : NULL;
}

HOT const Step *do_row(QuickState *quick, const Step *step) {
    const Step *next = quick_row(quick, step);
    return LIKELY(next) ? next : do_item(step, quick_line(quick, step));
}

HOT const Step *do_last_text(QuickState *quick, const Step *step) {
    return LIKELY(quick_last_text(quick, step)) ? surely(step->row_end)
                                                : do_item(step, quick_text(quick, step));
}

HOT const Step *do_text_line(QuickState *quick, const Step *step) {
    return LIKELY(quick_text_line(quick, step)) ? surely(step->row_end)
                                                : do_item(step, quick_line(quick, step));
}

HOT const Step *do_sign(QuickState *quick, const Step *step) {
    return do_item(step, LIKELY(quick_sign(quick, step)) ? YES : quick_match(quick, step));
}

HOT const Step *do_words(QuickState *quick, const Step *step) {
    if (step->wraps && quick->at == quick->end && !reach_content(quick, step, false)) {
        return NULL;
    }
    const Step *next = quick_fields(quick, step, DO_WORD);
    return LIKELY(next) ? next : do_item(step, quick_word(quick, step));
}

HOT const Step *do_delimited(QuickState *quick, const Step *step) {
    const Step *next = quick_fields(quick, step, DO_DELIMITED);
    return LIKELY(next) ? next : do_item(step, quick_delimited(quick, step));
}

HOT const Step *do_cells(QuickState *quick, const Step *step) {
    const Step *next = quick_fields(quick, step, DO_CELL);
    return LIKELY(next) ? next : do_item(step, quick_cell(quick, step));
}

// Runs a step, and goes on with the next one. That is done by falling through if it has the action given,
// which is cheaper than the jump of the switch: the cases stand in the order of a common record.
#define RUN(call, likely_action)           \
    next = (call);                         \
    if (UNLIKELY(!next)) {                 \
        return step;                       \
    }                                      \
    step = next;                           \
    if (step->action != (likely_action)) { \
        continue;                          \
    }                                      \
    __attribute__((fallthrough))

_Static_assert(4 * LONGEST_RUN + 16 <= MAX_EVENTS_AT_ONCE, "a turn of the loop fits in the batch");

// Returns the step at which it stopped.
HOT const Step *run_steps(QuickState *quick, const Step *step) { // NOLINT(readability-function-*)
    const Event *last = quick->machine->events + EVENT_BATCH_CAPACITY - MAX_EVENTS_AT_ONCE;
    const Step *next;
    while (LIKELY(quick->out <= last)) {
        switch (step->action) {
        case DO_LOOP:
            RUN(do_loop(quick, step), DO_MORE);
        case DO_MORE:
            RUN(do_test(quick, step, quick_more(quick, step)), DO_BREAK);
        case DO_BREAK:
            RUN(do_break(quick, step), DO_END_LINE);
        case DO_END_LINE:
            RUN(do_item(step, quick_end_line(quick)), DO_MARK);
        case DO_MARK:
            RUN(do_mark(quick, step), DO_REPEAT_END);
        case DO_REPEAT_END:
            RUN(do_repeat_end(quick, step), DO_RECORD);
        case DO_RECORD:
            RUN(do_record(quick, step), DO_ROW);
        case DO_ROW:
            RUN(do_row(quick, step), DO_IN_RANGE);
        case DO_IN_RANGE:
            RUN(do_in_range(quick, step), DO_LOOP_END);
        case DO_LOOP_END:
            RUN(do_loop_end(quick, step), DO_AT_END);
        case DO_AT_END:
        case DO_TAKE:
            RUN(do_test(quick, step, look_for_end(quick, step)), DO_PEEK);
        case DO_PEEK:
            RUN(do_test(quick, step, peek_at_items(quick, step)), DO_PEEK_COLUMNS);
        case DO_PEEK_COLUMNS:
            RUN(do_test(quick, step, peek_at_columns(quick, step)), DO_LINE);
        case DO_LINE:
            RUN(do_item(step, quick_line(quick, step)), DO_SIGN);
        case DO_SIGN:
            RUN(do_sign(quick, step), DO_LAST_TEXT);
        case DO_LAST_TEXT:
            RUN(do_last_text(quick, step), DO_TEXT_LINE);
        case DO_TEXT_LINE:
            RUN(do_text_line(quick, step), DO_LENGTH);
        case DO_LENGTH:
            RUN(do_length(quick, step), DO_COMPARE);
        case DO_COMPARE:
            RUN(do_compare(quick, step), DO_REPEAT);
        case DO_REPEAT:
            RUN(do_repeat(quick, step), DO_DELIMITED);
        case DO_DELIMITED:
            RUN(do_delimited(quick, step), DO_MATCH);
        case DO_MATCH:
            RUN(do_item(step, quick_match(quick, step)), DO_WORD);
        case DO_WORD:
            RUN(do_words(quick, step), DO_COLUMN);
        case DO_COLUMN:
            RUN(do_item(step, quick_column(quick, step)), DO_CELL);
        case DO_CELL:
            RUN(do_cells(quick, step), DO_MATCH_CELL);
        case DO_MATCH_CELL:
            RUN(do_item(step, quick_match_cell(quick, step)), DO_TEXT);
        case DO_TEXT:
            RUN(do_item(step, quick_text(quick, step)), DO_BRANCH);
        case DO_BRANCH:
            RUN(do_steer(quick, step), DO_SET);
        case DO_SET:
            RUN(do_set(quick, step, step->left.value, step->literal.text), DO_CLEAR);
        case DO_CLEAR:
            RUN(do_clear(quick, step), DO_COUNT);
        case DO_COUNT:
        case DO_SUM:
            RUN(do_total(quick, step), DO_GENERAL);
        case DO_GENERAL:
            return step;
        default:
            __builtin_unreachable();
        }
    }
    return step;
}

HOT QuickState begin_quick(Machine *machine) {
    const Cursor *cursor = &machine->cursor;
    size_t start = (size_t)(cursor->line.offset - machine->window.base);
    QuickState quick = {.machine = machine,
                        .registers = machine->registers,
                        .loops = machine->loops,
                        .max_line = machine->window.max_line,
                        .base = machine->window.base,
                        .limit = machine->window.limit,
                        .ascii_from = machine->window.ascii_from,
                        .text = machine->window.text,
                        .start = start,
                        .at = start + cursor_index(cursor),
                        .end = start + cursor->line.text.length,
                        .padding = cursor->at - cursor_index(cursor),
                        .line = cursor->line.number,
                        .after = cursor->after,
                        .open = cursor->open,
                        .layout = cursor->layout,
                        .out = machine->events + machine->event_count};
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        // One that no step wants may be loaded all the same. This has no bit inside a line.
        quick.bitmaps[i] = machine->window.bitmaps[machine->window.bitmaps[i] ? i : SCAN_CONTROL];
    }
    return quick;
}

HOT void end_quick(const QuickState *quick) {
    Machine *machine = quick->machine;
    if (quick->open) {
        Line line = {.text = {quick->text + quick->start, quick->end - quick->start},
                     .offset = offset_of(quick, quick->start),
                     .number = quick->line,
                     .next_offset = offset_of(quick, after_line_end(quick->text, quick->end)),
                     .next_number = quick->line + 1,
                     .simple = true};
        machine->cursor = (Cursor){.line = line,
                                   .at = quick->at - quick->start + quick->padding,
                                   .after = quick->after,
                                   .open = true,
                                   .layout = quick->layout};
    } else {
        machine->cursor = cursor_before(offset_of(quick, quick->at), quick->line);
    }
    if (quick->item_line != 0) {
        machine->last_item = place_of_span(quick, quick->item, quick->item_padding);
        machine->last_item.line = quick->item_line;
    }
    if (machine->hidden_calls == 0) {
        machine->event_count = (size_t)(quick->out - machine->events);
    }
}

static bool may_quick(const Machine *machine) {
    const Window *window = &machine->window;
    return machine->peek_depth == 0 && !machine->merge &&
           (machine->cursor.line.simple || !machine->cursor.open) && window->limit > 0 &&
           !window->wide_ascii && !(window->has_noncharacter && machine->options.xml_characters);
}

HOT void quick_from(Machine *machine, const Step *step) {
    QuickState quick = begin_quick(machine);
    machine->instruction = run_steps(&quick, step)->instruction;
    end_quick(&quick);
}

#ifdef __x86_64__
// The same code, with the shifts and bit counts that came with AVX2.
__attribute__((target("bmi,bmi2"))) static void quick_with_bmi(Machine *machine, const Step *step) {
    quick_from(machine, step);
}
#endif

void quick_run(Machine *machine) {
    const Step *step = &machine->steps[machine->instruction - machine->program->code];
    if (step->action == DO_GENERAL || !may_quick(machine)) {
        return;
    }
#ifdef __x86_64__
    if (machine->window.kernel->has_bmi) {
        quick_with_bmi(machine, step);
        return;
    }
#endif
    quick_from(machine, step);
}
