// Where a run stands in its input, and where it read things.
#ifndef VM_RUN_CURSOR_H
#define VM_RUN_CURSOR_H

#include "vm/program.h"

// Lines of the file that a layout's `join` or `fold` made into one.
typedef struct JoinedLine JoinedLine;
// What is kept of a place once its line has left the window.
typedef struct Pin Pin;
// A field whose text is being read as if it were a line.
typedef struct Part Part;

typedef struct {
    Slice text; // without its line end
    uint64_t offset, number;
    uint64_t next_offset, next_number;
    const JoinedLine *joined; // or NULL, and then the text is in the window
    Part *part;               // if set, the text is that field's, and only place_in_line knows where it is
    bool simple;              // in the window, with no control character but tab
} Line;

// What came last on the line, which says whether a delimiter comes next.
typedef enum {
    AFTER_START,       // none does
    AFTER_COLUMN,      // none does, and under `wrap` the next cell stays on this line
    AFTER_PUNCTUATION, // one may; also after a cell of fixed width, and after Text
    AFTER_FIELD,       // one must
} After;

// When no line is open, `line` is empty and stands at the start of the next one.
typedef struct {
    Line line;
    size_t at; // in the line's text; beyond its end, a byte for each column of padding
    After after;
    bool open;
    bool confined;        // to this line, as in `next`
    const Layout *layout; // that opened the line
} Cursor;

typedef struct {
    uint64_t offset;
    uint64_t line; // 0 for no place
    uint32_t length;
    uint32_t padding; // columns beyond the line's end
    Pin *pin;
} Place;

// Empty, with the padding that the text of an event needs.
extern const char no_text[STRING_PADDING];

static inline Cursor cursor_before(uint64_t offset, uint64_t number) {
    return (Cursor){.line = {.text = {no_text, 0},
                             .offset = offset,
                             .number = number,
                             .next_offset = offset,
                             .next_number = number}};
}

static inline void cursor_close(Cursor *cursor) {
    *cursor = cursor_before(cursor->line.next_offset, cursor->line.next_number);
}

static inline bool cursor_at_end(const Cursor *cursor) {
    return cursor->at >= cursor->line.text.length;
}

// `at`, but not in the padding.
static inline size_t cursor_index(const Cursor *cursor) {
    return cursor_at_end(cursor) ? cursor->line.text.length : cursor->at;
}

static inline Slice cursor_rest(const Cursor *cursor) {
    return slice_from(cursor->line.text, cursor_index(cursor));
}

// For a cursor at the end of its line. No instruction can tell more padding than the last column from that.
static inline void cursor_add_padding(Cursor *cursor, size_t columns) {
    size_t padding = cursor->at - cursor->line.text.length + columns;
    cursor->at = cursor->line.text.length + (padding < MAX_COLUMN ? padding : MAX_COLUMN);
}

// Grows with all that is read. An empty first cell of a delimited line counts, though it has no bytes.
static inline uint64_t progress_at(uint64_t offset, After after) {
    return 2 * offset + (after == AFTER_FIELD);
}

static inline uint64_t cursor_progress(const Cursor *cursor) {
    return progress_at(cursor->line.offset + cursor_index(cursor), cursor->after);
}

#endif
