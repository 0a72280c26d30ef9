#include "vm/output/tables/cells.h"

#include "common/diagnostic/diagnostic.h"
#include "common/moment/calendar.h"
#include "common/number/spelling.h"

typedef struct ArrowSchema Schema;
typedef struct ArrowArray Array;

enum { LONGEST_CELL = 200 };

static const int64_t micros_per_second = 1000000;
static const int64_t micros_per_day = INT64_C(86400000000);

static bool is(const Schema *schema, const char *format) {
    return strncmp(schema->format, format, strlen(format)) == 0;
}

static void add_names(Buffer *out, const Schema *record, Buffer *path) {
    for (int64_t i = 0; i < record->n_children; i++) {
        const Schema *column = record->children[i];
        size_t length = path->length;
        diagnostic_add_visible(path, slice_of(column->name), SIZE_MAX);
        if (is(column, "+s")) {
            buffer_add_byte(path, '.');
            add_names(out, column, path);
        } else {
            buffer_add_slice(out, buffer_slice(path));
            buffer_add_byte(out, '\0');
        }
        path->length = length;
    }
}

void cells_add_names(Buffer *out, const Schema *table) {
    Buffer path = {0};
    add_names(out, table, &path);
    out->failed |= path.failed;
    buffer_free(&path);
}

static void add_type(Buffer *out, const Schema *column) {
    static const char *const types[][2] = {{"l", "Integer"}, {"g", "Float"},  {"b", "NumBool"},
                                           {"tdD", "Date"},  {"ttu", "Time"}, {"tsu", "DateTime"},
                                           {"u", "String"},  {"", "record"}};
    if (is(column, "+l")) {
        buffer_add_byte(out, '[');
        add_type(out, column->children[0]);
        buffer_add_byte(out, ']');
        return;
    }
    size_t i = 0;
    while (!is(column, types[i][0])) {
        i++;
    }
    buffer_add_string(out, types[i][1]);
}

void cells_add_types(Buffer *out, const Schema *table) {
    for (int64_t i = 0; i < table->n_children; i++) {
        if (is(table->children[i], "+s")) {
            cells_add_types(out, table->children[i]);
        } else {
            add_type(out, table->children[i]);
            buffer_add_byte(out, '\0');
        }
    }
}

static bool bit_at(const void *bits, int64_t index) {
    return ((const uint8_t *)bits)[index / 8] >> (index % 8) & 1;
}

// Our arrays have no offset.
static bool is_present(const Array *array, int64_t index) {
    return array->n_buffers > 0 && (!array->buffers[0] || bit_at(array->buffers[0], index));
}

static void add_date(Buffer *out, int32_t days_since_1970) {
    Moment moment = {.year = 1970 + days_since_1970 / 365 + 1};
    while (first_day_of_year(moment.year) > days_since_1970) {
        moment.year--;
    }
    set_day_of_year(&moment, days_since_1970 - first_day_of_year(moment.year) + 1);
    buffer_printf(out, "%04d-%02d-%02d", moment.year, moment.month, moment.day);
}

static void add_time(Buffer *out, int64_t micros) {
    int seconds = (int)(micros / micros_per_second);
    int fraction = (int)(micros % micros_per_second);
    buffer_printf(out, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (fraction % 1000 != 0) {
        buffer_printf(out, ".%06d", fraction);
    } else if (fraction != 0) {
        buffer_printf(out, ".%03d", fraction / 1000);
    }
}

static void add_moment(Buffer *out, int64_t micros, bool has_zone) {
    int64_t of_day = (micros % micros_per_day + micros_per_day) % micros_per_day;
    add_date(out, (int32_t)((micros - of_day) / micros_per_day));
    buffer_add_byte(out, 'T');
    add_time(out, of_day);
    buffer_add_string(out, has_zone ? "Z" : "");
}

static void add_plain_value(Buffer *out, const Schema *schema, const Array *array, int64_t index) {
    const int64_t *wide = array->buffers[1];
    const int32_t *narrow = array->buffers[1];
    if (is(schema, "l")) {
        number_add_integer(out, wide[index]);
    } else if (is(schema, "g")) {
        number_add_double(out, ((const double *)array->buffers[1])[index]);
    } else if (is(schema, "b")) {
        buffer_add_string(out, bit_at(array->buffers[1], index) ? "true" : "false");
    } else if (is(schema, "tdD")) {
        add_date(out, narrow[index]);
    } else if (is(schema, "ttu")) {
        add_time(out, wide[index]);
    } else if (is(schema, "tsu")) {
        add_moment(out, wide[index], is(schema, "tsu:UTC"));
    } else if (narrow[index + 1] > narrow[index]) {
        Slice text = {(const char *)array->buffers[2] + narrow[index],
                      (size_t)(narrow[index + 1] - narrow[index])};
        diagnostic_add_visible(out, text, LONGEST_CELL);
    }
}

// Lists and records are cut where `out` has grown to `limit`.
static void add_value(Buffer *out, const Schema *schema, const Array *array, int64_t index, size_t limit) {
    bool is_list = is(schema, "+l");
    if (!is_present(array, index)) {
        return;
    }
    if (!is_list && !is(schema, "+s")) {
        add_plain_value(out, schema, array, index);
        return;
    }
    const int32_t *offsets = is_list ? array->buffers[1] : NULL;
    int64_t count = is_list ? offsets[index + 1] - offsets[index] : schema->n_children;
    buffer_add_byte(out, is_list ? '[' : '(');
    for (int64_t i = 0; i < count; i++) {
        buffer_add_string(out, i > 0 ? ", " : "");
        if (out->length >= limit) {
            buffer_add_string(out, "...");
            break;
        }
        int64_t child = is_list ? 0 : i;
        add_value(out, schema->children[child], array->children[child], is_list ? offsets[index] + i : index,
                  limit);
    }
    buffer_add_byte(out, is_list ? ']' : ')');
}

static void add_members(Buffer *out, const Schema *record, const Array *array, int64_t row, bool present) {
    present = present && is_present(array, row);
    for (int64_t i = 0; i < record->n_children; i++) {
        if (is(record->children[i], "+s")) {
            add_members(out, record->children[i], array->children[i], row, present);
            continue;
        }
        if (present) {
            add_value(out, record->children[i], array->children[i], row, out->length + LONGEST_CELL);
        }
        buffer_add_byte(out, '\0');
    }
}

void cells_add_row(Buffer *out, const Schema *table, const Array *batch, int64_t row) {
    add_members(out, table, batch, row, true);
}
