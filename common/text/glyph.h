// How text from a file or from bytecode is shown to a person: whatever could steer a terminal, reorder a
// line or pass unseen is spelled out, as in \x1B or \u202E.
#ifndef COMMON_TEXT_GLYPH_H
#define COMMON_TEXT_GLYPH_H

#include "common/text/slice.h"

// One character, or one invalid byte, ready to print.
typedef struct {
    char text[8];
    size_t length;     // bytes of `text`
    size_t characters; // in `text`
    size_t taken;      // bytes of the original
} Glyph;

// `text` must not be empty.
Glyph glyph_first(Slice text);
// How many cells of a terminal valid `text` fills, whatever the locale.
size_t glyph_columns(Slice text);

#endif
