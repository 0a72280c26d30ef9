// Runs a pattern's table.
//
// To find the longest match, a run may go far beyond its end, and the next run over the same text again. So
// once a text has cost too much, runs leave notes at checkpoints: "from this state here, the last match ends
// there". A later run that meets a note stops. This is Reps' maximal munch, with fewer notes.
#include "common/pattern/loop.h"
#include "common/pattern/table.h"
#include "common/text/utf8.h"

#include <stdlib.h>

enum {
    FIRST_STRIDE = 32,  // bytes between checkpoints
    FREE_PASSES = 4,    // over a text, before notes are taken
    FIRST_NOTES = 256,  // a power of two
    MANY_NOTES = 16384, // room for so many is allowed for any text,
    BYTES_PER_NOTE = 32 // and beyond that for one in so many bytes
};

typedef struct PatternNote {
    const uint8_t *row; // stands for the pattern and its state; NULL in a free slot
    size_t at, end;     // an `end` that is not after `at` means no further match
} Note;

typedef struct {
    uint32_t state;
    size_t at, end; // `end` is that of the last match
} Run;

static uint32_t class_beyond_ascii(const Pattern *pattern, uint32_t character) {
    size_t low = 0;
    size_t high = pattern->range_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (table_range_first(pattern, middle) <= character) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return table_range_class(pattern, low);
}

// Passes the ASCII characters that lead back to the state. None of these steps waits for the one before.
static inline size_t stay(const Pattern *pattern, uint32_t state, const char *text, size_t at, size_t limit) {
    for (size_t span = PATTERN_LOOP_STRIDE;
         state == pattern->loop.state && span == PATTERN_LOOP_STRIDE && limit - at >= span; at += span) {
        span = pattern_loop_span(&pattern->loop, text + at);
    }
    const uint8_t *row = table_row(pattern, state);
    while (at < limit && (uint8_t)text[at] < TABLE_ASCII &&
           table_number(row, pattern->ascii_classes[(uint8_t)text[at]]) == state) {
        at++;
    }
    return at;
}

// Goes on until nothing can match, or up to the first character that starts at `limit` or later.
static inline Run advance(const Pattern *pattern, Slice text, Run run, size_t limit) {
    while (run.at < limit && run.state != 0) {
        const uint8_t *row = table_row(pattern, run.state);
        uint8_t byte = (uint8_t)text.data[run.at];
        if (byte < TABLE_ASCII) {
            uint32_t next = table_number(row, pattern->ascii_classes[byte]);
            run.at = next == run.state ? stay(pattern, next, text.data, run.at + 1, limit) : run.at + 1;
            run.state = next;
        } else {
            uint32_t character = 0;
            size_t length = utf8_decode(slice_from(text, run.at), &character);
            run.state = length > 0 ? table_number(row, class_beyond_ascii(pattern, character)) : 0;
            run.at += length;
        }
        if (run.state >= pattern->first_accepting) {
            run.end = run.at;
        }
    }
    return run;
}

// The note for this row and place, or the free slot for it.
static Note *slot_for(const PatternMemo *memo, const uint8_t *row, size_t at) {
    const uint64_t mixer = UINT64_C(0x9E3779B97F4A7C15);
    size_t i = (size_t)((((uintptr_t)row * mixer >> 20) + at) * mixer >> 32);
    for (;; i++) {
        Note *note = &memo->notes[i & (memo->capacity - 1)];
        if (!note->row || (note->row == row && note->at == at)) {
            return note;
        }
    }
}

static void drop_notes(PatternMemo *memo) {
    free(memo->notes);
    memo->notes = NULL;
    memo->count = memo->capacity = 0;
}

static bool grow_notes(PatternMemo *memo) {
    PatternMemo old = *memo;
    size_t capacity = old.capacity > 0 ? old.capacity * 2 : FIRST_NOTES;
    Note *notes = calloc(capacity, sizeof *notes);
    if (!notes) {
        memo->failed = true;
        return false;
    }
    memo->notes = notes;
    memo->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.notes[i].row) {
            *slot_for(memo, old.notes[i].row, old.notes[i].at) = old.notes[i];
        }
    }
    free(old.notes);
    return true;
}

// When memory is used up, it starts again with half as many checkpoints.
static bool make_room(PatternMemo *memo) {
    if (memo->notes && memo->count < memo->capacity / 2) {
        return true;
    }
    if (memo->capacity < MANY_NOTES || memo->capacity * 2 <= memo->text.length / BYTES_PER_NOTE) {
        return grow_notes(memo);
    }
    drop_notes(memo);
    memo->stride *= 2;
    return false;
}

static Run to_checkpoint(const Pattern *pattern, PatternMemo *memo, Run run) {
    size_t step = memo->stride - run.at % memo->stride;
    size_t left = memo->text.length - run.at;
    Run next = advance(pattern, memo->text, run, run.at + (step < left ? step : left));
    memo->steps += next.at - run.at;
    return next;
}

// Goes over a run's way again, now that its result is known.
static void leave_notes(const Pattern *pattern, PatternMemo *memo, Run run, size_t last, size_t end) {
    while (run.at < last && make_room(memo)) {
        run = to_checkpoint(pattern, memo, run);
        const uint8_t *row = table_row(pattern, run.state);
        *slot_for(memo, row, run.at) = (Note){row, run.at, end};
        memo->count++;
    }
}

static size_t end_by_notes(const Pattern *pattern, PatternMemo *memo, Run start) {
    size_t last_unnoted = start.at;
    Run run = to_checkpoint(pattern, memo, start);
    while (run.state != 0 && run.at < memo->text.length) {
        const Note *note = memo->notes ? slot_for(memo, table_row(pattern, run.state), run.at) : NULL;
        if (note && note->row) {
            run.end = note->end > run.at ? note->end : run.end;
            break;
        }
        last_unnoted = run.at;
        run = to_checkpoint(pattern, memo, run);
    }
    leave_notes(pattern, memo, start, last_unnoted, run.end);
    return run.end;
}

static void turn_to(PatternMemo *memo, Slice text) {
    if (memo->notes) {
        drop_notes(memo);
    }
    memo->text = text;
    memo->steps = 0;
    memo->stride = FIRST_STRIDE;
}

size_t pattern_longest(const Pattern *pattern, Slice text, size_t at, PatternMemo *memo) {
    if (at >= text.length) {
        return 0;
    }
    Run run = {pattern->start, at, at};
    if (memo && (memo->text.data != text.data || memo->text.length != text.length)) {
        turn_to(memo, text);
    }
    if (memo && memo->steps / FREE_PASSES > text.length && !memo->failed) {
        return end_by_notes(pattern, memo, run) - at;
    }
    run = advance(pattern, text, run, text.length);
    if (memo) {
        memo->steps += run.at - at;
    }
    return run.end - at;
}

bool pattern_matches(const Pattern *pattern, Slice text) {
    return advance(pattern, text, (Run){pattern->start, 0, 0}, text.length).state >= pattern->first_accepting;
}

bool pattern_matches_on(const Pattern *pattern, Slice text, PatternProgress *progress) {
    Run run =
        progress->pattern == pattern ? (Run){progress->state, progress->at, 0} : (Run){pattern->start, 0, 0};
    run = advance(pattern, text, run, text.length);
    *progress = (PatternProgress){pattern, run.state, run.at};
    return run.state >= pattern->first_accepting;
}

void pattern_memo_free(PatternMemo *memo) {
    free(memo->notes);
    *memo = (PatternMemo){0};
}
