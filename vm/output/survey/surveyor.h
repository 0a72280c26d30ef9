// Takes a survey from the events of a run. Only what stands in a whole row counts.
#ifndef VM_OUTPUT_SURVEY_SURVEYOR_H
#define VM_OUTPUT_SURVEY_SURVEYOR_H

#include "vm/output/survey/questions.h"

// What an entry held before a value added to it.
typedef struct {
    uint32_t entry;
    Holds before;
} Finding;

typedef struct {
    RowPlan plan;
    Questions questions;
    SlotCursor cursor;
    Finding *findings;
    size_t finding_count, finding_capacity;
    size_t kept;        // the findings that a row has taken; the others may yet be dropped
    size_t seeds_found; // among those, with entry 0
    size_t name_count;
    bellows_error *error;
} Surveyor;

// Returns an error, or NULL. Free it in either case, and do not move it.
bellows_error *surveyor_init(Surveyor *surveyor, const Program *program, const OutputOptions *options,
                             TableKind kind);
void surveyor_free(Surveyor *surveyor);

// False if it needs no more events: it has its answers, or it has failed.
bool surveyor_take(Surveyor *surveyor, EventBatch batch);
// Adds what it has found to the survey. Returns its error, or NULL. If the input was `cut_short`, the columns
// that are picked get the benefit of the doubt.
bellows_error *surveyor_finish(Surveyor *surveyor, bool cut_short, Survey *survey);

static inline bool surveyor_has_seeds(const Surveyor *surveyor) {
    return surveyor->seeds_found == surveyor->questions.seed_count;
}

#endif
