// Whether a text is of a field's type, what it is output as, and whether it spells "missing".
#ifndef VM_RUN_READ_TYPES_H
#define VM_RUN_READ_TYPES_H

#include "vm/run/state.h"

typedef enum {
    TYPED_WRONG,
    TYPED_AS_SPELLED,
    TYPED_ANEW, // its text is in the machine's `composed`
} Typed;

// For a text that is trimmed if its type is. `spelling` may be NULL.
Typed judge_number(Machine *machine, NodeKind kind, const Spelling *spelling, Slice text, char point);
Typed judge_type(Machine *machine, const Node *node, Slice text, char point);

// The flags of the event of such a text.
uint32_t value_flags(const Node *node, Slice text, char point);

// Whether the text is one of the node's nulls, of the description or of the data.
bool is_null(const Machine *machine, const Node *node, Slice text, char point);

// Whether a number that was spelled anew has the value of one of the latter.
bool is_null_number(const Machine *machine, const Node *node, Slice number);

// A date's forms: ISO 8601, which is the empty one, if it has no others.
TextList forms_of(const Node *node);
// The length of the date at `at` by the first form that fits, or 0. `reason` is as for moment_read_at.
size_t moment_length_at(const Node *node, Slice line, size_t at, const char **reason);

static inline bool type_is_trimmed(const Node *node) {
    return node_is_number(node) || node_is_moment(node);
}

static inline const Pattern *pattern_of(const Node *node) {
    return node->reading ? node->reading->pattern : NULL;
}

static inline const Spelling *spelling_of(const Node *node) {
    return node->reading && node->reading->spelled ? &node->reading->spelling : NULL;
}

#endif
