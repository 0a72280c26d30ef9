#include "vm/run/read/lines.h"

#include "vm/run/places.h"
#include "vm/run/read/parts.h"
#include "vm/run/read/text.h"
#include "vm/run/report/report.h"

// Passes blanks, and with `delimiters` those too.
static void pass_filler(Machine *machine, const Layout *layout, Cursor *cursor, bool delimiters) {
    enum { WORTH_KNOWING = 32 };
    Slice line = cursor->line.text;
    if (cursor_at_end(cursor)) {
        return;
    }
    Fillers *fillers = cursor->line.part ? &cursor->line.part->fillers : &machine->fillers;
    Filler *known = delimiters ? &fillers->with_delimiters : &fillers->blanks;
    if (known->line == line.data && known->layout == layout && known->from <= cursor->at &&
        cursor->at < known->to) {
        cursor->at = known->to;
        return;
    }
    size_t at = cursor->at;
    while (at < line.length) {
        if (spacing_at(layout, line, at)) {
            at++;
        } else if (delimiters && mark_at(line, at, layout->delimiter)) {
            at += layout->delimiter.length;
        } else {
            break;
        }
    }
    if (at - cursor->at >= WORTH_KNOWING) {
        *known = (Filler){line.data, layout, cursor->at, at};
    }
    cursor->at = at;
}

static void pass_blanks(Machine *machine, const Layout *layout, Cursor *cursor) {
    pass_filler(machine, layout, cursor, false);
}

static const Comment *comment_here(const Layout *layout, const Cursor *cursor) {
    return layout->comment_count == 0 ? NULL : comment_at(layout, cursor->line.text, cursor_index(cursor));
}

static Outcome pass_block_comment(Machine *machine, const Layout *layout, Cursor *cursor,
                                  const Comment *comment) {
    Cursor start = *cursor;
    Slice marker = comment->start;
    pass_text(layout, cursor->line.text, &cursor->at, &marker);
    while (!mark_at(cursor->line.text, cursor->at, comment->end)) {
        if (!cursor_at_end(cursor)) {
            cursor->at++;
            continue;
        }
        Outcome outcome =
            cursor->line.part ? END_OF_FILE : open_next_line(machine, layout, cursor, comment->end);
        if (outcome == END_OF_FILE) {
            Place place = place_in_line(&start.line, start.at, comment->start.length);
            return fail_unclosed(machine, &place, "comment", comment->end);
        }
        TRY(outcome);
    }
    cursor->at += comment->end.length;
    cursor->after = start.after;
    cursor->confined = start.confined;
    return GOOD;
}

Outcome pass_gap(Machine *machine, const Layout *layout, Cursor *cursor) {
    for (;;) {
        pass_blanks(machine, layout, cursor);
        const Comment *comment = is_delimited(layout) ? NULL : comment_here(layout, cursor);
        if (!comment) {
            return GOOD;
        }
        if (comment->end.length == 0) {
            part_after(&cursor->line, cursor->at);
            cursor->at = cursor->line.text.length;
            return GOOD;
        }
        TRY(pass_block_comment(machine, layout, cursor, comment));
    }
}

Outcome rest_is_empty(Machine *machine, const Layout *layout, Cursor *cursor) {
    if (is_delimited(layout)) {
        pass_filler(machine, layout, cursor, true);
    } else {
        TRY(pass_gap(machine, layout, cursor));
    }
    return cursor_at_end(cursor) ? GOOD : NO_MATCH;
}

// Moves a cursor on a new line over the comments that it starts with. NO_MATCH if the line is not of the
// kind.
static Outcome enter_line(Machine *machine, const Layout *layout, Cursor *cursor, LineMode mode) {
    bool commented = false;
    Cursor probe = *cursor;
    pass_blanks(machine, layout, &probe);
    for (const Comment *comment; (comment = comment_here(layout, &probe)) != NULL;) {
        if (comment->end.length == 0) {
            return NO_MATCH;
        }
        TRY(pass_block_comment(machine, layout, &probe, comment));
        commented = true;
        *cursor = probe;
        pass_blanks(machine, layout, &probe);
    }
    if (mode != LINE_NONBLANK && !commented) {
        return GOOD;
    }
    pass_filler(machine, layout, &probe, true);
    return cursor_at_end(&probe) ? NO_MATCH : GOOD;
}

// Leaves `closed` just before the line that it finds, or as far as it got.
static Outcome search_lines(Machine *machine, const Layout *layout, Cursor *closed, LineMode mode,
                            Cursor *found) {
    for (;;) {
        *found = *closed;
        const JoinedLine *newest = machine->joined_lines;
        TRY(open_next_line(machine, layout, found, (Slice){0}));
        Outcome outcome = enter_line(machine, layout, found, mode);
        if (outcome != NO_MATCH) {
            return outcome;
        }
        *closed = cursor_before(found->line.next_offset, found->line.next_number);
        forget_joined_lines(machine, newest);
    }
}

Outcome pass_blank_lines(Machine *machine, const Layout *layout, Cursor *cursor) {
    Cursor found;
    return search_lines(machine, layout, cursor, LINE_NONBLANK, &found);
}

static Outcome open_nonblank_line(Machine *machine, const Layout *layout, Cursor *cursor) {
    Lookahead *known = &machine->lookaheads[layout - machine->layouts];
    uint64_t from = cursor->line.offset;
    if (known->window_moves != machine->window_moves || from < known->from || from > known->to) {
        Outcome outcome = search_lines(machine, layout, cursor, LINE_NONBLANK, &known->found);
        known->window_moves = is_interruption(outcome) ? 0 : machine->window_moves;
        known->from = from;
        known->to = cursor->line.offset;
        known->outcome = outcome;
    }
    *cursor = known->found;
    return known->outcome;
}

Outcome open_line(Machine *machine, const Layout *layout, Cursor *cursor, LineMode mode) {
    cursor_close(cursor);
    if (mode == LINE_NONBLANK) {
        return open_nonblank_line(machine, layout, cursor);
    }
    Cursor closed = *cursor;
    Outcome outcome = search_lines(machine, layout, &closed, mode, cursor);
    if (outcome == END_OF_FILE && mode == LINE_ANY_OR_END) {
        cursor->open = true;
        cursor->layout = layout;
        return GOOD;
    }
    return outcome;
}

Outcome find_content(Machine *machine, const Layout *layout, Cursor *cursor) {
    if (cursor->open) {
        if (!layout->wrap || cursor->confined) {
            return GOOD;
        }
        Cursor probe = *cursor;
        Outcome outcome = rest_is_empty(machine, layout, &probe);
        if (outcome != GOOD) {
            return outcome == NO_MATCH ? GOOD : outcome;
        }
        *cursor = probe;
    }
    return open_line(machine, layout, cursor, LINE_NONBLANK);
}

Outcome seek_item(Machine *machine, const Layout *layout, Cursor *cursor) {
    TRY(find_content(machine, layout, cursor));
    return pass_gap(machine, layout, cursor);
}

bool pass_delimiter(Machine *machine, const Layout *layout, Cursor *cursor) {
    if (cursor->after < AFTER_PUNCTUATION || !is_delimited(layout)) {
        return false;
    }
    Cursor probe = *cursor;
    pass_blanks(machine, layout, &probe);
    if (!slice_starts_with(cursor_rest(&probe), layout->delimiter)) {
        return false;
    }
    cursor->at = probe.at + layout->delimiter.length;
    cursor->after = AFTER_START;
    return true;
}
