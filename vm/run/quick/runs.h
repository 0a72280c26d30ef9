// Several fields at once. These loops are where a long file spends its time, so they do the least that a
// plain value needs, and leave every other value to put_value.
#ifndef VM_RUN_QUICK_RUNS_H
#define VM_RUN_QUICK_RUNS_H

#include "vm/run/quick/values.h"

// A run of words covers BITMAP_SPAN bytes, and a word takes two.
enum { LONGEST_RUN = BITMAP_SPAN / 2 };

HOT uint64_t low_bits(uint64_t bits, size_t count) {
    return bits & ((UINT64_C(1) << count) - 1);
}

APART bool put_odd_word(QuickState *quick, const Step *step, Span word) {
    return !(marks_at(quick, step, word.at) & MARK_START) && put_value(quick, step, word, word) == YES;
}

// The common case of a field that steers the reading: a flag, or a count of one digit.
HOT bool bind_digit(const QuickState *quick, const Step *step, Event word) {
    unsigned digit = (unsigned char)word.text[0] - (unsigned)'0';
    if (UNLIKELY(word.length != 1 || digit >= step->digits)) {
        return false;
    }
    quick->registers[step->target - 1] = (Value){.kind = VALUE_INTEGER,
                                                 .integer = digit,
                                                 .text = {word.text, 1},
                                                 .place = {word.offset, quick->line, 1, 0, NULL}};
    return true;
}

// The words or delimited cells that lie whole in the BITMAP_SPAN bytes from `base` on, as two bits each.
typedef struct {
    size_t base;
    uint64_t starts, ends;
} Words;

HOT Words words_between(uint64_t gaps, size_t base, size_t length) {
    uint64_t filled = low_bits(~gaps, length);
    return (Words){base, filled & ~(filled << 1), gaps & filled << 1};
}

// The functions below read up to `most` fields, each by the step `stride` after the last one's, and return
// how many. They stop at a field that needs more thought.

// Takes those that it has read out of `words`.
HOT size_t put_words(QuickState *quick, const Step *step, size_t stride, size_t most, Words *words,
                     bool mid_line) {
    size_t base = words->base;
    uint64_t touching = mid_line; // the bitmaps cannot vouch for a number that touches the last item
    const uint64_t odd[] = {[ODD_TEXT] = bitmap_load(bitmap_of(quick, SCAN_SPECIAL), base),
                            [ODD_INTEGER] = bitmap_load(bitmap_of(quick, SCAN_ODD_INTEGER), base) | touching,
                            [ODD_FLOAT] = bitmap_load(bitmap_of(quick, SCAN_ODD_FLOAT), base) | touching,
                            [ODD_ALWAYS] = UINT64_MAX};
    const char *text = quick->text + base;
    uint64_t offset = offset_of(quick, base);
    Event *out = quick->out;
    size_t left = most;
    for (; left > 0 && words->ends != 0; step += stride, left--) {
        size_t start = lowest_bit(words->starts);
        size_t length = lowest_bit(words->ends) - start;
        Event event = {text + start, offset + start, (uint32_t)length, step->code};
        *out = event;
        if (LIKELY(low_bits(odd[step->odd] >> start, length) == 0) || bind_digit(quick, step, event)) {
            out = next_event(out, step);
        } else {
            quick->out = out;
            if (!put_odd_word(quick, step, (Span){(size_t)(event.text - quick->text), length})) {
                break;
            }
            out = quick->out;
        }
        words->starts &= words->starts - 1;
        words->ends &= words->ends - 1;
    }
    quick->out = out;
    return most - left;
}

// The end of the last word that was taken out.
HOT size_t note_last_word(QuickState *quick, const Step *step, const Words *all, const Words *left) {
    size_t end = highest_bit(all->ends ^ left->ends);
    if (UNLIKELY(step->notes_items)) {
        size_t start = highest_bit(all->starts ^ left->starts);
        note_item(quick, (Span){all->base + start, end - start});
    }
    return all->base + end;
}

HOT size_t read_words(QuickState *quick, const Step *step, size_t stride, size_t most, bool delimited) {
    size_t base = quick->at;
    size_t left = quick->end - base;
    uint64_t spaces = bitmap_load(bitmap_of(quick, SCAN_SPACE), base);
    uint64_t gaps = delimited ? bitmap_load(bitmap_of(quick, SCAN_DELIMITER), base) : spaces;
    Words all = words_between(gaps, base, left < BITMAP_SPAN ? left : BITMAP_SPAN);
    if (delimited) {
        // Up to the first cell that is empty, lacks its delimiter, or has a blank at an edge.
        uint64_t opening = (quick->after >= AFTER_PUNCTUATION ? ~gaps : gaps) & 1;
        uint64_t trouble = opening | (gaps & gaps << 1) | (spaces & (all.starts | all.ends >> 1));
        all.ends &= (trouble - 1) & ~trouble;
    }
    Words words = all;
    size_t count = put_words(quick, step, stride, most, &words, base != quick->start);
    if (LIKELY(count > 0)) {
        quick->at = note_last_word(quick, step, &all, &words);
        quick->after = delimited ? AFTER_FIELD : AFTER_START;
    }
    return count;
}

