// Moves a cursor over one item: a word, a quoted field, a cell or a literal.
#ifndef VM_RUN_READ_ITEMS_H
#define VM_RUN_READ_ITEMS_H

#include "vm/run/places.h"

typedef enum {
    FOUND_TEXT,
    FOUND_QUOTED,
    FOUND_CELL,     // of fixed width
    FOUND_OBSTACLE, // a literal or punctuation, where a field should be
    FOUND_END_OF_LINE,
    FOUND_END_OF_FILE,
} FoundKind;

// What stands where an item should.
typedef struct {
    FoundKind kind;
    Line line;
    size_t at, length; // in the line, with any quotes, and the blanks of a cell
    Slice text;        // without them. It may be in the machine's `unquoted`
} Found;

static inline Place place_of_found(const Found *found) {
    return place_in_line(&found->line, found->at, found->length);
}

// These three give END_OF_FILE if nothing that could be the item is there, and say in `found` what is.
Outcome read_word(Machine *machine, const Layout *layout, Cursor *cursor, const LiteralList *stops,
                  Found *found);
Outcome read_text(Machine *machine, const Layout *layout, Cursor *cursor, const LiteralList *stops, bool raw,
                  Found *found);
Outcome read_cell(Machine *machine, const Layout *layout, Cursor *cursor, size_t width, Found *found);
// GOOD or NO_MATCH. The literal is not empty, and `found` may be NULL.
Outcome read_literal(Machine *machine, const Layout *layout, Cursor *cursor, Literal literal,
                     const LiteralList *stops, Found *found);
// GOOD if one of the literals is next. The cursor stays.
Outcome stop_is_next(Machine *machine, const Layout *layout, const Cursor *cursor, const LiteralList *stops);

// For a message: up to this many words at the cursor, which is past any gap.
Found found_at(const Layout *layout, const Cursor *cursor, size_t words);
// Of a text that is trimmed; at least 1.
size_t count_words(Slice text);

#endif
