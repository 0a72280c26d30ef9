// What speaks for one candidate: how far it reads the sample, and which probes it notices on the way.
#ifndef VM_DETECT_EVIDENCE_H
#define VM_DETECT_EVIDENCE_H

#include "vm/detect/probes.h"
#include "vm/detect/sample.h"

typedef struct {
    bellows_error *mismatch; // NULL if it reads the whole sample. The caller frees it
    size_t tried, noticed;   // of the probes in the part that it reads
    size_t noticed_in_opening;
    size_t noticed_changes; // after the opening, and apart from what was only put in
    bool refuses_prose;     // at the start
} Evidence;

// False when out of memory.
bool evidence_gather(Evidence *evidence, const bellows_program *program, const Sample *sample,
                     const Probes *probes);

// Whether it checked enough for its reading to be more than tolerance.
bool evidence_convinces(const Evidence *evidence);

#endif
