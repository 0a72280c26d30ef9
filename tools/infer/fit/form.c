// Chooses how a line is cut into fields: by its cells, by columns, or into some words and a rest.
#include "tools/infer/fit/slots.h"

enum { MOST_KEY_BYTES = 40 };

static Slice *labels_of(const Fitter *f, BandList bands) {
    Slice *labels = MAKE(f->work, Slice, bands.count);
    for (size_t i = 0; i < bands.count; i++) {
        labels[i] = bands.items[i].label;
    }
    return labels;
}

// The header's words, its phrases, its words after a caption, or those over each stroke of its rule, if there
// is one for each cell.
static Slice *labels_by_count(const Fitter *f, size_t count) {
    const Row *header = f->part->header;
    Slice *labels = MAKE(f->work, Slice, count + 1);
    size_t found = 0;
    for (size_t i = 0, first = 0; header && i < header->count && found <= count; i++) {
        const Cell *cell = &header->cells[i];
        if (f->dialect.delimiter || header->count == count) {
            labels[found++] = cell->text;
        } else if (i + 1 == header->count || cell[1].from > cell->to + 1) {
            labels[found++] = cells_text(header, first, i);
            first = i + 1;
        }
    }
    Slice first = header ? header->cells[0].text : (Slice){0};
    if (!f->dialect.delimiter && header && header->count == count + 1 && first.length > 0 &&
        (row_sign(header) || first.data[first.length - 1] == ':')) {
        for (found = 0; found < count; found++) {
            labels[found] = header->cells[found + 1].text;
        }
    }
    const Row *rule = f->part->rule;
    if (found != count && header && !f->dialect.delimiter && rule && rule->count == count && count > 1) {
        return labels_of(f, bands_of_rule(f->work, f->part));
    }
    return found == count || (header && f->dialect.delimiter) ? labels : NULL;
}

static void fit_delimited(Fitter *f) {
    size_t width = greater(f->most, f->part->header ? f->part->header->count : 0);
    size_t cells = 0;
    for (size_t i = 0; i < f->rows.count; i++) {
        cells += f->rows.items[i]->width;
    }
    size_t affordable = cells * 4 / greater(1, f->rows.count) + 8; // so that one long row does not widen all
    slots_add_cells(f, lesser(width, affordable), labels_by_count(f, width));
    if (width > affordable) {
        slots_add_ragged(f, (Slot){.cell = affordable, .label = slice_of("extra")});
    }
}

static bool is_numeric_from(const Fitter *f, size_t first) {
    for (size_t i = 0; i < f->rows.count; i++) {
        for (size_t cell = first; cell < f->rows.items[i]->count; cell++) {
            if (!kind_is_number(f->rows.items[i]->cells[cell].kind)) {
                return false;
            }
        }
    }
    return true;
}

static bool counts_what_follows(const Fitter *f, size_t cell) {
    for (size_t i = 0; i < f->rows.count; i++) {
        uint64_t count = 0;
        if (!cell_count(&f->rows.items[i]->cells[cell], &count) ||
            count != f->rows.items[i]->count - cell - 1) {
            return false;
        }
    }
    return true;
}

// An Integer that says how many values come after it on its line. In rows of one length that could be chance.
static bool fit_counted(Fitter *f) {
    bool sure = f->fewest < f->most || (f->most > 3 && f->part->source.part && is_numeric_from(f, 0));
    for (size_t cell = 0; sure && cell < (f->fewest < f->most ? f->fewest : 1); cell++) {
        if (counts_what_follows(f, cell)) {
            slots_add_cells(f, cell, NULL);
            slots_add_cell(f, cell, slice_of("n"));
            slots_add_ragged(f, (Slot){.cell = cell + 1, .counted = true});
            return true;
        }
    }
    return false;
}

