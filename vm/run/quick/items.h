// The quick tier's fields, one at a time. read/items.c and read/fields.c say in full what each means.
#ifndef VM_RUN_QUICK_ITEMS_H
#define VM_RUN_QUICK_ITEMS_H

#include "common/pattern/loop.h"
#include "vm/run/quick/literals.h"
#include "vm/run/quick/signs.h"
#include "vm/run/quick/values.h"
#include "vm/run/read/cells.h"
#include "vm/run/read/fields.h"
#include "vm/run/read/parts.h"
#include "vm/run/read/quotes.h"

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
    return sent ? step->next : NULL;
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

// ---- Finding the text ----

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
        quote_at(layout, (Slice){text + first, end - first}, 0).length != 1) {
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

APART const Step *do_word(QuickState *quick, const Step *step) {
    size_t first;
    Verdict verdict = find_item(quick, step, &first);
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

APART size_t run_pattern(const QuickState *quick, const Step *step, size_t first) {
    enum { SHORT_TEXT = 256 }; // which is not worth a memo
    const Spot *spot = &quick->spot;
    PatternMemo *memo = NULL;
    if (spot->end - first > SHORT_TEXT) {
        memo = step->part_depth > 0 ? &quick->machine->parts[step->part_depth - 1].memo
                                    : memo_of_line(quick->machine, offset_of(quick, spot->start));
    }
    size_t length = pattern_longest(step->pattern, open_text(quick), first - spot->start, memo);
    return memo && memo->failed ? SIZE_MAX : length;
}

// The length of the match, or SIZE_MAX if memory ran out.
HOT size_t match_pattern(const QuickState *quick, const Step *step, size_t first) {
    enum { LONGEST_TRY = 1024 }; // the memo does not know of it
    unsigned marks = marks_at(quick, step, first);
    if (!(marks & MARK_ENTERS)) {
        return marks & MARK_FIRST ? run_pattern(quick, step, first) : 0;
    }
    size_t end = quick->spot.end;
    size_t at = first + 1;
    for (size_t span = PATTERN_LOOP_BYTES, limit = smaller(end, at + LONGEST_TRY);
         span == PATTERN_LOOP_BYTES && at < limit; at += span) {
        span = pattern_loop_span(&step->pattern->loop, quick->text + at);
    }
    return at >= end || marks_at(quick, step, at) & MARK_BREAK ? smaller(at, end) - first
                                                               : run_pattern(quick, step, first);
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
    Span item = {first, match_pattern(quick, step, first)};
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

// ---- Free text ----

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
    if (UNLIKELY(!spot->open || spot->end == spot->start || is_blank(quick->text[first]) ||
                 is_blank(quick->text[spot->end - 1]))) {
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

// ---- Columns and widths ----

HOT bool reach_cells(QuickState *quick, const Step *step) {
    return UNLIKELY(step->wraps) ? reach_content(quick, step) : quick->spot.open;
}

APART bool is_watched(const QuickState *quick, const Step *column) {
    return !column->peek && column_is_watched(quick->machine, column->instruction);
}

// Whether the general tier may have to warn that passing over this text cuts a number.
HOT bool may_cut_number(const QuickState *quick, const Step *column, size_t from, size_t to) {
    size_t start = quick->spot.start;
    return from < to &&
           UNLIKELY(number_runs_over(open_text(quick), from - start) ||
                    number_runs_over(open_text(quick), to - start)) &&
           is_watched(quick, column);
}

APART const Step *do_column(QuickState *quick, const Step *step) {
    Spot *spot = &quick->spot;
    if (UNLIKELY(!reach_cells(quick, step))) {
        return NULL;
    }
    size_t before = step->number - 1;
    Span passed = {spot->start, smaller(before, spot->end - spot->start)};
    if (UNLIKELY(!span_is_ascii(quick, passed) || before < spot->at - spot->start + spot->padding ||
                 may_cut_number(quick, step, spot->at, passed.at + passed.length))) {
        return NULL;
    }
    spot->at = passed.at + passed.length;
    spot->padding = before - passed.length;
    spot->after = AFTER_COLUMN;
    return step->next;
}

HOT bool find_cell(QuickState *quick, const Step *step, size_t width, Span *cell, Span *inside, Past *past) {
    const Spot *spot = &quick->spot;
    if (UNLIKELY(spot->after != AFTER_COLUMN && !reach_cells(quick, step))) {
        return false;
    }
    *cell = (Span){spot->at, smaller(width, spot->end - spot->at)};
    *inside = LIKELY(cell->length <= BITMAP_SPAN) ? trim_cell(quick, *cell) : trim_span(quick, *cell);
    *past = (Past){cell->at + cell->length, spot->padding + width - cell->length, AFTER_START};
    return span_is_ascii(quick, *cell) && spot->padding + width < MAX_COLUMN;
}

HOT const Value *register_of(const QuickState *quick, const Operand *operand) {
    return (LIKELY(operand->source == SOURCE_REGISTER) ? quick->registers : quick->machine->all_registers) +
           operand->value;
}

HOT bool integer_of(const QuickState *quick, const Operand *operand, int64_t *integer) {
    if (operand->source == SOURCE_NUMBER) {
        *integer = operand->value;
        return true;
    }
    const Value *value = register_of(quick, operand);
    *integer = value->integer;
    return value->kind == VALUE_INTEGER;
}

APART const Step *do_cell(QuickState *quick, const Step *step) {
    int64_t width;
    Span cell;
    Span inside;
    Past past;
    if (!integer_of(quick, &step->left, &width) || (uint64_t)width > MAX_COLUMN ||
        !find_cell(quick, step, (size_t)width, &cell, &inside, &past)) {
        return NULL;
    }
    return step->judging == AS_PARTS ? open_parts(quick, step, cell, inside, cell, past)
                                     : take_item(quick, step, cell, inside, past);
}

APART const Step *do_match_cell(QuickState *quick, const Step *step) {
    Span cell;
    Span inside;
    Past past;
    if (UNLIKELY(!find_cell(quick, step, step->number, &cell, &inside, &past))) {
        return NULL;
    }
    if (!cell_is_literal(quick, step, inside)) {
        return do_failure(quick, step, NO);
    }
    put_event(quick, step, step->code, step->literal.text, cell.at);
    pass_item(quick, step, cell, past);
    return step->next;
}

#endif
