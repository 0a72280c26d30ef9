// Gathers the evidence for all candidates in rounds, and stops once more could not change who leads.
#ifndef VM_DETECT_CONTEST_H
#define VM_DETECT_CONTEST_H

#include "vm/detect/evidence.h"

typedef struct {
    Evidence *evidence; // for each candidate; it starts zeroed
    size_t count;
} Contest;

// False when out of memory.
bool contest_run(Contest *contest, const bellows_program *const *candidates, const Sample *sample);

// 0 unless it convinces. A format that would read anything at the start counts half: it also reads many a
// stricter one's files.
size_t contest_weight(const Evidence *evidence);

// Among the convincing ones that read all of the sample, or among those that do not. NULL if there is none.
const Evidence *contest_strongest(const Contest *contest, bool with_mismatch);

// A damaged file of a strict format must not pass for a sound file of a loose one. This many noticed probes
// show that it is one.
size_t contest_needed_for_damage(const Evidence *fitting);

#endif
