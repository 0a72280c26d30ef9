// Chooses how a line is cut into fields: by its cells, by columns, or into some words and a rest.
#include "tools/infer/fit/fit.h"

enum {
    LEAST_REPEAT = 10,       // this many nameless numbers of one type become a repeat
    MOST_LITERAL_CELLS = 12, // in a line whose words are taken for literals
    MOST_KEY_BYTES = 40,
    MOST_BRACKETED = 6, // words
};

static const double SLOT_COST = 1;

typedef struct {
    Work *work;
    Dialect dialect;
    Part *part;
    RowList rows;
    size_t fewest, most; // cells in a row
    Slice *values;       // of the slot being made, one for each row
    char mark;
    Form form;
} Fitter;

static bool all_equal(const Fitter *f) {
    for (size_t i = 1; i < f->rows.count; i++) {
        if (!slice_equal(f->values[i], f->values[0])) {
            return false;
        }
    }
    return true;
}

static void add_slot(Fitter *f, Slot slot) {
    f->form.cost += SLOT_COST;
    APPEND(f->work, f->form, slot);
}

// In a table, a word that never changes is still a value, unless it is the table's keyword.
static bool is_literal(const Fitter *f, const Slot *slot) {
    const Part *part = f->part;
    Slice text = f->values[0];
    bool wordy = text.length > 0 && !kind_is_number(cell_kind(text)) && !f->dialect.delimiter;
    if (!wordy || slot->referred || slot->type == AS_TEXT || !all_equal(f) || !can_be_quoted(text)) {
        return false;
    }
    if (part->kind == PART_LINE && f->rows.count == 1) {
        bool mere_word = f->most == 1 && !row_sign(f->rows.items[0]) &&
                         to_lower(text.data[text.length - 1]) == text.data[text.length - 1];
        return cell_kind(text) == CELL_WORD && (part->keywords.count ? slot->cell == 0 : !mere_word);
    }
    if (part->kind == PART_LINE && !slot->to) {
        return f->most <= MOST_LITERAL_CELLS && (slot->cell == 0 || cell_kind(text) == CELL_WORD);
    }
    bool keyword = part->nested && !part->source.part && !part->header && text.length > 2;
    return slot->cell == 0 && (part->keywords.count > 0 || (keyword && f->fewest > 1));
}

// A key that all values start with, as in size=4, is a literal before the field.
static Slice common_key(const Fitter *f) {
    Slice first = f->values[0];
    size_t length = 0;
    while (length < first.length && (is_letter(first.data[length]) || first.data[length] == '_')) {
        length++;
    }
    Slice key = slice_part(first, 0,
                           length > 0 && length < first.length && first.data[length] == '=' ? length + 1 : 0);
    for (size_t i = 0; i < f->rows.count; i++) {
        if (!slice_starts_with(f->values[i], key) || f->values[i].length == key.length) {
            return (Slice){0};
        }
    }
    return key;
}

// The slot reads `f->values`.
static void add_field(Fitter *f, Slot slot) {
    slot.referred = f->part->pinned > 0 && slot.cell + 1 == f->part->pinned;
    if (slot.literal.length == 0 && is_literal(f, &slot)) {
        f->form.cost += (double)f->values[0].length * 0.5;
        add_slot(f, (Slot){.literal = f->values[0], .cell = slot.cell});
        return;
    }
    if (!f->dialect.delimiter && !f->dialect.quote && !slot.to && slot.type != AS_TEXT &&
        slot.literal.length == 0) {
        slot.literal = common_key(f);
        for (size_t i = 0; i < f->rows.count; i++) {
            f->values[i] = slice_from(f->values[i], slot.literal.length);
        }
    }
    slot.valued = true;
    f->form.cost += fit_type(f->work, &slot, f->values, f->rows.count, f->mark);
    add_slot(f, slot);
}

static void add_cell(Fitter *f, size_t cell, Slice label) {
    for (size_t i = 0; i < f->rows.count; i++) {
        const Row *row = f->rows.items[i];
        f->values[i] = cell < row->count ? row->cells[cell].text : (Slice){0};
    }
    const Row *units = f->part->units;
    bool has_unit = units && cell < units->count && (f->dialect.delimiter || units->count == f->most);
    add_field(f,
              (Slot){.cell = cell, .label = label, .unit = has_unit ? units->cells[cell].text : (Slice){0}});
}