// Each band reaches to the next, so that no character of a row is passed over. The blanks between two go to
// the one whose values can grow into them.
static void add_bands(Fitter *f, BandList bands) {
    size_t from = 0;
    for (size_t k = 0; k < bands.count; k++) {
        const Band *band = &bands.items[k];
        bool last = k + 1 == bands.count;
        size_t to = last                               ? SIZE_MAX
                    : band->numeric || band[1].numeric ? greater(band->to, from + 1)
                                                       : band[1].from;
        to = !last && band->numeric && !band[1].numeric ? greater(to, band[1].from - 1) : to;
        bool spaced = false;
        for (size_t i = 0; i < f->rows.count; i++) {
            f->values[i] = band_text(f->rows.items[i], from, to);
            spaced |= memchr(f->values[i].data, ' ', f->values[i].length) != NULL;
        }
        Slot slot = {.cell = k, .label = band->label, .from = from, .to = last ? 0 : to};
        slot.gutter = last || band->to == band[1].from ? 0 : to > band->to ? to : to + 1;
        slot.type = last && spaced ? AS_TEXT : AS_STRING;
        slot.doubt = spaced && band->crowded
                         ? "rows that are out of line have run several columns together here"
                         : NULL;
        slots_add_field(f, slot);
        from = to;
    }
}

// How many bands, from the first on, hold exactly the word of that number in each row that reaches them.
static size_t wordwise_bands(const Fitter *f, BandList bands) {
    size_t count = bands.count;
    for (size_t i = 0; i < f->rows.count; i++) {
        const Row *row = f->rows.items[i];
        for (size_t k = 0; k < lesser(count, row->count); k++) {
            const Cell *cell = &row->cells[k];
            bool alone = k + 1 == bands.count || k + 1 == row->count || cell[1].from >= bands.items[k].to;
            bool inside =
                cell->from >= bands.items[k].from && (cell->to <= bands.items[k].to || k + 1 == bands.count);
            count = alone && inside ? count : k;
        }
    }
    return count;
}

static void add_words_and_rest(Fitter *f, size_t count, const Slice *labels) {
    slots_add_cells(f, count - 1, labels);
    Slice label = labels ? labels[count - 1] : (Slice){0};
    if (f->most <= count) {
        slots_add_cell(f, count - 1, label);
    } else {
        slots_add_text(f, (Slot){.cell = count - 1, .label = label}, 0);
    }
}

// The leading cells that all rows have, up to the last that always has a digit, or a word in capitals after
// it.
static size_t steady_cells(const Fitter *f) {
    size_t steady = f->part->keywords.count > 0;
    for (size_t cell = 0; cell < f->fewest; cell++) {
        size_t digited = 0;
        size_t shouted = 0;
        for (size_t i = 0; i < f->rows.count; i++) {
            const Cell *word = &f->rows.items[i]->cells[cell];
            digited += kind_has_digit(word->kind);
            shouted += word->text.length > 2 && word->text.data[2] != to_lower(word->text.data[2]);
        }
        digited = shouted == f->rows.count && cell == steady && cell > 0 ? shouted : digited;
        if (digited > 0 && digited < f->rows.count && cell > 0) {
            break;
        }
        steady = digited == f->rows.count ? cell + 1 : steady;
    }
    return greater(steady, f->part->pinned);
}

static void fit_unaligned(Fitter *f) {
    size_t lead = f->part->keywords.count > 0 || !is_numeric_from(f, 0);
    size_t steady = steady_cells(f);
    bool listed =
        is_numeric_from(f, lead) || (f->part->keywords.count > 0 && steady == f->fewest && steady > 2);
    if (listed && f->most > f->fewest + 1 + (f->fewest > 4)) {
        size_t fixed = greater(lead, f->part->pinned);
        slots_add_cells(f, fixed, NULL);
        slots_add_ragged(f, (Slot){.cell = fixed});
    } else {
        add_words_and_rest(f, listed ? f->most : lesser(steady + 1, f->most), NULL);
    }
}

