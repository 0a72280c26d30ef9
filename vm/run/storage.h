// Text outside the window: joined lines, unquoted fields, and pins, which keep what registers point to.
// Values are plain structs that are copied freely, so all of this is freed in one place, when the window
// moves. Text that can become an event has STRING_PADDING readable bytes after it.
#ifndef VM_RUN_STORAGE_H
#define VM_RUN_STORAGE_H

#include "vm/run/state.h"

struct Pin {
    Pin *older;
    bool reached;
    uint64_t column;
    uint32_t at, length; // the place in `text`, and how much of that is the line around it
    char text[];         // then comes the text of the value
};

// A copy that lasts until the window moves. Its data is NULL when out of memory.
Slice storage_copy(Machine *machine, Slice text);
// Makes the value independent of the window. False when out of memory.
bool storage_pin(Machine *machine, Value *value);
// Before the window drops what is before the offset `keep`. False when out of memory.
bool storage_collect(Machine *machine, uint64_t keep);
void storage_free(Machine *machine);

#endif
