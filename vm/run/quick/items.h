// The quick tier's items. read/items.c says in full what each means.
#ifndef VM_RUN_QUICK_ITEMS_H
#define VM_RUN_QUICK_ITEMS_H

#include "vm/run/quick/values.h"
#include "vm/run/read/text.h"

// NO at the end of the line.
HOT Verdict find_word(QuickState *quick, const Step *step, Span *word) {
    const uint8_t *spaces = bitmap_of(quick, SCAN_SPACE);
    uint64_t bits = bitmap_load(spaces, quick->at);
    uint64_t ends = bits & (bits + 1); // without the blanks before the word
    if (LIKELY(ends != 0)) {
        size_t blanks = lowest_bit(bits + 1);
        *word = (Span){quick->at + blanks, lowest_bit(ends) - blanks};
        if (LIKELY(word->at < quick->end)) {
            return YES;
        }
    }
    if ((step->wraps ? !reach_content(quick, step, false) : !quick->open) ||
        !skip_blanks(quick, quick->at, quick->end, &word->at)) {
        return UNSURE;
    }
    if (word->at >= quick->end) {
        return NO;
    }
    word->length = bitmap_next(spaces, word->at) - word->at;
    return YES;
}

HOT void pass_word(QuickState *quick, Span word) {
    quick->at = word.at + word.length;
    quick->after = AFTER_START;
}

HOT bool may_be_cut(const QuickState *quick, const Step *step, Span span) {
    for (size_t i = 0; step->cuts && i < span.length; i++) {
        if (marks_at(quick, step, span.at + i) & MARK_CUT) {
            return true;
        }
    }
    return false;
}

HOT Verdict put_absent(QuickState *quick, const Step *step) {
    if (!step->optional) {
        return NO;
    }
    put_missing(quick, step, (Span){quick->at, 0}, 0);
    return YES;
}

// A word that may be cut short must not be scanned to its end, time and again.
HOT bool is_long_word(const QuickState *quick, const Step *step, ScanClass ends, size_t at) {
    uint64_t bits = bitmap_load(bitmap_of(quick, ends), at);
    return step->cuts && (bits & (bits + 1)) == 0;
}

APART Verdict quick_word(QuickState *quick, const Step *step) {
    Span word;
    Verdict verdict =
        is_long_word(quick, step, SCAN_SPACE, quick->at) ? UNSURE : find_word(quick, step, &word);
    if (UNLIKELY(verdict != YES)) {
        return verdict == NO ? put_absent(quick, step) : verdict;
    }
    if (UNLIKELY((marks_at(quick, step, word.at) & MARK_START) || may_be_cut(quick, step, word))) {
        return UNSURE;
    }
    verdict = put_field(quick, step, word, word);
    if (LIKELY(verdict == YES)) {
        pass_word(quick, word);
    }
    return verdict;
}

HOT Span trim_span(const QuickState *quick, Span span) {
    Slice text = slice_trim(span_text(quick, span));
    return (Span){(size_t)(text.data - quick->text), text.length};
}

// Only a field with no quote in it, on one line, and with nothing between it and the delimiter.
HOT bool find_quoted(const QuickState *quick, const Step *step, Span *item, Span *inside) {
    const char *text = quick->text;
    const char *closing = step->quote && text[item->at] == step->quote
                              ? memchr(text + item->at + 1, step->quote, quick->end - item->at - 1)
                              : NULL;
    if (!closing || (closing[1] != step->delimiter && closing + 1 != text + quick->end)) {
        return false;
    }
    item->length = (size_t)(closing + 1 - text) - item->at;
    *inside = (Span){item->at + 1, item->length - 2};
    *inside = step->kind >= NODE_INTEGER ? trim_span(quick, *inside) : *inside;
    return true;
}

