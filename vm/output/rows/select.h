// Which record makes a row.
//
// A path names records from the outside in, `frame/atom`, and may start at any of them; after a leading `/`,
// at the root. A record inside a recursive format cannot be selected, because what is around it varies.
#ifndef VM_OUTPUT_ROWS_SELECT_H
#define VM_OUTPUT_ROWS_SELECT_H

#include "vm/output/formats.h"
#include "vm/output/rows/slots.h"

// Finds the record of `path`, or if that is NULL, of `table=` or the obvious one. Returns an error with the
// choices, or NULL.
bellows_error *select_record(const SlotTree *tree, const char *path, uint32_t *record);
// The same for the option `select`.
bellows_error *select_record_by(const SlotTree *tree, const OutputOptions *options, uint32_t *record);

// Adds the shortest path that selects a record.
void select_add_path(Buffer *out, const SlotTree *tree, uint32_t record);

// Whether the slot is a record that can make a row.
bool select_is_possible(const SlotTree *tree, uint32_t slot);

#endif
