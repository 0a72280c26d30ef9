// Flattens the columns of a row plan into the cells of CSV.
#ifndef VM_OUTPUT_CSV_LAYOUT_H
#define VM_OUTPUT_CSV_LAYOUT_H

#include "vm/output/rows/rows.h"

typedef enum {
    CSV_NOTHING,  // ROLE_NONE
    CSV_LEFT_OUT, // a list or a recursion in the row, and all that is in it
    CSV_VALUE,    // a cell
    CSV_NUMBERED, // a constant repeat: cells for each element
    CSV_GROUP,    // cells for each member
    CSV_PACKED,   // another repeat: one cell, which holds a JSON array
    CSV_IN_PACKED,
    CSV_AROUND, // ROLE_AROUND or ROLE_COUNTER
    CSV_ROW,
} CsvForm;

typedef struct {
    CsvForm form;
    bool in_context;
    uint32_t cell,
        width;       // its first cell, within the first element of each repeat around it; how many it has
    uint32_t stride; // of an element of a constant repeat, its width; otherwise 0
    uint32_t outer_shift; // of a constant repeat, while it is written: the shift to go back to
} CsvSlot;

static inline bool csv_has_parts(const CsvSlot *slot) {
    return slot->form == CSV_GROUP || slot->form == CSV_NUMBERED;
}

// All that the hot loop needs for a node's values. Only a node that always goes to one slot has such a step.
typedef struct {
    uint32_t cell, stride;
    bool takes_plain; // a plain value needs only to be copied
    bool is_text, is_truth;
    bool is_set;
} CsvStep;

typedef struct {
    CsvSlot *slots;
    CsvStep *steps; // by node
    uint32_t width, context_width;
} CsvLayout;

// Aborts the machine if it fails. Free the layout in either case.
bool csv_layout_init(CsvLayout *layout, const RowPlan *plan, Machine *machine);
void csv_layout_free(CsvLayout *layout);

#endif
