// Takes lines from the window, and joins those that the layout says go on.
#include "vm/run/read/lines.h"

#include "vm/run/read/joined.h"
#include "vm/run/read/quotes.h"
#include "vm/run/read/text.h"
#include "vm/run/report/report.h"

#include <stdlib.h>

// ASCII in UTF-16 is valid UTF-8, and free text would take it, NULs and all.
static bool looks_like_utf16(Slice line) {
    enum { SAMPLE = 8 };
    for (size_t i = 1; i < line.length && i < SAMPLE; i++) {
        if ((line.data[i] == '\0') == (line.data[i - 1] == '\0')) {
            return false;
        }
    }
    return line.length >= 2;
}

static size_t line_end_from(const Window *window, size_t control) {
    while (!is_line_end(window->text[control])) {
        control = bitmap_next(window->bitmaps[SCAN_CONTROL], control + 1);
    }
    return control;
}

static bool is_unreadable(const Window *window, size_t start) {
    if (start == window->limit) {
        return window->state >= WINDOW_INVALID && window->state <= WINDOW_LONG_LINE;
    }
    return line_end_from(window, bitmap_next(window->bitmaps[SCAN_CONTROL], start)) - start >
           window->max_line;
}

static Outcome fetch_line(Machine *machine, uint64_t offset, uint64_t number, Line *line) {
    Window *window = &machine->window;
    size_t start = (size_t)(offset - window->base);
    machine->last_fetched = offset;
    if (start == window->limit) {
        if (window->state == WINDOW_FALLS_BACK) {
            window->state = WINDOW_MORE;
            TRY(notify_of_fallback(machine, number));
        }
        if (window->state == WINDOW_MORE) {
            return STARVED;
        }
        return window->state == WINDOW_END ? END_OF_FILE : fail_window(machine, number);
    }
    size_t first_control = bitmap_next(window->bitmaps[SCAN_CONTROL], start);
    size_t end = line_end_from(window, first_control);
    *line = (Line){.text = {window->text + start, end - start},
                   .offset = offset,
                   .number = number,
                   .next_offset = window->base + after_line_end(window->text, end),
                   .next_number = number + 1,
                   .simple = end == first_control};
    if (line->text.length > window->max_line) {
        return fail_too_long(machine, &(Place){.offset = offset, .line = number}, "line");
    }
    return offset == 0 && looks_like_utf16(line->text) ? fail_unmarked_utf16(machine, line) : GOOD;
}

static bool is_comment_line(const Layout *layout, Slice line, Slice closer) {
    const Comment *comment = closer.length == 0 ? comment_at(layout, slice_trim(line), 0) : NULL;
    return comment && comment->end.length == 0;
}

static bool is_quote(const Layout *layout, Slice closer) {
    return closer.length > 0 && closer.data == quote_at(layout, closer, 0).data;
}

// Moves on by a byte or a mark, inside a quote or a comment.
static size_t step_inside(const Layout *layout, Slice line, size_t at, Slice *closer) {
    if (is_quote(layout, *closer) && mark_at(line, at, layout->escape) &&
        quote_at(layout, layout->escape, 0).length == 0) {
        return at + layout->escape.length + 1;
    }
    if (!mark_at(line, at, *closer)) {
        return at + 1;
    }
    at += closer->length;
    *closer = (Slice){0};
    return at;
}

// The items are not known yet, so a quote counts wherever it follows no letter or digit.
static bool ends_in_comment(const Layout *layout, Slice line, Slice *closer) {
    if (layout->comment_count == 0) {
        return false;
    }
    bool first = closer->length == 0;
    for (size_t at = 0; at < line.length;) {
        if (closer->length > 0) {
            at = step_inside(layout, line, at, closer);
            continue;
        }
        char before = (char)(at > 0 ? line.data[at - 1] : ' ');
        const Comment *comment = first || !is_delimited(layout) ? comment_at(layout, line, at) : NULL;
        first &= is_blank(line.data[at]);
        if (comment && comment->end.length > 0) {
            *closer = comment->end;
            at += comment->start.length;
        } else if (comment && (is_blank(before) || punct_at(layout, line, at) > 0)) {
            return true;
        } else if (quote_at(layout, line, at).length > 0 && !is_letter(before) && !is_digit(before)) {
            *closer = quote_at(layout, line, at);
            at += closer->length;
        } else {
            at++;
        }
    }
    return closer->length > 0 && !is_quote(layout, *closer);
}

