// Small faults to put into a sample, one at a time. What a description checks shows in which of them it
// notices, whether by a literal, a type, a pattern, a count or a `check`.
#ifndef VM_DETECT_PROBES_H
#define VM_DETECT_PROBES_H

#include "common/text/slice.h"

enum {
    OPENING_PROBES = 4, // these come first, and test the file's start. The very first puts prose before it
    PROBE_SITES = 26,
    MOST_PROBES = OPENING_PROBES + 5 * PROBE_SITES,
};

// The bytes from `from` to `to` give way to `text`.
typedef struct {
    size_t from, to;
    Slice text;
} Probe;

typedef struct {
    Probe probes[MOST_PROBES];
    size_t count;
} Probes;

// They follow from the text alone, so all candidates get the same. Blank text has none.
void probes_plan(Probes *probes, Slice text);

#endif
