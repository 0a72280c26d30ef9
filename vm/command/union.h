// Gives joined files the union of their columns, where the data names them or gives them their types.
#ifndef VM_COMMAND_UNION_H
#define VM_COMMAND_UNION_H

#include "vm/command/loading.h"

// Makes the task's survey, if it needs one, by a first pass over all inputs. Returns NULL or an error.
bellows_error *union_survey(Task *task);

#endif
