#include "tools/infer/read/sheet.h"

#include "common/text/utf8.h"

// The cells after these are one cell.
enum { MOST_CELLS = 4000 };

typedef struct {
    Work *work;
    Dialect dialect;
    Slice text;
    size_t at;
    uint32_t column; // of `at`
    Cell *cells;     // of the row being cut
    bool unclosed, misquoted;
} Cutter;

static char peek(const Cutter *cutter) {
    return (char)(cutter->at < cutter->text.length ? cutter->text.data[cutter->at] : '\n');
}

static void advance(Cutter *cutter) {
    cutter->column += !utf8_is_continuation(peek(cutter));
    cutter->at++;
}

static bool at_delimiter(const Cutter *cutter) {
    return cutter->dialect.delimiter ? peek(cutter) == cutter->dialect.delimiter : is_blank(peek(cutter));
}

static void pass_blanks(Cutter *cutter) {
    while (is_blank(peek(cutter)) && peek(cutter) != cutter->dialect.delimiter) {
        advance(cutter);
    }
}

static void pass_line(Cutter *cutter) {
    while (peek(cutter) != '\n') {
        advance(cutter);
    }
}

// A marker that ends in a letter is a whole word.
static bool at_comment(const Cutter *cutter) {
    Slice rest = slice_from(cutter->text, lesser(cutter->at, cutter->text.length));
    Slice marker = cutter->dialect.comment ? slice_of(cutter->dialect.comment) : (Slice){0};
    return marker.length > 0 && slice_starts_with(rest, marker) &&
           !(is_letter(marker.data[marker.length - 1]) && rest.length > marker.length &&
             is_letter(rest.data[marker.length]));
}

static Slice cut_quoted(Cutter *cutter) {
    const Dialect *dialect = &cutter->dialect;
    advance(cutter);
    size_t start = cutter->at;
    while (cutter->at < cutter->text.length) {
        char c = peek(cutter);
        advance(cutter);
        bool pair = (c == dialect->quote && peek(cutter) == c) ||
                    (c && c == dialect->escape && (peek(cutter) == c || peek(cutter) == dialect->quote));
        if (pair) {
            advance(cutter);
        } else if (c == dialect->quote) {
            Slice text = slice_part(cutter->text, start, cutter->at - 1);
            if (dialect->delimiter) {
                pass_blanks(cutter);
            }
            cutter->misquoted |= !at_delimiter(cutter) && peek(cutter) != '\n';
            return text;
        }
    }
    cutter->unclosed = true;
    return (Slice){0};
}

static Cell cut_cell(Cutter *cutter, bool last) {
    Cell cell = {.from = cutter->column};
    size_t start = cutter->at;
    bool quoted = !last && cutter->dialect.quote && peek(cutter) == cutter->dialect.quote;
    if (quoted) {
        cell.text = cut_quoted(cutter);
    } else {
        while (peek(cutter) != '\n' && (last || !at_delimiter(cutter))) {
            advance(cutter);
        }
        cell.text = slice_trim_end(slice_part(cutter->text, start, cutter->at));
    }
    cell.to = cutter->column;
    cell.kind = quoted && !cutter->dialect.delimiter ? CELL_WORD : cell_kind(cell.text);
    return cell;
}

// The digits after the point of a plain decimal number; 0 for anything else.
static size_t decimals_of(Slice text) {
    size_t digits = 0;
    while (digits < text.length && is_digit(text.data[text.length - 1 - digits])) {
        digits++;
    }
    return digits < text.length && text.data[text.length - 1 - digits] == '.' && cell_kind(text) == CELL_FLOAT
               ? digits
               : 0;
}

// A minus may fill the blank before a number, as in 1.250-114.031. With fewer decimals it could be a range.
// Returns how many cells the word has become.
static size_t part_numbers(Cell *cells, size_t room) {
    Cell word = cells[0];
    size_t count = 0;
    for (size_t start = 0, at = 1; at <= word.text.length; at++) {
        if (at < word.text.length && (word.text.data[at] != '-' || !is_digit(word.text.data[at - 1]))) {
            continue;
        }
        Slice text = slice_part(word.text, start, at);
        CellKind kind = cell_kind(text);
        bool precise = decimals_of(text) >= 3 || (kind == CELL_FLOAT && text.length > 9);
        if (count == room || !(precise || (start == 0 && kind == CELL_INTEGER))) {
            cells[0] = word;
            return 1;
        }
        cells[count++] = (Cell){text, word.from + (uint32_t)start, word.from + (uint32_t)at, kind};
        start = at;
    }
    return count;
}

static size_t cut_cells(Cutter *cutter) {
    size_t count = 0;
    for (bool more = true; more;) {
        pass_blanks(cutter);
        if (!cutter->dialect.delimiter && (peek(cutter) == '\n' || at_comment(cutter))) {
            break;
        }
        cutter->cells[count] = cut_cell(cutter, count + 1 == MOST_CELLS);
        bool partable =
            cutter->cells[count].kind == CELL_MIXED && !cutter->dialect.delimiter && count + 1 < MOST_CELLS;
        count += partable ? part_numbers(&cutter->cells[count], MOST_CELLS - 1 - count) : 1;
        more = at_delimiter(cutter);
        if (more) {
            advance(cutter);
        }
    }
    return count;
}

