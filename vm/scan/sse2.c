// A block as four vectors of 16 bytes.
#include "vm/scan/kernels.h"

#ifdef SCAN_X86
#include <emmintrin.h>

#define TARGET __attribute__((target("sse2")))

TARGET static inline __m128i equals(__m128i bytes, char byte) {
    return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte));
}

// Only the top bit of each answer holds.
TARGET static inline __m128i at_most(__m128i bytes, char limit) {
    return _mm_subs_epu8(_mm_set1_epi8((char)(limit + INT8_MIN)), bytes);
}

TARGET static inline __m128i is_special(__m128i bytes, const ScanBytes *chosen) {
    __m128i found = _mm_cmplt_epi8(bytes, _mm_set1_epi8(' ')); // signed, so the high bytes too
    for (size_t i = 0; i < SCAN_MOST_SPECIAL; i++) {
        found = _mm_or_si128(found, equals(bytes, chosen->special[i]));
    }
    return found;
}

TARGET static inline void store(uint8_t *bitmap, size_t vector, __m128i answers) {
    uint16_t bits = (uint16_t)_mm_movemask_epi8(answers);
    memcpy(bitmap + vector * sizeof bits, &bits, sizeof bits);
}

TARGET static bool classify(const char *text, size_t blocks, ScanBytes chosen,
                            uint8_t *const bitmaps[SCAN_CLASSES]) {
    const ScanBitmaps out = scan_bitmaps(bitmaps);
    __m128i seen = _mm_setzero_si128();
    for (size_t i = 0; i < blocks * (SCAN_BLOCK / sizeof(__m128i)); i++) {
        __m128i bytes = _mm_loadu_si128((const void *)(text + i * sizeof bytes));
        __m128i control = _mm_andnot_si128(equals(bytes, '\t'), at_most(bytes, ' ' - 1));
        store(out.of[SCAN_CONTROL], i, control);
        store(out.of[SCAN_SPACE], i, at_most(bytes, ' '));
        store(out.of[SCAN_HIGH], i, bytes);
        if (out.of[SCAN_DIGIT]) {
            store(out.of[SCAN_DIGIT], i, at_most(_mm_xor_si128(bytes, _mm_set1_epi8('0')), 9));
        }
        if (out.of[SCAN_SPECIAL]) {
            store(out.of[SCAN_SPECIAL], i, is_special(bytes, &chosen));
        }
        seen = _mm_or_si128(seen, bytes);
    }
    return _mm_movemask_epi8(seen) != 0;
}

TARGET static void find(const char *text, size_t blocks, char byte, uint8_t *bitmap) {
#pragma GCC unroll 4
    for (size_t i = 0; i < blocks * (SCAN_BLOCK / sizeof(__m128i)); i++) {
        store(bitmap, i, equals(_mm_loadu_si128((const void *)(text + i * sizeof(__m128i))), byte));
    }
}

const ScanKernel scan_sse2 = {"sse2", classify, find, false};
#endif
