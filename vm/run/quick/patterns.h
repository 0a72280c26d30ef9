// The quick tier's patterns. read/fields.c has them in full.
#ifndef VM_RUN_QUICK_PATTERNS_H
#define VM_RUN_QUICK_PATTERNS_H

#include "common/pattern/loop.h"
#include "vm/run/quick/items.h"
#include "vm/run/read/fields.h"

APART size_t run_pattern(const QuickState *quick, const Step *step, Span line, size_t first) {
    enum { SHORT_TEXT = 256 }; // which is not worth a memo
    PatternMemo *memo = NULL;
    if (line.at + line.length - first > SHORT_TEXT) {
        memo = step->part_depth > 0 ? &quick->machine->parts[step->part_depth - 1].memo
                                    : memo_of_line(quick->machine, offset_of(quick, line.at));
    }
    size_t length = pattern_longest(step->pattern, span_text(quick, line), first - line.at, memo);
    return memo && memo->failed ? SIZE_MAX : length;
}

// Most patterns are a set of characters, repeated. The length of the match if that settles it, or else 0.
HOT size_t match_by_loop(const QuickState *quick, const Step *step, size_t end, size_t first) {
    enum { LONGEST_TRY = 1024 }; // the memo does not know of it
    size_t at = first + 1;
    for (size_t span = PATTERN_LOOP_STRIDE, limit = smaller(end, at + LONGEST_TRY);
         span == PATTERN_LOOP_STRIDE && at < limit; at += span) {
        span = pattern_loop_span(&step->pattern->loop, quick->text + at);
    }
    return at >= end || marks_at(quick, step, at) & MARK_BREAK ? smaller(at, end) - first : 0;
}

// The length of the match at `first` in the line from `start` to `end`, or SIZE_MAX if memory ran out.
HOT size_t match_pattern(QuickState *quick, const Step *step, size_t start, size_t end, size_t first) {
    unsigned marks = marks_at(quick, step, first);
    SeenMatch *seen = &quick->seen_match;
    if (!(marks & MARK_FIRST)) {
        return 0;
    }
    if (seen->first == first && seen->pattern == step->pattern && seen->end == end) {
        return seen->length;
    }
    size_t length = marks & MARK_ENTERS ? match_by_loop(quick, step, end, first) : 0;
    length = length > 0 ? length : run_pattern(quick, step, span_between(start, end), first);
    *seen = (SeenMatch){step->pattern, first, end, length};
    return length;
}

// For a step in a peek that need only match. `after` is then the end of its text.
APART Verdict pattern_is_at(QuickState *quick, const Step *step, size_t start, size_t end, size_t first,
                            size_t *after) {
    size_t length = match_pattern(quick, step, start, end, first);
    *after = first + length;
    return length == 0 ? NO : length == SIZE_MAX ? UNSURE : YES;
}

APART const Step *do_pattern(QuickState *quick, const Step *step) {
    size_t first;
    Verdict verdict = find_item(quick, step, &first);
    if (verdict == YES && marks_at(quick, step, first) & MARK_LINE) {
        return NULL;
    }
    if (verdict != YES) {
        return take_nothing(quick, step, verdict);
    }
    Span item = {first, match_pattern(quick, step, quick->spot.start, quick->spot.end, first)};
    if (item.length == SIZE_MAX) {
        return NULL;
    }
    if (item.length == 0) {
        bool may_be_null =
            step->optional && (step->word.length > 0 || marks_at(quick, step, first) & MARK_NULL);
        return take_nothing(quick, step, may_be_null ? UNSURE : NO);
    }
    if (UNLIKELY(step->judging != AS_TEXT && (is_blank(quick->text[first + item.length - 1])))) {
        return take_rare_item(quick, step, item, item, first + item.length);
    }
    return take_item(quick, step, item, item, (Past){first + item.length, 0, AFTER_START});
}

#endif
