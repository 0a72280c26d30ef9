// Finds the columns of aligned rows. No column ever cuts a word of the sample, unless it is two numbers
// that touch.
#include "common/text/utf8.h"
#include "tools/infer/fit/fit.h"

enum { WIDEST = 1024 };

Slice band_text(const Row *row, size_t from, size_t to) {
    Slice text = slice_trim_end(row->text);
    if (text.length == row->cells[row->count - 1].to) { // it is ASCII
        return slice_trim(slice_part(text, lesser(from, text.length), lesser(to, text.length)));
    }
    return slice_trim(slice_part(text, utf8_offset(text, from), utf8_offset(text, to)));
}

Slice cells_text(const Row *row, size_t first, size_t last) {
    Slice start = row->cells[first].text;
    Slice end = row->cells[last].text;
    return (Slice){start.data, (size_t)(end.data - start.data) + end.length};
}

typedef struct {
    size_t filled[WIDEST + 1]; // how many rows have a character in each column
    size_t ends[WIDEST + 1];   // and how many have a word that ends just before it
} Occupancy;

static bool occupy(Occupancy *occupancy, RowList rows) {
    for (size_t i = 0; i < rows.count; i++) {
        const Row *row = rows.items[i];
        Slice text = slice_trim_end(row->text);
        if (memchr(text.data, '\t', text.length)) {
            return false;
        }
        for (const Cell *cell = row->cells; cell < row->cells + row->count; cell++) {
            for (size_t at = cell->from; at < lesser(cell->to, WIDEST); at++) {
                occupancy->filled[at]++;
            }
            occupancy->ends[lesser(cell->to, WIDEST)]++;
        }
    }
    return true;
}

static Band measure(RowList rows, size_t from, size_t to) {
    Band band = {.from = from, .to = to, .numeric = true, .full = true};
    for (size_t i = 0; i < rows.count && (band.numeric || band.full); i++) {
        CellKind kind = cell_kind(band_text(rows.items[i], from, to));
        band.numeric &= kind <= CELL_NULL || kind_is_number(kind);
        band.full &= kind != CELL_EMPTY;
    }
    return band;
}

// Right-aligned numbers that fill their width leave no blank. They part where every row has a last character,
// some rows have a blank after it, and all have a number from there on.
static void add_island(Work *work, BandList *bands, const Occupancy *occupancy, RowList rows, Band island) {
    size_t first = bands->count;
    for (size_t at = island.to - 1; at > island.from && !island.numeric; at--) {
        if (occupancy->filled[at - 1] != rows.count || occupancy->ends[at] == 0) {
            continue;
        }
        Band right = measure(rows, at, island.to);
        if (right.numeric && right.full) {
            APPEND(work, *bands, right);
            island = measure(rows, island.from, at);
        }
    }
    APPEND(work, *bands, island);
    for (size_t last = bands->count - 1; first < last; first++, last--) {
        Band band = bands->items[first];
        bands->items[first] = bands->items[last];
        bands->items[last] = band;
    }
}

static void merge_next(BandList *bands, size_t at) {
    Band *band = &bands->items[at];
    Slice label = band[1].label;
    if (band->label.length > 0 && label.length > 0) {
        band->label.length = (size_t)(label.data - band->label.data) + label.length;
    }
    *band = (Band){.from = band->from,
                   .to = band[1].to,
                   .label = band->label.length ? band->label : label,
                   .full = band->full || band[1].full};
    bands->count--;
    memmove(band + 1, band + 2, (bands->count - at - 1) * sizeof *band);
}

static size_t gap_after(const BandList *bands, size_t at) {
    return at + 1 < bands->count ? bands->items[at + 1].from - bands->items[at].to : SIZE_MAX;
}

// Negative for the distance between them.
static long overlap(const Band *band, size_t from, size_t to) {
    return (long)lesser(band->to, to) - (long)greater(band->from, from);
}

// The first band that a word stands over by half, or else the one that it is most over, or nearest to.
static size_t band_under(const BandList *bands, const Cell *word) {
    size_t best = 0;
    for (size_t i = 0; i < bands->count; i++) {
        const Band *band = &bands->items[i];
        if (band->from == word->from) {
            return i;
        }
        best = overlap(band, word->from, word->to) > overlap(&bands->items[best], word->from, word->to)
                   ? i
                   : best;
    }
    return best;
}

// A word over no values goes with the word next to it, or else names an empty column and is left out.
static void label_bands(BandList *bands, const Row *header) {
    size_t before = SIZE_MAX;
    for (size_t i = 0; i < header->count; i++) {
        const Cell *word = &header->cells[i];
        size_t at = band_under(bands, word);
        long shared = overlap(&bands->items[at], word->from, word->to);
        bool joined = i > 0 && word->from == word[-1].to + 1;
        bool leads = i + 1 < header->count && word[1].from == word->to + 1;
        if (shared <= 0 && joined && (before != SIZE_MAX || !leads)) {
            at = before;
        } else if (shared <= 0 && leads && band_under(bands, word + 1) != at) {
            at = band_under(bands, word + 1);
        } else if (shared < -3 && !leads) {
            at = SIZE_MAX;
        }
        Slice *label = at == SIZE_MAX ? NULL : &bands->items[at].label;
        if (label && label->length == 0) {
            *label = word->text;
        } else if (label && joined) {
            label->length = (size_t)(word->text.data - label->data) + word->text.length;
        }
        before = at;
    }
}

