// Grows runs of rows that look alike: by their types, by their alignment, or by how they begin.
#include "tools/infer/find/find.h"

enum { WIDEST = 1024, MOST_HEADING_ROWS = 4 };

// The columns at which the words of a run start and end. Each holds the stamp of the last run that did.
typedef struct {
    size_t starts[WIDEST], ends[WIDEST];
    size_t stamp;
    size_t numerical_rows;
    size_t second_column; // where its header has that, or 0 if it has no clear header
} Edges;

static void mark_edges(Edges *edges, const Row *row) {
    for (size_t i = 0; i < row->count && row->cells[i].to < WIDEST; i++) {
        edges->starts[row->cells[i].from] = edges->stamp;
        edges->ends[row->cells[i].to] = edges->stamp;
    }
}

static bool mostly_numbers(const Row *row) {
    return row->numbers * 3 >= row->count * 2;
}

static bool few_numbers(const Row *row) {
    return row->numbers * 4 < row->count;
}

// Words after a single blank may be prose inside a cell, so they count for little either way.
static bool is_aligned(const Edges *edges, const Row *above, const Row *row) {
    size_t hits = 0;
    size_t firm_hits = 0;
    size_t misses = 0;
    for (size_t i = 0; i < row->count && row->cells[i].to < WIDEST; i++) {
        const Cell *cell = &row->cells[i];
        bool hit = edges->starts[cell->from] == edges->stamp || edges->ends[cell->to] == edges->stamp;
        bool apart = cell->from > (i > 0 ? cell[-1].to + 1 : 1);
        hits += hit;
        firm_hits += hit && apart && i > 0;
        misses += !hit && (apart || i == 0);
    }
    bool packed = (hits == row->count && hits >= 4 && above->spaced) ||
                  (edges->second_column && !row->blank_before && misses == 0 &&
                   hits * 2 > greater(row->count, above->count - 1));
    bool enough = row->blank_before ? hits * 4 >= above->count * 3 && misses == 0 : hits > misses;
    return hits >= 2 && enough && (firm_hits > 0 || packed);
}

// As the lines of a log do, with a time or an address.
static bool begin_alike(const Row *a, const Row *b) {
    size_t stamps = 0;
    size_t same = 0;
    for (; same < lesser(3, lesser(a->count, b->count)) && a->cells[same].kind == b->cells[same].kind;
         same++) {
        const Cell *cell = &a->cells[same];
        stamps += cell->kind == CELL_MIXED && cell->text.length > 6 && !is_letter(cell->text.data[0]) &&
                  b->cells[same].text.length > 6;
    }
    return stamps > 0 && (same == 3 || a->cells[0].kind == CELL_MIXED);
}

static size_t floats_in(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += row->cells[i].kind == CELL_FLOAT;
    }
    return count;
}

// Rows of several Floats begin or end beside a shorter row that has none, however well that is aligned.
static bool bounds_measurements(const Row *outside, const Row *edge, const Row *inside) {
    return outside->count < edge->count && rows_alike(edge, inside) && floats_in(outside) == 0 &&
           floats_in(edge) > 2 && floats_in(inside) > 2;
}

// Under a header, a row may have nothing but its first cell.
static bool is_bare_key(const Edges *edges, const Row *row) {
    const Cell *cell = row->cells;
    return row->count == 1 && !row->blank_before && cell->to < lesser(edges->second_column, WIDEST) &&
           cell->text.length > 0 &&
           (edges->starts[cell->from] == edges->stamp || edges->ends[cell->to] == edges->stamp) &&
           !is_among(cell->text.data[cell->text.length - 1], "#>:.$");
}

// Wide gaps part the cells of a row even where it is out of line.
static bool has_same_phrases(const Row *above, const Row *row) {
    return row_phrases(row) > 2 && row_phrases(row) == row_phrases(above) && row->digited > 0 &&
           row->cells[0].from == above->cells[0].from;
}