APART Verdict quick_delimited(QuickState *quick, const Step *step) {
    const char *text = quick->text;
    size_t at = quick->at;
    if (UNLIKELY(at == quick->end)) {
        return quick->open ? put_absent(quick, step) : UNSURE;
    }
    bool parted = quick->after >= AFTER_PUNCTUATION;
    if (UNLIKELY((parted && text[at] != step->delimiter) || is_long_word(quick, step, SCAN_DELIMITER, at))) {
        return UNSURE;
    }
    at += parted;
    size_t end = bitmap_next(bitmap_of(quick, SCAN_DELIMITER), at);
    Span item = {at, end - at};
    if (UNLIKELY(span_has(quick, SCAN_SPACE, item))) {
        item = trim_span(quick, item);
        if (item.length == 0 && !parted) {
            return UNSURE;
        }
    }
    Span inside = item;
    if (UNLIKELY(item.length > 0 && marks_at(quick, step, item.at) & MARK_START)) {
        if (!find_quoted(quick, step, &item, &inside)) {
            return UNSURE;
        }
        end = item.at + item.length;
    } else if (UNLIKELY(may_be_cut(quick, step, (Span){at, end - at}))) {
        return UNSURE;
    }
    Verdict verdict = put_field(quick, step, item, inside);
    if (LIKELY(verdict == YES)) {
        quick->at = end;
        quick->after = AFTER_FIELD;
    }
    return verdict;
}

HOT void put_text(QuickState *quick, const Step *step, Span text) {
    put_event(quick, step, step->code | care_of_string(quick, step, text), span_text(quick, text), text.at);
    if (step->target) {
        bind_string(quick, step, text, text);
    }
    note_item(quick, text);
}

// With its `line` and `end_line`, if there is nothing to trim.
HOT bool quick_text_line(QuickState *quick, const Step *step) {
    Span line;
    size_t next_start = LIKELY(!quick->open) ? find_line(quick, quick->at, &line) : 0;
    if (UNLIKELY(next_start == 0 || (uint8_t)quick->text[line.at] <= ' ' ||
                 (uint8_t)quick->text[line.at + line.length - 1] <= ' ')) {
        return false;
    }
    put_text(quick, step + 1, line);
    pass_line(quick, next_start);
    return true;
}

// With the `end_line` after it, if at most one blank is to be trimmed.
HOT bool quick_last_text(QuickState *quick, const Step *step) {
    size_t end = quick->end;
    size_t first = quick->at + (quick->text[quick->at] == ' ');
    if (UNLIKELY(!quick->open || end == quick->start || is_blank(quick->text[first]) ||
                 is_blank(quick->text[end - 1]))) {
        return false;
    }
    quick->padding = 0;
    put_text(quick, step, (Span){first, end - first});
    close_line(quick);
    return true;
}

APART Verdict quick_text(QuickState *quick, const Step *step) {
    size_t at = quick->at;
    if (UNLIKELY(!quick->open)) {
        return UNSURE;
    }
    if (step->delimiter && quick->after >= AFTER_PUNCTUATION && at < quick->end &&
        quick->text[at++] != step->delimiter) {
        return UNSURE;
    }
    Span text = {at, quick->end - at};
    text = step->kind == NODE_RAW ? text : trim_span(quick, text);
    if (UNLIKELY(text.length == 0) && at == quick->start) {
        quick->machine->empty_text_line = quick->line;
    }
    quick->padding = 0;
    quick->at = quick->end;
    quick->after = step->delimiter ? AFTER_PUNCTUATION : AFTER_START;
    if (UNLIKELY(step->optional)) {
        return put_field(quick, step, text, text);
    }
    put_text(quick, step, text);
    return YES;
}

HOT bool reach_cells(QuickState *quick, const Step *step) {
    return UNLIKELY(step->wraps) ? reach_content(quick, step, false) : quick->open;
}

APART Verdict quick_column(QuickState *quick, const Step *step) {
    if (UNLIKELY(!reach_cells(quick, step))) {
        return UNSURE;
    }
    size_t before = step->number - 1;
    size_t length = quick->end - quick->start;
    Span passed = {quick->start, before < length ? before : length};
    if (UNLIKELY(!span_is_ascii(quick, passed) || before < quick->at - quick->start + quick->padding)) {
        return UNSURE;
    }
    quick->at = passed.at + passed.length;
    quick->padding = before - passed.length;
    quick->after = AFTER_COLUMN;
    return YES;
}

HOT bool find_cell(QuickState *quick, const Step *step, Span *cell, Span *inside) {
    if (UNLIKELY(quick->after != AFTER_COLUMN && !reach_cells(quick, step))) {
        return false;
    }
    size_t left = quick->end - quick->at;
    *cell = (Span){quick->at, step->number < left ? step->number : left};
    if (UNLIKELY(cell->length > BITMAP_SPAN)) {
        *inside = trim_span(quick, *cell);
    } else {
        uint64_t filled =
            ~bitmap_load(bitmap_of(quick, SCAN_SPACE), cell->at) & ((UINT64_C(1) << cell->length) - 1);
        size_t first = filled ? lowest_bit(filled) : 0;
        *inside = (Span){cell->at + first, filled ? highest_bit(filled) + 1 - first : 0};
    }
    return span_is_ascii(quick, *cell) && quick->padding + step->number < MAX_COLUMN;
}

