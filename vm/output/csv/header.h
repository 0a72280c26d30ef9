// The header of CSV, and the notices about what it lacks.
#ifndef VM_OUTPUT_CSV_HEADER_H
#define VM_OUTPUT_CSV_HEADER_H

#include "vm/output/csv/layout.h"
#include "vm/output/sink.h"

// Adds the names of the cells, without a line end. Aborts the machine if it fails.
bool csv_add_header(Sink *sink, const CsvLayout *layout, const RowPlan *plan);
// Gives a notice for each list or recursion in the row, since those have no cells.
void csv_report_left_out(const CsvLayout *layout, const RowPlan *plan, Machine *machine,
                         const OutputOptions *options);

#endif
