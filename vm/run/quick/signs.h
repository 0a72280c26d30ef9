// Finds one byte in text that has 64 readable bytes after it. A description may have any number of delimiters
// and quotes, and take them from the data, so these have no bitmaps.
#ifndef VM_RUN_QUICK_SIGNS_H
#define VM_RUN_QUICK_SIGNS_H

#include "common/number/padded.h"
#include "vm/hot.h"
#include "vm/scan/bitmap.h"

#ifdef __SSE2__
#include <immintrin.h>
#endif

enum { SIGNS_AT_ONCE = 16 };

// A bit for each of SIGNS_AT_ONCE bytes that is the sign.
HOT uint64_t few_signs_at(const char *text, char sign) {
#ifdef __SSE2__
    __m128i bytes = _mm_loadu_si128((const void *)text);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(sign)));
#else
    char __attribute__((vector_size(SIGNS_AT_ONCE))) bytes;
    memcpy(&bytes, text, sizeof bytes);
    bytes = (__typeof__(bytes))(bytes == sign);
    uint64_t bits = 0;
    for (size_t i = 0; i < SIGNS_AT_ONCE; i += 8) {
        uint64_t spread = load_eight((const char *)&bytes + i) & UINT64_C(0x8040201008040201);
        bits |= spread * IN_EACH_BYTE(1) >> 56 << i;
    }
    return bits;
#endif
}

// The same for at least `length` bytes, or else for 64.
HOT uint64_t signs_at(const char *text, size_t length, char sign) {
#ifdef __AVX2__
    (void)length;
    __m256i signs = _mm256_set1_epi8(sign);
    uint32_t low =
        (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)text), signs));
    uint32_t high = (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(text + 32)), signs));
    return (uint64_t)high << 32 | low;
#else
    uint64_t bits = few_signs_at(text, sign);
    if (length > SIGNS_AT_ONCE) {
        for (size_t i = SIGNS_AT_ONCE; i < 64; i += SIGNS_AT_ONCE) {
            bits |= few_signs_at(text + i, sign) << i;
        }
    }
    return bits;
#endif
}

// `end` if there is none before that.
HOT size_t find_sign(const char *text, size_t at, size_t end, char sign) {
    for (; at < end; at += SIGNS_AT_ONCE) {
        uint64_t bits = few_signs_at(text + at, sign);
        if (bits != 0) {
            at += lowest_bit(bits);
            break;
        }
    }
    return at < end ? at : end;
}

#endif
