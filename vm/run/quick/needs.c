// Works out how much of each field is wanted in its register. Most that are bound are only counted or glued,
// and need not be converted.
#include "vm/run/quick/plan.h"

#include <stdlib.h>

typedef struct {
    uint8_t need;
    uint8_t need_as_root; // of the root's register with this number
    uint32_t written;     // the last stretch in which an instruction other than a field set it
} Use;

static bool binds_field(const Instruction *instruction) {
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    return info->operands[1] == OPERAND_BINDING && instruction->b != 0;
}

static Need need_of(Opcode opcode) {
    switch (opcode) {
    case OP_COUNT:
    case OP_PRESENT:
        return NEED_PRESENCE;
    case OP_APPEND:
    case OP_LENGTH:
    case OP_CONCAT:
    case OP_NAME:
        return NEED_TEXT;
    default:
        return NEED_VALUE;
    }
}

static void raise_need(uint8_t *need, Need wanted) {
    *need = wanted > *need ? (uint8_t)wanted : *need;
}

// `stretch` numbers the straight run of instructions that this one is in.
static void note_reads(const Program *program, const Instruction *instruction, uint32_t stretch, Use *uses) {
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    const uint32_t operands[] = {instruction->a, instruction->b, instruction->c};
    for (size_t i = 0; i < MAX_OPERANDS; i++) {
        ValueSource source =
            info->operands[i] == OPERAND_VALUE ? (ValueSource)tag_of(operands[i]) : SOURCE_STRING;
        if (source == SOURCE_ROOT_REGISTER) {
            raise_need(&uses[index_of(operands[i])].need_as_root, need_of(instruction->opcode));
        } else if (source == SOURCE_REGISTER && uses[index_of(operands[i])].written != stretch) {
            raise_need(&uses[index_of(operands[i])].need, need_of(instruction->opcode));
        }
    }
    const Reading *reading =
        info->operands[0] == OPERAND_NODE ? program->nodes[instruction->a].reading : NULL;
    for (size_t i = 0; reading && i < reading->null_register_count; i++) {
        uses[reading->null_registers[i]].need = NEED_VALUE;
    }
}

static void note_write(const Instruction *instruction, uint32_t stretch, Use *uses) {
    Opcode opcode = instruction->opcode;
    if (binds_field(instruction)) {
        uses[instruction->b - 1].written = 0;
    } else if (opcode == OP_COUNT || opcode == OP_SUM || opcode == OP_REPLACE) {
        uses[instruction->a].need = NEED_VALUE;
    } else if (opcode_info(opcode)->operands[0] == OPERAND_REGISTER && opcode != OP_KEEP &&
               opcode != OP_FORGET) {
        uses[instruction->a].written = stretch;
    }
}

static void find_in_format(const Program *program, size_t first, Use *uses, uint8_t *needs) {
    const Instruction *code = program->code;
    size_t end = code[first].target;
    for (size_t i = first; i < end; i++) {
        if (binds_field(&code[i])) {
            uses[code[i].b - 1].need = NEED_NOTHING;
        }
    }
    uint32_t stretch = 0;
    for (size_t i = first; i < end; i++) {
        note_reads(program, &code[i], stretch, uses);
        note_write(&code[i], stretch, uses);
        OpcodeRole role = opcode_info(code[i].opcode)->role;
        stretch = role == ROLE_BLOCK || role == ROLE_FLOW ? (uint32_t)i + 1 : stretch;
    }
    for (size_t i = first; i < end; i++) {
        needs[i] = NEED_NOTHING;
        if (binds_field(&code[i])) {
            const Use *use = &uses[code[i].b - 1];
            needs[i] = use->need;
            raise_need(&needs[i], first == 0 ? (Need)use->need_as_root : NEED_NOTHING);
        }
    }
    needs[end] = NEED_NOTHING;
}

bool find_needs(const Program *program, uint8_t *needs) {
    const Instruction *code = program->code;
    size_t most_registers = 1;
    for (size_t i = 0; i < program->code_length; i = code[i].target + 1) {
        most_registers = code[i].b > most_registers ? code[i].b : most_registers;
    }
    Use *uses = calloc(most_registers, sizeof *uses);
    if (!uses) {
        return false;
    }
    // The root comes last, for the others may read its registers.
    for (size_t i = code[0].target + 1; i < program->code_length; i = code[i].target + 1) {
        find_in_format(program, i, uses, needs);
    }
    find_in_format(program, 0, uses, needs);
    free(uses);
    return true;
}
