// A block as one vector. Each comparison gives its 64 bits directly.
#include "vm/scan/kernels.h"

#ifdef SCAN_AVX512
#include <immintrin.h>

#define TARGET __attribute__((target("avx512bw")))

TARGET static inline uint64_t equals(__m512i bytes, char byte) {
    return _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte));
}

TARGET static inline uint64_t at_most(__m512i bytes, char limit) {
    return _mm512_cmple_epu8_mask(bytes, _mm512_set1_epi8(limit));
}

TARGET static inline __m512i look_up(const uint8_t table[16], __m512i indexes) {
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table)), indexes);
}

TARGET static inline uint64_t is_special(__m512i bytes, const ScanNibbles *plain) {
    __m512i high = _mm512_and_si512(_mm512_srli_epi16(bytes, 4), _mm512_set1_epi8(15));
    return _mm512_testn_epi8_mask(look_up(plain->by_high, high), look_up(plain->by_low, bytes));
}

TARGET static bool classify(const char *text, size_t blocks, ScanBytes chosen,
                            uint8_t *const bitmaps[SCAN_CLASSES]) {
    const ScanBitmaps out = scan_bitmaps(bitmaps);
    const ScanNibbles plain = scan_nibbles(chosen);
    uint64_t seen = 0;
    for (size_t i = 0; i < blocks; i++) {
        __m512i bytes = _mm512_loadu_si512(text + i * SCAN_BLOCK);
        uint64_t control = at_most(bytes, ' ' - 1) & ~equals(bytes, '\t');
        uint64_t high = _mm512_movepi8_mask(bytes);
        scan_store(out.of[SCAN_CONTROL], i, control);
        scan_store(out.of[SCAN_SPACE], i, at_most(bytes, ' '));
        scan_store(out.of[SCAN_HIGH], i, high);
        if (out.of[SCAN_DIGIT]) {
            scan_store(out.of[SCAN_DIGIT], i, at_most(_mm512_xor_si512(bytes, _mm512_set1_epi8('0')), 9));
        }
        if (out.of[SCAN_SPECIAL]) {
            scan_store(out.of[SCAN_SPECIAL], i, is_special(bytes, &plain));
        }
        seen |= high;
    }
    return seen != 0;
}

TARGET static void find(const char *text, size_t blocks, char byte, uint8_t *bitmap) {
    for (size_t i = 0; i < blocks; i++) {
        scan_store(bitmap, i, equals(_mm512_loadu_si512(text + i * SCAN_BLOCK), byte));
    }
}

const ScanKernel scan_avx512 = {"avx512", classify, find, true};
#endif
