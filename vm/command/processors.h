// How many threads could run side by side.
#ifndef VM_COMMAND_PROCESSORS_H
#define VM_COMMAND_PROCESSORS_H

#include <stddef.h>

// Those that the process may use: a job on a cluster is often confined to a few.
size_t count_processors(void);

#endif
