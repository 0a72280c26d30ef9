// The quick tier's literals, and its tests for them. Where one load does not settle a literal, the
// rules of read/text.c do.
#ifndef VM_RUN_QUICK_LITERALS_H
#define VM_RUN_QUICK_LITERALS_H

#include "common/text/edges.h"
#include "vm/run/quick/lines.h"
#include "vm/run/read/items.h"

// For an item that was not read. Outside a peek, a mismatch is an error.
APART const Step *do_failure(QuickState *quick, const Step *step, Verdict verdict) {
    return verdict == NO && step->peek ? end_peek(quick, step->peek, false) : NULL;
}

// An Integer equals only another, whose first digit is the same unless one has leading zeros.
HOT bool cannot_spell(Literal literal, const char *word) {
    char digit = word[word[0] == '-'];
    Slice number = literal.text;
    return literal.kind == LITERAL_NUMBER && number.length == 1 && digit > '0' && digit <= '9' &&
           digit != number.data[0];
}

// Whether one of the step's stops is at this marked byte of the line.
APART Verdict find_stop(const QuickState *quick, const Step *step, size_t start, size_t end, size_t at) {
    unsigned marks = marks_at(quick, step, at);
    if (marks & MARK_START) {
        return UNSURE;
    }
    for (size_t i = 0; i < step->stops->count; i++) {
        Literal stop = step->stops->literals[i];
        size_t index = at - start;
        if (cannot_spell(stop, quick->text + at)) {
            continue;
        }
        if (pass_literal(step->layout, stop, span_text(quick, span_between(start, end)), &index,
                         step->stops)) {
            return YES;
        }
        if (step->wraps && count_words(stop.text) > 1) {
            return UNSURE;
        }
    }
    return NO;
}

HOT Verdict stop_is_at(const QuickState *quick, const Step *step, size_t start, size_t end, size_t at) {
    unsigned marks = marks_at(quick, step, at) & (MARK_START | MARK_STOP | MARK_SIGN);
    if (LIKELY(marks == 0)) {
        return NO;
    }
    return marks == (MARK_STOP | MARK_SIGN) ? YES : find_stop(quick, step, start, end, at);
}

HOT Verdict negated(Verdict verdict) {
    return verdict == UNSURE ? UNSURE : verdict == YES ? NO : YES;
}

APART Verdict look_for_more(QuickState *quick, const Step *step) {
    const Spot *spot = &quick->spot;
    Ahead line = {.start = spot->start, .end = spot->end};
    if (step->wraps ? !look_for_content(quick, step, false, &line)
                    : !skip_filler(quick, step->delimiter, spot->at, spot->end, &line.first)) {
        return UNSURE;
    }
    if (line.first >= line.end) {
        return NO;
    }
    Verdict stop = stop_is_at(quick, step, line.start, line.end, line.first);
    if (step->delimiter && stop == YES) {
        bool parted = spot->after >= AFTER_PUNCTUATION && quick->text[spot->at] == step->delimiter;
        return line.first == spot->at + parted && (parted || spot->after != AFTER_FIELD) ? NO : UNSURE;
    }
    return negated(stop);
}

HOT Verdict quick_more(QuickState *quick, const Step *step) {
    const Spot *spot = &quick->spot;
    if (spot->at == spot->end && !step->wraps) {
        return NO;
    }
    size_t first = spot->at + (quick->text[spot->at] == step->delimiter);
    if (!step->delimiter && skip_blanks(quick, spot->at, spot->end, &first) && first >= spot->end &&
        !step->wraps) {
        return NO;
    }
    if (LIKELY(first < spot->end && (uint8_t)quick->text[first] > ' ' &&
               !(marks_at(quick, step, first) & (MARK_LINE | MARK_START | MARK_STOP)))) {
        return YES;
    }
    return look_for_more(quick, step);
}

// A quoted text can be the literal only if it starts as that does.
HOT bool may_be_quoted(const QuickState *quick, const Step *step, size_t first) {
    char inside = quick->text[first + 1];
    return marks_at(quick, step, first) & MARK_LINE || step->literal.kind == LITERAL_NUMBER ||
           (uint8_t)inside <= ' ' || (uint8_t)inside > INT8_MAX ||
           marks_at(quick, step, first + 1) & MARK_START ||
           inside == (step->layout->escape.length > 0 ? step->layout->escape.data[0] : 0) ||
           to_lower(inside) == to_lower(step->literal.text.data[0]);
}

// Returns where the literal ends, or `first` if it is not there, or 0 if that is not sure.
APART size_t pass_unclear_literal(const QuickState *quick, const Step *step, size_t start, size_t end,
                                  size_t first) {
    bool marked = marks_at(quick, step, first) & MARK_START;
    if (marked && may_be_quoted(quick, step, first)) {
        return 0;
    }
    size_t index = first - start;
    if (!cannot_spell(step->literal, quick->text + first) &&
        pass_literal(step->layout, step->literal, span_text(quick, span_between(start, end)), &index,
                     step->stops)) {
        return start + index;
    }
    return step->wraps && starts_with_short(quick->text + first, &step->word) &&
                   count_words(step->literal.text) > 1
               ? 0
               : first;
}

