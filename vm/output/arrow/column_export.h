// Hands columns over through the Arrow C data interface. These return 0 or ENOMEM.
#ifndef VM_OUTPUT_ARROW_COLUMN_EXPORT_H
#define VM_OUTPUT_ARROW_COLUMN_EXPORT_H

#include "common/bellows_arrow.h"
#include "vm/output/arrow/column.h"

int column_export_schema(const Column *column, struct ArrowSchema *schema);
// Gives away the memory, as an array of the first `length` items, and leaves the column empty.
int column_export_array(Column *column, size_t length, struct ArrowArray *array);

#endif