// Where the mark is, if the line goes on in the next; otherwise the line's length. `closer` is as for
// open_next_line, and if the line goes on, becomes the next one's.
static size_t find_join(const Layout *layout, Slice line, Slice *closer) {
    size_t end = line.length;
    if (layout->join.length == 0) {
        return end;
    }
    while (end > 0 && is_spacing(layout, line.data[end - 1])) {
        end--;
    }
    size_t at = end - layout->join.length;
    bool goes_on = end >= layout->join.length && mark_at(line, at, layout->join) &&
                   !ends_in_comment(layout, line, closer);
    return goes_on ? at : line.length;
}

// The length of the longest fold mark that the text starts with, or 0.
static size_t fold_length(const Layout *layout, Slice text) {
    size_t longest = 0;
    for (size_t i = 0; i < layout->folds.count; i++) {
        Slice mark = layout->folds.texts[i];
        longest = mark.length > longest && slice_starts_with(text, mark) ? mark.length : longest;
    }
    return longest;
}

// A line that cannot be read must not spoil the one before, unless it belongs to that.
static Outcome fetch_possible_fold(Machine *machine, const Layout *layout, const Line *before, Line *line) {
    const Window *window = &machine->window;
    size_t start = (size_t)(before->next_offset - window->base);
    if (is_unreadable(window, start) &&
        fold_length(layout, (Slice){window->text + start, window->filled - start}) == 0) {
        return END_OF_FILE;
    }
    return fetch_line(machine, before->next_offset, before->next_number, line);
}

// Finds the line that goes on `line` by its fold mark; NO_MATCH if there is none. A blank folds whatever it
// follows, comments too, as in LDIF. Another mark reaches back over comment lines, as in SPICE.
static Outcome find_fold(Machine *machine, const Layout *layout, const Line *line, Slice closer, Line *fold) {
    if (layout->folds.count == 0) {
        return NO_MATCH;
    }
    bool in_comment = is_comment_line(layout, line->text, closer);
    for (Line before = *line;; before = *fold) {
        Outcome outcome = fetch_possible_fold(machine, layout, &before, fold);
        TRY(outcome == END_OF_FILE ? NO_MATCH : outcome);
        if (fold_length(layout, fold->text) > 0) {
            return (is_blank(fold->text.data[0]) ? before.offset == line->offset : !in_comment) ? GOOD
                                                                                                : NO_MATCH;
        }
        if (in_comment || !is_comment_line(layout, fold->text, closer)) {
            return NO_MATCH;
        }
    }
}

static Outcome add_part(Machine *machine, JoinedLine *joined, const Line *part, size_t lead, size_t mark) {
    const Layout *layout = joined->layout;
    if (!joined_add(joined, part, lead, mark)) {
        return fail_no_memory(machine);
    }
    if (mark < part->text.length) {
        bool keeps_mark = slice_equal(layout->join, layout->delimiter);
        buffer_add_slice(&joined->text, keeps_mark ? layout->join : slice_of(" "));
    }
    if (joined->text.length > machine->options.max_line) {
        Place start = {.offset = joined->line.offset, .line = joined->line.number};
        return fail_too_long(machine, &start, "joined line");
    }
    return GOOD;
}

// `part` is the line that was added last, and becomes the next one that is no comment.
static Outcome find_joined_part(Machine *machine, JoinedLine *joined, Slice closer, Line *part) {
    do {
        joined->line.next_offset = part->next_offset;
        joined->line.next_number = part->next_number;
        TRY(fetch_line(machine, part->next_offset, part->next_number, part));
    } while (is_comment_line(joined->layout, part->text, closer));
    return GOOD;
}

