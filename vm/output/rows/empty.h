// A table with no rows, from an input that had other records, most likely has the wrong one selected.
#ifndef VM_OUTPUT_ROWS_EMPTY_H
#define VM_OUTPUT_ROWS_EMPTY_H

#include "vm/output/rows/rows.h"

// Show it each batch. It costs nothing once a row has begun.
void row_plan_watch(RowPlan *plan, EventBatch batch);
// At the end of the run: gives the notice, if there is reason to.
void row_plan_report_if_empty(const RowPlan *plan);

#endif
