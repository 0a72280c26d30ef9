// Loads the program that the command line names or leaves to be found, and where that fails, tells what was
// probably meant.
#ifndef VM_COMMAND_LOADING_H
#define VM_COMMAND_LOADING_H

#include "vm/command/options.h"
#include "vm/command/source.h"

// What a run works with. A zeroed one may be freed.
typedef struct {
    const Options *options;
    Source *sources; // one for each input
    bellows_program *program;
    Buffer path;            // of the bytecode
    Buffer gallery_name;    // or empty
    bellows_survey *survey; // the columns of several inputs, or NULL
} Task;

// Returns NULL or an error. Free the task in either case.
bellows_error *task_load(Task *task, const Options *options);
void task_free(Task *task);

// Whether the first operand is data, whose format is to be found. `last` is the last operand.
bool operand_is_data(const char *first, const char *last);

#endif
