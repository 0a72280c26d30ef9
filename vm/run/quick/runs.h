// Several fields at once. These loops are where a long file spends its time, so they do the least that a
// plain value needs, and leave every other value to values.h.
#ifndef VM_RUN_QUICK_RUNS_H
#define VM_RUN_QUICK_RUNS_H

#include "vm/run/quick/cells.h"
#include "vm/run/quick/signs.h"

// A run of words covers BITMAP_SPAN bytes, and a word takes two.
enum { LONGEST_RUN = BITMAP_SPAN / 2 };

// The common case of a field that steers the reading: a flag or a count. It has no odd bytes.
HOT bool bind_digits(const QuickState *quick, const Step *step, Span word) {
    uint64_t number = (unsigned char)quick->text[word.at] - (unsigned)'0';
    if (number >= step->digits) {
        return false;
    }
    if (word.length > 1) {
        if (word.length > sizeof number || step->kind == NODE_NUMBOOL) {
            return false;
        }
        number = value_of_digits(load_digits(quick->text + word.at), word.length);
    }
    quick->registers[step->target] = (Value){.kind = VALUE_INTEGER,
                                             .integer = (int64_t)number,
                                             .text = span_text(quick, word),
                                             .place = place_of_span(quick, word, 0)};
    return true;
}

HOT uint32_t flags_of_plain_number(const QuickState *quick, Span span) {
    bool whole = low_bits(bits_at(quick, SCAN_ODD_INTEGER, span.at), span.length) == 0;
    return whole ? EVENT_AUTO_INTEGER : EVENT_AUTO_FLOAT;
}

// For a value that needs more than its event. `plain` says that it has no byte of its step's odd class.
HOT bool put_common_value(QuickState *quick, const Step *step, Event *out, Span item, Span span, bool plain) {
    if (step->may_be_empty && (span.length == 0 || is_short(span_text(quick, span), &step->word))) {
        *out = (Event){no_text, offset_of(quick, item.at), 0, recode(step->code, EVENT_MISSING)};
        return step->binding == BIND_NOTHING;
    }
    if (!plain || marks_at(quick, step, span.at) & MARK_NULL) {
        return false;
    }
    if (step->kind == NODE_NUMBOOL && (span.length > 1 || quick->text[span.at] > '1')) {
        return false;
    }
    if (step->judging == AS_AUTO) {
        out->code |= flags_of_plain_number(quick, span);
    }
    bind(quick, step, item, span);
    return true;
}

APART bool put_rare_value(QuickState *quick, const Step *step, Span item, Span span) {
    return put_value(quick, step, item, span) == YES;
}

// The words or delimited cells that lie whole in the BITMAP_SPAN bytes from `base` on, as two bits each.
typedef struct {
    size_t base;
    uint64_t starts, ends;
    uint64_t trouble; // bytes that keep any value from being plain
} Words;

HOT Words words_between(uint64_t gaps, size_t base, size_t length) {
    uint64_t filled = low_bits(~gaps, length);
    return (Words){base, filled & ~(filled << 1), gaps & filled << 1, 0};
}

HOT bool is_clear_start(const QuickState *quick, const Step *step, Span word) {
    unsigned marks = marks_at(quick, step, word.at) & (MARK_START | MARK_STOP);
    return LIKELY(marks == 0) || word.length == 0 ||
           (marks == MARK_STOP && step->run_kind == RUN_LOOP &&
            find_stop(quick, step, quick->spot.start, quick->spot.end, word.at) == NO);
}

// The functions below read up to `most` fields, each by the step `stride` after the last one's, and return
// how many. They stop at a field that needs more thought.

// The bytes from the first word's start to the last one's end.
HOT uint64_t reach_of(const Words *words) {
    return low_bits(words->starts | -words->starts, highest_bit(words->ends | 1));
}

HOT void drop_word(Words *words) {
    words->starts &= words->starts - 1;
    words->ends &= words->ends - 1;
}

// For a value that has odd bytes, or needs more than its event. `odd` is of its step's odd class.
HOT bool put_odd_word(QuickState *quick, const Step *step, const Words *words, uint64_t odd, bool delimited) {
    size_t start = lowest_bit(words->starts);
    Span word = {words->base + start, lowest_bit(words->ends) - start};
    if (delimited && UNLIKELY(low_bits(words->trouble >> start, word.length) != 0)) {
        word = trim_cell(quick, word);
        quick->out->length = (uint32_t)word.length;
    }
    if (!is_clear_start(quick, step, word)) {
        return false;
    }
    bool plain = (!delimited || word.length > 0) && low_bits(odd >> start, word.length) == 0;
    if (put_common_value(quick, step, quick->out, word, word, plain)) {
        quick->out = next_event(quick->out, step);
        return true;
    }
    return put_rare_value(quick, step, word, word);
}

