// The Arrow columns of a row plan.
#ifndef VM_OUTPUT_ARROW_TABLE_H
#define VM_OUTPUT_ARROW_TABLE_H

#include "vm/output/arrow/column_export.h"
#include "vm/output/rows/rows.h"

typedef struct {
    Column *column; // where its events go, or NULL
    Role role;
    uint32_t size;        // about how many bytes each of its items takes, apart from text and elements
    Holds accepts;        // if its type comes from a survey, the values that it can take; otherwise 0
    bool wraps;           // it has the column of its `$`
    size_t length_before; // of that column, when such a record began
} ArrowSlot;

typedef struct {
    Column rows;    // a struct, with a member for each column of the plan that can hold anything
    Column context; // the same for those before the row's own. Each holds its present value, or nothing
    Column **outer_columns; // by column of the plan: its member of `context`, or NULL
    ColumnPicks picks;
    ArrowSlot *slots;
} ArrowTable;

// Returns an error, or NULL. Free the table in either case, and do not move it.
bellows_error *arrow_table_init(ArrowTable *table, const RowPlan *plan);
void arrow_table_free(ArrowTable *table);

#endif
