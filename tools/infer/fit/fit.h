// From the rows of a part to the fields of its line.
#ifndef INFER_FIT_FIT_H
#define INFER_FIT_FIT_H

#include "tools/infer/plan.h"

// Sets the part's form. It may be called again when the part has more rows.
void fit_form(Work *work, Dialect dialect, Part *part);

// Gives the slot the narrowest type that holds the values, and returns what they cost in it.
// `mark` is the decimal mark of the line.
double fit_type(Work *work, Slot *slot, const Slice *values, size_t count, char mark);

// Gives every loop and field of a fitted plan a name of its own.
void fit_names(Work *work, Plan *plan);

// ---- Columns ----

typedef struct {
    size_t from, to; // in characters, from 0
    Slice label;
    bool numeric, full; // all its values are numbers; every row has one
    bool crowded;       // it lies under several phrases of the header
} Band;

typedef struct {
    Band *items;
    size_t count;
} BandList;

// The columns that blanks, the header and the ends of numbers mark out. None if the rows cannot be aligned.
BandList fit_bands(Work *work, const Part *part);
// A column for each stroke of the rule, with its label.
BandList bands_of_rule(Work *work, const Part *part);
// The trimmed text in these columns of a row.
Slice band_text(const Row *row, size_t from, size_t to);
// From the start of one cell to the end of another, in a row of words.
Slice cells_text(const Row *row, size_t first, size_t last);

#endif
