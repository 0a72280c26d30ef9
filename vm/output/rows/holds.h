// The kinds of value that a column holds, as a set. Arrow's type follows from it.
#ifndef VM_OUTPUT_ROWS_HOLDS_H
#define VM_OUTPUT_ROWS_HOLDS_H

#include "vm/event.h"
#include "vm/program.h"

enum {
    HOLDS_BOOL = 1,
    HOLDS_INTEGER = 2,
    HOLDS_LONG_INTEGER = 4, // one that no double holds
    HOLDS_FLOAT = 8,
    HOLDS_STRING = 16,
    HOLDS_DATE = 32,
    HOLDS_TIME = 64,
    HOLDS_LOCAL = 128, // a DateTime with no zone
    HOLDS_ZONED = 256,
    HOLDS_AUTO = 512,   // only the data can tell
    HOLDS_PLACE = 1024, // in a survey: a row has the column, though its value may be missing

    HOLDS_DATETIME = HOLDS_LOCAL | HOLDS_ZONED,
    HOLDS_ANY = 2 * HOLDS_PLACE - 1,
};

typedef uint32_t Holds;

// As far as the description tells.
Holds holds_of_node(const Program *program, const Node *node);
Holds holds_of_any_value(const Node *node, const Event *event);

// A double holds any number of this length that has no exponent.
enum { ALWAYS_EXACT = 15 };

// In a number of at most that length, where only letters have this bit.
static inline bool has_letter(const Event *event) {
    static const char bits[32] = "@@@@@@@@@@@@@@@@";
    uint64_t text[2];
    uint64_t mask[2];
    memcpy(text, event->text, sizeof text);
    memcpy(mask, bits + sizeof mask - event->length, sizeof mask);
    return ((text[0] & mask[0]) | (text[1] & mask[1])) != 0;
}

// For a short number in an Auto field; otherwise 0.
static inline Holds holds_at_a_glance(const Event *event) {
    if ((event->code & EVENT_AUTO_INTEGER) && event->length <= ALWAYS_EXACT) {
        return HOLDS_INTEGER;
    }
    bool is_float = (event->code & EVENT_AUTO_FLOAT) && event->length <= ALWAYS_EXACT && !has_letter(event);
    return is_float ? HOLDS_FLOAT : 0;
}

static inline Holds holds_of_value(const Node *node, const Event *event) {
    Holds holds = holds_at_a_glance(event);
    return holds != 0 ? holds : holds_of_any_value(node, event);
}

// A column's first DateTime decides whether it has a zone.
static inline Holds holds_join(Holds earlier, Holds later) {
    return earlier | (earlier & HOLDS_DATETIME ? later & ~(Holds)HOLDS_DATETIME : later);
}

#endif
