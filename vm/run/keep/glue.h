// The open `glue` blocks.
#ifndef VM_RUN_KEEP_GLUE_H
#define VM_RUN_KEEP_GLUE_H

#include "vm/run/state.h"

struct Glue {
    size_t target; // its register, counted from the root's first
    Slice between;
    bool begun;
    Slice text; // while it is short, it is borrowed or in the scratch, and there is no block
    Block *block;
    size_t characters;
    PatternProgress tests[4]; // by the pattern's number
};

// Whether all of `text` matches. If it is an open glue's, as in a loop's own test, only its new end is read.
bool glue_matches(Machine *machine, uint32_t pattern, Slice text);

// `append`, for the quick tier. False, with no error and nothing changed, if that takes run_append.
bool glue_add_ascii(Machine *machine, Slice text);

#endif
