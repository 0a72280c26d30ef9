// Errors for the limits of a run.
#include "vm/run/report/report.h"

#include "vm/run/places.h"
#include "vm/run/report/draft.h"

#include <inttypes.h>

Outcome fail_too_long(Machine *machine, const Place *place, const char *what) {
    // How much of a long line is known depends on how the input arrived.
    Draft draft = {
        .place = *place, .no_excerpt = machine->options.max_line < EXCERPT_CAPACITY, .no_context = true};
    buffer_printf(&draft.message, "this %s is longer than the limit of %zu bytes", what,
                  machine->options.max_line);
    buffer_add_string(&draft.hint, "if that is right, raise the limit with --max-line");
    return draft_fail(machine, &draft);
}

Outcome fail_long_lookahead(Machine *machine, const Cursor *cursor, uint64_t limit) {
    Draft draft = {.place = place_of_cursor(cursor)};
    const Layout *layout = current_layout(machine);
    buffer_printf(&draft.message,
                  "%sa comment, a quote or a run of blank lines from here on is longer than %" PRIu64
                  " bytes",
                  layout->join.length > 0 || layout->folds.count > 0 ? "a joined line, " : "", limit);
    buffer_add_string(&draft.hint, "if that is right, raise the limit with --max-line");
    return draft_fail(machine, &draft);
}

Outcome fail_many_joined_lines(Machine *machine, const Cursor *cursor) {
    Draft draft = {.place = place_of_cursor(cursor)};
    buffer_add_string(&draft.message,
                      "a comment, a quote or a run of blank lines from here on has too many joined lines");
    buffer_add_string(&draft.hint, "if that is right, raise the limit with --max-line");
    return draft_fail(machine, &draft);
}

static Draft draft_at_cursor(const Machine *machine) {
    return (Draft){.place = place_of_cursor(&machine->cursor), .no_excerpt = !machine->cursor.open};
}

static Outcome fail_over_max_line(Machine *machine, const char *what, const char *verb) {
    Draft draft = draft_at_last_item(machine);
    buffer_printf(&draft.message, "the %s %s the limit of %zu bytes", what, verb, machine->options.max_line);
    buffer_add_string(&draft.hint, "if that is right, raise the limit with --max-line");
    return draft_fail(machine, &draft);
}

Outcome fail_long_text(Machine *machine, const char *what) {
    return fail_over_max_line(machine, what, "is longer than");
}

Outcome fail_too_much_kept(Machine *machine, const char *what) {
    return fail_over_max_line(machine, what, "take more than");
}

Outcome fail_too_deep(Machine *machine) {
    Draft draft = draft_at_cursor(machine);
    buffer_printf(&draft.message, "records are nested more than %" PRIu64 " deep",
                  machine->options.max_depth);
    buffer_add_string(&draft.hint, "if that is right, raise the limit with --max-depth");
    return draft_fail(machine, &draft);
}

Outcome fail_too_many_slots(Machine *machine) {
    Draft draft = draft_at_cursor(machine);
    buffer_printf(&draft.message, "the nested records have more than %d registers or loops together",
                  MAX_LIVE_SLOTS);
    return draft_fail(machine, &draft);
}

Outcome fail_idle(Machine *machine) {
    Draft draft = draft_at_cursor(machine);
    buffer_printf(&draft.message, "more than %" PRIu64 " records, repeats or calls in a row read nothing",
                  idle_limit(machine));
    buffer_add_string(&draft.hint, "a count may be far too large for what the file holds");
    return draft_fail(machine, &draft);
}

Outcome fail_no_memory(Machine *machine) {
    return fail_with(machine, diagnostic_no_memory());
}
