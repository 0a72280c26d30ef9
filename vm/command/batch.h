// Converts all the data files, as many at a time as --jobs allows, with results in the order of the
// arguments. The file whose turn it is writes straight to the results; those after it hold theirs back.
#ifndef VM_COMMAND_BATCH_H
#define VM_COMMAND_BATCH_H

#include "vm/command/loading.h"

// Returns the exit status.
int batch_run(Task *task);

#endif
