// Passes the characters that a pattern's loop takes, a vector at a time.
#ifndef COMMON_PATTERN_LOOP_H
#define COMMON_PATTERN_LOOP_H

#include "common/number/padded.h"
#include "common/pattern/pattern.h"

typedef uint8_t LoopBytes __attribute__((vector_size(PATTERN_LOOP_BYTES)));

static inline LoopBytes load_loop_bytes(const void *from) {
    LoopBytes bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

// How many of the next PATTERN_LOOP_BYTES bytes are in its ranges, up to the first that is not.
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
