// The quick tier's tests of what comes next. None of them moves the cursor.
#ifndef VM_RUN_QUICK_AHEAD_H
#define VM_RUN_QUICK_AHEAD_H

#include "vm/run/quick/items.h"

// Whether the next line, or under `wrap` the next word, is what `take` or `at_end` looks for. It seldom is,
// so only NO is worked out.
HOT Verdict look_for_end(const QuickState *quick, const Step *step) {
    // The line need not be found if it cannot be refused: as too long, or as the first of unmarked UTF-16.
    if (LIKELY(step->action == DO_AT_END && content_is_next(quick, step) &&
               quick->limit - quick->at <= quick->max_line && quick->line > 1)) {
        return NO;
    }
    Span rest = {quick->at, quick->end - quick->at};
    if (quick->open ? !step->wraps
                    : !find_following_line(quick, step, step->number != LINE_NONBLANK, &rest)) {
        return UNSURE;
    }
    if (step->action == DO_AT_END && !quick->open) {
        return NO;
    }
    size_t first;
    if (!skip_blanks(quick, rest.at, rest.at + rest.length, &first) || first >= rest.at + rest.length ||
        (marks_at(quick, step, first) & (MARK_START | MARK_LINE)) || (step->delimiter && first != rest.at)) {
        return UNSURE;
    }
    return step->literal.text.length == 0 || starts_otherwise(step, quick->text[first]) ? NO : UNSURE;
}

APART Verdict peek_at_columns(const QuickState *quick, const Step *peek) {
    Span line;
    if (UNLIKELY(quick->open ||
                 !find_following_line(quick, peek + 1, peek[1].number != LINE_NONBLANK, &line) ||
                 !span_is_ascii(quick, line))) {
        return UNSURE;
    }
    for (const Step *column = peek + 2; column < peek->next; column += 2) {
        size_t start = column->number - 1 < line.length ? column->number - 1 : line.length;
        size_t width = column[1].number < line.length - start ? column[1].number : line.length - start;
        if (!is_literal(column + 1, slice_trim(span_text(quick, (Span){line.at + start, width})))) {
            return NO;
        }
    }
    return YES;
}

HOT Verdict peek_at_item(QuickState *ahead, const Step *step) {
    switch (step->action) {
    case DO_LINE:
        return quick_line(ahead, step);
    case DO_WORD:
        return quick_word(ahead, step);
    case DO_COLUMN:
        return quick_column(ahead, step);
    case DO_MATCH:
    case DO_SIGN:
        return quick_match(ahead, step);
    case DO_MATCH_CELL:
        return quick_match_cell(ahead, step);
    default:
        return UNSURE;
    }
}

APART Verdict peek_at_items(const QuickState *quick, const Step *peek) {
    QuickState ahead = *quick;
    Verdict verdict = YES;
    for (const Step *item = peek + 1; item < peek->next && verdict == YES; item++) {
        verdict = peek_at_item(&ahead, item);
    }
    return verdict;
}

#endif
