// A column that grows in Arrow's layout, with the columns inside it.
//
// The members of a struct may lag behind it: they get their nulls when they next get a value, or at the end.
// The functions that return int give 0, ENOMEM, or EOVERFLOW where 32-bit offsets are not enough.
#ifndef VM_OUTPUT_ARROW_COLUMN_H
#define VM_OUTPUT_ARROW_COLUMN_H

#include "common/text/slice.h"

#include <stdint.h>

typedef enum {
    ARROW_BOOL,
    ARROW_INT64,
    ARROW_DOUBLE,
    ARROW_STRING,
    ARROW_LIST,
    ARROW_STRUCT,
    ARROW_DATE,
    ARROW_TIME,
    ARROW_TIMESTAMP,
    ARROW_UTC_TIMESTAMP,
    ARROW_NULL
} ArrowType;

typedef struct Column Column;

struct Column {
    ArrowType type;
    size_t length, capacity;
    const size_t *outer_length; // that of its struct, or else its own

    uint8_t *validity; // ones from `length` on
    void *values;      // bits, which are zeros from `length` on; numbers; or offsets, one more than items
    char *text;
    size_t text_length, text_capacity;
    size_t last_length, last_text_length; // in the batch before, which this one will be like

    bool is_picked; // see arrow_table_pick
    char *name;
    Column *children;
    size_t child_count;
};

// The column must not move afterwards. Free it even if this fails; a zeroed one may be freed too.
bool column_init(Column *column, ArrowType type, Slice name, size_t child_count, const Column *parent);
void column_free(Column *column);

// Makes it empty, and keeps its memory.
void column_clear(Column *column);
// The same, but for the columns inside it.
void column_clear_own(Column *column);
// The bytes of `values` for so many items.
size_t column_values_size(const Column *column, size_t items);
// About how many bytes it holds.
size_t column_size(const Column *column);

int column_reserve(Column *column, size_t items);
int column_reserve_text(Column *column, size_t bytes);
// Adds nulls until it has this length.
int column_pad(Column *column, size_t length);
// Adds item `index` of a column of the same type `count` times; nulls if that has no such item.
int column_add_copies(Column *column, const Column *source, size_t index, size_t count);

// Whether column_prepare would have nothing to do.
static inline bool column_is_ready(const Column *column) {
    return column->length + 1 >= *column->outer_length && column->length < column->capacity;
}

// Readies the column for an item: with room, and level with its struct, which has got its item already.
static inline int column_prepare(Column *column) {
    if (column->length + 1 < *column->outer_length) {
        int error = column_pad(column, *column->outer_length - 1);
        if (error) {
            return error;
        }
    }
    return column->length < column->capacity ? 0 : column_reserve(column, 1);
}

// These need room for the item.

static inline void column_put_bool(Column *column, bool value) {
    ((uint8_t *)column->values)[column->length / 8] |= (uint8_t)(value << column->length % 8);
    column->length++;
}

static inline void column_put_int64(Column *column, int64_t value) {
    ((int64_t *)column->values)[column->length++] = value;
}

static inline void column_put_int32(Column *column, int32_t value) {
    ((int32_t *)column->values)[column->length++] = value;
}

static inline void column_put_double(Column *column, double value) {
    ((double *)column->values)[column->length++] = value;
}

// Ends a string or a list.
static inline void column_put_offset(Column *column, size_t end) {
    ((int32_t *)column->values)[++column->length] = (int32_t)end;
}

static inline size_t column_offset(const Column *column, size_t index) {
    return (size_t)((const int32_t *)column->values)[index];
}

int column_add_string(Column *column, Slice text);

// The same for the text of an event, which is padded.
static inline int column_add_padded_string(Column *column, Slice text) {
    enum { BLIND = 16 };
    size_t start = column->text_length;
    if (text.length > BLIND || column->text_capacity - start < BLIND) {
        return column_add_string(column, text);
    }
    column->text_length = start + text.length;
    column_put_offset(column, start + text.length);
    memcpy(column->text + start, text.data, BLIND);
    return 0;
}

// Adds a list of the elements that were added since the last.
int column_add_list(Column *column);

#endif
