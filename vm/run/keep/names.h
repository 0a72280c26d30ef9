// The open lists and repeats whose children are named by the data.
#ifndef VM_RUN_KEEP_NAMES_H
#define VM_RUN_KEEP_NAMES_H

#include "vm/run/keep/stores.h"

struct Naming {
    Store *store; // that has the names, under `repeat_by`
    size_t children;
    NameSet names; // otherwise
};

// For a loop whose node is named, and is output.
Outcome naming_begin(Machine *machine, const Instruction *loop);
void naming_end(Machine *machine);
// Outputs the name of the next child of the innermost one, which is `array`. `wanted` may be empty.
Outcome naming_next(Machine *machine, uint32_t array, Slice wanted, const Place *place);
void namings_free(Machine *machine);

#endif
