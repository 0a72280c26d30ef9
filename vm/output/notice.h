// What the outputs tell the user without failing.
#ifndef VM_OUTPUT_NOTICE_H
#define VM_OUTPUT_NOTICE_H

#include "vm/output/formats.h"

// Gives a notice, or aborts the machine when out of memory. `file` and `hint` may be NULL.
void output_notify(Machine *machine, const OutputOptions *options, const char *file, const char *message,
                   const char *hint);
// The same for text that has been put together. It frees both buffers.
void output_notify_built(Machine *machine, const OutputOptions *options, const char *file, Buffer *message,
                         Buffer *hint);

// What stands before an option's name in a hint.
static inline const char *option_prefix(const OutputOptions *options) {
    return options->dashes ? "--" : "";
}

// A wrong use of an output. It frees both buffers; the hint may be empty.
bellows_error *output_refuse(Buffer *message, Buffer *hint);

#endif