static bool continues(const Sheet *sheet, const Edges *edges, size_t first, size_t at) {
    const Row *row = &sheet->items[at];
    const Row *above = row - 1;
    if (row->rule || sheet->dialect.delimiter) {
        return !row->rule && row->width == above->width;
    }
    bool numerical = edges->numerical_rows * 10 >= (at - first) * 8;
    bool heading = row->digited == 0 && at > first + 1 && above->digited > 0 &&
                   (row->blank_before || numerical || slice_equal(row->text, sheet->items[first].text) ||
                    (at + 1 < sheet->count && row[1].rule && row->count >= above->count));
    bool after_prose = row->digited == 0 && at == first + 1 && !above->spaced && row_phrases(row) > 2;
    bool over_rule = row->numbers == 0 && at + 2 < sheet->count && row[1].rule && !edges->second_column;
    if (heading || after_prose || over_rule ||
        (row->numbers == 0 && row->count > 2 && floats_in(above) > 2 && mostly_numbers(above))) {
        return false;
    }
    if (!edges->second_column && at + 2 < sheet->count && bounds_measurements(above, row, row + 1)) {
        return false;
    }
    if (!edges->second_column && at >= first + 3 && bounds_measurements(row, above, above - 1)) {
        return false;
    }
    if (is_bare_key(edges, row) && !numerical) {
        return true;
    }
    if (rows_alike(above, row) || (at > first + 1 && rows_alike(above - 1, row))) {
        return (!row->blank_before || row->digited > 0) &&
               (row->digited > 0 || row->count == 1 || row->spaced == above->spaced);
    }
    bool numbers_begin = edges->numerical_rows == 0 && above->numbers < row->numbers &&
                         row->numbers * 4 >= row->count * 3 && above->numbers * 5 < above->count * 3;
    if ((numerical && few_numbers(row)) || numbers_begin) {
        return false;
    }
    if (!row->blank_before && ((edges->second_column && has_same_phrases(above, row)) ||
                               (rows_open_alike(above, row) && floats_in(above) + floats_in(row) == 0))) {
        return true;
    }
    bool both_numeric = row_is_numeric(above) && row_is_numeric(row);
    bool same_extent = slice_trim_end(above->text).length == slice_trim_end(row->text).length;
    return (is_aligned(edges, above, row) && (!both_numeric || same_extent)) || begin_alike(above, row);
}

// In a table of words, one odd row does not end the run if the next goes on with it.
static bool is_bridged(const Sheet *sheet, const Edges *edges, size_t first, size_t at) {
    const Row *row = &sheet->items[at];
    bool enclosed = at > first + 1 && at + 1 < sheet->count && !row->blank_before && !row[1].blank_before;
    return enclosed && !sheet->dialect.delimiter && floats_in(row - 1) <= 2 && floats_in(row + 1) <= 2 &&
           edges->numerical_rows * 2 < at - first && !row->rule && !row[1].rule && row->count > 1 &&
           !slice_equal(row->text, sheet->items[first].text) &&
           edges->starts[lesser(row->cells[0].from, WIDEST - 1)] == edges->stamp &&
           is_aligned(edges, row - 1, row + 1);
}

// The lines above a rule name the columns below it, and so show where those are.
static size_t grow(const Sheet *sheet, Edges *edges, size_t first) {
    const Row *row = &sheet->items[first];
    edges->stamp++;
    edges->numerical_rows = 0;
    bool ruled = first >= 2 && row[-1].rule && row[-2].numbers == 0;
    const Row *header = ruled                              ? (row[-1].count > 1 ? row - 1 : row - 2)
                        : row->digited == 0 && row->spaced ? row
                                                           : NULL;
    edges->second_column = 0;
    for (size_t i = 1; header && i < header->count && !edges->second_column; i++) {
        bool apart = !header->spaced || header->rule || header->cells[i].from > header->cells[i - 1].to + 1;
        edges->second_column = apart ? header->cells[i].from : 0;
    }
    if (ruled) {
        mark_edges(edges, row - 2);
        mark_edges(edges, row - 1);
    }
    size_t end = first + 1;
    for (; !row->rule && end < sheet->count; end++) {
        mark_edges(edges, &sheet->items[end - 1]);
        edges->numerical_rows += mostly_numbers(&sheet->items[end - 1]);
        if (!continues(sheet, edges, first, end) && !is_bridged(sheet, edges, first, end)) {
            break;
        }
    }
    return end;
}

static size_t capitalised(const Row *row, bool wholly) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        Slice text = row->cells[i].text;
        bool lower = text.length == 0 || !is_letter(text.data[0]);
        for (size_t k = 0; k < (wholly ? text.length : lesser(1, text.length)); k++) {
            lower |= text.data[k] >= 'a' && text.data[k] <= 'z';
        }
        count += !lower;
    }
    return count;
}

static size_t starting_with_digit(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += kind_is_number(row->cells[i].kind) ||
                 (row->cells[i].kind == CELL_MIXED && is_digit(row->cells[i].text.data[0]));
    }
    return count;
}

// Whether the first row of a run differs from the others as names do from values.
static bool stands_out(const Sheet *sheet, const Run *run, bool topmost) {
    const Row *row = &sheet->items[run->first];
    size_t others = lesser(run->end - run->first - 1, 200);
    size_t digited = 0;
    size_t valued = 0;
    size_t measured = 0;
    size_t shouting = 0;
    size_t titled = 0;
    for (const Row *other = row + 1; other <= row + others; other++) {
        digited += other->digited > row->digited;
        valued += starting_with_digit(other) > 0;
        measured += other->numbers > 1;
        shouting += capitalised(other, true) * 4 >= other->count * 3;
        titled += capitalised(other, false) * 4 >= other->count * 3;
    }
    if (others == 0 || row->numbers > 0 || (row->count < 2 && !row_is_numeric(row + 1))) {
        return false;
    }
    if (!topmost) {
        return row->digited == 0 && valued * 20 >= others * 19;
    }
    if (measured == others && others > 2 && row->digited * 3 <= row->count) {
        return true;
    }
    bool plain = starting_with_digit(row) == 0 && row->digited * 3 <= row->count;
    return plain &&
           (digited * 2 > others || (capitalised(row, true) * 4 >= row->count * 3 && shouting * 2 < others) ||
            (capitalised(row, false) * 4 >= row->count * 3 && titled * 2 < others));
}

