// Runs a program on a sample, perhaps with a probe in it.
#ifndef VM_DETECT_TRIAL_H
#define VM_DETECT_TRIAL_H

#include "vm/detect/probes.h"
#include "vm/detect/sample.h"

typedef struct {
    bellows_error *mismatch; // or NULL. The caller frees it
    size_t values;           // that were output before it
} Attempt;

// Returns BELLOWS_OK if the program found no fault as far as the sample goes, BELLOWS_MISMATCH, or
// BELLOWS_NO_MEMORY. `probe` and `attempt` may be NULL; the latter starts zeroed.
bellows_status trial_run(const bellows_program *program, const Sample *sample, const Probe *probe,
                         Attempt *attempt);

#endif
