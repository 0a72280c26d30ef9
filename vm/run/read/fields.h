// Finds the text of a field, or of a field with parts, in the way that its instruction and its node ask for.
#ifndef VM_RUN_READ_FIELDS_H
#define VM_RUN_READ_FIELDS_H

#include "vm/run/read/items.h"

// For `field`, `cell`, `cell_of`, `parts` and `parts_cell`. END_OF_FILE if the field is absent; then `found`
// says what is there instead, unless the field is optional.
Outcome locate_field(Machine *machine, const Instruction *instruction, Cursor *cursor, Found *found);

// What patterns have learnt about the line at this offset.
PatternMemo *memo_of_line(Machine *machine, uint64_t offset);

// Without a delimiter, quoted text is a string: never a number, and never missing.
bool is_quoted_string(const Layout *layout, const Found *found);
// Whether the field is missing, given its text as its type trims it.
bool found_is_missing(const Machine *machine, const Node *node, const Found *found, Slice text);
// A cell under a delimiter is found without its pattern, and must match it all the same.
bool found_fits_pattern(const Machine *machine, const Node *node, const Found *found);

#endif
