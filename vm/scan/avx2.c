// A block as two vectors of 32 bytes.
#include "vm/scan/kernels.h"

#ifdef SCAN_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))

TARGET static inline __m256i equals(__m256i bytes, char byte) {
    return _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(byte));
}

// Only the top bit of each answer holds.
TARGET static inline __m256i at_most(__m256i bytes, char limit) {
    return _mm256_subs_epu8(_mm256_set1_epi8((char)(limit + INT8_MIN)), bytes);
}

TARGET static inline __m256i look_up(const uint8_t table[16], __m256i indexes) {
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)), indexes);
}

TARGET static inline __m256i is_special(__m256i bytes, const ScanNibbles *plain) {
    __m256i high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
    return equals(_mm256_and_si256(look_up(plain->by_high, high), look_up(plain->by_low, bytes)), 0);
}

TARGET static inline void store(uint8_t *bitmap, size_t vector, __m256i answers) {
    uint32_t bits = (uint32_t)_mm256_movemask_epi8(answers);
    memcpy(bitmap + vector * sizeof bits, &bits, sizeof bits);
}

TARGET static bool classify(const char *text, size_t blocks, ScanBytes chosen,
                            uint8_t *const bitmaps[SCAN_CLASSES]) {
    const ScanBitmaps out = scan_bitmaps(bitmaps);
    const ScanNibbles plain = scan_nibbles(chosen);
    __m256i seen = _mm256_setzero_si256();
#pragma GCC unroll 2
    for (size_t i = 0; i < blocks * (SCAN_BLOCK / sizeof(__m256i)); i++) {
        __m256i bytes = _mm256_loadu_si256((const void *)(text + i * sizeof bytes));
        __m256i control = _mm256_andnot_si256(equals(bytes, '\t'), at_most(bytes, ' ' - 1));
        store(out.of[SCAN_CONTROL], i, control);
        store(out.of[SCAN_SPACE], i, at_most(bytes, ' '));
        store(out.of[SCAN_HIGH], i, bytes);
        if (out.of[SCAN_DIGIT]) {
            store(out.of[SCAN_DIGIT], i, at_most(_mm256_xor_si256(bytes, _mm256_set1_epi8('0')), 9));
        }
        if (out.of[SCAN_SPECIAL]) {
            store(out.of[SCAN_SPECIAL], i, is_special(bytes, &plain));
        }
        seen = _mm256_or_si256(seen, bytes);
    }
    return _mm256_movemask_epi8(seen) != 0;
}

TARGET static void find(const char *text, size_t blocks, char byte, uint8_t *bitmap) {
#pragma GCC unroll 2
    for (size_t i = 0; i < blocks * (SCAN_BLOCK / sizeof(__m256i)); i++) {
        store(bitmap, i, equals(_mm256_loadu_si256((const void *)(text + i * sizeof(__m256i))), byte));
    }
}

const ScanKernel scan_avx2 = {"avx2", classify, find, true};
#endif
