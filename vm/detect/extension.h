// Whether a file's name speaks for a format.
#ifndef VM_DETECT_EXTENSION_H
#define VM_DETECT_EXTENSION_H

#include "vm/program.h"

// True if an extension of `file` is the format's name, or stands with its dot in the comment that opens the
// format's description. `format` may be NULL.
bool extension_suggests(const char *file, const char *format, const Program *program);

#endif
