// The quick tier: the common cases of the instructions, run on the scanner's bitmaps.
//
// It reads no input, and makes no errors of its own. Where a step is not sure of its case, it changes nothing
// and the general tier runs that instruction. So both give the same events and places, which the tests
// compare.
#ifndef VM_RUN_QUICK_QUICK_H
#define VM_RUN_QUICK_QUICK_H

#include "vm/run/state.h"

// Makes the machine's steps, unless the program is huge. False when out of memory.
bool quick_prepare(Machine *machine);
// Runs until the batch is full, the run stops, a collection is due, or an instruction needs the general tier.
void quick_run(Machine *machine);
// The same, but it also stops at the `end` of this loop.
void quick_run_pass(Machine *machine, const Instruction *opener);

#endif
