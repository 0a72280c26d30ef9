// Opens peeks, and settles most of those that start with a literal without opening them.
#ifndef VM_RUN_QUICK_PEEKS_H
#define VM_RUN_QUICK_PEEKS_H

#include "vm/run/quick/literals.h"

// For the `column` steps before `end`, each with its `match_cell`.
HOT Verdict columns_match(const QuickState *quick, const Step *column, const Step *end, const Ahead *line) {
    for (; column < end && column->action == DO_COLUMN && column[1].action == DO_MATCH_CELL; column += 2) {
        size_t at = smaller(line->start + column->number - 1, line->end);
        Span cell = {at, smaller(column[1].number, line->end - at)};
        if (UNLIKELY(!span_is_ascii(quick, span_between(line->start, at + cell.length)))) {
            return UNSURE;
        }
        if (!cell_is_literal(quick, column + 1, trim_cell(quick, cell))) {
            return NO;
        }
    }
    return YES;
}

HOT const Step *do_peek(QuickState *quick, const Step *step) {
    copy_spot(&quick->peeks[step->peek_depth], &quick->spot);
    if (step->peek_depth == 0) {
        quick->furthest = quick->machine->furthest;
        quick->idle_passes = quick->machine->idle_passes;
    }
    return surely(step + 1);
}

// Where the first literal of a DO_NEXT would be. Its `number` is 1 if a `line` comes before that.
HOT Verdict look_for_literal(const QuickState *quick, const Step *peek, Ahead *line) {
    const Spot *spot = &quick->spot;
    const Step *first = peek + 1;
    if (peek->number == 1 || first->wraps) {
        bool any = peek->number == 1 && first->number != LINE_NONBLANK;
        return look_for_line(quick, first, any, line) && (!first->delimiter || starts_clearly(first, line))
                   ? YES
                   : UNSURE;
    }
    *line = (Ahead){.start = spot->start, .end = spot->end, .first = spot->at, .number = spot->line};
    if (first->delimiter) {
        return find_literal_cell(quick, first, &line->first);
    }
    return spot->open && skip_blanks(quick, spot->at, spot->end, &line->first) ? YES : UNSURE;
}

// Tries one alternative after another on the same text, without moving the cursor. If the arm that is chosen
// starts with the same literal, that is not matched again.
HOT const Step *do_next(QuickState *quick, const Step *step) {
    Ahead line;
    Verdict verdict = look_for_literal(quick, step, &line);
    if (UNLIKELY(verdict != YES)) {
        return do_test(quick, step, verdict);
    }
    size_t after = 0;
    for (;; step = step->alternative) {
        const Step *item = step + 1 + step->number;
        if (item->action == DO_COLUMN) {
            verdict = columns_match(quick, item, step->next, &line);
        } else if (item->action == DO_PATTERN) {
            verdict = line.first < line.end && marks_at(quick, item, line.first) & (MARK_FIRST | MARK_LINE)
                          ? UNSURE
                          : NO;
        } else {
            verdict = line.first < line.end ? literal_is_at(quick, item, &line, &after) : NO;
        }
        if (verdict != NO || !step->alternative) {
            break;
        }
    }
    if (verdict == NO) {
        return do_branch(quick, step, false);
    }
    if (verdict == UNSURE || !step->word.whole) {
        return do_peek(quick, step);
    }
    const Step *next = do_branch(quick, step, true);
    if (!step->fused) {
        return next;
    }
    go_to_line(quick, step->fused, &line);
    pass_match(quick, step->fused, span_between(line.first, after));
    return surely(step->fused->next);
}

#endif
