// The stages from a pattern's text to its table: a tree, classes of characters, an NFA and a DFA.
#ifndef COMPILER_PATTERN_STAGES_H
#define COMPILER_PATTERN_STAGES_H

#include "common/pattern/table.h"
#include "compiler/pattern/compile.h"

enum { TERM_UNBOUNDED = UINT16_MAX };

typedef struct {
    uint32_t first, last;
} CharacterRange;

typedef enum { TERM_SET, TERM_SEQUENCE, TERM_CHOICE, TERM_REPEAT } TermKind;

// Terms are known by their index, and 0 stands for none.
typedef struct {
    TermKind kind;
    uint32_t last_child, previous_sibling;
    uint32_t least, most;          // of a repeat
    size_t first_range, range_end; // of a set
    bool negated;
    uint8_t classes[PATTERN_MAX_CLASSES / 8]; // a bit for each class in the set
} Term;

// Characters from `first` up to the next span's, which no set tells apart.
typedef struct {
    uint32_t first;
    uint8_t class;
} CharacterSpan;

// Reads a character of the term `set` and goes to `next`; or with no set, goes to both `next` and `other`.
// Step 0 accepts.
typedef struct {
    uint32_t set;
    uint16_t next, other;
} NfaStep;

// Its members are steps that read or accept.
typedef struct {
    uint32_t first_member, member_end;
    uint32_t hash;
    bool accepting;
} DfaState;

#define ARRAY_OF(type)          \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

typedef struct {
    PatternFault *fault;
    bool no_memory;

    ARRAY_OF(Term) terms;
    ARRAY_OF(CharacterRange) ranges;
    uint32_t root;

    ARRAY_OF(CharacterSpan) spans;
    size_t class_count;

    ARRAY_OF(NfaStep) steps;
    uint16_t first_step;

    ARRAY_OF(DfaState) states; // 0 matches nothing, and 1 is the start
    ARRAY_OF(uint16_t) members;
    ARRAY_OF(uint16_t) transitions; // from state 1 on
} PatternWork;

// Returns `items`, moved if need be, with room for one more; or as they were, with `no_memory` set.
static inline void *room_for_one(PatternWork *work, void *items, size_t *capacity, size_t count,
                                 size_t size) {
    void *grown = array_grow(items, capacity, count + 1, size);
    work->no_memory = work->no_memory || !grown;
    return grown ? grown : items;
}

// Adds an item to one of the work's arrays. False if memory has run out.
#define WORK_ADD(work, array, ...)                                                          \
    ((work)->array.items = room_for_one(work, (work)->array.items, &(work)->array.capacity, \
                                        (work)->array.count, sizeof *(work)->array.items),  \
     !(work)->no_memory && ((work)->array.items[(work)->array.count++] = (__VA_ARGS__), true))

static inline bool work_fail(PatternWork *work, size_t offset, const char *message, const char *hint) {
    *work->fault = (PatternFault){offset, message, hint};
    return false;
}

static inline bool work_too_large(PatternWork *work) {
    return work_fail(
        work, 0, "this pattern is too large",
        "a pattern has at most 4,096 states: use smaller counts, or read the text as several fields");
}

// In this order. Each returns false with a fault, or with `no_memory`.
bool pattern_parse(PatternWork *work, Slice source, bool ignore_case);
bool pattern_find_classes(PatternWork *work);
bool pattern_build_nfa(PatternWork *work);
bool pattern_build_dfa(PatternWork *work);

#endif
