// What becomes of a field, or of a field with parts, once it has been found.
#ifndef VM_RUN_QUICK_ITEMS_H
#define VM_RUN_QUICK_ITEMS_H

#include "vm/run/quick/literals.h"
#include "vm/run/quick/values.h"
#include "vm/run/read/parts.h"

// Where the cursor is after an item.
typedef struct {
    size_t at, padding;
    After after;
} Past;

HOT void pass_item(QuickState *quick, const Step *step, Span item, Past past) {
    note_item(quick, step, item);
    quick->spot.at = past.at;
    quick->spot.padding = past.padding;
    quick->spot.after = past.after;
}

// ---- Fields with parts ----

HOT void count_record_of(QuickState *quick, const Step *step) {
    if (step->numbered) {
        quick->loops[step->slot].records++;
    }
}

APART const Step *pass_over_parts(QuickState *quick, const Step *step, Span item) {
    count_record_of(quick, step);
    bool sent = send_event(quick, step, recode(step->code, EVENT_MISSING), (Slice){no_text, 0}, item);
    return sent ? do_branch(quick, step, false) : NULL;
}

// `span` is as a field would have it, and `text` is what the block reads.
HOT const Step *open_parts(QuickState *quick, const Step *step, Span item, Span span, Span text, Past past) {
    bool missing = is_missing(quick, step, span);
    if (UNLIKELY(!missing && step->delimiter && pattern_of(step->node))) {
        if (span.length == 0 || !pattern_matches(pattern_of(step->node), span_text(quick, span))) {
            return do_failure(quick, step, NO);
        }
    }
    pass_item(quick, step, item, past);
    if (missing) {
        return pass_over_parts(quick, step, item);
    }
    count_record_of(quick, step);
    Spot *spot = &quick->spot;
    copy_spot(&quick->parts[step->part_depth], spot);
    pattern_memo_forget(&quick->machine->parts[step->part_depth].memo);
    quick->known_parts = smaller(quick->known_parts, step->part_depth);
    spot->start = spot->at = text.at;
    spot->end = text.at + text.length;
    spot->padding = 0;
    spot->after = AFTER_START;
    spot->layout = step[1].layout;
    bool sent = step->node->names_itself ||
                send_event(quick, step, step->code, (Slice){no_text, 0}, (Span){text.at, 0});
    if (UNLIKELY(!sent)) {
        copy_spot(spot, &quick->parts[step->part_depth]);
        return NULL;
    }
    return step->next;
}

HOT const Step *do_parts_end(QuickState *quick, const Step *step) {
    if (UNLIKELY(!is_used_up(quick, step))) {
        return NULL;
    }
    copy_spot(&quick->spot, &quick->parts[step->part_depth - 1]);
    put_mark(quick, step);
    return do_branch(quick, step, true);
}

// ---- What becomes of any field ----

HOT const Step *take_item(QuickState *quick, const Step *step, Span item, Span span, Past past) {
    if (step->judging == AS_PARTS) {
        return open_parts(quick, step, item, span, span, past);
    }
    Verdict verdict = put_value(quick, step, item, span);
    if (UNLIKELY(verdict != YES)) {
        return do_failure(quick, step, verdict);
    }
    pass_item(quick, step, item, past);
    return surely(step->next);
}

APART const Step *take_rare_item(QuickState *quick, const Step *step, Span item, Span span, size_t end) {
    Past past = {end, 0, step->delimiter ? AFTER_FIELD : AFTER_START};
    return take_item(quick, step, item, type_is_trimmed(step->node) ? trim_span(quick, span) : span, past);
}

// For NO, the field is absent.
APART const Step *take_nothing(QuickState *quick, const Step *step, Verdict verdict) {
    if (verdict == UNSURE || !step->optional) {
        return do_failure(quick, step, verdict);
    }
    Span nothing = {quick->spot.at, 0};
    if (step->judging == AS_PARTS) {
        return pass_over_parts(quick, step, nothing);
    }
    return put_missing(quick, step, nothing, 0) == YES ? step->next : NULL;
}

#endif
