// Reads the scanner's bitmaps, at any bit. Eight bytes must be readable from the byte of that bit on.
#ifndef VM_SCAN_BITMAP_H
#define VM_SCAN_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Between a word in memory and its bits, with the first byte's lowest.
static inline uint64_t bitmap_order(uint64_t bits) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(bits);
#else
    return bits;
#endif
}

// At least this many bits of a bitmap_load are the bitmap's. The others are its too, or 0.
enum { BITMAP_SPAN = 56 };

// The bits from `index` on, that one lowest.
static inline uint64_t bitmap_load(const uint8_t *bitmap, size_t index) {
    uint64_t bits;
    memcpy(&bits, bitmap + index / 8, sizeof bits);
    return bitmap_order(bits) >> (index % 8);
}

static inline bool bitmap_has(const uint8_t *bitmap, size_t index) {
    return bitmap[index / 8] >> (index % 8) & 1;
}

static inline void bitmap_set(uint8_t *bitmap, size_t index) {
    bitmap[index / 8] |= (uint8_t)(1U << (index % 8));
}

static inline void bitmap_clear(uint8_t *bitmap, size_t index) {
    bitmap[index / 8] &= (uint8_t) ~(1U << (index % 8));
}

static inline size_t lowest_bit(uint64_t bits) {
    return (unsigned)__builtin_ctzll(bits);
}

static inline size_t highest_bit(uint64_t bits) {
    return (unsigned)__builtin_clzll(bits) ^ 63;
}

// The first set bit from `index` on. There must be one, as there is for every class that holds line ends.
static inline size_t bitmap_next(const uint8_t *bitmap, size_t index) {
    uint64_t bits = bitmap_load(bitmap, index);
    if (bits != 0) {
        return index + lowest_bit(bits);
    }
    size_t byte = index / 8;
    do {
        byte += sizeof bits;
        memcpy(&bits, bitmap + byte, sizeof bits);
    } while (bits == 0);
    return byte * 8 + lowest_bit(bitmap_order(bits));
}

// The first set bit from `index` on, or some index from `end` on if there is none before that.
static inline size_t bitmap_next_before(const uint8_t *bitmap, size_t index, size_t end) {
    if (index >= end) {
        return end;
    }
    uint64_t bits = bitmap_load(bitmap, index);
    if (bits != 0) {
        return index + lowest_bit(bits);
    }
    for (size_t byte = index / 8 + sizeof bits; byte < (end + 7) / 8; byte += sizeof bits) {
        memcpy(&bits, bitmap + byte, sizeof bits);
        if (bits != 0) {
            return byte * 8 + lowest_bit(bitmap_order(bits));
        }
    }
    return end;
}

#endif
