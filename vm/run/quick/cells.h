// The quick tier's columns and widths, one at a time.
#ifndef VM_RUN_QUICK_CELLS_H
#define VM_RUN_QUICK_CELLS_H

#include "vm/run/quick/items.h"
#include "vm/run/read/cells.h"

HOT bool reach_cells(QuickState *quick, const Step *step) {
    return UNLIKELY(step->wraps) ? reach_content(quick, step) : quick->spot.open;
}

APART bool is_watched(const QuickState *quick, const Step *column) {
    return column_is_watched(quick->machine, column->instruction);
}

// Whether the general tier may have to warn that passing over this text cuts a number.
HOT bool may_cut_number(const QuickState *quick, const Step *column, size_t from, size_t to) {
    size_t start = quick->spot.start;
    return column->watched && from < to &&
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
