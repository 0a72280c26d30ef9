// Finds where the lines of a record that failed begin and end, without reading its items.
#ifndef VM_RUN_REJECTS_PASSING_H
#define VM_RUN_REJECTS_PASSING_H

#include "vm/run/state.h"

// The start of a line.
typedef struct {
    uint64_t offset, number;
} Border;

typedef struct {
    Border start, end;
    bool is_invalid; // it ends with the line that the window has refused
} Stretch;

// The first line after the machine's cursor, as `opener` would read it, with the lines that are joined to it
// or lie in its quotes. With `alone`, just that line of the file. NO_MATCH if there is none that could be set
// aside.
Outcome passing_find_line(Machine *machine, const Instruction *opener, bool alone, Stretch *stretch);
// Takes in the lines of the window that start before this offset.
void passing_extend(const Window *window, Stretch *stretch, uint64_t offset);

#endif
