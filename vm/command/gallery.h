// The compiled samples, which are in ../share/bellows/formats as seen from the real path of belvm.
#ifndef VM_COMMAND_GALLERY_H
#define VM_COMMAND_GALLERY_H

#include "common/diagnostic/diagnostic.h"

// `command` is argv[0]. These return NULL or an error.

// Adds the path of the format's bytecode.
bellows_error *gallery_find(Buffer *path, const char *command, const char *name);
// Adds a line for each format: its name, and the first comment line of its source.
bellows_error *gallery_list(Buffer *out, const char *command);

#endif