static bool is_rule(Slice text) {
    size_t strokes = 0;
    size_t run = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!is_among(text.data[i], "-=_*~+|:,; \t")) {
            return false;
        }
        run = is_among(text.data[i], "-=_*~") ? run + 1 : 0;
        strokes = greater(strokes, run);
    }
    return strokes >= 3;
}

// Leaves the cutter at the start of the next line.
static Row cut_row(Cutter *cutter, size_t line_start) {
    Row row = {.width = cut_cells(cutter)};
    row.text = slice_part(cutter->text, line_start, lesser(cutter->at, cutter->text.length));
    pass_line(cutter);
    cutter->at++;
    cutter->column = 0;
    for (size_t i = 0; i < row.width; i++) {
        const Cell *cell = &cutter->cells[i];
        row.count = cell->kind == CELL_EMPTY ? row.count : i + 1;
        row.numbers += kind_is_number(cell->kind);
        row.digited += kind_has_digit(cell->kind);
        row.touching |= i > 0 && cell->from == cell[-1].to;
        row.spaced |= i > 0 && cell->from > cell[-1].to + 1;
    }
    row.cells = MAKE(cutter->work, Cell, row.count);
    memcpy(row.cells, cutter->cells, row.count * sizeof(Cell));
    row.rule = is_rule(row.text);
    return row;
}

// Quotes mean nothing in a comment, and further markers are dropped with the first.
static const Row *cut_comment(Cutter *cutter, size_t line_start, const Row *above) {
    Dialect dialect = cutter->dialect;
    while (at_comment(cutter)) {
        for (size_t i = 0; dialect.comment[i]; i++) {
            advance(cutter);
        }
        pass_blanks(cutter);
    }
    cutter->dialect = (Dialect){.delimiter = dialect.delimiter};
    Row row = cut_row(cutter, line_start);
    cutter->dialect = dialect;
    row.comment = above;
    return row.count == 0 ? above : memcpy(MAKE(cutter->work, Row, 1), &row, sizeof row);
}

// What looks like a comment marker may be a flag on a row, if the rest stands in the columns of the row
// above.
static bool is_flagged_row(const Row *comment, const Row *above) {
    return comment->spaced && comment->count > 2 && comment->digited > 1 && rows_alike(comment, above) &&
           comment->cells[1].from == above->cells[lesser(1, above->count - 1)].from;
}

// `next` holds what is known of the next row.
static void cut_lines(Cutter *cutter, Sheet *sheet, Row next) {
    while (cutter->at < cutter->text.length) {
        size_t line_start = cutter->at;
        pass_blanks(cutter);
        if (at_comment(cutter)) {
            const Row *above = next.comment;
            next.comment = cut_comment(cutter, line_start, above);
            const Row *comment = next.comment;
            bool like_data = sheet->count > 0 && comment &&
                             (comment->numbers > 3 || (comment->count == 1 && comment->text.length > 20));
            like_data |= comment && comment != above && sheet->count > 0 &&
                         is_flagged_row(comment, &sheet->items[sheet->count - 1]);
            sheet->comment_bytes += (cutter->at - line_start) * (like_data ? 3 : 1);
            continue;
        }
        Row row = cut_row(cutter, line_start);
        if (cutter->unclosed || cutter->misquoted) {
            return;
        }
        if (row.count == 0) {
            next.blank_before = true;
            continue;
        }
        sheet->comment_bytes += (cutter->at - line_start - row.text.length - 1) * 2;
        row.ordinal = next.ordinal;
        row.comment = next.comment;
        row.blank_before = next.blank_before;
        row.gap_before = next.gap_before;
        APPEND(cutter->work, *sheet, row);
        next = (Row){.ordinal = row.ordinal + 1};
    }
}

bool sheet_cut(Work *work, const Sample *sample, Dialect dialect, Sheet *sheet) {
    Cell *cells = MAKE(work, Cell, lesser(MOST_CELLS, greater(sample->head.length, sample->tail.length) + 1));
    Cutter head = {.work = work, .dialect = dialect, .text = sample->head, .cells = cells};
    Cutter tail = {.work = work, .dialect = dialect, .text = sample->tail, .cells = cells};
    *sheet = (Sheet){.dialect = dialect, .complete = sample->gap == 0};
    cut_lines(&head, sheet, (Row){0});
    bool sound = !head.misquoted && !(head.unclosed && sheet->complete);

    // The tail may begin inside quotes, and then teaches nothing.
    Sheet of_head = *sheet;
    cut_lines(&tail, sheet, (Row){.ordinal = sheet->count + sample->gap, .gap_before = true});
    if (tail.misquoted || tail.unclosed) {
        *sheet = of_head;
    }
    return sound && sheet->count > 0;
}

RowList sheet_rows(Work *work, const Sheet *sheet, size_t from, size_t to) {
    RowList list = {0};
    for (size_t i = from; i < to; i++) {
        APPEND(work, list, &sheet->items[i]);
    }
    return list;
}