// Whether the step's literal is at `first`, which is before the line's end. If so, `after` is its end.
HOT Verdict literal_is_at(const QuickState *quick, const Step *step, const Ahead *line, size_t *after) {
    size_t first = line->first;
    if (LIKELY(!(marks_at(quick, step, first) & MARK_START))) {
        if (!starts_with_short(quick->text + first, &step->word)) {
            return NO;
        }
        *after = first + step->word.length;
        if (LIKELY(step->word.whole && *after <= line->end) &&
            !(step->starts_word && first > line->start && edge_joins_words(quick->text[first - 1]))) {
            unsigned marks = marks_at(quick, step, *after);
            if (step->ends_anywhere || *after == line->end || marks & MARK_BREAK) {
                return YES;
            }
            if (!(marks & MARK_CUT) && !is_blank(quick->text[*after])) {
                return NO;
            }
        }
    }
    *after = pass_unclear_literal(quick, step, line->start, line->end, first);
    return *after == 0 ? UNSURE : *after == first ? NO : YES;
}

HOT void pass_match(QuickState *quick, const Step *step, Span item) {
    put_event(quick, step, step->code, step->literal.text, item.at);
    note_item(quick, step, item);
    quick->spot.at = item.at + item.length;
    quick->spot.after = (After)step->number;
}

// Under a delimiter. No literal starts with that, so only one of the two tries can succeed.
HOT Verdict find_literal_cell(const QuickState *quick, const Step *step, size_t *first) {
    const Spot *spot = &quick->spot;
    bool parted =
        spot->after >= AFTER_PUNCTUATION && spot->at < spot->end && quick->text[spot->at] == step->delimiter;
    *first = spot->at + parted;
    while (*first < spot->end && quick->text[*first] == ' ' && *first - spot->at < BITMAP_SPAN) {
        ++*first;
    }
    if (*first >= spot->end) {
        return spot->open ? NO : UNSURE;
    }
    if (quick->text[*first] == step->delimiter) {
        return parted || spot->after < AFTER_PUNCTUATION ? NO : UNSURE;
    }
    if (is_blank(quick->text[*first])) {
        return UNSURE;
    }
    return parted || spot->after != AFTER_FIELD || step->number == AFTER_PUNCTUATION ? YES : NO;
}

HOT const Step *do_match(QuickState *quick, const Step *step) {
    size_t first;
    size_t after;
    Verdict verdict =
        step->delimiter ? find_literal_cell(quick, step, &first) : find_item(quick, step, &first);
    if (LIKELY(verdict == YES)) {
        Ahead line = {.start = quick->spot.start, .end = quick->spot.end, .first = first};
        verdict = literal_is_at(quick, step, &line, &after);
    }
    if (UNLIKELY(verdict != YES)) {
        return do_failure(quick, step, verdict);
    }
    pass_match(quick, step, span_between(first, after));
    return surely(step->next);
}

// Whether nothing is left from `at` on.
HOT Verdict nothing_from(const QuickState *quick, const Step *step, size_t at, size_t end) {
    size_t first;
    if (!skip_filler(quick, step->delimiter, at, end, &first)) {
        return UNSURE;
    }
    return first == end ? YES : marks_at(quick, step, first) & MARK_LINE ? UNSURE : NO;
}

APART const Step *do_match_nothing(QuickState *quick, const Step *step) {
    Verdict verdict = nothing_from(quick, step, quick->spot.at, quick->spot.end);
    if (verdict != YES) {
        return do_failure(quick, step, verdict);
    }
    quick->spot.at = quick->spot.end;
    return step->next;
}

// A tab that is the delimiter has been taken for a blank.
HOT bool starts_clearly(const Step *step, const Ahead *line) {
    return step->delimiter != '\t' || line->first == line->start;
}

APART Verdict quick_take(QuickState *quick, const Step *step) {
    bool blank = step->literal.text.length == 0;
    Ahead line;
    if (!look_for_line(quick, step, blank, &line)) {
        return UNSURE;
    }
    size_t after = line.start;
    Verdict verdict = blank                         ? YES
                      : starts_clearly(step, &line) ? literal_is_at(quick, step, &line, &after)
                                                    : UNSURE;
    if (verdict == YES && !step->wraps) {
        verdict = nothing_from(quick, step, after, line.end);
    }
    if (verdict == YES) {
        go_to_line(quick, step, &line);
        quick->spot.at = after;
        quick->spot.after = AFTER_START;
        if (!step->wraps) {
            close_line(quick);
        }
    }
    return verdict;
}

// A cell of up to BITMAP_SPAN bytes, without its blanks.
HOT Span trim_cell(const QuickState *quick, Span cell) {
    uint64_t filled = low_bits(~bits_at(quick, SCAN_SPACE, cell.at), cell.length);
    if (filled == 0) {
        return (Span){cell.at, 0};
    }
    return span_between(cell.at + lowest_bit(filled), cell.at + highest_bit(filled) + 1);
}

HOT bool cell_is_literal(const QuickState *quick, const Step *step, Span inside) {
    Slice text = span_text(quick, inside);
    if (LIKELY(step->word.whole)) {
        return is_short(text, &step->word);
    }
    return starts_with_short(text.data, &step->word) && literal_equals(step->layout, step->literal, text);
}

#endif
