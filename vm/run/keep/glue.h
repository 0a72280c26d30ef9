// The open `glue` blocks.
#ifndef VM_RUN_KEEP_GLUE_H
#define VM_RUN_KEEP_GLUE_H

#include "vm/run/state.h"

struct Glue {
    size_t target; // its register, counted from the root's first
    Slice between;
    Block *block; // NULL until the first value
    size_t characters;
};

#endif
