// A sample, cut into rows and cells as the VM would cut it in some dialect.
#ifndef INFER_READ_SHEET_H
#define INFER_READ_SHEET_H

#include "tools/infer/read/sample.h"

enum { TELLING_CELLS = 6 }; // rows are not alike in so many by chance

// 0 stands for none. Without a delimiter, cells are words.
typedef struct {
    char delimiter, quote, escape;
    const char *comment;
} Dialect;

typedef enum {
    CELL_EMPTY,
    CELL_NULL, // a usual spelling of a missing value
    CELL_INTEGER,
    CELL_FLOAT,
    CELL_COMMA_FLOAT, // digits with commas in them: a decimal mark, or thousands
    CELL_WORD,        // no digit
    CELL_MIXED,
} CellKind;

typedef struct {
    Slice text;        // trimmed, and without quotes
    uint32_t from, to; // in characters, from 0
    CellKind kind;
} Cell;

typedef struct Row {
    Slice text;
    Cell *cells;
    size_t count;              // without the empty cells at the end
    size_t width;              // with them
    size_t numbers, digited;   // how many cells are numbers, and how many have a digit
    uint64_t ordinal;          // its number among the rows, with the lines of the gap counted
    const struct Row *comment; // the comment just above it, without its marker
    bool blank_before, gap_before;
    bool spaced;   // it has a run of blanks inside
    bool touching; // two of its numbers have no blank between them
    bool rule;     // it is only dashes, or the like
} Row;

typedef struct {
    const Row **items;
    size_t count;
} RowList;

typedef struct {
    Dialect dialect;
    Row *items; // neither blank lines nor comments
    size_t count;
    size_t comment_bytes; // those that may well be data count more
    bool complete;        // there is no gap
} Sheet;

// False if the quotes do not pair up in this dialect.
bool sheet_cut(Work *work, const Sample *sample, Dialect dialect, Sheet *sheet);
RowList sheet_rows(Work *work, const Sheet *sheet, size_t from, size_t to);

// Whether a literal can hold the text: it has no control character but tabs.
bool can_be_quoted(Slice text);

CellKind cell_kind(Slice text);
// False unless it is an Integer that could be a count.
bool cell_count(const Cell *cell, uint64_t *count);

static inline bool kind_is_number(CellKind kind) {
    return kind == CELL_INTEGER || kind == CELL_FLOAT || kind == CELL_COMMA_FLOAT;
}

static inline bool kind_has_digit(CellKind kind) {
    return kind_is_number(kind) || kind == CELL_MIXED;
}

static inline bool row_is_numeric(const Row *row) {
    return row->numbers == row->count;
}

bool row_has_float(const Row *row);
// The sign that a row starts with, such as '>' or '@', or else 0.
char row_sign(const Row *row);
// Its first word, if that is like a name; else empty.
Slice row_keyword(const Row *row);
// How many groups of words it has, with two blanks or more between them.
size_t row_phrases(const Row *row);
// Whether it begins with "Total" or the like, or ends so after mere numbers.
bool row_is_total(const Row *row);
// Whether they have as many cells, with numbers in about the same places.
bool rows_alike(const Row *a, const Row *b);
// Whether they start with the same long mix of words and numbers, and so differ only in their last words.
bool rows_open_alike(const Row *a, const Row *b);
// Its length, with each run of blanks counted once.
size_t row_weight(const Row *row);

#endif
