// How the quick tier takes over the machine's cursor, and gives it back.
#ifndef VM_RUN_QUICK_HANDOVER_H
#define VM_RUN_QUICK_HANDOVER_H

#include "vm/run/quick/state.h"

// False, with nothing changed, if the cursor is where the quick tier cannot be.
bool quick_take_over(QuickState *quick, Machine *machine);
// The general tier goes on at this step, or at the start of the peek that it is in.
void quick_give_back(QuickState *quick, const Step *step);

#endif
