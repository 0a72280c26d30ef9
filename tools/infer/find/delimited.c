#include "tools/infer/find/find.h"

enum { MOST_TITLES = 60, WIDEST_COUNTED = 512, ROWS_COMPARED = 200 };

static size_t filled(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += row->cells[i].kind != CELL_EMPTY;
    }
    return count;
}

// The width above 1 that the most text has.
static size_t usual_width(const Sheet *sheet) {
    size_t weights[WIDEST_COUNTED + 1] = {0};
    size_t best = 1;
    for (size_t i = 0; i < sheet->count; i++) {
        size_t width = sheet->items[i].width;
        size_t *weight = &weights[lesser(width, WIDEST_COUNTED)];
        *weight += width > 1 ? width + 8 : 0;
        best = *weight > weights[lesser(best, WIDEST_COUNTED)] ? width : best;
    }
    return best;
}

// What the first rows have in a column.
typedef struct {
    size_t values, numbers, digited, shortest, longest, equal;
} Below;

static Below look_below(const Sheet *sheet, const Run *run, size_t from, size_t column, Slice name) {
    Below below = {.shortest = SIZE_MAX};
    for (size_t i = from; i < lesser(run->end, from + ROWS_COMPARED); i++) {
        const Cell *cell = column < sheet->items[i].count ? &sheet->items[i].cells[column] : NULL;
        if (cell && cell->kind > CELL_NULL) {
            below.values++;
            below.numbers += kind_is_number(cell->kind);
            below.digited += kind_has_digit(cell->kind);
            below.shortest = lesser(below.shortest, cell->text.length);
            below.longest = greater(below.longest, cell->text.length);
            below.equal += slice_equal(cell->text, name);
        }
    }
    return below;
}

// Positive if the cell looks like the name of its column, and negative if like one of its values.
static int vote(const Cell *cell, Below below) {
    if (cell->kind == CELL_EMPTY || below.values == 0) {
        return 0;
    }
    bool odd_length = cell->text.length < below.shortest || cell->text.length > below.longest;
    if (kind_is_number(cell->kind)) {
        return odd_length && cell->kind == CELL_INTEGER ? 0 : -3;
    }
    if (below.numbers * 10 >= below.values * 7) {
        return cell->kind == CELL_NULL ? -1 : 6;
    }
    if (below.equal > 0 || cell->text.length > 60) {
        return -3;
    }
    if (below.digited * 10 >= below.values * 9) {
        return cell->kind == CELL_WORD ? 4 : odd_length ? 1 : -3;
    }
    return odd_length && below.values > 3;
}

static bool is_like_a_name(Slice text) {
    size_t blanks = 0;
    for (size_t i = 0; i < text.length; i++) {
        blanks += text.data[i] == ' ';
        if (is_among(text.data[i], "+@:,=")) {
            return false;
        }
    }
    return text.length > 0 && blanks < 3;
}

// Above 0 for a header, and above 3 for a sure one.
static int header_score(const Sheet *sheet, const Run *run, size_t at) {
    const Row *row = &sheet->items[at];
    int score = 0;
    bool names = row->numbers == 0;
    for (size_t i = 0; i < row->count; i++) {
        score += vote(&row->cells[i], look_below(sheet, run, at + 1, i, row->cells[i].text));
        names = names && is_like_a_name(row->cells[i].text);
    }
    bool titled = at > 0 && row->numbers == 0 && filled(row) == row->count && row->count > 2;
    return score + names + 3 * titled - (!names && score <= 2 ? 2 : 0);
}

static bool is_title(const Row *row, size_t width, size_t usually_filled) {
    return row->rule || row->width == 1 || (row->width != width && row->width * 2 <= width) ||
           (filled(row) == 1 && usually_filled > 2 && row->numbers == 0);
}

