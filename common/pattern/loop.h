// Passes the characters that a pattern's loop takes, a vector at a time.
#ifndef COMMON_PATTERN_LOOP_H
#define COMMON_PATTERN_LOOP_H

#include "common/number/padded.h"
#include "common/pattern/pattern.h"

// How many of the next PATTERN_LOOP_STRIDE bytes it takes, up to the first that it may not.
static inline size_t pattern_loop_span(const PatternLoop *loop, const char *text);

#ifdef __AVX2__
#include <immintrin.h>

enum { PATTERN_LOOP_STRIDE = 32 };

static inline size_t pattern_loop_span(const PatternLoop *loop, const char *text) {
    __m256i bytes = _mm256_loadu_si256((const void *)text);
    __m256i rows =
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)loop->rows)), bytes);
    __m256i high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
    __m256i row = _mm256_shuffle_epi8(_mm256_set1_epi64x((long long)UINT64_C(0x8040201008040201)), high);
    __m256i outside = _mm256_cmpeq_epi8(_mm256_and_si256(rows, row), _mm256_setzero_si256());
    uint64_t stops = (uint32_t)_mm256_movemask_epi8(outside);
    return (size_t)__builtin_ctzll(stops | UINT64_C(1) << PATTERN_LOOP_STRIDE);
}
#else
enum { PATTERN_LOOP_STRIDE = PATTERN_LOOP_BYTES };

typedef uint8_t LoopBytes __attribute__((vector_size(PATTERN_LOOP_BYTES)));

static inline LoopBytes load_loop_bytes(const void *from) {
    LoopBytes bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

static inline size_t pattern_loop_span(const PatternLoop *loop, const char *text) {
    LoopBytes bytes = load_loop_bytes(text);
    LoopBytes inside = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < PATTERN_LOOP_RANGES; i++) {
        inside |= (LoopBytes)((LoopBytes)(bytes - load_loop_bytes(loop->first[i])) <=
                              load_loop_bytes(loop->spread[i]));
    }
#ifdef __SSE2__
    typedef char Signed __attribute__((vector_size(PATTERN_LOOP_BYTES)));
    return (size_t)__builtin_ctz(~(unsigned)__builtin_ia32_pmovmskb128((Signed)inside));
#else
    for (size_t at = 0; at < PATTERN_LOOP_BYTES; at += 8) {
        uint64_t outside = ~load_eight((const char *)&inside + at);
        if (outside != 0) {
            return at + (size_t)__builtin_ctzll(outside) / 8;
        }
    }
    return PATTERN_LOOP_BYTES;
#endif
}
#endif

#endif
