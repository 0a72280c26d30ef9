#include "vm/run/rejects/passing.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/quotes.h"
#include "vm/run/read/text.h"

static Border border_after(const Line *line) {
    return (Border){line->next_offset, line->next_number};
}

// A mismatch on the way only means that the lines are not as they seemed.
static Outcome forgive(Machine *machine, Outcome outcome) {
    if (outcome != STOPPED || machine->error->status != BELLOWS_MISMATCH) {
        return outcome;
    }
    diagnostic_free(machine->error);
    machine->error = NULL;
    machine->stopped = false;
    return NO_MATCH;
}

static bool is_gap(const Layout *layout, Slice line, size_t at) {
    return at >= line.length || is_blank(line.data[at]) || mark_at(line, at, layout->delimiter);
}

// Moves to the last line that the quotes of this one reach. NO_MATCH if one of them looks like a stray.
static Outcome pass_quotes(Machine *machine, const Layout *layout, Cursor *cursor) {
    for (bool may_open = true; !cursor_at_end(cursor);) {
        Slice line = cursor->line.text;
        uint64_t opened = cursor->line.offset;
        if (may_open && quote_at(layout, line, cursor->at).length > 0) {
            Slice text;
            TRY(pass_quoted(machine, layout, cursor, false, &text));
            if (cursor->line.offset != opened && !is_gap(layout, cursor->line.text, cursor->at)) {
                return NO_MATCH;
            }
            may_open = false;
        } else if (mark_at(line, cursor->at, layout->delimiter)) {
            cursor->at += layout->delimiter.length;
            may_open = true;
        } else {
            may_open = is_blank(line.data[cursor->at++]) && (may_open || !is_delimited(layout));
        }
    }
    return GOOD;
}

static Outcome find_whole_line(Machine *machine, const Instruction *opener, Stretch *stretch) {
    const Layout *layout = &machine->layouts[opener->layout];
    bool takes_blank = opener->opcode == OP_LINE && opener->a != LINE_NONBLANK;
    Cursor cursor = machine->cursor;
    TRY(forgive(machine, open_line(machine, layout, &cursor, takes_blank ? LINE_ANY : LINE_NONBLANK)));
    *stretch = (Stretch){{cursor.line.offset, cursor.line.number}, border_after(&cursor.line), false};
    Outcome outcome =
        quote_count(layout) > 0 ? forgive(machine, pass_quotes(machine, layout, &cursor)) : GOOD;
    stretch->end = outcome == GOOD ? border_after(&cursor.line) : stretch->end;
    return is_interruption(outcome) ? outcome : GOOD;
}

// The line at which the search for content ends or fails, with nothing joined to it.
static Outcome find_line_of_file(Machine *machine, const Instruction *opener, Stretch *stretch) {
    const Window *window = &machine->window;
    Cursor cursor = machine->cursor;
    if (forgive(machine, pass_blank_lines(machine, &machine->layouts[opener->layout], &cursor)) == STOPPED) {
        return STOPPED;
    }
    stretch->start = border_after(&cursor.line);
    stretch->is_invalid = stretch->start.offset == window->base + window->limit;
    if (stretch->is_invalid) {
        size_t length = window_refused_line(window).length;
        stretch->end = (Border){stretch->start.offset + length, stretch->start.number + 1};
        return length > 0 ? GOOD : NO_MATCH;
    }
    TRY(forgive(machine, open_next_line(machine, &machine->layouts[0], &cursor, (Slice){0})));
    stretch->end = border_after(&cursor.line);
    return GOOD;
}

Outcome passing_find_line(Machine *machine, const Instruction *opener, bool alone, Stretch *stretch) {
    Cursor *cursor = &machine->cursor;
    if (cursor->open) { // a line that holds a part of a row cannot be set aside
        TRY(forgive(machine, rest_is_empty(machine, cursor->layout, cursor)));
    }
    cursor_close(cursor);
    Outcome outcome = alone ? NO_MATCH : find_whole_line(machine, opener, stretch);
    if (outcome == NO_MATCH) {
        return find_line_of_file(machine, opener, stretch);
    }
    return outcome == END_OF_FILE ? NO_MATCH : outcome;
}

void passing_extend(const Window *window, Stretch *stretch, uint64_t offset) {
    while (!stretch->is_invalid && stretch->end.offset < offset &&
           stretch->end.offset < window->base + window->limit) {
        size_t end = (size_t)(stretch->end.offset - window->base);
        while (!window_ends_line(window, end)) {
            end++;
        }
        stretch->end = (Border){window->base + after_line_end(window->text, end), stretch->end.number + 1};
    }
}
