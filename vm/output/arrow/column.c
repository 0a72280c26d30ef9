#include "vm/output/arrow/column.h"

#include "vm/output/arrow/memory.h"

#include <errno.h>
#include <stdlib.h>

enum { LEAST_CAPACITY = 16 };

bool column_init(Column *column, ArrowType type, Slice name, size_t child_count, const Column *parent) {
    *column = (Column){.type = type, .name = strndup(name.data, name.length)};
    column->outer_length = parent && parent->type == ARROW_STRUCT ? &parent->length : &column->length;
    if (child_count > 0) {
        column->children = calloc(child_count, sizeof *column->children);
        column->child_count = column->children ? child_count : 0;
    }
    return column->name && column->child_count == child_count;
}

void column_free(Column *column) {
    for (size_t i = 0; i < column->child_count; i++) {
        column_free(&column->children[i]);
    }
    free(column->children);
    free(column->validity);
    free(column->values);
    free(column->text);
    free(column->name);
}

static size_t bitmap_size(size_t items) {
    return (items + 7) / 8;
}

static bool has_offsets(const Column *column) {
    return column->type == ARROW_STRING || column->type == ARROW_LIST;
}

// Of a number, or 0.
static size_t item_size(const Column *column) {
    static const uint8_t sizes[ARROW_NULL + 1] = {
        [ARROW_INT64] = 8, [ARROW_DOUBLE] = 8,    [ARROW_DATE] = 4,
        [ARROW_TIME] = 8,  [ARROW_TIMESTAMP] = 8, [ARROW_UTC_TIMESTAMP] = 8};
    return sizes[column->type];
}

size_t column_values_size(const Column *column, size_t items) {
    if (item_size(column) > 0) {
        return items * item_size(column);
    }
    return has_offsets(column) ? (items + 1) * sizeof(int32_t) : bitmap_size(items);
}

// Gives the bitmaps their resting values, for items that have bytes to themselves from `first` on.
static void reset_bitmaps(Column *column, size_t first, size_t end) {
    size_t from = bitmap_size(first);
    memset(column->validity + from, UINT8_MAX, bitmap_size(end) - from);
    if (column->type == ARROW_BOOL) {
        memset((uint8_t *)column->values + from, 0, bitmap_size(end) - from);
    }
}

void column_clear_own(Column *column) {
    if (column->length > 0) {
        reset_bitmaps(column, 0, column->length);
    }
    column->length = column->text_length = 0;
}

void column_clear(Column *column) {
    column_clear_own(column);
    for (size_t i = 0; i < column->child_count; i++) {
        column_clear(&column->children[i]);
    }
}

