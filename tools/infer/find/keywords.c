#include "tools/infer/find/find.h"

enum { MOST_KEYWORDS = 80, MOST_KINDS = 12, LEAST_SHARED_CELLS = 6 };

// A number may have grown until it touches the keyword.
static Slice keyword_of(const Row *row) {
    Slice word = row->cells[0].text;
    size_t letters = 0;
    while (letters < word.length && is_letter(word.data[letters])) {
        letters++;
    }
    bool touched =
        letters > 3 && word.length > letters + 3 && cell_kind(slice_from(word, letters)) == CELL_INTEGER;
    return touched ? slice_part(word, 0, letters) : row_keyword(row);
}

// Long lines with their decimal points in the same columns are one kind of record.
static bool share_layout(const Row *a, const Row *b) {
    size_t points = 0;
    for (size_t i = 0; i < greater(a->text.length, b->text.length); i++) {
        bool in_a = i < a->text.length && a->text.data[i] == '.';
        if (in_a != (i < b->text.length && b->text.data[i] == '.')) {
            return false;
        }
        points += in_a;
    }
    return points > 1 && lesser(a->count, b->count) >= LEAST_SHARED_CELLS;
}

static Part *kind_for(Work *work, PartList *kinds, const Row *row) {
    for (size_t i = 0; i < kinds->count; i++) {
        if (share_layout(kinds->items[i]->rows.items[0], row)) {
            return kinds->items[i];
        }
    }
    Part *kind = part_new(work, PART_TABLE, (RowList){0});
    kind->nested = kind->chosen = true;
    APPEND(work, *kinds, kind);
    return kind;
}

// False if the first words are too many to be keywords.
static bool sort_rows(Work *work, const Sheet *sheet, PartList *kinds, RowList *others) {
    Census places = {0};
    PartList by_keyword = {0};
    for (const Row *row = sheet->items; row < sheet->items + sheet->count; row++) {
        Slice keyword = keyword_of(row);
        if (keyword.length == 0) {
            APPEND(work, *others, row);
            continue;
        }
        size_t *place = census_of(work, &places, keyword);
        if (*place == 0 || by_keyword.count == 0) {
            Part *kind = kind_for(work, kinds, row);
            APPEND(work, kind->keywords, keyword);
            APPEND(work, by_keyword, kind);
            *place = by_keyword.count;
        }
        Part *kind = by_keyword.items[*place - 1];
        APPEND(work, kind->rows, row);
        if (by_keyword.count > MOST_KEYWORDS) {
            return false;
        }
    }
    return by_keyword.count > 1 && others->count * 10 <= sheet->count;
}

// If all the frequent words start lines of one shape, they are just the first column of a table.
static bool are_keywords(PartList kinds, size_t rows) {
    const Part *first = NULL;
    size_t frequent = 0;
    size_t repeated_rows = 0;
    bool differ = false;
    for (size_t i = 0; i < kinds.count; i++) {
        const Part *kind = kinds.items[i];
        if (kind->rows.count > 1) {
            first = first ? first : kind;
            const Row *a = first->rows.items[0];
            const Row *b = kind->rows.items[0];
            differ |=
                !rows_alike(a, b) || (a->count > 1 && b->count > 1 && a->cells[1].kind != b->cells[1].kind);
            frequent++;
            repeated_rows += kind->rows.count;
        }
    }
    for (size_t i = 0; frequent == 1 && i < kinds.count; i++) {
        differ |=
            first->keywords.count <= 2 && !rows_alike(first->rows.items[0], kinds.items[i]->rows.items[0]);
    }
    return repeated_rows * 2 > rows && differ;
}

// The fewest rows that a kind must have to be described, so that the description stays short.
static size_t least_rows(PartList kinds) {
    for (size_t least = 1;; least += 1 + least / 2) {
        size_t count = 0;
        for (size_t i = 0; i < kinds.count; i++) {
            count += kinds.items[i]->rows.count >= least;
        }
        if (count <= MOST_KINDS) {
            return least;
        }
    }
}

static bool comes_in_runs(RowList rows) {
    for (size_t i = 1; i < rows.count; i++) {
        if (rows.items[i] == rows.items[i - 1] + 1) {
            return true;
        }
    }
    return false;
}

void find_keywords(Work *work, const Sheet *sheet, bool patterned, PlanList *plans) {
    PartList kinds = {0};
    RowList others = {0};
    if (!sort_rows(work, sheet, &kinds, &others) || !are_keywords(kinds, sheet->count)) {
        return;
    }
    Part *choice = part_new(work, PART_CHOICE, (RowList){0});
    Part **link = &choice->body;
    size_t least = least_rows(kinds);
    for (size_t i = 0; i < kinds.count; i++) {
        Part *kind = kinds.items[i];
        for (size_t k = 0; kind->rows.count < least && k < kind->rows.count; k++) {
            APPEND(work, others, kind->rows.items[k]);
        }
        if (kind->rows.count >= least) {
            bool major = kind->rows.count * 4 > sheet->count && kind->rows.items[0]->count > 1;
            kind->kind = major || comes_in_runs(kind->rows) ? PART_TABLE : PART_LINE;
            *link = kind;
            link = &kind->next;
        }
    }
    *link = part_new(work, PART_SKIP, others);
    propose(work, plans, sheet, choice, patterned ? 1.25 : 0.95);
}
