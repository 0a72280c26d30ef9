// What the passes of one loop of the root do with its registers, and so what a piece needs and leaves.
#ifndef VM_SPLIT_LOOP_PLAN_H
#define VM_SPLIT_LOOP_PLAN_H

#include "vm/program.h"

enum { MOST_PLANNED_REGISTERS = 512 };

typedef enum {
    USE_NEEDS = 1, // a pass may read the value that it began with
    USE_SETS = 2,
    USE_COUNTS = 4, // it only grows, and no pass looks at it
    USE_SUMS = 8,   // likewise
    USE_NEEDS_STORE = 16,
    USE_SETS_STORE = 32,
} Use;

typedef struct {
    uint32_t opener;
    size_t register_count;
    uint8_t uses[MOST_PLANNED_REGISTERS];
} LoopPlan;

static inline bool opens_list(const Program *program, const Instruction *at) {
    return (at->opcode == OP_LOOP || at->opcode == OP_REPEAT) && program->nodes[at->a].kind == NODE_LIST;
}

// Whether no pass of any loop leaves F for a later instruction. The compiler's code never does.
bool flag_stays_in_passes(const Program *program);
// For an instruction of the root. False unless it opens a list whose passes may be independent.
bool loop_plan_make(LoopPlan *plan, const Program *program, uint32_t opener);
// The code for a piece, in which each `sum` that only grows keeps its terms: they must be added in order.
// NULL when out of memory.
Instruction *loop_plan_code(const LoopPlan *plan, const Program *program);

#endif