size_t column_size(const Column *column) {
    size_t size = sizeof(int64_t) + column_values_size(column, column->length) + column->text_length;
    for (size_t i = 0; i < column->child_count; i++) {
        size += column_size(&column->children[i]);
    }
    return size;
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

int column_reserve(Column *column, size_t items) {
    if (column->capacity > 0 && items <= column->capacity - column->length) {
        return 0;
    }
    if (items > SIZE_MAX / 32 - column->length) {
        return ENOMEM;
    }
    size_t capacity = larger(larger(column->length + items, 2 * column->capacity),
                             larger(column->last_length, LEAST_CAPACITY));
    uint8_t *validity = realloc(column->validity, bitmap_size(capacity));
    if (!validity) {
        return ENOMEM;
    }
    column->validity = validity;
    void *values = realloc(column->values, column_values_size(column, capacity));
    if (!values) {
        return ENOMEM;
    }
    column->values = values;
    if (column->capacity == 0) {
        pages_prepare(values, column_values_size(column, column->last_length));
    }
    reset_bitmaps(column, column->capacity, capacity);
    if (has_offsets(column)) {
        *(int32_t *)values = 0;
    }
    column->capacity = capacity;
    return 0;
}

int column_reserve_text(Column *column, size_t bytes) {
    if (bytes > INT32_MAX - column->text_length) {
        return EOVERFLOW;
    }
    if (column->text && bytes <= column->text_capacity - column->text_length) {
        return 0;
    }
    size_t expected = column->last_text_length + column->last_text_length / 8;
    size_t capacity = larger(larger(column->text_length + bytes, 2 * column->text_capacity),
                             larger(expected, LEAST_CAPACITY));
    capacity = capacity < INT32_MAX ? capacity : INT32_MAX;
    char *text = realloc(column->text, capacity);
    if (!text) {
        return ENOMEM;
    }
    if (column->text_capacity == 0) {
        pages_prepare(text, column->last_text_length);
    }
    column->text = text;
    column->text_capacity = capacity;
    return 0;
}

static bool bit_at(const void *bits, size_t index) {
    return ((const uint8_t *)bits)[index / 8] >> index % 8 & 1;
}

static void clear_bits(uint8_t *bits, size_t first, size_t end) {
    uint8_t before = bits[first / 8] & (uint8_t)((1U << first % 8) - 1);
    for (size_t byte = first / 8; byte < end / 8; byte++) {
        bits[byte] = 0;
    }
    if (end % 8 != 0) {
        bits[end / 8] &= (uint8_t)(UINT8_MAX << end % 8);
    }
    bits[first / 8] |= before;
}

int column_pad(Column *column, size_t length) {
    size_t first = column->length;
    int error = first < length ? column_reserve(column, length - first) : 0;
    if (error || first >= length) {
        return error;
    }
    clear_bits(column->validity, first, length);
    if (has_offsets(column)) {
        int32_t *offsets = column->values;
        for (size_t i = first + 1; i <= length; i++) {
            offsets[i] = offsets[first];
        }
    } else {
        memset((char *)column->values + first * item_size(column), 0, (length - first) * item_size(column));
    }
    column->length = length;
    return 0;
}

int column_add_string(Column *column, Slice text) {
    int error = column_reserve_text(column, text.length);
    if (!error) {
        memcpy(column->text + column->text_length, text.data, text.length);
        column->text_length += text.length;
        column_put_offset(column, column->text_length);
    }
    return error;
}

int column_add_list(Column *column) {
    if (column->children->length > INT32_MAX) {
        return EOVERFLOW;
    }
    column_put_offset(column, column->children->length);
    return 0;
}

static int copy_struct(Column *column, const Column *source, size_t index, size_t count) {
    int error = 0;
    for (size_t i = 0; i < column->child_count && !error; i++) {
        Column *member = &column->children[i];
        error = column_pad(member, column->length);
        error = error ? error : column_add_copies(member, &source->children[i], index, count);
    }
    column->length += count;
    return error;
}

static int copy_list(Column *column, const Column *source, size_t index, size_t count) {
    int error = 0;
    for (; count > 0 && !error; count--) {
        for (size_t i = column_offset(source, index); i < column_offset(source, index + 1) && !error; i++) {
            error = column_add_copies(column->children, source->children, i, 1);
        }
        error = error ? error : column_add_list(column);
    }
    return error;
}

// Fills `total` bytes with copies of `item`, by doubling what is there.
static void fill(char *out, size_t total, Slice item) {
    memcpy(out, item.data, item.length);
    for (size_t done = item.length; done < total; done *= 2) {
        memcpy(out + done, out, done < total - done ? done : total - done);
    }
}

static int copy_string(Column *column, const Column *source, size_t index, size_t count) {
    size_t start = column_offset(source, index);
    Slice text = {source->text + start, column_offset(source, index + 1) - start};
    int error =
        text.length > INT32_MAX / count ? EOVERFLOW : column_reserve_text(column, count * text.length);
    if (error) {
        return error;
    }
    fill(column->text + column->text_length, count * text.length, text);
    for (; count > 0; count--) {
        column->text_length += text.length;
        column_put_offset(column, column->text_length);
    }
    return 0;
}

int column_add_copies(Column *column, const Column *source, size_t index, size_t count) {
    if (count == 0 || index >= source->length || !bit_at(source->validity, index)) {
        return column_pad(column, column->length + count);
    }
    int error = column_reserve(column, count);
    if (error) {
        return error;
    }
    switch (column->type) {
    case ARROW_STRUCT:
        return copy_struct(column, source, index, count);
    case ARROW_LIST:
        return copy_list(column, source, index, count);
    case ARROW_STRING:
        return copy_string(column, source, index, count);
    case ARROW_BOOL:
        for (; count > 0; count--) {
            column_put_bool(column, bit_at(source->values, index));
        }
        return 0;
    default:
        fill((char *)column->values + column_values_size(column, column->length),
             column_values_size(column, count),
             (Slice){(const char *)source->values + column_values_size(source, index),
                     column_values_size(source, 1)});
        column->length += count;
        return 0;
    }
}
