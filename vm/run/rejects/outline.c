#include "vm/run/rejects/outline.h"

// The next instruction that is not inside a peek.
static const Instruction *after(const Program *program, const Instruction *at) {
    return at->opcode == OP_PEEK ? &program->code[at->target] + 1 : at + 1;
}

const Instruction *outline_first_line(const Program *program, const Instruction *loop) {
    for (const Instruction *at = loop + 1; at < &program->code[loop->target]; at = after(program, at)) {
        if (at->opcode == OP_LINE) {
            return at;
        }
    }
    return loop;
}

static bool takes_line(const Instruction *instruction) {
    return instruction->opcode == OP_LINE || instruction->opcode == OP_SKIP_LINE;
}

bool outline_takes_lines(const Program *program, const Instruction *block) {
    for (const Instruction *at = block + 1; at < &program->code[block->target]; at = after(program, at)) {
        if (takes_line(at) || at->opcode == OP_CALL) {
            return true;
        }
    }
    return false;
}

static bool is_loop(const Instruction *instruction) {
    return instruction->opcode == OP_LOOP || instruction->opcode == OP_REPEAT ||
           instruction->opcode == OP_REPEAT_BY;
}

// Follows the code from a `line` without entering other arms of the `if`s around it.
static bool is_last_line(const Program *program, const Instruction *line, const Instruction *loop) {
    for (const Instruction *block = line; (block = &program->code[block->block]) != loop;) {
        if (is_loop(block)) {
            return false;
        }
    }
    for (const Instruction *at = line + 1; at < &program->code[loop->target];) {
        if (takes_line(at)) {
            return false;
        }
        bool leaves_arm = at->opcode == OP_ELSE && &program->code[at->block] < line;
        at = leaves_arm ? &program->code[at->target] : after(program, at);
    }
    return true;
}

bool outline_has_one_line(const Program *program, const Instruction *loop) {
    for (const Instruction *at = loop + 1; at < &program->code[loop->target]; at = after(program, at)) {
        if (at->opcode == OP_CALL || program->layouts[at->layout].wrap ||
            (takes_line(at) && !is_last_line(program, at, loop))) {
            return false;
        }
    }
    return true;
}

bool outline_has_fixed_lines(const Program *program, const Instruction *loop) {
    for (const Instruction *at = loop + 1; at < &program->code[loop->target]; at = after(program, at)) {
        if (at->opcode == OP_LOOP && outline_takes_lines(program, at)) {
            return false;
        }
    }
    return !outline_has_one_line(program, loop);
}

const Instruction *outline_inner_list(const Machine *machine, const Instruction *loop) {
    const Program *program = machine->program;
    const Instruction *list = NULL;
    size_t frame = machine->frame_count;
    for (const Instruction *at = machine->instruction; at && at != loop;) {
        list = at->opcode == OP_LOOP && outline_takes_lines(program, at) ? at : list;
        at = at->opcode == OP_FORMAT ? machine->frames[--frame].call : &program->code[at->block];
        list = at ? list : NULL;
    }
    return list;
}

const Instruction *outline_loop_of(const Program *program, const Instruction *instruction) {
    const Instruction *code = program->code;
    const Instruction *opener = instruction->opcode == OP_BREAK ? &code[code[instruction->target].block]
                                : instruction->opcode == OP_END ? &code[instruction->block]
                                                                : instruction;
    return opener->opcode == OP_LOOP ? opener : NULL;
}
