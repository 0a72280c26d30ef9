#include "vm/run/read/items.h"

#include "vm/run/places.h"
#include "vm/run/read/cells.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/quotes.h"
#include "vm/run/read/text.h"
#include "vm/run/read/widths.h"
#include "vm/run/report/report.h"

static After after_item(const Layout *layout, After if_delimited) {
    return is_delimited(layout) ? if_delimited : AFTER_START;
}

static Found found_between(FoundKind kind, const Line *line, size_t start, size_t end) {
    return (Found){kind, *line, start, end - start, slice_part(line->text, start, end)};
}

Found found_at(const Layout *layout, const Cursor *cursor, size_t words) {
    Slice line = cursor->line.text;
    size_t start = cursor_index(cursor);
    if (start == line.length) {
        bool no_line = cursor->line.offset == cursor->line.next_offset;
        return found_between(no_line ? FOUND_END_OF_FILE : FOUND_END_OF_LINE, &cursor->line, start, start);
    }
    size_t end = start;
    for (size_t i = 0; i < words && (i == 0 || !is_delimited(layout)); i++) {
        while (spacing_at(layout, line, end)) {
            end++;
        }
        size_t punct = punct_at(layout, line, end);
        end = punct > 0 ? end + punct : word_end(layout, line, end, NULL);
    }
    end = start + slice_trim_end(slice_part(line, start, end)).length;
    return found_between(FOUND_TEXT, &cursor->line, start, end);
}

static Outcome read_quoted(Machine *machine, const Layout *layout, Cursor *cursor, const LiteralList *stops,
                           Found *found) {
    *found = found_between(FOUND_QUOTED, &cursor->line, cursor->at, cursor->line.text.length);
    Outcome outcome = pass_quoted(machine, layout, cursor, cursor->line.part != NULL, &found->text);
    if (outcome == NO_MATCH && machine->peek_depth == 0) {
        Slice quote = quote_at(layout, found->line.text, found->at);
        Place place = place_in_line(&found->line, found->at, quote.length);
        return fail_unclosed(machine, &place, "quote", quote);
    }
    TRY(outcome);
    if (cursor->line.offset == found->line.offset) {
        found->length = cursor->at - found->at;
    }
    if (!word_ends_at(layout, cursor->line.text, cursor->at, stops)) {
        TRY(pass_gap(machine, layout, cursor));
        return mismatch_after_quote(machine, cursor, found->line.number);
    }
    return GOOD;
}

Outcome read_word(Machine *machine, const Layout *layout, Cursor *cursor, const LiteralList *stops,
                  Found *found) {
    Outcome outcome = seek_item(machine, layout, cursor);
    bool parted = outcome == GOOD && pass_delimiter(machine, layout, cursor);
    if (parted) {
        outcome = pass_gap(machine, layout, cursor);
    }
    if (is_interruption(outcome)) {
        return outcome;
    }
    Slice line = cursor->line.text;
    size_t start = cursor_index(cursor);
    bool may_start = cursor->after != AFTER_FIELD || !is_delimited(layout);
    if (may_start && quote_at(layout, line, start).length > 0) {
        TRY(read_quoted(machine, layout, cursor, stops, found));
    } else {
        size_t end = may_start ? word_end(layout, line, start, stops) : start;
        if (end == start && !parted && !mark_at(line, start, layout->delimiter)) {
            *found = found_at(layout, cursor, 1);
            found->kind = found->kind == FOUND_TEXT ? FOUND_OBSTACLE : found->kind;
            return END_OF_FILE;
        }
        cursor->at = end;
        *found = found_between(FOUND_TEXT, &cursor->line, start,
                               start + slice_trim_end(slice_part(line, start, end)).length);
    }
    cursor->after = after_item(layout, AFTER_FIELD);
    return GOOD;
}

Outcome read_text(Machine *machine, const Layout *layout, Cursor *cursor, const LiteralList *stops, bool raw,
                  Found *found) {
    Outcome outcome = cursor->open ? GOOD : open_line(machine, layout, cursor, LINE_ANY);
    if (outcome == END_OF_FILE) {
        *found = found_at(layout, cursor, 1);
    }
    TRY(outcome);
    pass_delimiter(machine, layout, cursor);
    Slice line = cursor->line.text;
    size_t start = cursor_index(cursor);
    size_t end = raw ? line.length : text_end(layout, line, start, stops);
    Slice text = slice_part(line, start, end);
    text = raw ? text : slice_trim(text);
    if (text.length == 0 && start == 0 && end == line.length && machine->peek_depth == 0) {
        machine->empty_text_line = cursor->line.number;
    }
    start = (size_t)(text.data - line.data);
    *found = found_between(FOUND_TEXT, &cursor->line, start, start + text.length);
    cursor->at = end;
    cursor->after = after_item(layout, AFTER_PUNCTUATION);
    return GOOD;
}

static Outcome find_cell(Machine *machine, const Layout *layout, Cursor *cursor, size_t width) {
    if (cursor->after == AFTER_COLUMN || (cursor->open && !layout->wrap)) {
        return GOOD;
    }
    Cursor before = *cursor;
    Outcome outcome = find_content(machine, layout, cursor);
    bool moved = outcome == END_OF_FILE || (outcome == GOOD && cursor->line.offset != before.line.offset);
    if (moved && before.open && cell_stays(machine, &before, width, outcome == END_OF_FILE)) {
        *cursor = before;
        return GOOD;
    }
    return outcome;
}

