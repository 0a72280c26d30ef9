// Rows at the edges of a run that only look like its rows: totals, footers, and captioned lines of settings.
#include "tools/infer/find/find.h"

enum { MOST_MARGIN_ROWS = 3, LEAST_BODY_ROWS = 3, LEAST_NUMERIC_ROWS = 8 };

static bool all_numeric(const Row *first, const Row *end) {
    for (const Row *row = first; row < end; row++) {
        if (!row_is_numeric(row)) {
            return false;
        }
    }
    return end - first >= LEAST_NUMERIC_ROWS;
}

static bool is_captioned(const Row *row) {
    Slice word = row->cells[0].text;
    return row->cells[0].kind == CELL_WORD && word.length > 0 && is_letter(word.data[0]);
}

static bool lines_up(const Row *first, const Row *end, const Cell *cell) {
    for (const Row *row = first; row < end; row++) {
        for (const Cell *other = row->cells; other < row->cells + row->count; other++) {
            if (other->from == cell->from || other->to == cell->to) {
                return true;
            }
        }
    }
    return false;
}

// It lacks the first column, which all the others have, and has words where they have none.
static bool is_adrift(const Row *first, const Row *end, const Row *row) {
    size_t key_end = 0;
    size_t second_start = SIZE_MAX;
    for (const Row *other = first; other < end; other++) {
        key_end = greater(key_end, other->cells[0].to);
        second_start = other->count > 1 ? lesser(second_start, other->cells[1].from) : second_start;
    }
    if (row->cells[0].from <= key_end || second_start < key_end) {
        return false;
    }
    for (const Cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        if (!lines_up(first, end, cell)) {
            return true;
        }
    }
    return false;
}

// A caption and its value, with none of the wide gaps that all the others have.
static bool is_remark(const Row *first, const Row *end, const Row *row) {
    bool captioned = false;
    for (const Cell *cell = row->cells; cell + 1 < row->cells + row->count; cell++) {
        captioned |=
            cell->kind == CELL_WORD && cell->text.length > 1 && cell->text.data[cell->text.length - 1] == ':';
    }
    bool remark = captioned && !row->spaced && is_captioned(row);
    for (const Row *other = first; remark && other < end; other++) {
        remark = other->spaced;
    }
    return remark && !rows_alike(end - 1, row);
}

static bool is_only_total(const Row *first, const Row *end, const Row *row) {
    bool only = row_is_total(row);
    for (const Row *other = first; only && other < end; other++) {
        only = !row_is_total(other);
    }
    return only;
}

// Whether the rows from `end` to `last` all stand apart from those before them.
static bool is_footer(const Row *first, const Row *end, const Row *last) {
    for (const Row *row = end; row <= last; row++) {
        if (!is_only_total(first, end, row) && !(is_captioned(row) && all_numeric(first, end)) &&
            !is_adrift(first, end, row) && !is_remark(first, end, row)) {
            return false;
        }
    }
    return true;
}

void trim_margins(const Sheet *sheet, Run *run) {
    const Row *rows = sheet->items;
    for (size_t size = MOST_MARGIN_ROWS; size > 0; size--) {
        if (run->end - run->first >= size + LEAST_BODY_ROWS &&
            is_footer(rows + run->first, rows + run->end - size, rows + run->end - 1)) {
            run->end -= size;
            break;
        }
    }
    size_t first = run->first;
    size_t most = greater(MOST_MARGIN_ROWS, (run->end - run->first) / 20);
    while (first < lesser(run->end, run->first + most) &&
           (is_captioned(&rows[first]) || row_sign(&rows[first]))) {
        first++;
    }
    run->first = all_numeric(rows + first, rows + run->end) ? first : run->first;
}
