// The state of a machine at a seam, which is where a pass of a loop of the root starts.
//
// A premise is all of that state that later passes can depend on. A leap is what some passes did to it.
#ifndef VM_SPLIT_LEAP_H
#define VM_SPLIT_LEAP_H

#include "vm/split/loop_plan.h"
#include "vm/split/parcel.h"

static inline uint64_t seam_offset(const Machine *machine) {
    return machine->cursor.line.next_offset;
}

// The instruction of the root that is running, or has called what is.
static inline size_t root_instruction(const Machine *machine) {
    const Instruction *at = machine->frame_count > 1 ? machine->frames[1].call : machine->instruction;
    return (size_t)(at - machine->program->code);
}

static inline bool is_in_loop(const Machine *machine, const LoopPlan *plan) {
    size_t at = root_instruction(machine);
    return at > plan->opener && at <= machine->program->code[plan->opener].target;
}

// As machine_next, but it either moves the window or runs inside it.
static inline bool run_in_window(Machine *machine, EventBatch *batch) {
    machine->told_of_wait = false;
    return machine->starved ? machine_step(machine, batch) : machine_next(machine, batch);
}

// In a window that holds the last line before the seam, it stops after each pass.
static inline bool run_towards(Machine *machine, const LoopPlan *plan, uint64_t stop, EventBatch *batch) {
    bool is_near = machine->window.base + machine->window.limit >= stop;
    return is_near ? machine_step_in_pass(machine, plan->opener, batch) : run_in_window(machine, batch);
}

bool is_at_seam(const Machine *machine, const LoopPlan *plan);
// Replaces what the buffer holds.
void premise_take(Buffer *premise, Machine *machine, const LoopPlan *plan);

// Puts a machine that is new, or at a seam, at the seam of a piece. Its source must be at that offset.
void piece_begin(Machine *machine, const LoopPlan *plan, Slice premise, uint64_t offset);
// Whether it has been in the loop all the time since.
bool piece_is_in_loop(const Machine *machine, const LoopPlan *plan);
// At a later seam. Replaces what the buffer holds.
void leap_take(Buffer *leap, Machine *machine, const LoopPlan *plan, uint64_t start);

// For the lead, at a seam where the leap's premise holds. False, with nothing changed, unless the leap starts
// there and the lead would have come to its end. Otherwise the source must be moved to the new seam.
bool leap_make(Machine *machine, const LoopPlan *plan, Slice leap);

#endif
