#include "common/text/buffer.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static size_t grown_capacity(size_t capacity, size_t wanted) {
    size_t doubled = capacity < 8 ? 16 : capacity * 2;
    return doubled > wanted ? doubled : wanted;
}

bool buffer_reserve(Buffer *buffer, size_t extra) {
    if (buffer->failed || extra >= SIZE_MAX / 2 - buffer->length) {
        buffer->failed = true;
        return false;
    }
    size_t wanted = buffer->length + extra + 1;
    if (buffer->data && wanted <= buffer->capacity) {
        return true;
    }
    size_t capacity = grown_capacity(buffer->capacity, wanted);
    char *data = realloc(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_add(Buffer *buffer, const void *bytes, size_t length) {
    if (length > 0 && buffer_reserve(buffer, length)) {
        memcpy(buffer->data + buffer->length, bytes, length);
        buffer->length += length;
    }
}

void buffer_add_byte(Buffer *buffer, char byte) {
    buffer_add(buffer, &byte, 1);
}

void buffer_add_slice(Buffer *buffer, Slice text) {
    buffer_add(buffer, text.data, text.length);
}

void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, string, strlen(string));
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0) {
        buffer->failed = true;
    } else if (buffer_reserve(buffer, (size_t)length)) {
        buffer->length +=
            (size_t)vsnprintf(buffer->data + buffer->length, (size_t)length + 1, format, arguments);
    }
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_string(Buffer *buffer) {
    if (!buffer->data) {
        return "";
    }
    buffer->data[buffer->length] = '\0';
    return buffer->data;
}

Slice buffer_slice(const Buffer *buffer) {
    return (Slice){buffer->data ? buffer->data : "", buffer->length};
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}

void *array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size) {
    if (items && wanted <= *capacity) {
        return items;
    }
    size_t count = grown_capacity(*capacity, wanted);
    if (count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    char *grown = realloc(items, count * item_size);
    if (grown) {
        memset(grown + *capacity * item_size, 0, (count - *capacity) * item_size);
        *capacity = count;
    }
    return grown;
}
