// Shows what a .bbc holds: a schema, the outline, the source or the code.
#ifndef VM_COMMAND_VIEW_H
#define VM_COMMAND_VIEW_H

#include "vm/command/loading.h"

// Writes the view that the options ask for. Returns NULL or an error.
bellows_error *view_show(Task *task);

// Adds the view to a buffer. Returns NULL or an error.
bellows_error *view_add(Buffer *out, const bellows_program *program, const char *view);

#endif
