// Watches the lead's open loops, to find one that is worth splitting.
#ifndef VM_SPLIT_WATCH_H
#define VM_SPLIT_WATCH_H

#include "vm/split/piece.h"

enum { MOST_WATCHED_LOOPS = 8 };

// An open loop, as it was when it was first seen.
typedef struct {
    const Instruction *opener;
    uint64_t offset, line, records;
    uint64_t last_records;
    bool is_refused;
} Sighting;

typedef struct {
    Sighting loops[MOST_WATCHED_LOOPS]; // from the outermost
    size_t count;
} Watch;

// Show it the machine whenever that waits for input.
void watch_look(Watch *watch, const Machine *machine);
// Sets the job's plan and sizes, for the innermost loop that is likely to go on for several pieces. Returns
// how many bytes that may be at most, or 0 if there is no such loop.
uint64_t watch_choose(Watch *watch, const Machine *machine, uint64_t piece_size, Job *job);

// Whether each open loop has been refused, and no list comes after the outermost's start but those.
bool watch_is_in_vain(const Watch *watch, const Machine *machine);

#endif