// Bands that hold several numbers show that the rows are not aligned after all. Under a header, the last may
// be a list.
static bool hides_numbers(const Fitter *f, BandList bands) {
    const Row *row = f->rows.items[f->rows.count / 2];
    size_t numbers = row->numbers;
    size_t numeric = 0;
    for (size_t k = 0; k < bands.count; k++) {
        numeric += bands.items[k].numeric;
    }
    const Band *last = &bands.items[bands.count - 1];
    bool listed = f->fewest < f->most && last->label.length > 0 && !last->numeric && !last->crowded;
    for (size_t i = 0; listed && i < row->count; i++) {
        numbers -= row->cells[i].from >= last->from && kind_is_number(row->cells[i].kind);
    }
    return numbers > (f->part->header ? 3U : 1U) && numbers * 2 > row->count && numeric * 4 < numbers * 3;
}

static bool all_full(BandList bands) {
    for (size_t k = 0; k < bands.count; k++) {
        if (!bands.items[k].full) {
            return false;
        }
    }
    return true;
}

static bool any_touching(RowList rows) {
    for (size_t i = 0; i < rows.count; i++) {
        if (rows.items[i]->touching) {
            return true;
        }
    }
    return false;
}

static bool any_spaced(RowList rows) {
    for (size_t i = 0; i < rows.count; i++) {
        if (rows.items[i]->spaced) {
            return true;
        }
    }
    return false;
}

// Where the shortest rows all have a number, a longer row has a word, so its further words are not at its
// end.
static bool shifts_numbers(const Fitter *f) {
    for (size_t cell = 1; cell + 1 < f->fewest; cell++) {
        bool numeric = true;
        bool shifted = false;
        for (size_t i = 0; i < f->rows.count; i++) {
            const Row *row = f->rows.items[i];
            bool word = row->cells[cell].kind >= CELL_WORD;
            numeric &= row->count > f->fewest || kind_is_number(row->cells[cell].kind);
            shifted |= row->count > f->fewest && word && kind_is_number(row->cells[cell + 1].kind);
        }
        if (numeric && shifted) {
            return true;
        }
    }
    return false;
}

// Words are preferred to columns where they are enough, for they do not mind a value that overflows.
static void fit_table(Fitter *f) {
    const Row *header = f->part->header;
    bool touching = any_touching(f->rows);
    bool alignable = !f->dialect.quote && (touching || any_spaced(f->rows));
    BandList bands = alignable ? fit_bands(f->work, f->part) : (BandList){0};
    bool aligned = bands.count > 1 && !hides_numbers(f, bands) && (header || steady_cells(f) <= bands.count);
    Slice *labels = labels_by_count(f, f->fewest);
    bool even = f->fewest == f->most;
    bool overflows = labels && bands.count < f->fewest && !shifts_numbers(f);
    bool spans_words = header && bands.count < f->most && (header->count < f->most || f->part->rule);
    bool parts_words = bands.count > f->most && all_full(bands);
    bool in_words = !touching || bands.count < 2;

    bool ruled_so = f->part->rule && f->part->rule->count == bands.count;
    if (in_words && header && !ruled_so && row_phrases(header) != bands.count && slots_add_phrases(f)) {
        return;
    }
    if (in_words && aligned && wordwise_bands(f, bands) == bands.count && (header || !even) && !overflows) {
        add_words_and_rest(f, bands.count,
                           even && labels && bands.count == f->most ? labels : labels_of(f, bands));
    } else if (in_words && labels && !(ruled_so && aligned && bands.count < f->fewest) &&
               (even ? !aligned || bands.count <= f->most : overflows)) {
        add_words_and_rest(f, f->fewest, labels);
    } else if (!in_words || (aligned && (!even || spans_words || parts_words))) {
        add_bands(f, bands);
    } else if (even) {
        slots_add_cells(f, f->most, NULL);
    } else {
        fit_unaligned(f);
    }
}

