// What the code says about the records of a loop.
#ifndef VM_RUN_REJECTS_OUTLINE_H
#define VM_RUN_REJECTS_OUTLINE_H

#include "vm/run/state.h"

// The `line` with which a record starts, or the loop itself if it has none.
const Instruction *outline_first_line(const Program *program, const Instruction *loop);
// Whether the block has an instruction that opens a line, or may.
bool outline_takes_lines(const Program *program, const Instruction *block);
// Whether no record can take more than one line, joined or with quoted line ends though that may be.
bool outline_has_one_line(const Program *program, const Instruction *loop);
// Whether a record has several lines, and no open-ended list of them.
bool outline_has_fixed_lines(const Program *program, const Instruction *loop);
// The outermost open-ended loop over lines that is around the machine's instruction and inside `loop`, or
// NULL.
const Instruction *outline_inner_list(const Machine *machine, const Instruction *loop);
// The loop that the instruction opens, ends or may leave, or NULL.
const Instruction *outline_loop_of(const Program *program, const Instruction *instruction);

#endif