static Outcome gather(Machine *machine, const Layout *layout, JoinedLine *joined) {
    Line part = joined->line;
    Slice closer = joined->closer;
    Outcome outcome = GOOD;
    for (size_t lead = 0; outcome == GOOD; lead = outcome == GOOD ? fold_length(layout, part.text) : 0) {
        size_t mark = lead + find_join(layout, slice_from(part.text, lead), &closer);
        TRY(add_part(machine, joined, &part, lead, mark));
        Line last = part;
        joined->line.next_offset = last.next_offset;
        joined->line.next_number = last.next_number;
        outcome = mark < last.text.length ? find_joined_part(machine, joined, closer, &part)
                                          : find_fold(machine, layout, &last, closer, &part);
    }
    if (is_interruption(outcome)) {
        return outcome;
    }
    size_t length = joined->text.length;
    buffer_add(&joined->text, no_text, sizeof no_text);
    joined->line.text = (Slice){joined->text.data, length};
    joined->line.joined = joined;
    joined->line.simple = false;
    return joined->text.failed ? fail_no_memory(machine) : GOOD;
}

// Joined lines are freed when the window moves, and a window that has grown for one long line may hold
// millions of short ones. So now and then this asks for a move on the spot, or finds that too many are in use
// at once.
static Outcome limit_joined_lines(Machine *machine) {
    enum { PERIOD = 1 << 14, LEAST_ALLOWED = 1 << 16, BYTES_FOR_EACH = 256 };
    JoinedLine *newest = machine->joined_lines;
    if (!newest || newest->serial < PERIOD) {
        return GOOD;
    }
    newest->serial = 0;
    const Cursor *cursor = oldest_cursor(machine);
    size_t in_use = 0;
    bool has_unused = false;
    for (const JoinedLine *joined = newest; joined; joined = joined->older) {
        bool used = joined->line.offset >= cursor->line.offset;
        in_use += used;
        has_unused |= !used;
    }
    if (in_use > LEAST_ALLOWED && in_use > machine->options.max_line / BYTES_FOR_EACH) {
        return fail_many_joined_lines(machine, cursor);
    }
    machine->window.stays = has_unused;
    return has_unused ? STARVED : GOOD;
}

static Outcome join_lines(Machine *machine, const Layout *layout, Slice closer, Line *line) {
    enum { MOST_SEARCHED = 16 }; // an older one is made again, for a full search would take quadratic time
    size_t searched = 0;
    for (JoinedLine *known = machine->joined_lines; known && searched++ < MOST_SEARCHED;
         known = known->older) {
        if (known->line.offset == line->offset && known->layout == layout &&
            known->closer.data == closer.data) {
            *line = known->line;
            return GOOD;
        }
    }
    TRY(limit_joined_lines(machine));
    JoinedLine *joined = calloc(1, sizeof *joined);
    if (!joined) {
        return fail_no_memory(machine);
    }
    joined->serial = machine->joined_lines ? machine->joined_lines->serial + 1 : 1;
    joined->layout = layout;
    joined->closer = closer;
    joined->line = *line;
    Outcome outcome = gather(machine, layout, joined);
    if (outcome != GOOD) {
        joined_line_free(joined);
        return outcome;
    }
    joined->older = machine->joined_lines;
    machine->joined_lines = joined;
    *line = joined->line;
    return GOOD;
}

static Outcome goes_on(Machine *machine, const Layout *layout, const Line *line, Slice closer) {
    Line fold;
    bool has_join = find_join(layout, line->text, &closer) < line->text.length;
    return has_join ? GOOD : find_fold(machine, layout, line, closer, &fold);
}

Outcome open_next_line(Machine *machine, const Layout *layout, Cursor *cursor, Slice closer) {
    cursor_close(cursor);
    Line line = cursor->line;
    TRY(fetch_line(machine, line.offset, line.number, &line));
    if (layout->join.length > 0 || layout->folds.count > 0) {
        Outcome outcome = goes_on(machine, layout, &line, closer);
        outcome = outcome == GOOD ? join_lines(machine, layout, closer, &line) : outcome;
        TRY(outcome == NO_MATCH ? GOOD : outcome);
    }
    *cursor = (Cursor){.line = line, .open = true, .layout = layout};
    return GOOD;
}

void part_after(Line *line, size_t at) {
    Segment next;
    if (line->joined && joined_segment_after(line->joined, at, &next)) {
        line->text.length = next.at;
        line->next_offset = next.offset - next.lead;
        line->next_number = next.number;
    }
}

void forget_joined_lines(Machine *machine, const JoinedLine *kept) {
    while (machine->joined_lines != kept) {
        JoinedLine *joined = machine->joined_lines;
        machine->joined_lines = joined->older;
        joined_line_free(joined);
        machine->fillers = (Fillers){0};
    }
}
