// Leaps that other processes have found, for a reader that wants only the rows of a later part of its input.
#ifndef VM_SPLIT_ROUTE_H
#define VM_SPLIT_ROUTE_H

#include "vm/split/piece.h"

// Checks the passes from about `from` to about `to`, and adds their leap to `route` unless one is amiss.
void route_scout(Buffer *route, Job *job, uint64_t from, uint64_t to);

typedef struct {
    Slice rest;
    uint64_t limit; // no leap may get this far
    // The next leap, unless that is empty:
    Slice premise, leap;
    uint64_t start;
    LoopPlan plan;
} Route;

// False if there is no further leap.
bool route_advance(Route *route, const Program *program);

#endif
