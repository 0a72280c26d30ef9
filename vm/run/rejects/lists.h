// Says of a list whether its records can be set aside.
#ifndef VM_RUN_REJECTS_LISTS_H
#define VM_RUN_REJECTS_LISTS_H

#include "vm/program.h"

// Whether its records read no line of their own, but are made from one that is open or was read before.
bool list_lies_in_line(const Program *program, const Instruction *loop);
// Whether code outside the list may use a value that its records set.
bool list_is_depended_on(const Program *program, const Instruction *loop);

#endif
