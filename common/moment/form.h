// What checking a form and reading by it share.
#ifndef COMMON_MOMENT_FORM_H
#define COMMON_MOMENT_FORM_H

#include "common/text/slice.h"

// NUL outside the text.
static inline char byte_at(Slice text, size_t at) {
    return at < text.length ? text.data[at] : '\0';
}

static inline bool directive_is_number(char directive) {
    switch (directive) {
    case 'Y':
    case 'y':
    case 'm':
    case 'd':
    case 'j':
    case 'H':
    case 'I':
    case 'M':
    case 'S':
    case 'f':
    case 's':
        return true;
    default:
        return false;
    }
}

static inline bool form_has_number_at(Slice form, size_t at) {
    char first = byte_at(form, at);
    return first == '%' ? directive_is_number(byte_at(form, at + 1)) : is_digit(first);
}

#endif
