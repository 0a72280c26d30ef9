// The state of a machine at the start of a trial, and the way back to it. In between, the window must not
// move, nothing may be collected, and the frame must not be left.
#ifndef VM_RUN_REJECTS_CHECKPOINT_H
#define VM_RUN_REJECTS_CHECKPOINT_H

#include "vm/run/state.h"

typedef struct {
    Store *store; // or NULL. The checkpoint is one of its users
    size_t count, text_length;
    size_t name_count, name_length;
} StoreMark;

// A zeroed one may be taken or freed.
typedef struct {
    const Instruction *instruction;
    bool flag;
    Cursor cursor;
    Place last_item;
    uint64_t furthest, idle_passes, empty_text_line;
    uint64_t kept_values, kept_bytes;
    size_t frame_count, naming_count, far_count;
    const JoinedLine *joined_lines;

    Buffer registers, loops; // of the last frame, for no other can be written
    StoreMark *stores;
    size_t store_count, store_capacity;
    Buffer delimiters; // for each variable layout, its length in a byte and its text
    uint64_t delimiter_changes;
} Checkpoint;

// Whether the machine is outside all that a checkpoint does not cover.
static inline bool checkpoint_is_possible(const Machine *machine) {
    return machine->peek_depth == 0 && machine->part_depth == 0 && machine->hidden_calls == 0 &&
           machine->glue_count == 0 && !machine->merge;
}

// These two give false when out of memory. One that was taken must be restored or released.
bool checkpoint_take(Checkpoint *checkpoint, const Machine *machine);
bool checkpoint_restore(Checkpoint *checkpoint, Machine *machine);
void checkpoint_release(Checkpoint *checkpoint, Machine *machine);
void checkpoint_free(Checkpoint *checkpoint);

#endif
