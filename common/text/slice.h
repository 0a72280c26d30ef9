// Borrowed text, and the character classes that the language defines.
#ifndef COMMON_TEXT_SLICE_H
#define COMMON_TEXT_SLICE_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct {
    const char *data;
    size_t length;
} Slice;

static inline Slice slice_of(const char *string) {
    return (Slice){string, strlen(string)};
}

// An empty slice may be NULL, to which C does not even let 0 be added.
static inline Slice slice_part(Slice text, size_t from, size_t to) {
    return (Slice){from == 0 ? text.data : text.data + from, to - from};
}

static inline Slice slice_from(Slice text, size_t from) {
    return slice_part(text, from, text.length);
}

static inline bool slice_equal(Slice a, Slice b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

// False for an empty prefix, so that a mark which is not set matches nowhere.
static inline bool slice_starts_with(Slice text, Slice prefix) {
    return prefix.length > 0 && prefix.length <= text.length && text.data[0] == prefix.data[0] &&
           memcmp(text.data, prefix.data, prefix.length) == 0;
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f';
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline char to_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline Slice slice_trim_end(Slice text) {
    while (text.length > 0 && is_blank(text.data[text.length - 1])) {
        text.length--;
    }
    return text;
}

static inline Slice slice_trim(Slice text) {
    while (text.length > 0 && is_blank(text.data[0])) {
        text = slice_from(text, 1);
    }
    return slice_trim_end(text);
}

#endif
