// Runs a description on an example, with the real compiler and VM.
#ifndef INFER_TRIAL_H
#define INFER_TRIAL_H

#include "tools/infer/read/origin.h"

enum { MOST_MISFITS = 40 };

// A line of the example that a line of the description could not read.
typedef struct {
    uint64_t line, source_line;
} Misfit;

typedef struct {
    bellows_error *error;         // NULL if it was read; the caller frees it
    Misfit misfits[MOST_MISFITS]; // in the order of the example, one for a line
    size_t misfit_count;
    uint64_t records;
} Verdict;

// Counts the records called `table`, unless that is NULL, which is quicker.
Verdict try_description(Slice description, Origin *origin, const char *table);

#endif
