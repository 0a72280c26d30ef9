// The option `columns` in Arrow. A member of a struct is picked by its path, as in CSV, and takes that name.
#ifndef VM_OUTPUT_ARROW_PICKS_H
#define VM_OUTPUT_ARROW_PICKS_H

#include "vm/output/arrow/table.h"

// Sets the table's `picks`, and lets the row's other values go nowhere. Returns an error, or NULL.
bellows_error *arrow_table_pick(ArrowTable *table, const RowPlan *plan);

#endif
