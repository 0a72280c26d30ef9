// A pattern as bytecode stores it: the table of a DFA over characters. Its form is in table.h.
#ifndef COMMON_PATTERN_PATTERN_H
#define COMMON_PATTERN_PATTERN_H

#include "common/text/slice.h"

#include <stdint.h>

enum { PATTERN_MAX_STATES = 4096, PATTERN_MAX_CLASSES = 256 };

enum { PATTERN_LOOP_RANGES = 4, PATTERN_LOOP_BYTES = 16 };

// A state that many ASCII characters lead back to, so that a run of those is passed a vector at a time.
typedef struct {
    // Its widest ranges of them. Each number fills a vector.
    uint8_t first[PATTERN_LOOP_RANGES][PATTERN_LOOP_BYTES], spread[PATTERN_LOOP_RANGES][PATTERN_LOOP_BYTES];
    // All of them, by their low four bits: a bit for each value of the high four.
    uint8_t rows[PATTERN_LOOP_BYTES];
    uint32_t state; // or 0
} PatternLoop;

// It points into the bytes that it was loaded from.
typedef struct {
    Slice source; // the pattern as it was written, for messages; valid UTF-8
    const uint8_t *ascii_classes, *ranges, *transitions;
    uint32_t state_count, class_count, range_count;
    uint32_t start, first_accepting;
    PatternLoop loop;
} Pattern;

// Verifies any bytes, in linear time. They need no alignment, and must outlive the pattern.
bool pattern_load(Slice bytes, Pattern *out);

// Sets, for each byte, whether a match that is not empty may start with it.
void pattern_first_bytes(const Pattern *pattern, bool first[256]);

// Sets, for each byte, whether it leads from the start into a loop that is a match; and whether that match
// must end at it.
void pattern_loop_bytes(const Pattern *pattern, bool enters[256], bool ends[256]);

// What matching has learnt about one text, so that any number of matches along it, by any patterns, take
// linear time. It allocates only once the text has been gone over several times, and then about as much as
// the text's length. Texts that are read by turns need a memo each. A zeroed one is empty.
typedef struct {
    Slice text;
    uint64_t steps; // bytes of `text` looked at
    struct PatternNote *notes;
    size_t count, capacity, stride;
    bool failed; // memory ran out: results stay right, but may be slow
} PatternMemo;

// Call this whenever other bytes may have taken the text's place, as for each new line. It is cheap.
static inline void pattern_memo_forget(PatternMemo *memo) {
    memo->text = (Slice){0};
}

void pattern_memo_free(PatternMemo *memo);

// The length of the longest match at offset `at` of `text`, or 0. It cuts no character. `memo` may be NULL.
size_t pattern_longest(const Pattern *pattern, Slice text, size_t at, PatternMemo *memo);
// Whether all of `text` matches. It may be empty.
bool pattern_matches(const Pattern *pattern, Slice text);

// How far a text that only grows has been matched. A zeroed one is at the start.
typedef struct {
    const Pattern *pattern;
    uint32_t state;
    size_t at;
} PatternProgress;

// pattern_matches, which looks only at what was added since the last call with this pattern.
bool pattern_matches_on(const Pattern *pattern, Slice text, PatternProgress *progress);

#endif
