// Adds slots to a form, from the cells of its rows.
#ifndef INFER_FIT_SLOTS_H
#define INFER_FIT_SLOTS_H

#include "tools/infer/fit/fit.h"

typedef struct {
    Work *work;
    Dialect dialect;
    Part *part;
    RowList rows;
    size_t fewest, most; // cells in a row
    Slice *values;       // of the slot being made, one for each row
    char mark;
    Form form;
} Fitter;

bool values_all_equal(const Fitter *f);
void slots_add(Fitter *f, Slot slot);
// The slot reads `f->values`.
void slots_add_field(Fitter *f, Slot slot);
void slots_add_cell(Fitter *f, size_t cell, Slice label);
void slots_add_cells(Fitter *f, size_t count, const Slice *labels);
// Bracketed text or a date that starts at this cell and stops before `end`. Returns how many cells it took.
size_t slots_add_joined(Fitter *f, size_t first, size_t end);
// A field for each phrase of the header. False, with nothing added, unless every row has as many.
bool slots_add_phrases(Fitter *f);
// The rest of each row from this cell on, less `skipped` bytes.
void slots_add_text(Fitter *f, Slot slot, size_t skipped);
// All the cells from this one on, as one repeat.
void slots_add_ragged(Fitter *f, Slot slot);
// Nameless numbers read better as a repeat: many in a row, or all those after a keyword.
void slots_gather_repeats(Fitter *f);

#endif
