#include "vm/run/refill.h"

#include "vm/run/keep/merge.h"
#include "vm/run/read/lines.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

enum {
    LONG_LOOKAHEAD = 64 << 10,
    LEAST_LOOKAHEAD_LIMIT = 16 << 20, // so that a small max-line does not refuse ordinary comments
};

static uint64_t looked_ahead(const Machine *machine) {
    return machine->window.base + machine->window.limit - oldest_cursor(machine)->line.next_offset;
}

// A test looks past blank lines without reading them, for a Text field may want them. If none can, they
// need not be kept.
static void drop_blank_lines(Machine *machine) {
    const Cursor *oldest = oldest_cursor(machine);
    const Layout *layout = current_layout(machine);
    bool together = machine->peek_depth <= 1 && cursor_progress(oldest) == cursor_progress(&machine->cursor);
    Cursor cursor = *oldest;
    if (!together || (cursor.open && !layout->wrap) || rest_is_empty(machine, layout, &cursor) != GOOD ||
        !blank_lines_are_ignored(machine)) {
        return;
    }
    cursor_close(&cursor);
    machine->stopped |= pass_blank_lines(machine, layout, &cursor) == STOPPED;
    machine->peeks[0].cursor = machine->cursor = cursor;
}

static void follow_window(const Window *window, Cursor *cursor) {
    if (cursor->line.text.data != no_text && !cursor->line.joined) {
        cursor->line.text.data = window->text + (cursor->line.offset - window->base);
    }
}

void refill(Machine *machine) {
    if (looked_ahead(machine) > LONG_LOOKAHEAD && !machine->options.keeps_blank_lines) {
        drop_blank_lines(machine);
    }
    uint64_t limit = machine->options.max_line;
    limit = limit > LEAST_LOOKAHEAD_LIMIT ? limit : LEAST_LOOKAHEAD_LIMIT;
    if (looked_ahead(machine) > limit) {
        fail_long_lookahead(machine, oldest_cursor(machine), limit);
    }
    const Line *first = &oldest_cursor(machine)->line;
    if (!machine->stopped && !storage_collect(machine, first->offset)) {
        fail_no_memory(machine);
    }
    if (machine->stopped) {
        return;
    }
    merges_settle(machine);
    window_advance(&machine->window, first->offset);
    follow_window(&machine->window, &machine->cursor);
    for (size_t i = 0; i < machine->peek_depth; i++) {
        follow_window(&machine->window, &machine->peeks[i].cursor);
    }
    machine->window_moves++;
    machine->first_line = (Landmark){first->offset, first->number, 1};
    machine->last_column = (Landmark){0};
    machine->fillers = (Fillers){0};
    pattern_memo_forget(&machine->memo);
    machine->starved = false;
}
