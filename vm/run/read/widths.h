// From a width in columns to text. A column is a character, or under `widths=bytes` a byte of the file.
#ifndef VM_RUN_READ_WIDTHS_H
#define VM_RUN_READ_WIDTHS_H

#include "vm/run/state.h"

typedef struct {
    size_t length;  // in the line's text
    size_t missing; // columns beyond its end
} Extent;

// Of `width` columns from `at`, which is not in the padding. To cut a character is an error, or in a peek
// NO_MATCH.
Outcome measure_width(Machine *machine, const Line *line, size_t at, size_t width, Extent *extent);
// How many columns the text from `from` up to `to` takes.
size_t count_columns(const Machine *machine, const Line *line, size_t from, size_t to);

#endif
