// Where belvm itself is, for what is installed with it.
#ifndef VM_COMMAND_EXECUTABLE_H
#define VM_COMMAND_EXECUTABLE_H

#include "common/diagnostic/diagnostic.h"

// Adds the real path of its folder, with a final '/'. `command` is argv[0]. Returns NULL or an error.
bellows_error *executable_add_folder(Buffer *path, const char *command);

#endif