// What all rows start with, up to the first colon or equals sign; or else a sign.
static Slice common_caption(const Fitter *f) {
    Slice text = slice_trim(f->rows.items[0]->text);
    size_t length = 0;
    while (length < lesser(text.length, MOST_KEY_BYTES) && !is_among(text.data[length], ":=")) {
        length++;
    }
    bool keyed = length > 1 && length < lesser(text.length, MOST_KEY_BYTES) && is_letter(text.data[0]) &&
                 !is_digit(text.data[length - 1]) &&
                 !(length + 1 < text.length && text.data[length + 1] == '/');
    Slice caption = slice_part(text, 0, keyed ? length + 1 : 0);
    for (size_t i = 0; i < f->rows.count; i++) {
        Slice other = slice_trim(f->rows.items[i]->text);
        caption.length = slice_starts_with(other, caption) && can_be_quoted(caption) ? caption.length : 0;
    }
    bool signed_alike =
        f->rows.count > 1 && caption.length == 0 && row_sign(f->rows.items[0]) && !f->dialect.quote;
    for (size_t i = 0; i < f->rows.count; i++) {
        signed_alike = signed_alike && row_sign(f->rows.items[i]) == text.data[0];
    }
    return signed_alike ? slice_part(text, 0, 1) : caption;
}

static void fit_line(Fitter *f) {
    const Row *row = f->rows.items[0];
    bool even = f->fewest == f->most;
    bool valued =
        row->numbers * 2 >= row->count || (f->rows.count > 1 && row->numbers > 0 && row->count < 30);
    for (size_t i = 0; i < f->rows.count; i++) {
        f->values[i] = f->rows.items[i]->text;
    }
    bool touching = any_touching(f->rows) && !f->part->pinned;
    bool constant = f->rows.count > 1 && values_all_equal(f) && (row->count <= 3 || row->numbers > 0);
    Slice caption = f->part->pinned || constant || f->part->keywords.count ? (Slice){0} : common_caption(f);
    if (caption.length > 0) {
        slots_add_text(f, (Slot){.literal = caption}, caption.length);
    } else if (even && !touching && (valued || constant || (f->most == 1 && f->rows.count > 1))) {
        slots_add_cells(f, f->most, NULL);
    } else if (f->part->pinned) {
        add_words_and_rest(f, lesser(f->part->pinned + 1, f->most), NULL);
    } else if (touching || (valued && f->rows.count > 1)) {
        fit_table(f);
    } else {
        add_words_and_rest(f, f->part->keywords.count ? lesser(2, f->most) : 1, NULL);
    }
}

// A comma is the decimal mark of a table if it cannot be that of thousands, or if semicolons part the cells.
static char decimal_mark(const Fitter *f) {
    size_t commas = 0;
    size_t points = 0;
    bool sure = f->dialect.delimiter == ';';
    for (size_t i = 0; i < f->rows.count && f->part->kind == PART_TABLE; i++) {
        for (const Cell *cell = f->rows.items[i]->cells;
             cell < f->rows.items[i]->cells + f->rows.items[i]->count; cell++) {
            size_t digits = 0;
            while (cell->kind == CELL_COMMA_FLOAT &&
                   is_digit(cell->text.data[cell->text.length - 1 - digits])) {
                digits++;
            }
            bool last =
                cell->kind == CELL_COMMA_FLOAT && cell->text.data[cell->text.length - 1 - digits] == ',';
            commas += last;
            sure |= last && digits != 3;
            points += cell->kind == CELL_FLOAT;
        }
    }
    return sure && commas > points && commas * 4 > f->rows.count ? ',' : '.';
}

void fit_form(Work *work, Dialect dialect, Part *part) {
    Fitter f = {.work = work, .dialect = dialect, .part = part, .rows = part->rows, .fewest = SIZE_MAX};
    f.values = MAKE(work, Slice, f.rows.count);
    for (size_t i = 0; i < f.rows.count; i++) {
        f.fewest = lesser(f.fewest, f.rows.items[i]->count);
        f.most = greater(f.most, f.rows.items[i]->count);
    }
    f.mark = f.form.mark = decimal_mark(&f);
    if (part->kind == PART_VALUES) {
        slots_add_ragged(&f, (Slot){0});
    } else if (dialect.delimiter) {
        fit_delimited(&f);
    } else if (part->kind == PART_LINE) {
        fit_line(&f);
    } else if (part->header || !fit_counted(&f)) {
        fit_table(&f);
    }
    slots_gather_repeats(&f);
    part->form = f.form;
}
