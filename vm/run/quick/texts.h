// The quick tier's Text and Raw fields.
#ifndef VM_RUN_QUICK_TEXTS_H
#define VM_RUN_QUICK_TEXTS_H

#include "vm/run/quick/words.h"

HOT void put_text(QuickState *quick, const Step *step, Span text) {
    put_event(quick, step, step->code | care_of_string(quick, step, text), span_text(quick, text), text.at);
    if (step->binding != BIND_NOTHING) {
        bind_string(quick, step, text, text);
    }
    note_item(quick, step, text);
}

// With its `line` and `end_line`, if there is nothing to trim.
HOT const Step *do_text_line(QuickState *quick, const Step *step) {
    size_t start = quick->spot.at;
    size_t end;
    size_t next_start = LIKELY(!quick->spot.open) ? find_line(quick, start, &end) : 0;
    if (UNLIKELY(next_start == 0 || (uint8_t)quick->text[start] <= ' ' ||
                 (uint8_t)quick->text[end - 1] <= ' ' || marks_at(quick, step, start) & MARK_LINE)) {
        return NULL;
    }
    put_text(quick, step + 1, span_between(start, end));
    pass_line(quick, next_start);
    return surely(step->fused);
}

// With the `end_line` after it, if at most one blank is to be trimmed.
HOT const Step *do_last_text(QuickState *quick, const Step *step) {
    Spot *spot = &quick->spot;
    size_t first = spot->at + (quick->text[spot->at] == ' ');
    if (spot->at == spot->end) {
        first = spot->end;
    } else if (UNLIKELY(is_blank(quick->text[first]) || is_blank(quick->text[spot->end - 1]))) {
        return NULL;
    }
    if (UNLIKELY(!spot->open || spot->end == spot->start)) {
        return NULL;
    }
    spot->padding = 0;
    put_text(quick, step, span_between(first, spot->end));
    close_line(quick);
    return surely(step->fused);
}

HOT size_t find_text_end(const QuickState *quick, const Step *step, size_t first) {
    const Spot *spot = &quick->spot;
    size_t at = first;
    for (; at < spot->end; at++) {
        unsigned marks = marks_at(quick, step, at);
        if (marks & MARK_STOP &&
            (marks & MARK_SIGN || text_ends_at(step->layout, open_text(quick), first - spot->start,
                                               at - spot->start, step->stops))) {
            break;
        }
    }
    return at;
}

APART const Step *do_text(QuickState *quick, const Step *step) {
    Spot *spot = &quick->spot;
    size_t first = spot->at;
    if (UNLIKELY(!spot->open)) {
        return NULL;
    }
    if (step->delimiter && spot->after >= AFTER_PUNCTUATION) {
        size_t at = first;
        if (!skip_spacing(quick, step, &at)) {
            return NULL;
        }
        first = at < spot->end && quick->text[at] == step->delimiter ? at + 1 : first;
    }
    bool raw = step->kind == NODE_RAW;
    size_t end = raw || step->stops->count == 0 ? spot->end : find_text_end(quick, step, first);
    Span text = span_between(first, end);
    if (!raw) {
        text = text.length <= BITMAP_SPAN ? trim_cell(quick, text) : trim_span(quick, text);
        text.at = text.length > 0 ? text.at : end;
    }
    if (UNLIKELY(text.length == 0) && first == spot->start && end == spot->end && !step->peek) {
        quick->machine->empty_text_line = spot->line;
    }
    spot->padding = 0;
    if (UNLIKELY(put_value(quick, step, text, text) != YES)) {
        return NULL;
    }
    pass_item(quick, step, text, (Past){end, 0, step->delimiter ? AFTER_PUNCTUATION : AFTER_START});
    return step->next;
}

#endif
