// What the files that make steps share.
#ifndef VM_RUN_QUICK_PLAN_H
#define VM_RUN_QUICK_PLAN_H

#include "vm/run/quick/step.h"

// How much the instructions that read a register want of the value in it.
typedef enum { NEED_NOTHING, NEED_PRESENCE, NEED_TEXT, NEED_VALUE } Need;

// If delimiters change more often than this, their layouts are left to the general tier.
enum { MOST_DELIMITER_CHANGES = 64 };

// plan.c: after a delimiter has changed.
void plan_again(Machine *machine);
// Also chooses the route of the event.
void plan_event(const Machine *machine, Step *step, uint32_t node, EventKind kind);
// False if it is a constant that is no Integer of 64 bits.
bool plan_operand(const Machine *machine, Operand *operand, uint32_t stored);
// The bytes before the first blank, or the first eight.
Short plan_short(Slice text, bool ignore_case);

// needs.c: sets a Need for each instruction that binds a field. False when out of memory.
bool find_needs(const Machine *machine, uint8_t *needs);

// plan_reads.c: asks for the bitmaps that steps may use, whatever the delimiters will be.
void want_bitmaps(Machine *machine);
// Fills in the step of an instruction that reads, and returns its action.
Action plan_read(const Machine *machine, Step *step, Need need);

Binding binding_for(NodeKind kind, Need need);

// plan_computing.c: likewise.
Action plan_compute(const Machine *machine, Step *step, Need need);

// fuse.c: once all steps are made, lets some do the work of those after them too.
void fuse_steps(const Machine *machine);

static inline Step *step_of(const Machine *machine, const Instruction *instruction) {
    return &machine->steps[instruction - machine->program->code];
}

// Whether the loop starts as that of `x...` does.
static inline bool loops_while_more(const Instruction *loop) {
    return loop->opcode == OP_LOOP && loop[1].opcode == OP_MORE && loop[2].opcode == OP_NOT &&
           loop[3].opcode == OP_BREAK;
}

// Whether the field is all that such a loop holds, with the same stops.
static inline bool is_looped_field(const Program *program, const Instruction *field) {
    const Instruction *loop = &program->code[field->block];
    return field->opcode == OP_FIELD && field - loop == 4 && loops_while_more(loop) &&
           field[1].opcode == OP_END && loop[1].a == field->c;
}

#endif
