// --tables: the records that can make a row, with their columns.
#ifndef VM_COMMAND_TABLES_H
#define VM_COMMAND_TABLES_H

#include "vm/command/loading.h"

// Columns that the data names come from the first input, if there is one. Returns NULL or an error.
bellows_error *tables_add(Buffer *out, const Task *task);

#endif
