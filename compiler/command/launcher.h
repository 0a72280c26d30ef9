// The `#!` line that makes bytecode a command.
#ifndef COMPILER_COMMAND_LAUNCHER_H
#define COMPILER_COMMAND_LAUNCHER_H

#include "common/text/buffer.h"

// Adds a line that finds belvm on PATH, as on any machine. But if it is not there, and is beside this
// command, whose argv[0] is `self`, the line has its path. Returns whether the line leads to a belvm now.
bool launcher_add(Buffer *out, const char *self);

#endif
