// The general tier: a function for each opcode of common/bytecode/opcodes.def.
#ifndef VM_RUN_INSTRUCTIONS_H
#define VM_RUN_INSTRUCTIONS_H

#include "vm/run/compute/operands.h"
#include "vm/run/read/items.h"

typedef Outcome Handler(Machine *machine, const Instruction *instruction);

// machine.c: by opcode.
extern Handler *const instruction_handlers[];
void run_one_instruction(Machine *machine);

// control.c
Handler run_format, run_nothing, run_record, run_repeat, run_loop, run_if, run_peek, run_else, run_end;
Handler run_break, run_call, run_repeat_by;
// For the opener of a record or a group, so that a message can say which one of its loop it is.
void count_record(Machine *machine, const Instruction *opener);
// Leaves the innermost peek, puts the cursor back, and sets the flag.
void leave_peek(Machine *machine, bool matched);

// read/line_instructions.c
Handler run_line, run_end_line, run_more, run_at_end, run_take, run_skip_line, run_skip_blanks, run_indent;
// After the root: only blank lines and comments may be left.
Outcome read_to_the_end(Machine *machine);

// read/item_instructions.c
Handler run_column, run_field, run_match, run_match_cell;
// Moves the machine's cursor past an item. `found` may be NULL.
Outcome accept_item(Machine *machine, const Cursor *cursor, const Found *found);
// For a field, where `kind` is VALUE_MISSING or VALUE_SPOILED.
Outcome deliver_nothing(Machine *machine, const Instruction *instruction, ValueKind kind, const Place *place);

// read/parts.c
Handler run_parts;

// compute/registers.c
Handler run_compare, run_not, run_present, run_move, run_clear;
// For a test of a value that keep-going has reported.
Outcome test_spoiled(Machine *machine, const Value *spoiled);

// compute/numbers.c
Handler run_arithmetic, run_length, run_count, run_sum, run_float, run_sign, run_floor;
// compute/texts.c
Handler run_concat, run_replace, run_matches, run_delimit;
// compute/put.c
Handler run_put;

// keep/
Handler run_keep, run_forget, run_index, run_name, run_glue, run_append, run_merge;

#endif
