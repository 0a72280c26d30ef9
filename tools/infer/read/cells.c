// What a cell is, and how rows compare.
#include "common/number/number.h"
#include "common/text/utf8.h"
#include "tools/infer/read/sheet.h"

// In any case; the words are in lower case.
static bool is_one_of(Slice text, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t same = 0;
        while (same < text.length && words[i][same] && to_lower(text.data[same]) == words[i][same]) {
            same++;
        }
        if (same == text.length && !words[i][same]) {
            return true;
        }
    }
    return false;
}

static bool is_null_spelling(Slice text) {
    static const char *const spellings[] = {"-",   "--",   "---", "?",    "na",
                                            "n/a", "#n/a", "nan", "null", "none"};
    return text.length < sizeof "null" && is_one_of(text, spellings, COUNT_OF(spellings));
}

CellKind cell_kind(Slice text) {
    if (text.length == 0) {
        return CELL_EMPTY;
    }
    size_t digits = 0;
    size_t commas = 0;
    size_t others = 0;
    bool inner_sign = false; // Fortran's 1.5-103 is more often a range or a version
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        bool sign = c == '-' || c == '+';
        digits += is_digit(c);
        commas += c == ',';
        others += !is_digit(c) && c != ',' && c != '.' && !sign;
        inner_sign |= sign && i > 0 && !is_letter(text.data[i - 1]);
    }
    if (digits == 0) {
        return is_null_spelling(text) ? CELL_NULL : number_kind(text, '.') ? CELL_FLOAT : CELL_WORD;
    }
    if (inner_sign || others > 1) {
        return CELL_MIXED;
    }
    if (commas > 0) {
        bool inside = is_digit(text.data[text.length - 1]) && text.data[0] != ',';
        return inside && (others == 0 || number_kind(text, ',')) ? CELL_COMMA_FLOAT : CELL_MIXED;
    }
    NumberKind kind = number_kind(text, '.');
    return kind == NUMBER_INTEGER ? CELL_INTEGER : kind == NUMBER_FLOAT ? CELL_FLOAT : CELL_MIXED;
}

bool can_be_quoted(Slice text) {
    for (size_t at = 0; at < text.length;) {
        uint32_t code = 0;
        size_t size = utf8_decode(slice_from(text, at), &code);
        bool control = (code < ' ' && code != '\t') || (code >= 0x7F && code < 0xA0);
        bool unseen = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
                      code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
        if (size == 0 || control || unseen) {
            return false;
        }
        at += size;
    }
    return true;
}

bool cell_count(const Cell *cell, uint64_t *count) {
    int64_t value = 0;
    bool fits = cell->kind == CELL_INTEGER && number_to_integer(cell->text, &value) && value >= 0;
    *count = (uint64_t)value;
    return fits && value < INT32_MAX;
}

bool row_has_float(const Row *row) {
    for (size_t i = 0; i < row->count; i++) {
        if (row->cells[i].kind == CELL_FLOAT) {
            return true;
        }
    }
    return false;
}

char row_sign(const Row *row) {
    const Cell *first = &row->cells[0];
    bool worded = first->text.length > 0 && !kind_is_number(first->kind);
    return (char)(worded && is_among(first->text.data[0], "!#$%&*+/:;<=>@[]^{|}~") ? first->text.data[0] : 0);
}

Slice row_keyword(const Row *row) {
    Slice word = row->cells[0].text;
    size_t letters = 0;
    while (letters < word.length && (is_letter(word.data[letters]) || word.data[letters] == '_')) {
        letters++;
    }
    size_t rest = word.length - letters;
    bool named = letters > 0 && letters <= 24 && (rest == 0 || (rest == 1 && letters > 2));
    return named ? word : (Slice){0};
}

size_t row_phrases(const Row *row) {
    size_t count = 1;
    for (size_t i = 1; i < row->count; i++) {
        count += row->cells[i].from > row->cells[i - 1].to + 1;
    }
    return count;
}

bool row_is_total(const Row *row) {
    static const char *const words[] = {"total", "totals", "sum", "average", "mean"};
    Slice word = row->cells[0].text;
    word.length -= word.length > 0 && word.data[word.length - 1] == ':';
    bool after_sums = row->count > 1 && row->numbers + 1 == row->count &&
                      is_one_of(row->cells[row->count - 1].text, words, 1);
    return after_sums || is_one_of(word, words, COUNT_OF(words));
}

bool rows_alike(const Row *a, const Row *b) {
    if (a->width != b->width || a->rule != b->rule) {
        return false;
    }
    size_t differences = 0;
    for (size_t i = 0; i < lesser(a->count, b->count); i++) {
        CellKind first = a->cells[i].kind;
        CellKind second = b->cells[i].kind;
        differences +=
            first > CELL_NULL && second > CELL_NULL && kind_is_number(first) != kind_is_number(second);
    }
    return differences <= a->width / 4 && (a->numbers > 0 || row_sign(a) == row_sign(b));
}

bool rows_open_alike(const Row *a, const Row *b) {
    size_t numbers = 0;
    for (size_t i = 0; i < TELLING_CELLS; i++) {
        if (i == lesser(a->count, b->count) ||
            kind_is_number(a->cells[i].kind) != kind_is_number(b->cells[i].kind)) {
            return false;
        }
        numbers += kind_is_number(a->cells[i].kind);
    }
    return numbers > 1 && numbers + 1 < TELLING_CELLS;
}

size_t row_weight(const Row *row) {
    size_t weight = 0;
    for (size_t i = 0; i < row->count; i++) {
        weight += row->cells[i].text.length + 1;
    }
    return weight;
}