// A first row of its own kind, above rows that all agree, is not one of them.
static bool is_stray(const Sheet *sheet, const Run *run) {
    const Row *row = &sheet->items[run->first];
    if (run->end - run->first < 4 || !mostly_numbers(row + 1) || row->count == row[1].count) {
        return false;
    }
    for (size_t i = run->first + 2; i < run->end; i++) {
        if (sheet->items[i].count != row[1].count) {
            return false;
        }
    }
    return slice_trim_end(row->text).length != slice_trim_end(row[1].text).length;
}

// Lines of numbers that keep changing in length are one ragged table, and so are those that the line above
// counts. Returns where it ends.
static size_t grow_ragged(const Sheet *sheet, size_t first, size_t end) {
    const Row *rows = sheet->items;
    size_t changes = 0;
    size_t last = first;
    bool returns = false;
    for (size_t at = first + 1;
         at < sheet->count && row_is_numeric(&rows[first]) && row_is_numeric(&rows[at]); at++) {
        changes += rows[at].count != rows[at - 1].count;
        returns |= changes > 0 && rows[at].count == rows[first].count;
        last = at;
        if (!returns && changes > 20) {
            break;
        }
    }
    for (size_t i = 0; first > 0 && changes > 1 && i < rows[first - 1].count; i++) {
        uint64_t count = 0;
        if (cell_count(&rows[first - 1].cells[i], &count) && count == last + 1 - first && count > 2) {
            return greater(end, last + 1);
        }
    }
    return returns && changes >= 8 && end - first < 8 && changes * 30 > last - first ? last + 1 : end;
}

// Lines of prose may have as many words by chance, and captions with their values are no table either.
static bool is_prose(const Sheet *sheet, const Run *run) {
    size_t orderly = 0;
    size_t captioned = 0;
    for (const Row *row = &sheet->items[run->first]; row < sheet->items + run->end; row++) {
        orderly += row->spaced || row->digited > 0 || row->count == 1 ||
                   memchr(row->text.data, '\t', row->text.length);
        for (size_t i = 0; i < row->count && !kind_has_digit(row->cells[i].kind); i++) {
            Slice text = row->cells[i].text;
            if (text.length > 0 && is_among(text.data[text.length - 1], ":=")) {
                captioned++;
                break;
            }
        }
    }
    size_t rows = run->end - run->first;
    bool many = rows > 12 || sheet->dialect.delimiter;
    return !many && (orderly * 2 <= rows ||
                     (captioned == rows && rows < sheet->count && !(run->header && !run->doubtful_header)));
}

RunList find_runs(Work *work, const Sheet *sheet) {
    Edges *edges = MAKE(work, Edges, 1);
    RunList runs = {0};
    size_t floor = 0;
    size_t ragged_tries = 200;
    for (size_t at = 0; at < sheet->count;) {
        Run run = {.first = at, .end = grow(sheet, edges, at)};
        if (ragged_tries > 0 && row_is_numeric(&sheet->items[at])) {
            ragged_tries--;
            run.end = grow_ragged(sheet, at, run.end);
        }
        bool ruled = at > 1 && sheet->items[at - 1].rule && sheet->items[at - 2].numbers == 0 &&
                     (sheet->items[at - 2].count > 1 || (at > 2 && sheet->items[at - 3].spaced));
        // A rule may also underline a title, with the header after it.
        ruled = ruled && (sheet->items[at - 2].spaced || sheet->items[at - 1].count > 1 ||
                          !stands_out(sheet, &run, false));
        while (!ruled && run.first - at < MOST_HEADING_ROWS && stands_out(sheet, &run, run.first == at)) {
            run.first++;
        }
        bool peeled = run.first > at;
        run.first += is_stray(sheet, &run);
        size_t below_header = run.first;
        if (!sheet->dialect.delimiter) {
            trim_margins(sheet, &run);
        }
        find_header(sheet, &run, floor);
        if (peeled && !run.header && run.first == below_header) {
            run.top = run.first - 1;
            run.header = &sheet->items[run.top];
        }
        at = run.end;
        const Row *row = &sheet->items[run.first];
        bool heads_next = run.end - run.first <= MOST_HEADING_ROWS &&
                          sheet->items[run.end - 1].numbers == 0 && !run.header && run.end + 1 < sheet->count;
        bool single = run.end - run.first == 1 && !(run.top < run.first && row->digited > 0 && row->spaced);
        if (!single && !heads_next && !row->rule && !is_prose(sheet, &run)) {
            APPEND(work, runs, run);
            floor = run.end;
        }
    }
    return runs;
}
