// The quick tier's part in a field once its text is found: its type, its event and its register. `item` has
// the quotes, or a cell's blanks, which `span` has not.
#ifndef VM_RUN_QUICK_VALUES_H
#define VM_RUN_QUICK_VALUES_H

#include "vm/run/compute/texts.h"
#include "vm/run/quick/names.h"
#include "vm/run/read/types.h"
#include "vm/run/storage.h"

// What the text is if it has the form -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?
HOT NumberKind plain_number_kind(const QuickState *quick, const Step *step, Span span) {
    if (UNLIKELY(span.length > BITMAP_SPAN)) {
        return NUMBER_NONE;
    }
    const char *text = quick->text + span.at;
    uint64_t others = ~bits_at(quick, SCAN_DIGIT, span.at) | UINT64_MAX << span.length;
    size_t at = text[0] == '-';
    size_t digits = lowest_bit(others >> at);
    if (UNLIKELY(digits == 0 || (text[at] == '0' && digits > 1))) {
        return NUMBER_NONE;
    }
    at += digits;
    if (at == span.length) {
        return NUMBER_INTEGER;
    }
    if (text[at] == '.' && step->point == '.') {
        digits = lowest_bit(others >> ++at);
        at += digits;
    }
    if (at < span.length && digits > 0 && (text[at] | ('a' ^ 'A')) == 'e') {
        at += text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1;
        digits = lowest_bit(others >> at);
        at += digits;
    }
    return digits > 0 && at == span.length ? NUMBER_FLOAT : NUMBER_NONE;
}

HOT uint32_t care_of_string(const QuickState *quick, const Step *step, Span span) {
    return (step->event_size || step->route) && span_has(quick, SCAN_SPECIAL, span) ? EVENT_NEEDS_CARE : 0;
}

HOT void bind_string(const QuickState *quick, const Step *step, Span item, Span span) {
    quick->registers[step->target] = (Value){.kind = VALUE_STRING,
                                             .ascii = span_is_ascii(quick, span),
                                             .text = span_text(quick, span),
                                             .place = place_of_span(quick, item, quick->spot.padding)};
}

// The text is padded.
APART void bind_value(const QuickState *quick, const Step *step, Span item, Slice text, char point) {
    Value *value = &quick->registers[step->target];
    if (step->kind == NODE_FLOAT) {
        *value = (Value){.kind = VALUE_FLOAT, .real = number_to_double_padded(text), .text = text};
    } else if (step->kind == NODE_UNTYPED && (text.length == 0 || !may_start_number(text.data[0]))) {
        *value =
            (Value){.kind = VALUE_STRING, .untyped = true, .ascii = span_is_ascii(quick, item), .text = text};
    } else {
        *value = value_of_text(text, (NodeKind)step->kind, point);
    }
    value->place = place_of_span(quick, item, quick->spot.padding);
}

HOT void bind(const QuickState *quick, const Step *step, Span item, Span span) {
    Slice text = span_text(quick, span);
    int64_t integer;
    if (step->binding == BIND_NOTHING) {
        return;
    }
    if (step->binding == BIND_INTEGER && LIKELY(number_to_integer_padded(text, &integer))) {
        quick->registers[step->target] = (Value){
            .kind = VALUE_INTEGER, .integer = integer, .text = text, .place = place_of_span(quick, item, 0)};
    } else if (step->binding == BIND_PRESENCE) {
        quick->registers[step->target].kind = VALUE_STRING;
    } else if (step->binding == BIND_STRING) {
        bind_string(quick, step, item, span);
    } else {
        bind_value(quick, step, item, text, step->point);
    }
}

HOT Verdict put_missing(QuickState *quick, const Step *step, Span item, size_t padding) {
    if (!send_event(quick, step, recode(step->code, EVENT_MISSING), (Slice){no_text, 0}, item)) {
        return UNSURE;
    }
    if (step->binding != BIND_NOTHING) {
        quick->registers[step->target] =
            (Value){.text = {no_text, 0}, .place = place_of_span(quick, item, padding)};
    }
    return YES;
}

// A null from the data is mostly one number, which another's sign or value tells apart at once.
APART bool spells_null(const QuickState *quick, const Step *step, Span span) {
    Slice text = span_text(quick, span);
    const Reading *reading = step->node->reading;
    if (step->checks_nulls && step->node->nulls == 0 && reading->null_register_count == 1 &&
        plain_number_kind(quick, step, span) != NUMBER_NONE) {
        const Value *null = &quick->registers[reading->null_registers[0]];
        if (value_is_number(null) && !null->untyped &&
            ((text.data[0] != '-' && value_as_double(null) < 0) ||
             number_to_double_padded(text) != value_as_double(null))) {
            return false;
        }
    }
    return is_null(quick->machine, step->node, text, step->point);
}

