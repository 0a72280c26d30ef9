// From the text of a pattern to the table that pattern_load takes.
#ifndef COMPILER_PATTERN_COMPILE_H
#define COMPILER_PATTERN_COMPILE_H

#include "common/text/buffer.h"

// The strings are static.
typedef struct {
    size_t offset; // in bytes, into the pattern's text
    const char *message;
    const char *hint; // or NULL
} PatternFault;

// Adds the table to `out`. If it returns false, either `out->failed` is set, for lack of memory, or `fault`
// is.
bool pattern_compile(Slice source, bool ignore_case, Buffer *out, PatternFault *fault);

#endif
