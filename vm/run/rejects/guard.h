// Runs a machine so that a row which does not conform is set aside, and reading goes on.
//
// Each pass of the rows' loop is a trial. Its events are held back, and neither the window nor any text
// moves. A trial that needs more input is undone and run again; one that fails is undone, and its first line
// set aside.
#ifndef VM_RUN_REJECTS_GUARD_H
#define VM_RUN_REJECTS_GUARD_H

#include "vm/run/state.h"

// False when out of memory.
bool guard_begin(Machine *machine);
void guard_free(Machine *machine);
// In the place of the machine's own loop.
bool guard_next(Machine *machine, EventBatch *batch);
// Whether the quick tier must leave the instruction to the general one, so that the guard sees it.
bool guard_watches(const Machine *machine, const Instruction *instruction);

#endif
