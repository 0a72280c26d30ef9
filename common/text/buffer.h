// Bytes and arrays that grow. A Buffer remembers a failed allocation, so callers check once, at the end.
#ifndef COMMON_TEXT_BUFFER_H
#define COMMON_TEXT_BUFFER_H

#include "common/text/slice.h"

#include <stdarg.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// A zeroed Buffer is empty.
typedef struct {
    char *data;
    size_t length;
    size_t capacity;
    bool failed;
} Buffer;

// Makes room for `extra` more bytes and a NUL.
bool buffer_reserve(Buffer *buffer, size_t extra);
void buffer_add(Buffer *buffer, const void *bytes, size_t length);
void buffer_add_byte(Buffer *buffer, char byte);
void buffer_add_slice(Buffer *buffer, Slice text);
void buffer_add_string(Buffer *buffer, const char *string);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
// The contents with a NUL after them, or "" if there are none.
const char *buffer_string(Buffer *buffer);
Slice buffer_slice(const Buffer *buffer);
void buffer_free(Buffer *buffer);

// Returns `items` with room for `wanted` elements, new ones zeroed; or NULL, and `items` stays valid.
void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);

#endif
