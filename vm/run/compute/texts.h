// The text of a value.
#ifndef VM_RUN_COMPUTE_TEXTS_H
#define VM_RUN_COMPUTE_TEXTS_H

#include "vm/run/state.h"

// As XML has it, and empty if the value is missing. It lasts until the next collection.
Outcome text_of_value(Machine *machine, const Value *value, Slice *text);

// The machine's buffer for text in the making, emptied.
static inline Buffer *begin_composing(Machine *machine) {
    machine->composed.length = 0;
    return &machine->composed;
}

// Makes what has been composed the text of the value.
Outcome own_composed(Machine *machine, Value *value);

#endif
