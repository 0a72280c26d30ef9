// How the quick tier finds lines, and what lies between items. read/lines.c has the rules in full.
#ifndef VM_RUN_QUICK_LINES_H
#define VM_RUN_QUICK_LINES_H

#include "vm/run/quick/state.h"
#include "vm/run/read/text.h"

// A line that has been looked at, but not opened.
typedef struct {
    size_t start, end;
    size_t first;    // that is no blank; from `end` on if there is none
    uint64_t number; // of the line
} Ahead;

// The start of the next line, or 0 if this control character ends no line.
HOT size_t after_control(const QuickState *quick, size_t at) {
    if (LIKELY(quick->text[at] == '\n')) {
        return at + 1;
    }
    return quick->text[at] == '\r' ? after_line_end(quick->text, at) : 0;
}

// Finds the end of the line at `start`, and returns the start of the next one; 0 unless it is there and
// simple.
HOT size_t find_line(const QuickState *quick, size_t start, size_t *end) {
    if (UNLIKELY(start >= quick->limit)) {
        return 0;
    }
    *end = bitmap_next(quick->bitmaps[SCAN_CONTROL], start);
    return LIKELY(*end - start <= quick->max_line) ? after_control(quick, *end) : 0;
}

// `last` is the line's last byte that is no blank.
HOT bool may_go_on(const QuickState *quick, const Step *step, size_t last, size_t next_start) {
    if (step->layout->folds.count > 0 &&
        (next_start >= quick->limit || marks_at(quick, step, next_start) & (MARK_JOIN | MARK_LINE) ||
         (step->layout->comment_count > 0 && is_blank(quick->text[next_start])))) {
        return true;
    }
    return step->layout->join.length > 0 && marks_at(quick, step, last) & MARK_JOIN;
}

// Passes blanks, and the delimiter too unless that is 0. The same as skip_blanks in other ways.
HOT bool skip_filler(const QuickState *quick, char delimiter, size_t at, size_t end, size_t *first) {
    size_t limit = smaller(end, at + BITMAP_SPAN);
    while (at < limit && (quick->text[at] == delimiter || is_blank(quick->text[at]))) {
        at++;
    }
    *first = at;
    return at < limit || at == end;
}

// Whether a line that has a marked or blank start is one to open, rather than one to pass over.
HOT Verdict judge_line(const QuickState *quick, const Step *step, bool any, const Ahead *line) {
    if (line->first >= line->end) {
        return any ? YES : NO;
    }
    if (!(marks_at(quick, step, line->first) & MARK_LINE)) {
        return YES;
    }
    if (step->delimiter == '\t' && line->first != line->start) {
        return UNSURE;
    }
    Slice text = span_text(quick, span_between(line->start, line->end));
    const Comment *comment = comment_at(step->layout, text, line->first - line->start);
    if (comment) {
        return comment->end.length == 0 ? NO : UNSURE;
    }
    size_t content;
    if (!skip_filler(quick, step->delimiter, line->first, line->end, &content)) {
        return UNSURE;
    }
    return any || content < line->end ? YES : NO;
}

// The general tier remembers what it has passed, so it takes over where that is much.
APART bool look_further(const QuickState *quick, const Step *step, bool any, Ahead *line) {
    enum { MOST_PASSED = 1024 };
    for (size_t limit = line->start + MOST_PASSED; line->start < limit; line->number++) {
        size_t next_start = find_line(quick, line->start, &line->end);
        if (next_start == 0 || !skip_blanks(quick, line->start, line->end, &line->first)) {
            return false;
        }
        if (step->joins) {
            Slice text = slice_trim_end(span_text(quick, span_between(line->start, line->end)));
            if (may_go_on(quick, step, text.length > 0 ? line->start + text.length - 1 : line->end,
                          next_start)) {
                return false;
            }
        }
        Verdict verdict = judge_line(quick, step, any, line);
        if (verdict != NO) {
            return verdict == YES;
        }
        line->start = next_start;
    }
    return false;
}