Outcome read_cell(Machine *machine, const Layout *layout, Cursor *cursor, size_t width, Found *found) {
    Outcome outcome = find_cell(machine, layout, cursor, width);
    if (outcome == END_OF_FILE) {
        *found = found_at(layout, cursor, 1);
    }
    TRY(outcome);
    pass_delimiter(machine, layout, cursor);
    Slice rest = cursor_rest(cursor);
    Extent extent;
    TRY(measure_width(machine, &cursor->line, cursor_index(cursor), width, &extent));
    Slice cell = slice_part(rest, 0, extent.length);
    *found = (Found){FOUND_CELL, cursor->line, cursor->at, cell.length, slice_trim(cell)};
    cursor->at += cell.length;
    if (cell.length == rest.length) {
        cursor_add_padding(cursor, extent.missing);
    }
    cursor->after = after_item(layout, AFTER_PUNCTUATION);
    return GOOD;
}

// Under `wrap`, a line may end at a blank of the literal.
static Outcome pass_wrapped_literal(Machine *machine, const Layout *layout, Cursor *cursor, Literal literal,
                                    const LiteralList *stops) {
    if (!literal_may_start(literal, cursor->line.text, cursor->at)) {
        return NO_MATCH;
    }
    Slice rest = literal.text;
    while (pass_text(layout, cursor->line.text, &cursor->at, &rest)) {
        if (rest.length == 0) {
            return literal_may_end(layout, literal, cursor->line.text, cursor->at, stops) ? GOOD : NO_MATCH;
        }
        Outcome outcome = seek_item(machine, layout, cursor);
        TRY(outcome == END_OF_FILE ? NO_MATCH : outcome);
    }
    return NO_MATCH;
}

// Without a delimiter, quoting makes a string of what would be a number or a bracket.
static Outcome pass_quoted_literal(Machine *machine, const Layout *layout, Cursor *cursor, Literal literal,
                                   const LiteralList *stops) {
    if (!is_delimited(layout) && (literal.kind == LITERAL_NUMBER || punct_at(layout, literal.text, 0) > 0)) {
        return NO_MATCH;
    }
    Slice text;
    TRY(pass_quoted(machine, layout, cursor, true, &text));
    bool matches = literal_equals(layout, literal, slice_trim(text)) &&
                   word_ends_at(layout, cursor->line.text, cursor->at, stops);
    return matches ? GOOD : NO_MATCH;
}

static Outcome pass_literal_here(Machine *machine, const Layout *layout, Cursor *cursor, Literal literal,
                                 const LiteralList *stops, Found *found) {
    if (cursor_at_end(cursor)) {
        return NO_MATCH;
    }
    Cursor probe = *cursor;
    Outcome outcome;
    if (layout->wrap && !cursor->confined && literal.kind != LITERAL_NUMBER) {
        outcome = pass_wrapped_literal(machine, layout, &probe, literal, stops);
    } else {
        outcome = pass_literal(layout, literal, probe.line.text, &probe.at, stops) ? GOOD : NO_MATCH;
    }
    if (outcome == NO_MATCH && quote_at(layout, cursor->line.text, cursor->at).length > 0) {
        probe = *cursor;
        outcome = pass_quoted_literal(machine, layout, &probe, literal, stops);
    }
    TRY(outcome);
    if (found) {
        bool one_line = probe.line.offset == cursor->line.offset;
        *found = found_between(FOUND_TEXT, &cursor->line, cursor->at,
                               one_line ? probe.at : cursor->line.text.length);
    }
    *cursor = probe;
    return GOOD;
}

size_t count_words(Slice text) {
    size_t words = 1;
    for (size_t i = 1; i < text.length; i++) {
        words += is_blank(text.data[i - 1]) && !is_blank(text.data[i]);
    }
    return words;
}

Outcome read_literal(Machine *machine, const Layout *layout, Cursor *cursor, Literal literal,
                     const LiteralList *stops, Found *found) {
    bool punctuation = literal.kind == LITERAL_PUNCTUATION || punct_at(layout, literal.text, 0) > 0;
    Outcome outcome = seek_item(machine, layout, cursor);
    if (outcome == GOOD) {
        bool may_start = punctuation || cursor->after != AFTER_FIELD || !is_delimited(layout);
        outcome = may_start ? pass_literal_here(machine, layout, cursor, literal, stops, found) : NO_MATCH;
    }
    if (outcome == NO_MATCH && pass_delimiter(machine, layout, cursor)) {
        TRY(pass_gap(machine, layout, cursor));
        outcome = pass_literal_here(machine, layout, cursor, literal, stops, found);
    }
    if (outcome == GOOD) {
        cursor->after = after_item(layout, punctuation ? AFTER_PUNCTUATION : AFTER_FIELD);
    } else if (found && !is_interruption(outcome) && machine->peek_depth == 0) {
        *found = found_at(layout, cursor, count_words(literal.text));
    }
    return outcome == END_OF_FILE ? NO_MATCH : outcome;
}

Outcome stop_is_next(Machine *machine, const Layout *layout, const Cursor *cursor, const LiteralList *stops) {
    for (size_t i = 0; i < stops->count; i++) {
        Cursor probe = *cursor;
        Outcome outcome = read_literal(machine, layout, &probe, stops->literals[i], stops, NULL);
        if (outcome != NO_MATCH) {
            return outcome;
        }
    }
    return NO_MATCH;
}