// Takes those that it has read out of `words`. A delimited cell's bits include that of its end.
HOT size_t put_words(QuickState *quick, const Step *step, size_t stride, size_t most, Words *words,
                     bool delimited) {
    size_t base = words->base;
    uint64_t kept = delimited ? ~words->ends : UINT64_MAX;
    const uint64_t odd[] = {[ODD_TEXT] = (bits_at(quick, SCAN_SPECIAL, base) & kept) |
                                         (delimited ? words->trouble : 0),
                            [ODD_INTEGER] = (bits_at(quick, SCAN_ODD_INTEGER, base) & kept) | words->trouble,
                            [ODD_FLOAT] = (bits_at(quick, SCAN_ODD_FLOAT, base) & kept) | words->trouble,
                            [ODD_ALWAYS] = UINT64_MAX};
    size_t left = most;
    if (stride == 0 && step->ignored && !step->notes_items && step->odd == ODD_TEXT &&
        (bits_at(quick, SCAN_SPECIAL, base) & kept & reach_of(words)) == 0) {
        for (; left > 0 && words->ends != 0; left--) {
            drop_word(words);
        }
        return most - left;
    }
    while (words->ends != 0) {
        // No call is in this inner loop, so it has all the processor's registers.
        const char *text = quick->text + base;
        uint64_t offset = offset_of(quick, base);
        Event *out = quick->out;
        for (;; step += stride) {
            size_t start = lowest_bit(words->starts);
            size_t length = lowest_bit(words->ends) - start;
            *out = (Event){text + start, offset + start, (uint32_t)length, step->code};
            if (UNLIKELY(low_bits(odd[step->odd] >> start, length + delimited) != 0) &&
                (low_bits(odd[ODD_INTEGER] >> start, length + delimited) != 0 ||
                 !bind_digits(quick, step, (Span){base + start, length}))) {
                break;
            }
            out = next_event(out, step);
            drop_word(words);
            if (--left == 0 || words->ends == 0) {
                quick->out = out;
                return most - left;
            }
        }
        quick->out = out;
        if (!put_odd_word(quick, step, words, odd[step->odd_class], delimited)) {
            break;
        }
        drop_word(words);
        step += stride;
        if (--left == 0) {
            break;
        }
    }
    return most - left;
}

// The end of the last word that was taken out.
HOT size_t note_last_word(QuickState *quick, const Step *step, const Words *all, const Words *left,
                          bool delimited) {
    size_t end = highest_bit(all->ends ^ left->ends);
    if (step->notes_items) {
        size_t start = highest_bit(all->starts ^ left->starts);
        Span item = {all->base + start, end - start};
        note_item(quick, step,
                  delimited && UNLIKELY(all->trouble >> start != 0) ? trim_span(quick, item) : item);
    }
    return all->base + end;
}

// The bitmaps cannot vouch for a number that touches one of these.
HOT bool may_be_in_number(char c) {
    return c >= '-' && c <= '9';
}

// The cells from the cursor on, of which the first may start with its delimiter.
HOT Words find_cells(const QuickState *quick, const Step *step, uint64_t spaces, size_t left) {
    size_t base = quick->spot.at;
    size_t length = smaller(left, BITMAP_SPAN - 1);
    uint64_t gaps = low_bits(signs_at(quick->text + base, length, step->delimiter), length);
    bool parted = quick->spot.after >= AFTER_PUNCTUATION;
    uint64_t blanks = low_bits(spaces & ~gaps, length);
    // The carry takes each start past the blanks that follow it.
    uint64_t starts = ((gaps << 1 | !parted) + blanks) & ~blanks;
    Words cells = {base, starts, (gaps | (uint64_t)(left == length) << length) & ~(uint64_t)parted, 0};
    cells.trouble = (blanks & (cells.ends & ~starts) >> 1) | (starts & cells.ends);
    // Such a loop ends where only blanks and delimiters are left, and a blank first cell may be no cell at
    // all.
    uint64_t doubt =
        (step->run_kind == RUN_LOOP ? cells.trouble : 0) | ((parted ? ~gaps : blanks | gaps) & 1);
    cells.ends &= (doubt - 1) & ~doubt;
    return cells;
}

