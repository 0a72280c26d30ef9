// Tests on the next line that tell one set of rows from another.
#include "tools/infer/write/write.h"

enum { MOST_MARKS = 3, MOST_MARK_CELLS = 3, MOST_TYPED_CELLS = 12 };

// Its first `cells` words, or with 0 its sign.
static Slice mark_of(Dialect dialect, const Row *row, size_t cells) {
    Slice first = row->cells[0].text;
    bool quoted = dialect.quote && slice_trim(row->text).data[0] == dialect.quote;
    if (cells == 0) {
        return slice_part(first, 0, quoted ? 0 : row->rule ? lesser(3, first.length) : row_sign(row) != 0);
    }
    if (cells > row->count || kind_is_number(row->cells[0].kind) ||
        (cells > 1 && (dialect.delimiter || dialect.quote))) {
        return (Slice){0};
    }
    Slice last = row->cells[cells - 1].text;
    Slice mark = {first.data, (size_t)(last.data - first.data) + last.length};
    bool stable = !kind_has_digit(row->cells[cells - 1].kind) && mark.length < 40 && !row->rule;
    return stable && can_be_quoted(mark) ? mark : (Slice){0};
}

// As punctuation matches: blanks are alike, and no word is cut.
static bool starts_with_mark(const Row *row, Slice mark) {
    Slice text = slice_trim(row->text);
    size_t at = text.data[0] == '"' && mark.data[0] != '"';
    for (size_t i = 0; i < mark.length; i++) {
        while (is_blank(mark.data[i]) && at < text.length && is_blank(text.data[at])) {
            at++;
        }
        if (!is_blank(mark.data[i]) && (at == text.length || text.data[at++] != mark.data[i])) {
            return false;
        }
    }
    return at == text.length || !is_letter(text.data[at]) || !is_letter(mark.data[mark.length - 1]);
}

static bool starts_none(RowList rows, Slice mark) {
    for (size_t i = 0; mark.length > 0 && i < rows.count; i++) {
        if (starts_with_mark(rows.items[i], mark)) {
            return false;
        }
    }
    return mark.length > 0;
}

// A sign serves for many rows, and a word says more for one.
static Slice telling_mark(Dialect dialect, const Row *row, RowList no, bool sign_first) {
    for (size_t turn = 0; turn <= MOST_MARK_CELLS; turn++) {
        Slice mark = mark_of(dialect, row, sign_first ? turn : (turn + 1) % (MOST_MARK_CELLS + 1));
        if (starts_none(no, mark)) {
            return mark;
        }
    }
    return (Slice){0};
}

bool write_test_by_marks(Buffer *out, Dialect dialect, RowList yes, RowList no) {
    Slice marks[MOST_MARKS];
    size_t count = 0;
    for (size_t i = 0; i < yes.count; i++) {
        bool known = false;
        for (size_t k = 0; k < count; k++) {
            known |= starts_with_mark(yes.items[i], marks[k]);
        }
        Slice mark = known || count == MOST_MARKS ? (Slice){0}
                                                  : telling_mark(dialect, yes.items[i], no, yes.count > 1);
        if (!known && (mark.length == 0 || (count > 0 && yes.count < 4))) {
            return false;
        }
        if (!known) {
            marks[count++] = mark;
        }
    }
    for (size_t k = 0; k < count; k++) {
        buffer_add_string(out, k ? " or next(" : "next(");
        write_punctuation(out, marks[k]);
        buffer_add_byte(out, ')');
    }
    return count > 0;
}

// From narrow to wide.
typedef enum { ASKS_INTEGER, ASKS_FLOAT, ASKS_ANY, ASKS_NOTHING } Ask;

static Ask ask_for(const Row *row, size_t cell) {
    CellKind kind = cell < row->count ? row->cells[cell].kind : CELL_EMPTY;
    return kind == CELL_INTEGER ? ASKS_INTEGER
           : kind == CELL_FLOAT ? ASKS_FLOAT
           : kind == CELL_EMPTY ? ASKS_NOTHING
                                : ASKS_ANY;
}

static bool refuses_all(RowList rows, const Ask *asks, size_t count, bool ended) {
    for (size_t i = 0; i < rows.count; i++) {
        bool fits = !ended || rows.items[i]->count == count;
        for (size_t cell = 0; fits && cell < count; cell++) {
            fits = ask_for(rows.items[i], cell) <= asks[cell];
        }
        if (fits) {
            return false;
        }
    }
    return true;
}

bool write_test_by_types(Buffer *out, Dialect dialect, RowList yes, RowList no) {
    static const char *const words[] = {"Integer", "Float", "_"};
    Ask asks[MOST_TYPED_CELLS] = {0};
    for (size_t count = 1; count <= MOST_TYPED_CELLS && yes.count > 0; count++) {
        bool ended = true;
        for (size_t i = 0; i < yes.count; i++) {
            Ask ask = ask_for(yes.items[i], count - 1);
            asks[count - 1] = ask > asks[count - 1] ? ask : asks[count - 1];
            ended &= yes.items[i]->count == count;
        }
        if (asks[count - 1] == ASKS_NOTHING) {
            return false;
        }
        bool open =
            (!dialect.delimiter || asks[count - 1] != ASKS_ANY) && refuses_all(no, asks, count, false);
        if (open || (ended && refuses_all(no, asks, count, true))) {
            for (size_t cell = 0; cell < count; cell++) {
                buffer_printf(out, "%s%s", cell ? " " : "next(", words[asks[cell]]);
            }
            buffer_add_string(out, open ? ")" : " \"\")");
            return true;
        }
    }
    return false;
}
