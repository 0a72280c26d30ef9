// Hands columns over through the Arrow C data interface. These return 0 or ENOMEM.
#ifndef VM_OUTPUT_ARROW_COLUMN_EXPORT_H
#define VM_OUTPUT_ARROW_COLUMN_EXPORT_H

#include "common/bellows_arrow.h"
#include "vm/output/arrow/column.h"
#include "vm/output/arrow/memory.h"

// What a struct gives in place of its members: some of those, or of their members.
typedef struct {
    Column **columns;
    size_t count;
} ColumnPicks;

// `picks` may be NULL.
int column_export_schema(const Column *column, const ColumnPicks *picks, struct ArrowSchema *schema);
// Gives an array of the first `length` items, and leaves empty what it gave.
int column_export_array(Column *column, const ColumnPicks *picks, size_t length, SlabSupply *slabs,
                        struct ArrowArray *array);

#endif