HOT void pass_cell(QuickState *quick, const Step *step, Span cell) {
    quick->at += cell.length;
    quick->padding += step->number - cell.length;
    quick->after = AFTER_START;
}

APART Verdict quick_cell(QuickState *quick, const Step *step) {
    Span cell;
    Span inside;
    Verdict verdict = find_cell(quick, step, &cell, &inside) ? put_field(quick, step, cell, inside) : UNSURE;
    if (LIKELY(verdict == YES)) {
        pass_cell(quick, step, cell);
    }
    return verdict;
}

HOT bool starts_otherwise(const Step *step, char first) {
    return step->literal.kind != LITERAL_NUMBER && to_lower(first) != to_lower(step->literal.text.data[0]);
}

HOT bool is_literal(const Step *step, Slice text) {
    Slice wanted = step->literal.text;
    if (text.length == 1 && wanted.length == 1 && text.data[0] == wanted.data[0]) {
        return true;
    }
    return (text.length == 0 || !starts_otherwise(step, text.data[0])) &&
           literal_equals(step->layout, step->literal, text);
}

APART Verdict quick_match_cell(QuickState *quick, const Step *step) {
    Span cell;
    Span inside;
    if (UNLIKELY(!find_cell(quick, step, &cell, &inside))) {
        return UNSURE;
    }
    if (!is_literal(step, span_text(quick, inside))) {
        return NO;
    }
    put_event(quick, step, step->code, step->literal.text, cell.at);
    note_item(quick, cell);
    pass_cell(quick, step, cell);
    return YES;
}

// Where the literal would start.
HOT Verdict find_literal(const QuickState *quick, const Step *step, size_t *first) {
    if (!quick->open || !skip_blanks(quick, quick->at, quick->end, first) ||
        (step->delimiter && (quick->after != AFTER_START || *first != quick->at))) {
        return UNSURE;
    }
    if (*first >= quick->end) {
        return step->wraps ? UNSURE : NO;
    }
    return marks_at(quick, step, *first) & (MARK_START | MARK_LINE) ? UNSURE : YES;
}

HOT void pass_match(QuickState *quick, const Step *step, Span item) {
    put_event(quick, step, step->code, step->literal.text, item.at);
    note_item(quick, item);
    pass_word(quick, item);
}

// The common case of a sign: it is the very next byte.
HOT bool quick_sign(QuickState *quick, const Step *step) {
    size_t at = quick->at;
    if (UNLIKELY(!quick->open || quick->text[at] != step->literal.text.data[0] || step->delimiter ||
                 marks_at(quick, step, at))) {
        return false;
    }
    pass_match(quick, step, (Span){at, 1});
    return true;
}

APART Verdict quick_match(QuickState *quick, const Step *step) {
    Literal literal = step->literal;
    size_t first;
    Verdict verdict = find_literal(quick, step, &first);
    if (literal.text.length == 0) {
        quick->at = verdict == NO ? quick->end : quick->at;
        return verdict == UNSURE ? UNSURE : (verdict == NO ? YES : NO);
    }
    if (verdict != YES || starts_otherwise(step, quick->text[first])) {
        return verdict == UNSURE ? UNSURE : NO;
    }
    size_t end = first + 1;
    if (step->action != DO_SIGN) {
        size_t at = first - quick->start;
        Slice line = {quick->text + quick->start, quick->end - quick->start};
        if (!pass_literal(step->layout, literal, line, &at, step->list)) {
            return step->wraps ? UNSURE : NO;
        }
        end = quick->start + at;
    }
    pass_match(quick, step, (Span){first, end - first});
    if (UNLIKELY(step->delimiter)) {
        bool mark = literal.kind == LITERAL_PUNCTUATION || punct_at(step->layout, literal.text, 0) > 0;
        quick->after = mark ? AFTER_PUNCTUATION : AFTER_FIELD;
    }
    return YES;
}

#endif
