// The events that a `merge` holds back until its end.
#ifndef VM_RUN_KEEP_MERGE_H
#define VM_RUN_KEEP_MERGE_H

#include "vm/run/state.h"

// Takes an event that is made while a merge is open.
Outcome merge_hold(Machine *machine, uint32_t code, Slice text, const Place *place);
// Outputs the members. It runs the `end` again for as long as there are more.
Outcome merge_release(Machine *machine, const Instruction *opener);
// Before the window moves: counts the columns of what is held.
void merges_settle(Machine *machine);
void merges_free(Machine *machine);

// Whether the node is a member of a merge, or inside one.
bool node_is_held_back(const Program *program, const Node *node);

#endif
