// Files that people take for text, or that hold text, and that are neither read nor unpacked.
#ifndef VM_INPUT_FOREIGN_H
#define VM_INPUT_FOREIGN_H

#include "vm/input/peek_buffer.h"

typedef struct {
    const char *what, *advice;
} ForeignKind;

// Judges by the first bytes, and may read on for them and drop what is pending. NULL for anything else.
const ForeignKind *foreign_kind_of(PeekBuffer *bytes);

#endif