// Finds the line that comes after this one, but for comments and, unless `any`, blank lines.
HOT bool look_ahead(QuickState *quick, const Step *step, bool any, Ahead *line) {
    const Spot *spot = &quick->spot;
    size_t start = spot->open ? after_line_end(quick->text, spot->end) : spot->at;
    *line = (Ahead){.start = start, .first = start, .number = spot->line + spot->open};
    SeenLine *seen = &quick->seen_line;
    if (seen->start == start && seen->layout == step->layout) {
        line->first = seen->first;
        line->end = seen->end;
        return true;
    }
    size_t next_start = find_line(quick, start, &line->end);
    if (UNLIKELY(next_start == 0)) {
        return false;
    }
    bool has_content = (uint8_t)quick->text[start] > ' ' ||
                       (skip_blanks(quick, start, line->end, &line->first) && line->first < line->end);
    if (LIKELY(has_content && (!step->marks_lines ||
                               !(marks_at(quick, step, line->first) & MARK_LINE ||
                                 (step->joins && (is_blank(quick->text[line->end - 1]) ||
                                                  may_go_on(quick, step, line->end - 1, next_start))))))) {
        *seen = (SeenLine){start, line->first, line->end, step->layout};
        return true;
    }
    Ahead further = *line; // so that the common case stays in registers
    bool found = look_further(quick, step, any, &further);
    *line = further;
    if (found && line->start == start && !any) {
        *seen = (SeenLine){start, line->first, line->end, step->layout};
    }
    return found;
}

HOT void enter_line(QuickState *quick, const Step *step, const Ahead *line) {
    Spot *spot = &quick->spot;
    spot->start = spot->at = line->start;
    spot->end = line->end;
    spot->line = line->number;
    spot->padding = 0;
    spot->after = AFTER_START;
    spot->open = true;
    spot->layout = step->layout;
}

// For a cursor between lines.
HOT void pass_line(QuickState *quick, size_t next_start) {
    quick->spot.at = quick->spot.end = next_start;
    quick->spot.line++;
}

HOT void close_line(QuickState *quick) {
    pass_line(quick, after_line_end(quick->text, quick->spot.end));
    quick->spot.padding = 0;
    quick->spot.after = AFTER_START;
    quick->spot.open = false;
}

// Under `wrap`: this line, if something is left of it, and otherwise the next.
HOT bool look_for_content(QuickState *quick, const Step *step, bool any, Ahead *line) {
    const Spot *spot = &quick->spot;
    *line = (Ahead){.start = spot->start, .end = spot->end, .first = spot->at, .number = spot->line};
    if (!skip_blanks(quick, spot->at, spot->end, &line->first)) {
        return false;
    }
    if (LIKELY(line->first < spot->end)) {
        return !(marks_at(quick, step, line->first) & MARK_LINE);
    }
    return look_ahead(quick, step, any, line);
}

// The line that a `line` would stay in, or open.
HOT bool look_for_line(QuickState *quick, const Step *step, bool any, Ahead *line) {
    if (quick->spot.open) {
        return step->wraps && look_for_content(quick, step, any, line);
    }
    return look_ahead(quick, step, any, line);
}

HOT bool is_open(const QuickState *quick, const Ahead *line) {
    return quick->spot.open && line->number == quick->spot.line;
}

HOT void go_to_line(QuickState *quick, const Step *step, const Ahead *line) {
    if (!is_open(quick, line)) {
        enter_line(quick, step, line);
    }
}

HOT const Step *do_line(QuickState *quick, const Step *step) {
    Ahead line;
    if (UNLIKELY(!look_for_line(quick, step, step->number != LINE_NONBLANK, &line))) {
        return NULL;
    }
    go_to_line(quick, step, &line);
    return surely(step->next);
}

