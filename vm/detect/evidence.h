// What speaks for one candidate: how far it reads the sample, and which probes it notices on the way.
#ifndef VM_DETECT_EVIDENCE_H
#define VM_DETECT_EVIDENCE_H

#include "vm/detect/probes.h"
#include "vm/detect/sample.h"

typedef struct {
    size_t tried, noticed;
} Tally;

typedef struct {
    const bellows_program *program;
    bellows_error *mismatch; // NULL if it reads the whole sample. The caller frees it
    Sample part;             // that it reads; empty if that is too little to count
    bool has_values;
    size_t unnoticed; // probes in a row
    Tally tallies[PROBE_KINDS];
    bool knows_words, knows_first_word; // it noticed a changed letter or digit; in the opening
    size_t noticed_changes;             // after the opening, and apart from what was only put in
} Evidence;

// In noticed probes. The trying ends once `needed` is out of reach, or `enough` is reached.
typedef struct {
    size_t needed, enough;
} Goal;

// The three steps of gathering, in order. Each returns false when out of memory.
bool evidence_begin(Evidence *evidence, const bellows_program *program, const Sample *sample,
                    const Probes *probes);
// For PROBE_EARLY, then PROBE_LATER.
bool evidence_widen(Evidence *evidence, const Probes *probes, ProbeKind kind, Goal goal);
bool evidence_look_again(Evidence *evidence, const Probes *probes);

// Of the probes that rank the candidates.
Tally evidence_total(const Evidence *evidence);
// How many probes at the very start it noticed, of OPENING_PROBES.
size_t evidence_of_opening(const Evidence *evidence);
bool evidence_refuses_prose(const Evidence *evidence);

// Whether the second look showed that it checks one thing well.
bool evidence_is_narrow(const Evidence *evidence);
// Whether it checked enough for its reading to be more than tolerance.
bool evidence_convinces(const Evidence *evidence);

enum {
    OPENING_PROBES = 4,
    KNOWS_OPENING = 3, // two are noticed wherever the first line is a comment
};

#endif
