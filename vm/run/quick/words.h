// Finds the text of one word, delimited cell or date. read/items.c and read/fields.c say it in full.
#ifndef VM_RUN_QUICK_WORDS_H
#define VM_RUN_QUICK_WORDS_H

#include "vm/run/quick/items.h"
#include "vm/run/quick/signs.h"
#include "vm/run/read/fields.h"
#include "vm/run/read/quotes.h"

// The end of a word or cell that more than a blank or the delimiter may end.
HOT size_t find_cut(const QuickState *quick, const Step *step, size_t first) {
    const Spot *spot = &quick->spot;
    size_t at = first;
    if (step->plain_digits) {
        at =
            smaller(at + lowest_bit(~bits_at(quick, SCAN_DIGIT, at) | UINT64_C(1) << BITMAP_SPAN), spot->end);
    }
    for (; at < spot->end; at++) {
        unsigned marks = marks_at(quick, step, at);
        if (marks & MARK_CUT &&
            (LIKELY(marks & MARK_BREAK) || breaks_word(step->layout, open_text(quick), first - spot->start,
                                                       at - spot->start, step->stops))) {
            break;
        }
    }
    return at;
}

// Only one on this line, with nothing protected in it, and with nothing after it that needs thought.
APART const Step *take_quoted(QuickState *quick, const Step *step, size_t first) {
    const Layout *layout = step->layout;
    const char *text = quick->text;
    size_t end = quick->spot.end;
    if (marks_at(quick, step, first) & MARK_LINE || (step->optional && step->stops->count > 0) ||
        (!step->quote && quote_at(layout, (Slice){text + first, end - first}, 0).length != 1)) {
        return NULL;
    }
    size_t closing = find_sign(text, first + 1, end, text[first]);
    size_t after = closing + 1;
    if (closing == end ||
        (after < end && (text[after] == text[first] || !(marks_at(quick, step, after) & MARK_BREAK))) ||
        (layout->escape.length > 0 &&
         find_sign(text, first + 1, closing, layout->escape.data[0]) < closing)) {
        return NULL;
    }
    Span item = span_between(first, after);
    Span span = span_between(first + 1, closing);
    if (step->delimiter) {
        bool padded = span.length > 0 && (is_blank(text[span.at]) || is_blank(text[closing - 1]));
        return padded && pattern_of(step->node) ? NULL : take_rare_item(quick, step, item, span, after);
    }
    // Without a delimiter it is a string, whatever it spells.
    if (step->judging == AS_PARTS) {
        return is_missing(quick, step, span) ? NULL : take_rare_item(quick, step, item, span, after);
    }
    if (node_is_number(step->node) && !step->optional) {
        return do_failure(quick, step, NO);
    }
    if (type_is_trimmed(step->node) || (step->kind == NODE_AUTO && span.length == 0) ||
        !send_event(quick, step, step->code | care_of_string(quick, step, span), span_text(quick, span),
                    item)) {
        return NULL;
    }
    if (step->binding != BIND_NOTHING) {
        bind_string(quick, step, item, span);
    }
    pass_item(quick, step, item, (Past){after, 0, AFTER_START});
    return step->next;
}

// For a field that is not quoted.
HOT Verdict field_may_start(const QuickState *quick, const Step *step, size_t first) {
    return step->optional ? negated(stop_is_at(quick, step, quick->spot.start, quick->spot.end, first)) : YES;
}

// The common case where a sign may end a number: a few digits, which are all of it.
HOT bool take_digits_word(QuickState *quick, const Step *step, size_t first) {
    Span word = {first, lowest_bit(~bits_at(quick, SCAN_DIGIT, first) | UINT64_C(1) << BITMAP_SPAN)};
    size_t end = first + word.length;
    if (word.length == 0 || quick->text[first] == '0' || marks_at(quick, step, first) != 0 ||
        !(end < quick->spot.end ? marks_at(quick, step, end) & MARK_BREAK : end == quick->spot.end) ||
        (step->optional && is_short(span_text(quick, word), &step->word))) {
        return false;
    }
    put_event(quick, step, step->code, span_text(quick, word), first);
    bind(quick, step, word, word);
    pass_item(quick, step, word, (Past){end, 0, AFTER_START});
    return true;
}

