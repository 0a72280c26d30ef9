// Gathers the lines of one record that is set aside, and hands them to the caller's function.
#ifndef VM_RUN_REJECTS_ENTRY_H
#define VM_RUN_REJECTS_ENTRY_H

#include "vm/run/rejects/passing.h"

// A zeroed one is empty.
typedef struct {
    bellows_error *error; // it stays after the entry is given, for any lines that are still to join it
    Border start, end;
    Buffer text, json;
} Entry;

// Gives what the entry has, and starts another, which takes over the error.
Outcome entry_begin(Entry *entry, Machine *machine, bellows_error *error);
// `from` is where the cursor stood, before any blank lines.
Outcome entry_add(Entry *entry, Machine *machine, Border from, const Stretch *stretch);
Outcome entry_give(Entry *entry, Machine *machine);
void entry_free(Entry *entry);

#endif