// The rest of each row from this cell on, less `skipped` bytes.
static void add_text(Fitter *f, Slot slot, size_t skipped) {
    bool words = true;
    for (size_t i = 0; i < f->rows.count; i++) {
        const Row *row = f->rows.items[i];
        Slice rest = slot.cell < row->count ? cells_text(row, slot.cell, row->count - 1) : (Slice){0};
        f->values[i] = slice_trim(slice_from(rest, lesser(skipped, rest.length)));
        CellKind kind = cell_kind(f->values[i]);
        bool one_word = kind == CELL_MIXED && f->rows.count > 2 && !memchr(f->values[i].data, ' ', f->values[i].length) && !memchr(f->values[i].data, '\t', f->values[i].length);
        words &= kind_is_number(kind) || (one_word && slot.literal.length > 1);
    }
    slot.type = words ? AS_STRING : AS_TEXT;
    add_field(f, slot);
}

// All the cells from this one on, as one repeat.
static void add_ragged(Fitter *f, Slot slot) {
    SliceList values = {0};
    for (size_t i = 0; i < f->rows.count; i++) {
        for (size_t cell = slot.cell; cell < f->rows.items[i]->count; cell++) {
            APPEND(f->work, values, f->rows.items[i]->cells[cell].text);
        }
    }
    slot.valued = slot.ragged = true;
    f->form.cost += fit_type(f->work, &slot, values.items, values.count, f->mark);
    f->form.cost += slot.counted || f->part->kind == PART_VALUES ? 0 : (double)f->rows.count * 0.5;
    add_slot(f, slot);
}

// The header's words, or its phrases, or its words after a caption, if there is one for each cell.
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
    return found == count || (header && f->dialect.delimiter) ? labels : NULL;
}

// The cell, from this one on, that closes a bracket which every row opens here; or else 0.
static size_t bracket_end(const Fitter *f, size_t first, size_t count) {
    for (size_t last = first + 1; last < lesser(lesser(count, f->fewest), first + MOST_BRACKETED); last++) {
        bool closed = !f->dialect.delimiter && !f->part->pinned && !f->part->header && f->rows.count > 1;
        for (size_t i = 0; closed && i < f->rows.count; i++) {
            const Cell *cells = f->rows.items[i]->cells;
            Slice text = cells_text(f->rows.items[i], first, last);
            closed = cells[first].text.length > 1 && text.data[0] == '[' &&
                     memchr(text.data, ']', text.length) == text.data + text.length - 1;
        }
        if (closed) {
            return last;
        }
    }
    return 0;
}

static void add_bracketed(Fitter *f, size_t first, size_t last) {
    Slice text = {0};
    for (size_t i = f->rows.count; i-- > 0;) {
        text = cells_text(f->rows.items[i], first, last);
        f->values[i] = slice_part(text, 1, text.length - 1);
    }
    add_field(f, (Slot){.literal = slice_part(text, 0, 1), .cell = first});
    Slot *slot = &f->form.items[f->form.count - 1];
    slot->type = slot->type == AS_STRING ? AS_TEXT : slot->type;
    add_slot(f, (Slot){.literal = slice_from(text, text.length - 1), .cell = last});
}

static void add_cells(Fitter *f, size_t count, const Slice *labels) {
    for (size_t cell = 0; cell < count; cell++) {
        size_t last = bracket_end(f, cell, count);
        if (last > 0) {
            add_bracketed(f, cell, last);
            cell = last;
        } else {
            add_cell(f, cell, labels ? labels[cell] : (Slice){0});
        }
    }
}

static void fit_delimited(Fitter *f) {
    size_t width = greater(f->most, f->part->header ? f->part->header->count : 0);
    size_t cells = 0;
    for (size_t i = 0; i < f->rows.count; i++) {
        cells += f->rows.items[i]->width;
    }
    size_t affordable = cells * 4 / f->rows.count + 8; // so that one long row does not widen all
    add_cells(f, lesser(width, affordable), labels_by_count(f, width));
    if (width > affordable) {
        add_ragged(f, (Slot){.cell = affordable, .label = slice_of("extra")});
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
            add_cells(f, cell, NULL);
            add_cell(f, cell, slice_of("n"));
            add_ragged(f, (Slot){.cell = cell + 1, .counted = true});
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
        slot.type = last && spaced ? AS_TEXT : AS_STRING;
        add_field(f, slot);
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
    add_cells(f, count - 1, labels);
    Slice label = labels ? labels[count - 1] : (Slice){0};
    if (f->most <= count) {
        add_cell(f, count - 1, label);
    } else {
        add_text(f, (Slot){.cell = count - 1, .label = label}, 0);
    }
}

static Slice *labels_of(const Fitter *f, BandList bands) {
    Slice *labels = MAKE(f->work, Slice, bands.count);
    for (size_t i = 0; i < bands.count; i++) {
        labels[i] = bands.items[i].label;
    }
    return labels;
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
        add_cells(f, fixed, NULL);
        add_ragged(f, (Slot){.cell = fixed});
    } else {
        add_words_and_rest(f, listed ? f->most : lesser(steady + 1, f->most), NULL);
    }
}