APART const Step *do_word(QuickState *quick, const Step *step) {
    size_t first;
    Verdict verdict = find_item(quick, step, &first);
    if (LIKELY(verdict == YES) && step->takes_digits && take_digits_word(quick, step, first)) {
        return step->next;
    }
    if (LIKELY(verdict == YES) && UNLIKELY(marks_at(quick, step, first) & (MARK_START | MARK_STOP))) {
        if (marks_at(quick, step, first) & MARK_START) {
            return take_quoted(quick, step, first);
        }
        verdict = field_may_start(quick, step, first);
    }
    if (UNLIKELY(verdict != YES)) {
        return take_nothing(quick, step, verdict);
    }
    size_t end = quick->spot.end;
    end = step->cuts ? find_cut(quick, step, first)
                     : smaller(bitmap_next_before(quick->bitmaps[SCAN_SPACE], first, end), end);
    if (UNLIKELY(end == first)) {
        return take_nothing(quick, step, NO);
    }
    return take_item(quick, step, span_between(first, end), span_between(first, end),
                     (Past){end, 0, AFTER_START});
}

// Passes the blanks that are not the delimiter. False if they are many.
HOT bool skip_spacing(const QuickState *quick, const Step *step, size_t *at) {
    for (size_t limit = *at + BITMAP_SPAN; UNLIKELY(*at < quick->spot.end && is_blank(quick->text[*at]) &&
                                                    quick->text[*at] != step->delimiter);) {
        if (++*at == limit) {
            return false;
        }
    }
    return true;
}

APART const Step *do_delimited(QuickState *quick, const Step *step) {
    const Spot *spot = &quick->spot;
    const char *text = quick->text;
    size_t first = spot->at;
    if (UNLIKELY(!spot->open || !skip_spacing(quick, step, &first))) {
        return NULL;
    }
    bool parted = spot->after >= AFTER_PUNCTUATION && first < spot->end && text[first] == step->delimiter;
    first += parted;
    if (UNLIKELY(!skip_spacing(quick, step, &first))) {
        return NULL;
    }
    if (UNLIKELY(!parted && (spot->after == AFTER_FIELD || first == spot->end))) {
        return take_nothing(quick, step, NO);
    }
    if (UNLIKELY(marks_at(quick, step, first) & (MARK_START | MARK_STOP)) && first < spot->end) {
        if (marks_at(quick, step, first) & MARK_START) {
            return take_quoted(quick, step, first);
        }
        Verdict verdict = field_may_start(quick, step, first);
        if (verdict != YES) {
            return take_nothing(quick, step, verdict);
        }
    }
    size_t end =
        step->cuts ? find_cut(quick, step, first) : find_sign(text, first, spot->end, step->delimiter);
    if (UNLIKELY(end == first && !parted && text[first] != step->delimiter)) {
        return take_nothing(quick, step, NO);
    }
    Span item = {first, slice_trim_end((Slice){text + first, end - first}).length};
    return take_item(quick, step, item, item, (Past){end, 0, AFTER_FIELD});
}

APART const Step *do_moment(QuickState *quick, const Step *step) {
    size_t first;
    Verdict verdict = find_item(quick, step, &first);
    if (verdict == YES) {
        verdict = marks_at(quick, step, first) & MARK_START ? UNSURE : field_may_start(quick, step, first);
    }
    if (verdict != YES) {
        return take_nothing(quick, step, verdict);
    }
    const Node *node = step->node;
    size_t index = first - quick->spot.start;
    Moment moment;
    Span item = {first, moment_read_at(node_moment_kind(node), forms_of(node).texts[0], open_text(quick),
                                       index, &moment, NULL)};
    if (item.length > 0 && !is_missing(quick, step, item)) {
        if (put_moment(quick, step, item, item, &moment) != YES) {
            return NULL;
        }
        pass_item(quick, step, item, (Past){first + item.length, 0, AFTER_START});
        return step->next;
    }
    item.length = moment_length_at(node, open_text(quick), index, NULL);
    return item.length > 0 ? take_rare_item(quick, step, item, item, first + item.length) : NULL;
}

#endif