// Bands under one stroke of a rule that has several are one column.
static void merge_by_rule(BandList *bands, const Row *rule) {
    if (rule->count < 2) {
        return;
    }
    for (size_t i = 0; i + 1 < bands->count;) {
        const Band *band = &bands->items[i];
        bool covered = false;
        for (const Cell *stroke = rule->cells; stroke < rule->cells + rule->count; stroke++) {
            covered |= stroke->from <= band->from && stroke->to >= band[1].to;
        }
        if (covered && rule->count * 2 > bands->count - 1 && !(band->numeric && band[1].numeric)) {
            merge_next(bands, i);
        } else {
            i++;
        }
    }
}

// Where a label starts and ends.
static Band span_of(const Row *header, Slice label) {
    size_t from = utf8_count(slice_part(header->text, 0, (size_t)(label.data - header->text.data)));
    return (Band){.from = from, .to = from + utf8_count(label)};
}

// Whether a label is just the second word of the one before, over the second word of its values.
static bool carries_on(const Row *header, const Band *left, const Band *right) {
    if (left->label.length == 0 || right->label.length == 0 || right->from != left->to + 1) {
        return false;
    }
    Band first = span_of(header, left->label);
    Band second = span_of(header, right->label);
    bool aligned = second.from == right->from || second.to == right->to;
    return second.from == first.to + 1 && !aligned && !(left->numeric && right->numeric) &&
           first.from == left->from;
}

static void merge_by_header(BandList *bands, const Row *header) {
    for (size_t i = 0; i < bands->count && bands->count > 1;) {
        const Band *band = &bands->items[i];
        size_t left = i > 0 ? gap_after(bands, i - 1) : SIZE_MAX;
        size_t right = gap_after(bands, i);
        bool leftward = left <= right || (i > 0 && !band[-1].numeric && left == 1);
        leftward = leftward && !(right == 1 && i > 0 && band->full && band[-1].numeric && band[-1].full &&
                                 !band[1].numeric);
        const Band *neighbour = leftward ? band - 1 : band + 1;
        size_t gap = leftward ? left : right;
        bool own = (band->numeric && (gap > 1 || neighbour->numeric)) || (band->full && gap > 1) ||
                   (i == 0 && !band->full) || (right == SIZE_MAX && gap > 2 && band->to - band->from <= 2) ||
                   (neighbour->numeric && neighbour->full && (gap > 1 || !band->full));
        if (band->label.length == 0 && !own) {
            i -= leftward;
            merge_next(bands, i);
        } else if (i + 1 < bands->count && carries_on(header, band, band + 1)) {
            merge_next(bands, i);
        } else {
            i++;
        }
    }
}

// With no header, words that only some rows have, one blank after other words, are the same text.
static void merge_prose(BandList *bands) {
    for (size_t i = 0; i + 1 < bands->count;) {
        const Band *band = &bands->items[i];
        if (gap_after(bands, i) == 1 && !band->numeric && !band[1].numeric && !band[1].full) {
            merge_next(bands, i);
        } else {
            i++;
        }
    }
}

BandList bands_of_rule(Work *work, const Part *part) {
    BandList bands = {0};
    for (const Cell *stroke = part->rule->cells; stroke < part->rule->cells + part->rule->count; stroke++) {
        APPEND(work, bands, ((Band){.from = stroke->from, .to = stroke->to}));
    }
    if (bands.count > 0) {
        label_bands(&bands, part->header);
    }
    return bands;
}

BandList fit_bands(Work *work, const Part *part) {
    Occupancy *occupancy = MAKE(work, Occupancy, 1);
    BandList bands = {0};
    if (!occupy(occupancy, part->rows)) {
        return bands;
    }
    for (size_t at = 0; at < WIDEST; at++) {
        size_t from = at;
        while (occupancy->filled[at] > 0) {
            at++;
        }
        if (at > from) {
            add_island(work, &bands, occupancy, part->rows, measure(part->rows, from, at));
        }
    }
    const Row *header = part->header;
    if (!header || bands.count == 0) {
        merge_prose(&bands);
        return bands;
    }
    if (part->rule) {
        merge_by_rule(&bands, part->rule);
    }
    label_bands(&bands, header);
    merge_by_header(&bands, header);
    for (size_t i = 1; i < header->count; i++) {
        const Cell *word = &header->cells[i];
        size_t at = band_under(&bands, word);
        bands.items[at].crowded |= word->from > word[-1].to + 1 && word[-1].from >= bands.items[at].from &&
                                   word->to <= bands.items[at].to;
    }
    return bands;
}