HOT bool is_missing(const QuickState *quick, const Step *step, Span span) {
    if (span.length == 0) {
        return step->may_be_empty;
    }
    return step->optional && (is_short(span_text(quick, span), &step->word) ||
                              (marks_at(quick, step, span.at) & MARK_NULL && spells_null(quick, step, span)));
}

// For a value whose text is not the file's, but what has been composed.
APART Verdict put_composed(QuickState *quick, const Step *step, Span item, Span span) {
    Machine *machine = quick->machine;
    if (machine->composed.failed) {
        return UNSURE;
    }
    Slice text = buffer_slice(&machine->composed);
    if (step->checks_nulls && node_is_number(step->node) && is_null_number(machine, step->node, text)) {
        return put_missing(quick, step, item, quick->spot.padding);
    }
    text = slice_equal(text, span_text(quick, span)) ? span_text(quick, span) : storage_copy(machine, text);
    if (!text.data || !send_event(quick, step, step->code | EVENT_NEEDS_CARE, text, item)) {
        return UNSURE;
    }
    if (step->binding != BIND_NOTHING) {
        bind_value(quick, step, item, text, '.');
    }
    return YES;
}

// Nothing is done with its value.
HOT bool is_silent(const Step *step) {
    return step->event_size == 0 && step->binding == BIND_NOTHING && step->route == DIRECT;
}

HOT Verdict put_moment(QuickState *quick, const Step *step, Span item, Span span, const Moment *moment) {
    if (is_silent(step)) {
        return YES;
    }
    moment_write(moment, begin_composing(quick->machine));
    return put_composed(quick, step, item, span);
}

HOT Verdict put_spelled(QuickState *quick, const Step *step, Span item, Span span, uint32_t flags) {
    if (!send_event(quick, step, step->code | flags, span_text(quick, span), item)) {
        return UNSURE;
    }
    bind(quick, step, item, span);
    return YES;
}

// Dates, spellings, flags and patterns under a delimiter.
APART Verdict put_other(QuickState *quick, const Step *step, Span item, Span span) {
    const Node *node = step->node;
    Slice text = span_text(quick, span);
    if (step->delimiter && pattern_of(node) &&
        !(span.length > 0 && pattern_matches(pattern_of(node), text))) {
        return NO;
    }
    Moment moment;
    if (node_is_moment(node) &&
        moment_read(node_moment_kind(node), forms_of(node).texts[0], text, &moment, NULL)) {
        return put_moment(quick, step, item, span, &moment);
    }
    if (spelling_of(node) && node->kind != NODE_NUMBOOL && is_silent(step)) {
        NumberKind type = node->kind == NODE_INTEGER ? NUMBER_INTEGER : NUMBER_FLOAT;
        return number_respell(spelling_of(node), text, step->point, type, NULL) == SPELLED_WRONG ? NO : YES;
    }
    Typed typed = judge_type(quick->machine, node, text, step->point);
    if (typed == TYPED_AS_SPELLED) {
        return put_spelled(quick, step, item, span, value_flags(node, text, step->point));
    }
    return typed == TYPED_WRONG ? NO : put_composed(quick, step, item, span);
}

HOT uint32_t flags_of_auto(const QuickState *quick, const Step *step, Span span) {
    if (!may_start_number(quick->text[span.at])) {
        return care_of_string(quick, step, span);
    }
    NumberKind plain = plain_number_kind(quick, step, span);
    if (plain == NUMBER_NONE) {
        return value_flags(step->node, span_text(quick, span), step->point);
    }
    return plain == NUMBER_INTEGER ? EVENT_AUTO_INTEGER : EVENT_AUTO_FLOAT;
}

HOT Verdict put_value(QuickState *quick, const Step *step, Span item, Span span) {
    if (is_missing(quick, step, span)) {
        return put_missing(quick, step, item, quick->spot.padding);
    }
    uint32_t flags = 0;
    if (step->judging == AS_TEXT) {
        flags = care_of_string(quick, step, span);
    } else if (step->judging <= AS_FLOAT) {
        NumberKind found = plain_number_kind(quick, step, span);
        if (UNLIKELY(found == NUMBER_NONE)) {
            found = number_kind(span_text(quick, span), step->point);
            flags = EVENT_NEEDS_CARE;
        }
        if (UNLIKELY(found == NUMBER_NONE || (found == NUMBER_FLOAT && step->judging == AS_INTEGER))) {
            return NO;
        }
    } else if (step->judging == AS_AUTO) {
        flags = flags_of_auto(quick, step, span);
    } else {
        return put_other(quick, step, item, span);
    }
    return put_spelled(quick, step, item, span, flags);
}

#endif
