// The header of CSV, and the notices about what it lacks.
#ifndef VM_OUTPUT_CSV_HEADER_H
#define VM_OUTPUT_CSV_HEADER_H

#include "vm/output/csv/layout.h"
#include "vm/output/csv/text.h"

typedef struct {
    NameList names;  // of the cells, and then of the groups that have several
    uint32_t *order; // the cells that are picked, or NULL for all
    size_t count;
    bool *is_picked; // by cell, or NULL
} CsvHeader;

// Aborts the machine if it fails. Free the header in either case.
bool csv_header_init(CsvHeader *header, const CsvLayout *layout, const RowPlan *plan);
void csv_header_free(CsvHeader *header);

// Adds the names, without a line end.
void csv_add_header(Sink *sink, CsvText *text, const CsvHeader *header);
// Gives a notice for each list or recursion in the row, since those have no cells.
void csv_report_left_out(const CsvLayout *layout, const RowPlan *plan);

#endif
