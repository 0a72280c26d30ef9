// Where punctuation, a date or a time may not start or end.
#ifndef COMMON_TEXT_EDGES_H
#define COMMON_TEXT_EDGES_H

#include "common/text/slice.h"

static inline bool edge_joins_words(char c) {
    return is_letter(c) || c == '_';
}

static inline bool edge_cuts_word(Slice line, size_t at) {
    return at > 0 && at < line.length && edge_joins_words(line.data[at - 1]) &&
           edge_joins_words(line.data[at]);
}

// For the end of a text: a digit before a digit, or before a point and a digit.
static inline bool edge_cuts_number(Slice line, size_t at) {
    size_t next = at + (at < line.length && line.data[at] == '.');
    return at > 0 && next < line.length && is_digit(line.data[at - 1]) && is_digit(line.data[next]);
}

#endif
