// Opens peeks, and settles most of those that start with a literal or a pattern without opening them.
#ifndef VM_RUN_QUICK_PEEKS_H
#define VM_RUN_QUICK_PEEKS_H

#include "vm/run/quick/patterns.h"

HOT bool column_matches(const QuickState *quick, const Step *column, const Ahead *line) {
    const Step *match = column + 1;
    size_t at = line->start + column->number - 1;
    if (match->word.length == match->number && match->word.whole) { // it fills its cell
        return at + match->number <= line->end && starts_with_short(quick->text + at, &match->word);
    }
    at = smaller(at, line->end);
    return cell_is_literal(quick, match,
                           trim_cell(quick, (Span){at, smaller(match->number, line->end - at)}));
}

// For the `column` steps with which the peek starts, each with its `match_cell`.
HOT Verdict columns_match(const QuickState *quick, const Step *peek, const Ahead *line) {
    if (UNLIKELY(
            !span_is_ascii(quick, (Span){line->start, smaller(peek->column, line->end - line->start)}))) {
        return UNSURE;
    }
    const Step *column = peek + 2;
    for (size_t left = peek->slot; left > 0; left--, column += 2) {
        if (!column_matches(quick, column, line)) {
            return NO;
        }
    }
    return YES;
}

// For a peek's first item. If the peek is `whole`, at most a test for the line's end comes after it.
HOT Verdict pattern_matches_line(QuickState *quick, const Step *peek, const Step *item, const Ahead *line) {
    unsigned marks = line->first < line->end ? marks_at(quick, item, line->first) : 0;
    if (!(marks & (MARK_FIRST | MARK_LINE))) {
        return NO;
    }
    if (marks & MARK_LINE || item->judging != AS_TEXT || item->binding != BIND_NOTHING) {
        return UNSURE;
    }
    size_t after;
    Verdict verdict = pattern_is_at(quick, item, line->start, line->end, line->first, &after);
    return verdict == YES && peek->word.whole && item + 1 != peek->next
               ? nothing_from(quick, item + 1, after, line->end)
               : verdict;
}

HOT const Step *do_peek(QuickState *quick, const Step *step) {
    if (step->needs_text && quick->spot.at == quick->spot.end && quick->spot.open) {
        return do_branch(quick, step, false);
    }
    copy_spot(&quick->peeks[step->peek_depth], &quick->spot);
    if (step->peek_depth == 0) {
        quick->furthest = quick->machine->furthest;
        quick->idle_passes = quick->machine->idle_passes;
    }
    return surely(step + 1);
}

// Where the first literal of a DO_NEXT would be. Its `number` is 1 if a `line` comes before that.
HOT Verdict look_for_literal(QuickState *quick, const Step *peek, Ahead *line) {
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
            verdict = columns_match(quick, step, &line);
        } else if (item->action == DO_PATTERN) {
            verdict = pattern_matches_line(quick, step, item, &line);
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
