// Asks the gallery whether it knows a file already. The answer has no part in the inference.
#ifndef INFER_COMMAND_FITTING_H
#define INFER_COMMAND_FITTING_H

#include "common/text/buffer.h"

// Adds the name of the one format that fits. False if there is none, or no gallery, or the file is a pipe.
// `command` is argv[0].
bool add_fitting_format(Buffer *name, const char *command, const char *path, const char *encoding);

#endif
