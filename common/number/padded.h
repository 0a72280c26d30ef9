// Reads digits eight at a time, where 8 bytes after a number are readable.
#ifndef COMMON_NUMBER_PADDED_H
#define COMMON_NUMBER_PADDED_H

#include "common/number/number.h"

#define IN_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

// Eight bytes, with the first one lowest.
static inline uint64_t load_eight(const char *text) {
    uint64_t word;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

// The same, with each digit as its value.
static inline uint64_t load_digits(const char *text) {
    return load_eight(text) ^ IN_EACH_BYTE('0');
}

// Of a number's characters, only the digits then have nothing in their high halves.
static inline uint64_t not_digits(uint64_t word) {
    return word & IN_EACH_BYTE(0xF0);
}

// Of the first 1 to 8. Adds up neighbours, then pairs, then fours.
static inline uint64_t value_of_digits(uint64_t word, size_t count) {
    word = ((word << (64 - 8 * count)) * (10 << 8 | 1) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (100 << 16 | 1) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return word * (UINT64_C(10000) << 32 | 1) >> 32;
}

enum { NINE_DIGITS = 100000000 };

// Writes eight bytes, which start with the digits of a value below NINE_DIGITS. Returns how many those are.
static inline size_t spell_eight_digits(char *out, uint32_t value) {
    uint64_t word = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t high = (word * 10486 >> 20) & UINT64_C(0x0000007F0000007F); // each half by 100
    word = high | (word - high * 100) << 16;
    high = (word * 103 >> 10) & UINT64_C(0x000F000F000F000F); // each quarter by 10
    word = high | (word - high * 10) << 8;
    size_t zeros = (size_t)__builtin_ctzll(word | UINT64_C(1) << 56) / 8;
    word = (word | IN_EACH_BYTE('0')) >> 8 * zeros;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(out, &word, sizeof word);
    return 8 - zeros;
}

// As number_to_integer, but quicker.
static inline bool number_to_integer_padded(Slice integer, int64_t *value) {
    size_t negative = integer.data[0] == '-';
    size_t count = integer.length - negative;
    if (__builtin_expect(count > 8 || integer.data[0] == '+', 0)) {
        return number_to_integer(integer, value);
    }
    int64_t magnitude = (int64_t)value_of_digits(load_digits(integer.data + negative), count);
    *value = negative ? -magnitude : magnitude;
    return true;
}

#endif
