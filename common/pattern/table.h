// The bytes of a pattern, in order. Numbers are little-endian.
//
//   5 x 2        the counts of states, classes and ranges; the start state; the first accepting state
//   128          the class of each ASCII character
//   ranges x 4   a first character (3 bytes) and the class (1) of all up to the next; they rise from U+0080
//   states x classes x 2   the next state
//   the rest     the source
//
// States are numbered from 1, the accepting ones last. State 0 has no row, and means that nothing can match.
#ifndef COMMON_PATTERN_TABLE_H
#define COMMON_PATTERN_TABLE_H

#include "common/pattern/pattern.h"

enum {
    TABLE_HEAD_BYTES = 10,
    TABLE_ASCII = 128,
    TABLE_RANGE_BYTES = 4,
    TABLE_STATE_BYTES = 2,
    TABLE_LAST_CHARACTER = 0x10FFFF,
};

static inline uint32_t table_number(const uint8_t *numbers, size_t index) {
    const uint8_t *bytes = numbers + index * TABLE_STATE_BYTES;
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8;
}

static inline uint32_t table_range_first(const Pattern *pattern, size_t range) {
    const uint8_t *bytes = pattern->ranges + range * TABLE_RANGE_BYTES;
    return table_number(bytes, 0) | (uint32_t)bytes[2] << 16;
}

static inline uint32_t table_range_class(const Pattern *pattern, size_t range) {
    return pattern->ranges[range * TABLE_RANGE_BYTES + 3];
}

static inline const uint8_t *table_row(const Pattern *pattern, uint32_t state) {
    return pattern->transitions + (size_t)(state - 1) * pattern->class_count * TABLE_STATE_BYTES;
}

#endif
