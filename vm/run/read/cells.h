// Two rules for cells of fixed width that depend on the items next to them. Both tiers ask here.
#ifndef VM_RUN_READ_CELLS_H
#define VM_RUN_READ_CELLS_H

#include "vm/run/state.h"

// ---- Blank cells under `wrap` ----

// A cell that comes straight after another item, and that may be empty text, is part of that item's record.
typedef enum { CELL_MOVES_ON, CELL_TRAILING_TEXT, CELL_TRAILING_FILLER } CellHabit;

CellHabit cell_habit(const Program *program, const Instruction *cell);
// Whether the current cell is read from what is left of the cursor's line, though that is blank.
bool cell_stays(const Machine *machine, const Cursor *cursor, size_t width, bool file_ends);

// ---- Numbers that their columns cut ----

static inline bool could_be_in_number(char c) {
    return is_digit(c) || c == '+' || c == '-' || c == '.' || c == ',';
}

// Whether the characters on both sides of `at` could belong to one number.
static inline bool number_runs_over(Slice line, size_t at) {
    return at > 0 && at < line.length && could_be_in_number(line.data[at - 1]) &&
           could_be_in_number(line.data[at]);
}

// Whether a `column` is next to a number that has not been warned of. Once false, it stays so.
bool column_is_watched(const Machine *machine, const Instruction *column);
// For the current `column`, which has passed over the line from `from` to the cursor.
Outcome warn_of_cut_numbers(Machine *machine, const Cursor *cursor, size_t from);

#endif
