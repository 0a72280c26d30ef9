// The quick tier's part in a field once its text is found: its type, its event and its register.
#ifndef VM_RUN_QUICK_VALUES_H
#define VM_RUN_QUICK_VALUES_H

#include "common/number/number.h"
#include "vm/run/quick/state.h"
#include "vm/run/read/text.h"

HOT Slice span_text(const QuickState *quick, Span span) {
    return (Slice){quick->text + span.at, span.length};
}

// -?(0|[1-9][0-9]*), and for a Float perhaps \.[0-9]+ and [eE][+-]?[0-9]+
HOT bool is_plain_number(const QuickState *quick, const Step *step, Span span, bool is_float) {
    if (UNLIKELY(span.length > BITMAP_SPAN)) {
        return false;
    }
    const char *text = quick->text + span.at;
    uint64_t others = ~bitmap_load(bitmap_of(quick, SCAN_DIGIT), span.at) | UINT64_MAX << span.length;
    size_t at = text[0] == '-';
    size_t digits = lowest_bit(others >> at);
    if (UNLIKELY(digits == 0 || (text[at] == '0' && digits > 1))) {
        return false;
    }
    at += digits;
    if (is_float && at < span.length && text[at] == '.' && step->point == '.') {
        digits = lowest_bit(others >> ++at);
        at += digits;
    }
    if (is_float && at < span.length && digits > 0 && to_lower(text[at]) == 'e') {
        at += text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1;
        digits = lowest_bit(others >> at);
        at += digits;
    }
    return digits > 0 && at == span.length;
}

HOT uint32_t care_of_string(const QuickState *quick, const Step *step, Span span) {
    return step->event_size && span_has(quick, SCAN_SPECIAL, span) ? EVENT_NEEDS_CARE : 0;
}

// Adds EVENT_NEEDS_CARE to the code where it is due. False if the text is not of the kind.
HOT bool judge(const QuickState *quick, const Step *step, NodeKind kind, Span span, uint32_t *code) {
    if (kind < NODE_INTEGER) {
        *code |= care_of_string(quick, step, span);
        return true;
    }
    if (kind == NODE_NUMBOOL) {
        return span.length == 1 && (quick->text[span.at] | 1) == '1';
    }
    if (LIKELY(is_plain_number(quick, step, span, kind == NODE_FLOAT))) {
        return true;
    }
    *code |= EVENT_NEEDS_CARE;
    NumberKind found = number_kind(span_text(quick, span), step->point);
    return found == NUMBER_INTEGER || (found == NUMBER_FLOAT && kind == NODE_FLOAT);
}

HOT void note_item(QuickState *quick, Span item) {
    quick->item = item;
    quick->item_padding = quick->padding;
    quick->item_line = quick->line;
}

HOT Place place_of_span(const QuickState *quick, Span item, size_t padding) {
    return (Place){offset_of(quick, item.at), quick->line, (uint32_t)item.length, (uint32_t)padding, NULL};
}

HOT void bind_string(const QuickState *quick, const Step *step, Span item, Span span) {
    quick->registers[step->target - 1] = (Value){.kind = VALUE_STRING,
                                                 .ascii = span_is_ascii(quick, span),
                                                 .text = span_text(quick, span),
                                                 .place = place_of_span(quick, item, quick->padding)};
}

HOT void bind(const QuickState *quick, const Step *step, Span item, Span span) {
    enum { SAFE_DIGITS = 18 };
    Value *value = &quick->registers[step->target - 1];
    Slice text = span_text(quick, span);
    Place place = place_of_span(quick, item, quick->padding);
    bool whole = step->kind == NODE_INTEGER || step->kind == NODE_NUMBOOL;
    if (whole && text.length <= SAFE_DIGITS && is_digit(text.data[0])) {
        int64_t integer = text.data[0] - '0';
        for (size_t i = 1; i < text.length; i++) {
            integer = integer * 10 + (text.data[i] - '0');
        }
        *value = (Value){.kind = VALUE_INTEGER, .integer = integer, .text = text, .place = place};
    } else if (step->kind >= NODE_STRING && step->kind <= NODE_RAW) {
        bind_string(quick, step, item, span);
    } else {
        *value = value_of_text(text, step->kind, step->point);
        value->place = place;
    }
}

HOT void put_missing(QuickState *quick, const Step *step, Span item, size_t padding) {
    put_event(quick, step, step->code - EVENT_VALUE + EVENT_MISSING, (Slice){no_text, 0}, item.at);
    if (step->target) {
        quick->registers[step->target - 1] =
            (Value){.text = {no_text, 0}, .place = place_of_span(quick, item, padding)};
    }
}

// `item` has the quotes, or a cell's blanks, which `span` has not.
APART Verdict put_value(QuickState *quick, const Step *step, Span item, Span span) {
    if (step->optional && spells_missing(step->list, span_text(quick, span))) {
        put_missing(quick, step, item, quick->padding);
    } else {
        uint32_t code = step->code;
        if (UNLIKELY(!judge(quick, step, step->kind, span, &code))) {
            return NO;
        }
        put_event(quick, step, code, span_text(quick, span), item.at);
        if (step->target) {
            bind(quick, step, item, span);
        }
    }
    return YES;
}

HOT Verdict put_field(QuickState *quick, const Step *step, Span item, Span span) {
    Verdict verdict = put_value(quick, step, item, span);
    if (LIKELY(verdict == YES)) {
        note_item(quick, item);
    }
    return verdict;
}

#endif
