// From offsets to lines, columns and excerpts. Columns are counted only when someone asks.
#ifndef VM_RUN_PLACES_H
#define VM_RUN_PLACES_H

#include "common/diagnostic/diagnostic.h"
#include "vm/run/state.h"

// Of `length` bytes at `at` in the line's text or padding.
Place place_in_line(const Line *line, size_t at, size_t length);
// Of an event of the current batch.
Place place_of_event(Machine *machine, const Event *event);

static inline Place place_of_cursor(const Cursor *cursor) {
    return place_in_line(&cursor->line, cursor_index(cursor), 0);
}

// Whether its line has left the window.
static inline bool place_is_far(const Machine *machine, const Place *place) {
    return place->offset < machine->first_line.offset;
}

// Where the last item was read, or else where the cursor is.
static inline Place last_place(const Machine *machine) {
    return machine->last_item.line ? machine->last_item : place_of_cursor(&machine->cursor);
}

uint64_t place_column(Machine *machine, const Place *place);
// As much of its line as an excerpt can show, and where it is in that.
Slice place_surroundings(const Machine *machine, const Place *place, size_t *at);

#endif
