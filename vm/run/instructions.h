// The general tier: a function for each opcode of common/bytecode/opcodes.def.
#ifndef VM_RUN_INSTRUCTIONS_H
#define VM_RUN_INSTRUCTIONS_H

#include "vm/run/state.h"

typedef Outcome Handler(Machine *machine, const Instruction *instruction);

// control.c
Handler run_format, run_nothing, run_record, run_repeat, run_loop, run_if, run_peek, run_else, run_end;
Handler run_break, run_call;
// Leaves the innermost peek, puts the cursor back, and sets the flag.
void leave_peek(Machine *machine, bool matched);

// read/line_instructions.c
Handler run_line, run_end_line, run_more, run_at_end, run_take;
// After the root: only blank lines and comments may be left.
Outcome read_to_the_end(Machine *machine);

// read/item_instructions.c
Handler run_column, run_field, run_cell, run_match, run_match_cell;

// compute.c
Handler run_compare, run_not, run_move, run_clear, run_arithmetic, run_length, run_count, run_sum;
Value operand_value(const Machine *machine, uint32_t operand);

#endif
