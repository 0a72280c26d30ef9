#include "vm/run/rejects/lists.h"

#include "vm/run/rejects/outline.h"

// So that the search stays short in a huge program.
enum { MOST_WRITES = 64, MOST_STEPS_BACK = 32, LONGEST_CODE = 1 << 12 };

#define NO_REGISTER UINT32_MAX

bool list_lies_in_line(const Program *program, const Instruction *loop) {
    for (const Instruction *at = loop; at < &program->code[loop->target]; at++) {
        if (program->layouts[at->layout].wrap) {
            return false;
        }
    }
    return !outline_takes_lines(program, loop);
}

static uint32_t register_written(const Instruction *instruction) {
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    if (info->operands[0] == OPERAND_REGISTER) {
        return instruction->a;
    }
    return info->operands[1] == OPERAND_BINDING && instruction->b != 0 ? instruction->b - 1 : NO_REGISTER;
}

static bool reads(const Instruction *instruction, uint32_t operand) {
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    const uint32_t operands[] = {instruction->a, instruction->b, instruction->c};
    for (size_t i = 0; i < MAX_OPERANDS; i++) {
        if ((info->operands[i] == OPERAND_VALUE || info->operands[i] == OPERAND_STORE) &&
            operands[i] == operand) {
            return true;
        }
    }
    return false;
}

// Whether the straight run of code before the instruction sets the register, as for a passing result.
static bool was_just_set(const Instruction *instruction, uint32_t number) {
    for (size_t i = 0; i < MOST_STEPS_BACK; i++) {
        Opcode opcode = (--instruction)->opcode;
        OpcodeRole role = opcode_info(opcode)->role;
        if (role == ROLE_BLOCK || role == ROLE_FLOW) { // a `format` stops this
            return false;
        }
        if (register_written(instruction) == number) {
            return opcode != OP_COUNT && opcode != OP_SUM && opcode != OP_KEEP;
        }
    }
    return false;
}

static bool is_read_outside(const Program *program, const Instruction *loop, uint32_t number) {
    const Instruction *code = program->code;
    const Instruction *format = loop;
    while (format->opcode != OP_FORMAT) {
        format = &code[format->block];
    }
    for (const Instruction *at = code; at < code + program->code_length; at++) {
        at = at == loop ? &code[loop->target] : at;
        bool is_own = at > format && at < &code[format->target];
        if ((is_own && reads(at, tagged(number, SOURCE_REGISTER)) && !was_just_set(at, number)) ||
            (format == code && reads(at, tagged(number, SOURCE_ROOT_REGISTER)))) {
            return true;
        }
    }
    return false;
}

bool list_is_depended_on(const Program *program, const Instruction *loop) {
    size_t writes = 0;
    for (const Instruction *at = loop; at < &program->code[loop->target]; at++) {
        uint32_t number = register_written(at);
        if (number != NO_REGISTER && (++writes > MOST_WRITES || program->code_length > LONGEST_CODE ||
                                      is_read_outside(program, loop, number))) {
            return true;
        }
    }
    return false;
}
