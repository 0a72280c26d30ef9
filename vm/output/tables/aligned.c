// The table for a person: names, types, the first and last rows, and the count, within the screen's width.
#include "common/text/glyph.h"
#include "vm/output/tables/cells.h"
#include "vm/output/tables/table_format.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    NAMES,
    TYPES,
    FIRST_ROW,
    HEAD_ROWS = 10,
    TAIL_ROWS = 5, // in a ring after the head
    LINES = FIRST_ROW + HEAD_ROWS + TAIL_ROWS,
    GAP = 2,
    NARROWEST_TEXT = 16, // before columns are left out
    WIDEST_TEXT = 60,
};

static const char ellipsis[] = "...";

typedef struct {
    size_t width;
    bool is_number; // so it stands to the right, and is never cut
} Field;

typedef struct {
    const struct ArrowSchema *schema;
    const TableTarget *target;
    Buffer lines[LINES]; // of cells
    uint64_t rows;
    Field *fields;
    size_t field_count, shown_fields;
} Aligned;

static bellows_error *open_aligned(void **state, const struct ArrowSchema *schema,
                                   const TableTarget *target) {
    Aligned *table = *state = calloc(1, sizeof *table);
    if (!table) {
        return diagnostic_no_memory();
    }
    table->schema = schema;
    table->target = target;
    cells_add_names(&table->lines[NAMES], schema);
    cells_add_types(&table->lines[TYPES], schema);
    return NULL;
}

static Buffer *line_of(Aligned *table, uint64_t row) {
    return &table->lines[FIRST_ROW + (row < HEAD_ROWS ? row : HEAD_ROWS + (row - HEAD_ROWS) % TAIL_ROWS)];
}