// Bands that hold several numbers show that the rows are not aligned after all.
static bool hides_numbers(const Fitter *f, BandList bands) {
    const Row *row = f->rows.items[f->rows.count / 2];
    size_t numeric = 0;
    for (size_t k = 0; k < bands.count; k++) {
        numeric += bands.items[k].numeric;
    }
    return row->numbers > (f->part->header ? 3U : 1U) && row->numbers * 2 > row->count &&
           numeric * 4 < row->numbers * 3;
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

static void fit_table(Fitter *f) {
    const Row *header = f->part->header;
    bool touching = any_touching(f->rows);
    bool alignable = !f->dialect.quote && (touching || any_spaced(f->rows));
    BandList bands = alignable ? fit_bands(f->work, f->part) : (BandList){0};
    size_t wordwise = wordwise_bands(f, bands);
    bool aligned = bands.count > 1 && !hides_numbers(f, bands) && (header || steady_cells(f) <= bands.count);
    Slice *labels = labels_by_count(f, f->fewest);
    bool even = f->fewest == f->most;
    bool overflows = labels && bands.count < f->fewest;
    if (touching && bands.count > 1) {
        add_bands(f, bands);
    } else if (aligned && wordwise == bands.count && (header || !even) && !overflows) {
        add_words_and_rest(f, bands.count,
                           even && labels && bands.count == f->most ? labels : labels_of(f, bands));
    } else if (labels && (even ? !aligned || bands.count <= f->most : overflows)) {
        add_words_and_rest(f, f->fewest, labels);
    } else if (aligned &&
               (!even || (header && bands.count < f->most && (header->count < f->most || f->part->rule)) ||
                (bands.count > f->most && all_full(bands)))) {
        add_bands(f, bands);
    } else if (even) {
        add_cells(f, f->most, NULL);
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
    bool constant = f->rows.count > 1 && all_equal(f) && (row->count <= 3 || row->numbers > 0);
    Slice caption = f->part->pinned || constant || f->part->keywords.count ? (Slice){0} : common_caption(f);
    if (caption.length > 0) {
        add_text(f, (Slot){.literal = caption}, caption.length);
    } else if (any_touching(f->rows) && !f->part->pinned) {
        fit_table(f);
    } else if (even && (valued || constant || (f->most == 1 && f->rows.count > 1))) {
        add_cells(f, f->most, NULL);
    } else if (f->part->pinned) {
        add_words_and_rest(f, lesser(f->part->pinned + 1, f->most), NULL);
    } else if (valued && f->rows.count > 1) {
        fit_table(f);
    } else {
        add_words_and_rest(f, f->part->keywords.count ? lesser(2, f->most) : 1, NULL);
    }
}

static bool is_plain_number(const Slot *slot) {
    return slot->valued && (slot->type == AS_INTEGER || slot->type == AS_FLOAT) && slot->label.length == 0 &&
           slot->literal.length == 0 && !slot->optional && !slot->null_count && !slot->thousands &&
           !slot->from && !slot->to && !slot->ragged && !slot->serial;
}

// Nameless numbers read better as a repeat: many in a row, or all those after a keyword.
static void gather_repeats(Fitter *f) {
    Slot *slots = f->form.items;
    size_t kept = 0;
    for (size_t i = 0, end = 0; i < f->form.count; i = greater(end, i + 1)) {
        bool floats = false;
        bool integers = false;
        for (end = i;
             end < f->form.count && is_plain_number(&slots[end]) && slots[end].cell >= f->part->pinned;
             end++) {
            floats |= slots[end].type == AS_FLOAT;
            integers |= slots[end].type == AS_INTEGER;
        }
        size_t times = end - i;
        bool after_keyword = kept > 0 && !slots[kept - 1].valued && end == f->form.count && times > 1;
        bool whole_line = f->part->kind == PART_LINE && times == f->form.count && times > 2;
        bool repeat = floats && integers ? times >= LEAST_REPEAT * 3 ||
                                               (after_keyword && times <= 4 && slots[i].type == AS_FLOAT)
                                         : times >= LEAST_REPEAT || after_keyword || whole_line;
        slots[kept] = slots[i];
        if (repeat) {
            slots[kept].times = times;
            slots[kept].type = floats ? AS_FLOAT : AS_INTEGER;
        }
        end = repeat ? end : i;
        kept++;
    }
    f->form.count = kept;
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
        add_ragged(&f, (Slot){0});
    } else if (dialect.delimiter) {
        fit_delimited(&f);
    } else if (part->kind == PART_LINE) {
        fit_line(&f);
    } else if (part->header || !fit_counted(&f)) {
        fit_table(&f);
    }
    gather_repeats(&f);
    part->form = f.form;
}