// Under `wrap`. The general tier would go there too, so it does no harm if the step gives up after it; unless
// it might stay.
HOT bool go_to_content(QuickState *quick, const Step *step) {
    Ahead line;
    if (!look_for_content(quick, step, false, &line) || (step->stays && !is_open(quick, &line))) {
        return false;
    }
    go_to_line(quick, step, &line);
    return true;
}

APART bool reach_content(QuickState *quick, const Step *step) {
    return go_to_content(quick, step);
}

// Without a delimiter: finds where the next item starts. NO at the end of the line.
HOT Verdict find_item(QuickState *quick, const Step *step, size_t *first) {
    const Spot *spot = &quick->spot;
    if (UNLIKELY(!skip_blanks(quick, spot->at, spot->end, first))) {
        return UNSURE;
    }
    if (LIKELY(*first < spot->end)) {
        return YES;
    }
    if (!step->wraps) {
        return spot->open ? NO : UNSURE;
    }
    return reach_content(quick, step) && skip_blanks(quick, spot->at, spot->end, first) ? YES : UNSURE;
}

// For the line that is open, by the layout that opened it.
APART bool rest_is_filler(const QuickState *quick, const Step *step) {
    const Layout *layout = step->layout->wrap ? step->layout : quick->spot.layout;
    size_t first;
    char delimiter = (char)(layout->delimiter.length == 1 ? layout->delimiter.data[0] : 0);
    if (!skip_filler(quick, delimiter, quick->spot.at, quick->spot.end, &first)) {
        return false;
    }
    if (first == quick->spot.end) {
        return layout->delimiter.length <= 1;
    }
    const Comment *comment =
        is_delimited(layout) ? NULL : comment_at(layout, open_text(quick), first - quick->spot.start);
    return comment && comment->end.length == 0;
}

HOT bool is_used_up(const QuickState *quick, const Step *step) {
    const Spot *spot = &quick->spot;
    size_t first;
    return LIKELY(spot->at == spot->end) ||
           (skip_blanks(quick, spot->at, spot->end, &first) && first >= spot->end) ||
           rest_is_filler(quick, step);
}

HOT const Step *do_end_line(QuickState *quick, const Step *step) {
    if (UNLIKELY(!is_used_up(quick, step))) {
        return NULL;
    }
    if (LIKELY(quick->spot.open)) {
        close_line(quick);
    }
    return surely(step->next);
}

APART Verdict look_for_end(QuickState *quick, const Step *step) {
    Ahead line;
    return look_for_line(quick, step, false, &line) ? NO : UNSURE;
}

// Only NO is worked out. The line need not be found if the next byte shows that it has content, and it cannot
// be refused: as too long, or as the first of unmarked UTF-16.
HOT Verdict quick_at_end(QuickState *quick, const Step *step) {
    const Spot *spot = &quick->spot;
    size_t at = spot->at;
    bool known = spot->open ? step->wraps
                            : at < quick->limit && quick->limit - at <= quick->max_line && spot->line > 1;
    if (LIKELY(known && (uint8_t)quick->text[at] > ' ' &&
               (!step->marks_lines || !(step->joins || marks_at(quick, step, at) & MARK_LINE)))) {
        return NO;
    }
    return look_for_end(quick, step);
}

APART const Step *do_skip(QuickState *quick, const Step *step) {
    Ahead line;
    if (quick->spot.open || !look_ahead(quick, step, false, &line)) {
        return NULL;
    }
    if (step->instruction->opcode == OP_INDENT) {
        quick->registers[step->instruction->a] =
            (Value){.kind = VALUE_INTEGER, .integer = (int64_t)(line.first - line.start)};
        return step->next;
    }
    quick->spot.at = quick->spot.end = line.start;
    quick->spot.line = line.number;
    if (step->instruction->opcode == OP_SKIP_LINE) {
        pass_line(quick, after_line_end(quick->text, line.end));
    }
    return step->next;
}

#endif