static bellows_error *add(void *state, const struct ArrowArray *batch) {
    Aligned *table = state;
    for (int64_t i = 0; i < batch->length; i++, table->rows++) {
        if (table->rows < HEAD_ROWS || batch->length - i <= TAIL_ROWS) {
            Buffer *line = line_of(table, table->rows);
            line->length = 0;
            cells_add_row(line, table->schema, batch, i);
        }
    }
    return NULL;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool measure(Aligned *table) {
    for (size_t i = 0; i < LINES; i++) {
        if (table->lines[i].failed) {
            return false;
        }
    }
    for (size_t at = 0; at < table->lines[TYPES].length; at++) {
        table->field_count += table->lines[TYPES].data[at] == '\0';
    }
    table->fields = calloc(table->field_count + 1, sizeof *table->fields);
    for (size_t i = 0; table->fields && i < LINES && table->lines[i].length > 0; i++) {
        const char *cell = table->lines[i].data;
        for (Field *field = table->fields; field < table->fields + table->field_count; field++) {
            size_t width = smaller(glyph_columns(slice_of(cell)), WIDEST_TEXT);
            field->width = width > field->width ? width : field->width;
            field->is_number |= i == TYPES && type_is_number(cell);
            cell = cell_after(cell);
        }
    }
    return table->fields != NULL;
}

static size_t width_within(const Field *field, size_t widest_text) {
    return field->is_number ? field->width : smaller(field->width, widest_text);
}

static size_t count_fitting(const Aligned *table, size_t widest_text) {
    size_t count = 0;
    for (size_t used = 0; count < table->field_count; count++) {
        used += (count > 0 ? GAP : 0) + width_within(&table->fields[count], widest_text);
        if (used > table->target->width) {
            break;
        }
    }
    return count;
}

// As many columns as can be, and then their text as wide as can be.
static void fit(Aligned *table) {
    size_t shown = count_fitting(table, NARROWEST_TEXT);
    size_t widest = WIDEST_TEXT;
    while (count_fitting(table, widest) < shown) {
        widest--;
    }
    table->shown_fields = shown > 0 ? shown : smaller(table->field_count, 1);
    for (size_t i = 0; i < table->shown_fields; i++) {
        table->fields[i].width = smaller(width_within(&table->fields[i], widest), table->target->width);
    }
}

// Returns how many columns of the screen it filled.
static size_t add_within(Buffer *out, Slice text, size_t width) {
    bool is_cut = glyph_columns(text) > width;
    size_t dots = is_cut ? smaller(strlen(ellipsis), width) : 0;
    size_t used = dots;
    while (text.length > 0) {
        Slice character = slice_part(text, 0, glyph_first(text).taken);
        if (used + glyph_columns(character) > width) {
            break;
        }
        used += glyph_columns(character);
        buffer_add_slice(out, character);
        text = slice_from(text, character.length);
    }
    buffer_add(out, ellipsis, dots);
    return used;
}

static void add_line(Buffer *out, const Aligned *table, const Buffer *line) {
    const char *cell = line->data;
    size_t blanks = 0; // are owed, unless only empty cells follow
    for (const Field *field = table->fields; field < table->fields + table->shown_fields; field++) {
        Slice text = slice_of(cell);
        size_t before = field->is_number ? field->width - smaller(glyph_columns(text), field->width) : 0;
        size_t used = 0;
        blanks += before;
        if (text.length > 0) {
            buffer_printf(out, "%*s", (int)blanks, "");
            blanks = 0;
            used = add_within(out, text, field->width);
        }
        blanks += field->width - before - used + GAP;
        cell = cell_after(cell);
    }
    buffer_add_byte(out, '\n');
}

static void add_rule(Buffer *out, const Aligned *table) {
    for (size_t i = 0; i < table->shown_fields; i++) {
        buffer_printf(out, "%*s", i > 0 ? GAP : 0, "");
        for (size_t k = 0; k < table->fields[i].width; k++) {
            buffer_add_byte(out, '-');
        }
    }
    buffer_add_byte(out, '\n');
}

static void add_count(Buffer *out, const Aligned *table, bool whole) {
    Buffer text = {0};
    buffer_printf(&text, "%" PRIu64 " row%s%s, %zu column%s", table->rows, table->rows == 1 ? "" : "s",
                  whole ? "" : " (incomplete)", table->field_count, table->field_count == 1 ? "" : "s");
    const char *name = table->lines[NAMES].data;
    for (size_t i = 0; i < table->field_count; i++, name = cell_after(name)) {
        if (i >= table->shown_fields) {
            buffer_printf(&text, "%s%s", i == table->shown_fields ? "; not shown: " : ", ", name);
        }
    }
    add_within(out, buffer_slice(&text), table->target->width);
    buffer_add_byte(out, '\n');
    out->failed |= text.failed;
    buffer_free(&text);
}

static void add_table(Buffer *out, Aligned *table, bool whole) {
    add_line(out, table, &table->lines[NAMES]);
    add_line(out, table, &table->lines[TYPES]);
    add_rule(out, table);
    for (uint64_t row = 0; row < table->rows; row++) {
        if (row == HEAD_ROWS && table->rows > HEAD_ROWS + TAIL_ROWS) {
            buffer_printf(out, "%s\n", ellipsis);
            row = table->rows - TAIL_ROWS;
        }
        add_line(out, table, line_of(table, row));
    }
    add_count(out, table, whole);
}

static bellows_error *finish(void *state, bool whole) {
    Aligned *table = state;
    if (!whole && table->rows == 0) {
        return NULL;
    }
    if (!measure(table)) {
        return diagnostic_no_memory();
    }
    fit(table);
    Buffer out = {0};
    add_table(&out, table, whole);
    bellows_error *error = out.failed ? diagnostic_no_memory() : NULL;
    int failure = error ? 0 : table->target->write(table->target->context, out.data, out.length);
    buffer_free(&out);
    return failure ? diagnostic_system(NULL, "write", failure) : error;
}

static void free_aligned(void *state) {
    Aligned *table = state;
    for (size_t i = 0; i < LINES; i++) {
        buffer_free(&table->lines[i]);
    }
    free(table->fields);
    free(table);
}

const TableFormat table_table_format = {NULL, open_aligned, add, finish, free_aligned};