HOT size_t read_words(QuickState *quick, const Step *step, size_t stride, size_t most, bool delimited) {
    Spot *spot = &quick->spot;
    size_t base = spot->at;
    size_t left = spot->end - base;
    if (UNLIKELY(left == 0 || is_digit(quick->text[spot->end]))) {
        return 0;
    }
    uint64_t spaces = bits_at(quick, SCAN_SPACE, base);
    Words all = delimited ? find_cells(quick, step, spaces, left)
                          : words_between(spaces | UINT64_C(1) << smaller(left, 63), base,
                                          smaller(left, BITMAP_SPAN));
    all.trouble |= all.starts & (base > 0 && may_be_in_number(quick->text[base - 1]));
    Words words = all;
    size_t count =
        put_words(quick, step, stride, delimited ? smaller(most, LONGEST_RUN) : most, &words, delimited);
    if (LIKELY(count > 0)) {
        spot->at = note_last_word(quick, step, &all, &words, delimited);
        spot->after = delimited ? AFTER_FIELD : AFTER_START;
    }
    return count;
}

// A `line` and the words after it, and its `end_line` if they are all, for a line that one load covers.
// Returns the step after what it has read, or NULL for nothing.
HOT const Step *quick_row(QuickState *quick, const Step *line) {
    Spot *spot = &quick->spot;
    size_t start = spot->at;
    if (UNLIKELY(spot->open || start >= quick->limit)) {
        return NULL;
    }
    size_t length = lowest_bit(bits_at(quick, SCAN_CONTROL, start) | UINT64_C(1) << BITMAP_SPAN);
    size_t end = start + length;
    size_t next_start = after_control(quick, end);
    if (UNLIKELY(next_start == 0 || length == BITMAP_SPAN) ||
        (UNLIKELY(line->joins) &&
         (length == 0 || is_blank(quick->text[end - 1]) || may_go_on(quick, line, end - 1, next_start)))) {
        return NULL;
    }
    const Step *first = line + 1;
    Words all = words_between(bits_at(quick, SCAN_SPACE, start), start, length);
    Words words = all;
    size_t count = put_words(quick, first, 1, first->run, &words, false);
    if (LIKELY(words.ends == 0 && count == line->run)) {
        note_last_word(quick, first, &all, &words, false);
        pass_line(quick, next_start);
        return surely(line->fused);
    }
    if (UNLIKELY(count == 0)) {
        return NULL;
    }
    spot->at = note_last_word(quick, first, &all, &words, false);
    spot->start = start;
    spot->end = end;
    spot->open = true;
    spot->layout = line->layout;
    return first + count;
}

// As far as the line is ASCII, within the reach of a run. SIZE_MAX if it is all.
HOT size_t ascii_limit(const QuickState *quick) {
    const Spot *spot = &quick->spot;
    size_t from = spot->at - spot->start <= LAST_FUSED_COLUMN ? spot->start : spot->at;
    if (LIKELY(offset_of(quick, from) >= quick->ascii_from)) {
        return SIZE_MAX;
    }
    size_t reach = smaller(spot->end, spot->at + LAST_FUSED_COLUMN + (size_t)LONGEST_RUN * BITMAP_SPAN);
    size_t high = smaller(bitmap_next_before(quick->bitmaps[SCAN_HIGH], from, reach), reach);
    return high == spot->end ? SIZE_MAX : high;
}

// The bitmaps vouch for a number only if what touches it does not go on with it. `inside` counts from the
// cell.
HOT bool cell_is_plain(const QuickState *quick, const Step *step, size_t cell, Span inside) {
    const char *text = quick->text + cell + inside.at;
    if (low_bits(bits_at(quick, step->odd_bitmap, cell) >> inside.at, inside.length) != 0) {
        return false;
    }
    return step->odd_class == ODD_TEXT || (is_digit(text[inside.length - 1]) &&
                                           (inside.at > 0 || (cell > 0 && !may_be_in_number(text[-1]))));
}

// For a cell that is blank, cut short by the line's end, or not plain.
APART bool put_odd_cell(QuickState *quick, const Step *step, size_t from) {
    size_t end = quick->spot.end;
    Span cell = span_between(smaller(from, end), smaller(from + step->number, end));
    Span inside = trim_cell(quick, cell);
    if (UNLIKELY((from > end && step->binding != BIND_NOTHING) || (inside.length == 0 && step->wraps))) {
        return false;
    }
    Event *out = quick->out;
    *out = (Event){quick->text + inside.at, offset_of(quick, cell.at), (uint32_t)inside.length, step->code};
    bool plain = inside.length > 0 && step->odd_class != ODD_ALWAYS &&
                 cell_is_plain(quick, step, cell.at, (Span){inside.at - cell.at, inside.length});
    if (put_common_value(quick, step, out, cell, inside, plain)) {
        quick->out = next_event(out, step);
        return true;
    }
    return put_rare_value(quick, step, cell, inside);
}

