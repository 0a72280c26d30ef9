// One pass of the rows' loop, and what follows from its success or failure.
#ifndef VM_RUN_REJECTS_TRIAL_H
#define VM_RUN_REJECTS_TRIAL_H

#include "vm/run/rejects/checkpoint.h"
#include "vm/run/rejects/entry.h"

// What is known of the record that was set aside last, until another one reads.
typedef struct {
    bool is_open;
    Border first;
    uint64_t read_up_to;     // the offset of the line at which its cursor stood
    const Instruction *list; // inside the record, in which it failed; or NULL
} Damage;

typedef enum {
    TRIAL_PLAIN,
    TRIAL_UNSTARTED, // after damage, until something is read
    TRIAL_PIECE,     // it started in the middle of a list of the damaged record
    TRIAL_IN_STEP,   // it looks whether a record also starts where the damaged one would have ended
    TRIAL_FOLLOWER,  // a `while` has ended the loop, and what follows that has yet to read its first line
} TrialKind;

// A zeroed one is ready.
typedef struct {
    const Instruction *loop; // that is running, or NULL
    TrialKind kind;
    Checkpoint checkpoint;
    size_t events;          // that were made before it
    uint64_t follower_line; // its number, once it is open
    Border in_step;         // where a TRIAL_IN_STEP starts
    uint64_t cleared;       // the number of a line at which that was in vain

    uint64_t usual_lines;          // that the last record took, or 0
    const Instruction *usual_loop; // of that record

    Damage damage;
    Entry entry;
    uint64_t read_again; // bytes that failed trials went over, and that were not set aside
} Trial;

// The machine's `on_trial` says whether one is running. Where one is undone, `*events` goes back.

// At the start of a pass.
void trial_begin(Trial *trial, Machine *machine, size_t events);
// Whether the trial must see each instruction.
static inline bool trial_is_wary(const Trial *trial, const Machine *machine) {
    return machine->on_trial && (trial->kind == TRIAL_UNSTARTED || trial->kind == TRIAL_FOLLOWER);
}
// Runs the machine's next instruction.
void trial_step(Trial *trial, Machine *machine, size_t *events);
// For a trial that has stopped, starved, or grown too large.
void trial_settle(Trial *trial, Machine *machine, size_t *events);
void trial_free(Trial *trial, Machine *machine);

#endif