// A `line` and the words after it, and its `end_line` if they are all, for a line that one load covers.
// Returns the step after what it has read, or NULL for nothing.
HOT const Step *quick_row(QuickState *quick, const Step *line) {
    size_t start = quick->at;
    if (UNLIKELY(quick->open || start >= quick->limit)) {
        return NULL;
    }
    size_t length =
        lowest_bit(bitmap_load(bitmap_of(quick, SCAN_CONTROL), start) | UINT64_C(1) << BITMAP_SPAN);
    size_t end = start + length;
    size_t next_start = after_control(quick, end);
    if (UNLIKELY(next_start == 0 || length == BITMAP_SPAN)) {
        return NULL;
    }
    const Step *first = line + 1;
    Words all = words_between(bitmap_load(bitmap_of(quick, SCAN_SPACE), start), start, length);
    Words words = all;
    size_t count = put_words(quick, first, 1, first->run, &words, false);
    if (LIKELY(words.ends == 0 && count == line->run)) {
        if (UNLIKELY(first->notes_items)) {
            note_last_word(quick, first, &all, &words);
        }
        pass_line(quick, next_start);
        return surely(line->row_end);
    }
    if (UNLIKELY(count == 0)) {
        return NULL;
    }
    size_t at = note_last_word(quick, first, &all, &words);
    quick->start = start;
    quick->at = at;
    quick->end = end;
    quick->open = true;
    quick->layout = line->layout;
    return first + count;
}

// Cells of fixed width that the line holds in full.
HOT size_t read_cells(QuickState *quick, const Step *step, size_t stride, size_t most) {
    size_t at = quick->at;
    size_t end = quick->end;
    if (UNLIKELY(offset_of(quick, at) < quick->ascii_from)) {
        size_t limit = end - at < LONGEST_RUN * BITMAP_SPAN ? end : at + LONGEST_RUN * BITMAP_SPAN;
        size_t high = bitmap_next_before(bitmap_of(quick, SCAN_HIGH), at, limit);
        end = high < limit ? high : limit;
    }
    const char *text = quick->text;
    size_t count = 0;
    size_t width = 0;
    for (most = most < LONGEST_RUN ? most : LONGEST_RUN; count < most; step += stride, count++) {
        if (UNLIKELY(step->number > end - at)) {
            break;
        }
        uint64_t filled = low_bits(~bitmap_load(bitmap_of(quick, SCAN_SPACE), at), step->number);
        Span inside = {at, 0};
        if (LIKELY(filled != 0)) {
            inside = (Span){at + lowest_bit(filled), highest_bit(filled) + 1 - lowest_bit(filled)};
        }
        // The bitmaps vouch for a number only if what touches it does not go on with it.
        bool judged = step->odd == ODD_TEXT || (step->odd != ODD_ALWAYS && inside.at > at &&
                                                is_digit(text[inside.at + inside.length - 1]));
        if (LIKELY(judged &&
                   low_bits(bitmap_load(bitmap_of(quick, step->odd_class), inside.at), inside.length) == 0)) {
            put_event(quick, step, step->code, span_text(quick, inside), at);
        } else if (put_value(quick, step, (Span){at, step->number}, inside) != YES) {
            break;
        }
        width = step->number;
        at += width;
    }
    if (LIKELY(count > 0)) {
        note_item(quick, (Span){at - width, width});
        quick->at = at;
        quick->after = AFTER_START;
    }
    return count;
}

HOT size_t read_run(QuickState *quick, const Step *step, size_t stride, size_t most, Action action) {
    return action == DO_CELL ? read_cells(quick, step, stride, most)
                             : read_words(quick, step, stride, most, action == DO_DELIMITED);
}

// Reads the step's field and as many after it as it can. Returns the step after those, or NULL for none.
HOT const Step *quick_fields(QuickState *quick, const Step *step, Action action) {
    if (LIKELY(step->run_kind == RUN_FIELDS)) {
        size_t count = read_run(quick, step, 1, step->run, action);
        return LIKELY(count > 0) ? step + count : NULL;
    }
    // Each pass gets further in the file, so only the last one need be counted, by the loop's `end`.
    uint64_t endless = LONGEST_RUN;
    uint64_t *passes = step->run_kind == RUN_REPEAT ? &quick->loops[step->slot].passes_left : &endless;
    size_t count = read_run(quick, step, 0, *passes < LONGEST_RUN ? (size_t)*passes : LONGEST_RUN, action);
    if (count == 0) {
        return NULL;
    }
    *passes -= count - 1;
    return step->next;
}

#endif