// For one that the line holds in full. False if it is odd.
HOT bool put_plain_cell(const QuickState *quick, const Step *step, size_t from, Event *out) {
    uint64_t filled = low_bits(~bits_at(quick, SCAN_SPACE, from), step->number);
    if (filled == 0) {
        *out = (Event){no_text, offset_of(quick, from), 0, step->blank_code};
        return step->blank_code != 0;
    }
    Span inside = span_between(lowest_bit(filled), highest_bit(filled) + 1);
    *out =
        (Event){quick->text + from + inside.at, offset_of(quick, from), (uint32_t)inside.length, step->code};
    if (step->cell_test == CELL_ANY) {
        return true;
    }
    if (step->cell_test == CELL_NEVER || !cell_is_plain(quick, step, from, inside)) {
        return false;
    }
    if (step->cell_test == CELL_AUTO) {
        out->code |= flags_of_plain_number(quick, (Span){from + inside.at, inside.length});
    }
    return true;
}

// Cells of fixed width, each perhaps in a column of its own. Moves `*next` on to the first that it has not
// read.
HOT size_t read_cells(QuickState *quick, const Step **next, size_t stride, size_t most) {
    Spot *spot = &quick->spot;
    const Step *step = *next;
    size_t end = spot->end;
    size_t at = spot->at + spot->padding; // beyond the line's end too
    size_t limit = ascii_limit(quick);
    // Each pass of a repeat must get further, and under `wrap` the line must have more.
    limit = stride == 0 || step->wraps ? smaller(limit, end) : limit;
    if (UNLIKELY(!spot->open || spot->padding > LAST_FUSED_COLUMN)) {
        return 0;
    }
    size_t count = 0;
    size_t last_from = 0;
    size_t whole = smaller(limit, end);
    size_t before_line = spot->start - 1;
    Event *out = quick->out;
    for (most = smaller(most, LONGEST_RUN); count < most; step = stride ? step->fused : step, count++) {
        size_t from = stride && step->column ? before_line + step->column : at;
        if (from != at && UNLIKELY(from < at || may_cut_number(quick, step - 1, at, from))) {
            break;
        }
        size_t to = from + step->number;
        if (LIKELY(to <= whole && (step->ignored || put_plain_cell(quick, step, from, out)))) {
            out = next_event(out, step);
        } else {
            quick->out = out;
            if (UNLIKELY(to > limit) || !(step->ignored || put_odd_cell(quick, step, from))) {
                break;
            }
            out = quick->out;
        }
        last_from = from;
        at = to;
    }
    quick->out = out;
    if (LIKELY(count > 0)) {
        size_t last = smaller(last_from, end);
        spot->at = smaller(at, end);
        spot->padding = last_from - last;
        note_item(quick, *next, span_between(last, spot->at));
        spot->padding = at - spot->at;
        spot->after = AFTER_START;
    }
    *next = step;
    return count;
}

HOT size_t read_run(QuickState *quick, const Step *step, size_t most, Action action) {
    return action == DO_CELL ? read_cells(quick, &step, 0, most)
                             : read_words(quick, step, 0, most, action == DO_DELIMITED);
}

// Each pass gets further in the file, so only the last one need be counted, by the loop's `end`; but in a
// peek none does.
HOT const Step *quick_passes(QuickState *quick, const Step *step, Action action) {
    uint64_t endless = LONGEST_RUN;
    uint64_t *passes = step->run_kind == RUN_LOOP ? &endless : &quick->loops[step->slot].passes_left;
    size_t most = *passes < LONGEST_RUN ? (size_t)*passes : LONGEST_RUN;
    bool named = step->run_kind == RUN_NAMED;
    if (named && !names_are_ready(quick, most)) {
        return NULL;
    }
    quick->names_later = named;
    size_t count = read_run(quick, step, most, action);
    quick->names_later = false;
    if (count == 0) {
        return NULL;
    }
    if (named) {
        add_names(quick, step, count);
    } else if (UNLIKELY(step->peek) && step->run_kind == RUN_REPEAT) {
        quick->machine->idle_passes += count - 1;
    }
    *passes -= count - 1;
    return surely(step->next);
}

// Reads the step's field and as many after it as it can. Returns the step after those, or NULL for none.
HOT const Step *quick_fields(QuickState *quick, const Step *step, Action action) {
    if (step->run == 0) {
        return NULL;
    }
    if (step->run_kind != RUN_FIELDS) {
        return quick_passes(quick, step, action);
    }
    if (action == DO_CELL) {
        return read_cells(quick, &step, 1, step->run) > 0
                   ? surely(step - (step->action == DO_CELL && step->column))
                   : NULL;
    }
    size_t count = read_words(quick, step, 1, step->run, action == DO_DELIMITED);
    return LIKELY(count > 0) ? surely(step + count) : NULL;
}

#endif
