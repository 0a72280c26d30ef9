// Small faults to put into a sample, one at a time. What a description checks shows in which of them it
// notices, whether by a literal, a type, a pattern, a count or a `check`.
#ifndef VM_DETECT_PROBES_H
#define VM_DETECT_PROBES_H

#include "common/text/slice.h"

enum { MOST_PROBES = 256 };

// In the order of their planning.
typedef enum {
    PROBE_PROSE_FIRST,
    PROBE_OPENING,    // three more at the very start, which a magic word or a count notices
    PROBE_EARLY,      // of all sorts, in the first lines
    PROBE_LATER,      // likewise, further on. These and the above rank the candidates
    PROBE_FIRST_LINE, // a misfit in each of its first words. From here on, a second look at loose formats
    PROBE_STRAY_LINE,
    PROBE_LOST_LINE,
    PROBE_LOST_SIGN, // a kind for each of the commonest signs
    PROBE_KINDS = PROBE_LOST_SIGN + 4,
} ProbeKind;

// The bytes from `from` to `to` give way to `text`.
typedef struct {
    size_t from, to;
    Slice text;
    ProbeKind kind;
} Probe;

typedef struct {
    Probe probes[MOST_PROBES];
    size_t count;
    ProbeKind kind; // that is being planned
} Probes;

// They follow from the text alone, so all candidates get the same. Blank text has none.
void probes_plan(Probes *probes, Slice text);

#endif
