// The instruction set as C: an enum and a table, both made from opcodes.def.
#ifndef COMMON_BYTECODE_OPCODES_H
#define COMMON_BYTECODE_OPCODES_H

#include <stdint.h>

typedef enum {
#define OPCODE(name, number, ...) OP_##name = (number),
#include "common/bytecode/opcodes.def"
#undef OPCODE
} Opcode;

typedef enum { ROLE_BLOCK, ROLE_FLOW, ROLE_READ, ROLE_COMPUTE, ROLE_OUTPUT } OpcodeRole;

typedef enum {
    OPERAND_NONE,     // not stored
    OPERAND_NODE,     // the next node of the shape table
    OPERAND_ANY_NODE, // that, or 0 for none
    OPERAND_REGISTER,
    OPERAND_BINDING, // a register plus 1, or 0 for none
    OPERAND_VALUE,   // see ValueSource
    OPERAND_LITERAL, // see LiteralKind
    OPERAND_STRING,
    OPERAND_LIST,
    OPERAND_LAYOUT,
    OPERAND_REGISTERS, // up to MAX_REGISTERS
    OPERAND_WIDTH,     // 1 to MAX_COLUMN
    OPERAND_LINE_MODE,
    OPERAND_TAKE_FLAGS,
    OPERAND_RELATION,
    OPERAND_SWITCH, // 0 or 1
    OPERAND_STORE,  // a value that is a register
    OPERAND_PATTERN,
    OPERAND_MERGE_MODE,
} OperandKind;

enum { MAX_OPERANDS = 3 };

typedef struct {
    unsigned version; // of the format: the first that has it
    const char *mnemonic;
    OpcodeRole role;
    OperandKind operands[MAX_OPERANDS];
    const char *meaning;
} OpcodeInfo;

// NULL if no instruction has this number.
const OpcodeInfo *opcode_info(uint32_t number);

#endif
