// The registers and loops of the open calls.
#ifndef VM_RUN_FRAMES_H
#define VM_RUN_FRAMES_H

#include "vm/run/keep/stores.h"

static inline bool frames_are_too_deep(const Machine *machine) {
    return machine->frame_count > machine->options.max_depth;
}

static inline bool frame_is_too_large(const Machine *machine, const Instruction *format) {
    return machine->register_count + format->b > MAX_LIVE_SLOTS ||
           machine->loop_count + format->loops > MAX_LIVE_SLOTS;
}

// Whether one more is allowed, and has room.
static inline bool frame_fits(const Machine *machine, const Instruction *format) {
    return machine->frame_count < machine->frame_capacity &&
           machine->register_count + format->b < machine->register_capacity &&
           machine->loop_count + format->loops < machine->loop_capacity && !frames_are_too_deep(machine) &&
           !frame_is_too_large(machine, format);
}

static inline void enter_last_frame(Machine *machine) {
    const Frame *frame = &machine->frames[machine->frame_count - 1];
    machine->registers = machine->all_registers + frame->first_register;
    machine->loops = machine->all_loops + frame->first_loop;
    machine->register_count = frame->first_register + frame->format->b;
    machine->loop_count = frame->first_loop + frame->format->loops;
}

static inline void frame_push(Machine *machine, const Instruction *call, const Instruction *format) {
    machine->frames[machine->frame_count++] =
        (Frame){call, format, machine->register_count, machine->loop_count};
    enter_last_frame(machine);
    for (size_t i = 0; i < format->b; i++) {
        machine->registers[i] = (Value){0};
    }
    for (size_t i = 0; i < format->loops; i++) {
        machine->loops[i].origin = (Place){0}; // a collection looks at this even before the loop begins
    }
}

static inline void frame_pop(Machine *machine) {
    const Frame *frame = &machine->frames[--machine->frame_count];
    if (frame->first_register < machine->store_capacity) {
        stores_drop(machine, frame->first_register, frame->format->b);
    }
    enter_last_frame(machine);
}

#endif
