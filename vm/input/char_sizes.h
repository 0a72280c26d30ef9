// How many bytes a character takes in an encoding where that varies. It is found by encoding it again.
#ifndef VM_INPUT_CHAR_SIZES_H
#define VM_INPUT_CHAR_SIZES_H

#include "common/text/encoding.h"

typedef struct CharSizes CharSizes;

// Returns as converter_open does.
int char_sizes_new(const Encoding *encoding, CharSizes **sizes);
void char_sizes_free(CharSizes *sizes);

// `character` is in UTF-8.
size_t char_sizes_get(CharSizes *sizes, Slice character);

#endif
