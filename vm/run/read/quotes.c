#include "vm/run/read/quotes.h"

#include "vm/run/places.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/text.h"
#include "vm/run/report/report.h"

Slice quote_at(const Layout *layout, Slice line, size_t at) {
    for (size_t i = 0; i < quote_count(layout); i++) {
        if (mark_at(line, at, quote_number(layout, i))) {
            return quote_number(layout, i);
        }
    }
    return (Slice){0};
}

// The length of the mark at `at` that makes the next character plain, or 0.
static size_t protection_at(const Layout *layout, Slice quote, Slice line, size_t at) {
    Slice escape = layout->escape;
    // An escape that is a quote too has no power over the other quotes.
    if (mark_at(line, at, escape) && quote_at(layout, escape, 0).length == 0 &&
        (quote_at(layout, line, at + escape.length).length > 0 ||
         mark_at(line, at + escape.length, escape))) {
        return escape.length;
    }
    bool doubled = mark_at(line, at, quote) && mark_at(line, at + quote.length, quote);
    return doubled ? quote.length : 0;
}

// Moves to the closing quote or the line's end. Adds what it passes to `copy`, but for the last plain piece.
static Slice pass_inside(const Layout *layout, Slice quote, Cursor *cursor, Buffer *copy) {
    Slice line = cursor->line.text;
    size_t piece = cursor->at;
    for (; cursor->at < line.length; cursor->at++) {
        size_t protection = protection_at(layout, quote, line, cursor->at);
        if (protection > 0) {
            buffer_add_slice(copy, slice_part(line, piece, cursor->at));
            piece = cursor->at += protection;
        } else if (mark_at(line, cursor->at, quote)) {
            break;
        }
    }
    return slice_part(line, piece, cursor->at);
}

static Slice line_end_of(const Window *window, const Line *line) {
    if (has_own_newline(window->file)) {
        return window->file->newline;
    }
    const char *next = window->text + (line->next_offset - window->base);
    size_t length = line->next_offset - line->offset >= 2 && next[-2] == '\r' && next[-1] == '\n' ? 2 : 1;
    return (Slice){next - length, length};
}

Outcome pass_quoted(Machine *machine, const Layout *layout, Cursor *cursor, bool one_line, Slice *text) {
    Cursor start = *cursor;
    Slice quote = quote_at(layout, cursor->line.text, cursor->at);
    Buffer *copy = &machine->unquoted;
    copy->length = 0;
    cursor->at += quote.length;
    for (;;) {
        *text = pass_inside(layout, quote, cursor, copy);
        if (copy->length + text->length > machine->options.max_line) {
            Place place = place_in_line(&start.line, start.at, quote.length);
            return fail_too_long(machine, &place, "quoted field");
        }
        if (!cursor_at_end(cursor)) {
            break;
        }
        Slice line_end = one_line ? (Slice){0} : line_end_of(&machine->window, &cursor->line);
        Outcome outcome = one_line ? END_OF_FILE : open_next_line(machine, layout, cursor, quote);
        TRY(outcome == END_OF_FILE ? NO_MATCH : outcome);
        buffer_add_slice(copy, *text);
        buffer_add_slice(copy, line_end);
    }
    if (copy->length > 0) {
        buffer_add_slice(copy, *text);
        *text = buffer_slice(copy);
    }
    cursor->at += quote.length;
    cursor->confined = start.confined;
    return copy->failed ? fail_no_memory(machine) : GOOD;
}