// Lines of another width, or with few cells filled, are titles too if a clear header comes after them.
static size_t find_start(const Sheet *sheet, const Run *run, size_t width) {
    size_t usually_filled = filled(&sheet->items[run->end - 1 - (run->end - 1) / 3]);
    size_t start = 0;
    while (start + 1 < run->end && is_title(&sheet->items[start], width, usually_filled)) {
        start++;
    }
    size_t unparted = 0;
    for (size_t at = start; at < lesser(run->end * 3 / 4, 1000); at++) { // free text may hold a delimiter
        unparted += sheet->items[at].width == 1;
        start = sheet->items[at].width == 1 && unparted * 2 > at ? at + 1 : start;
    }
    size_t fullest = 0;
    bool all_odd = true;
    for (size_t at = start; at + 2 < lesser(run->end, start + MOST_TITLES); at++) {
        const Row *row = &sheet->items[at];
        bool full = row->width + 1 >= width && row->count <= width;
        if (at > start && full && (all_odd || filled(row) >= fullest * 2) &&
            header_score(sheet, run, at) > 3) {
            return at;
        }
        if (row->width == width && row[1].width == width && row[2].width == width && all_odd && at > start &&
            (at - start) * 3 < run->end - at && header_score(sheet, run, start) <= 3) {
            return at;
        }
        fullest = greater(fullest, filled(row));
        all_odd = all_odd && row->count != width && row->width != width;
    }
    return start;
}

// No number, where the rows below have numbers in two columns or more.
static bool is_unit_row(const Sheet *sheet, const Run *run, size_t at) {
    const Row *row = &sheet->items[at];
    size_t units = 0;
    for (size_t i = 0; i < row->count && row->numbers == 0; i++) {
        Below below = look_below(sheet, run, at + 1, i, row->cells[i].text);
        units += row->cells[i].kind > CELL_NULL && below.values > 1 && below.numbers == below.values;
    }
    return units >= lesser(2, filled(row)) && units * 2 >= filled(row);
}

static void take_header(const Sheet *sheet, Run *run, size_t width) {
    const Row *first = &sheet->items[run->first];
    bool ruled = run->first + 2 < run->end && first[1].rule;
    int score = ruled ? 4 : run->first + 1 < run->end ? header_score(sheet, run, run->first) : 0;
    if (score <= 0) {
        const Row *comment = first->comment;
        bool names = comment && comment->numbers == 0 && comment->width * 3 >= width * 2;
        run->header = names && comment->count <= width ? comment : NULL;
        return;
    }
    run->header = first;
    run->doubtful_header = score <= 3;
    run->first += ruled ? 2 : 1;
    if (run->first + 2 < run->end && is_unit_row(sheet, run, run->first)) {
        run->units = &sheet->items[run->first++];
    }
}

void find_delimited(Work *work, const Sheet *sheet, PlanList *plans) {
    size_t width = usual_width(sheet);
    bool usual = is_among(sheet->dialect.delimiter, ",;\t|");
    Run run = {.end = sheet->count};
    while (run.end > 0 && (sheet->items[run.end - 1].width == 1 || sheet->items[run.end - 1].rule)) {
        run.end--;
    }
    if (width < (usual ? 2U : 3U) || run.end < 2) {
        return;
    }
    run.top = run.first = find_start(sheet, &run, width);
    size_t regular = 0;
    size_t parted = 0;
    for (size_t i = run.first; i < run.end; i++) {
        regular += sheet->items[i].width == width;
        parted += sheet->items[i].width > 1;
    }
    size_t rows = run.end - run.first;
    bool is_regular = regular * 10 >= rows * 7;
    if (rows < 2 || (!is_regular && (!usual || rows < 5 || parted * 20 < rows * 19))) {
        return;
    }
    take_header(sheet, &run, width);
    PartList parts = find_sections(work, sheet, (RunList){&run, 1}, false);
    propose(work, plans, sheet, link_sections(work, sheet, parts, 0, NULL, 0),
            !usual       ? 1.1
            : is_regular ? REGULAR
                         : 1.05);
}
