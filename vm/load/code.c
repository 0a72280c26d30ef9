// Decodes the instructions and their source places, and checks each operand against its kind in opcodes.def.
// Nodes, and all that spans instructions, are left to verify.c.
#include "common/text/buffer.h"
#include "vm/load/loader.h"

// How many registers the code may use.
typedef struct {
    uint32_t own, root;
} Registers;

static bool check_value(Loader *loader, Registers registers, uint32_t value) {
    uint32_t index = index_of(value);
    switch (tag_of(value)) {
    case SOURCE_REGISTER:
        return require(loader, index < registers.own, RULE_REGISTER);
    case SOURCE_ROOT_REGISTER:
        return require(loader, index < registers.root, RULE_REGISTER);
    case SOURCE_STRING:
        return check_string(loader, index);
    default:
        return check_string_trait(loader, index, TRAIT_NUMBER, RULE_SPELLING);
    }
}

static bool check_operand(Loader *loader, Registers registers, OperandKind kind, uint32_t operand) {
    switch (kind) {
    case OPERAND_REGISTER:
        return require(loader, operand < registers.own, RULE_REGISTER);
    case OPERAND_BINDING:
        return require(loader, operand <= registers.own, RULE_REGISTER);
    case OPERAND_VALUE:
        return check_value(loader, registers, operand);
    case OPERAND_STORE:
        return require(loader, tag_of(operand) < SOURCE_STRING, RULE_STORE) &&
               check_value(loader, registers, operand);
    case OPERAND_PATTERN:
        return check_pattern(loader, operand);
    case OPERAND_MERGE_MODE:
        return require(loader, operand <= MERGE_LAST, RULE_MODE);
    case OPERAND_LITERAL:
        return check_literal(loader, operand) &&
               check_string_trait(loader, index_of(operand), TRAIT_TRIMMED, RULE_TRIMMED);
    case OPERAND_STRING:
        return check_string(loader, operand);
    case OPERAND_LIST:
        return check_list_trait(loader, operand, TRAIT_STOPS, RULE_STOPS);
    case OPERAND_LAYOUT:
        return require(loader, operand < loader->program->layout_count, RULE_LAYOUT);
    case OPERAND_REGISTERS:
        return require(loader, operand <= MAX_REGISTERS, RULE_REGISTER_COUNT);
    case OPERAND_WIDTH:
        return require(loader, operand >= 1 && operand <= MAX_COLUMN, RULE_WIDTH);
    case OPERAND_LINE_MODE:
        return require(loader, operand <= LINE_ANY_OR_END, RULE_MODE);
    case OPERAND_TAKE_FLAGS:
        return require(loader, operand <= (TAKE_END | TAKE_PUNCTUATION), RULE_MODE);
    case OPERAND_RELATION:
        return require(loader, operand <= RELATION_GREATER_OR_EQUAL, RULE_MODE);
    case OPERAND_SWITCH:
        return require(loader, operand <= 1, RULE_MODE);
    default:
        return true;
    }
}

static bool read_instruction(Loader *loader, Slice *in, Registers registers, Instruction *instruction) {
    uint32_t opcode = 0;
    if (!take_number(loader, in, &opcode)) {
        return false;
    }
    const OpcodeInfo *info = opcode_info(opcode);
    if (!info || info->version > loader->program->version) {
        return loader_refuse(loader, RULE_OPCODE);
    }
    uint32_t operands[MAX_OPERANDS] = {0};
    for (size_t i = 0; i < MAX_OPERANDS && info->operands[i] != OPERAND_NONE; i++) {
        if (!take_number(loader, in, &operands[i]) ||
            !check_operand(loader, registers, info->operands[i], operands[i])) {
            return false;
        }
    }
    *instruction =
        (Instruction){.opcode = (Opcode)opcode, .a = operands[0], .b = operands[1], .c = operands[2]};
    return true;
}

bool load_code(Loader *loader) {
    Program *program = loader->program;
    Registers registers = {0};
    size_t capacity = 0;
    for (Slice in = loader->sections.code; in.length > 0; program->code_length++) {
        size_t index = program->code_length;
        loader_at(loader, "instruction", index);
        if (!require(loader, index < MAX_INSTRUCTIONS, RULE_CODE_COUNT)) {
            return false;
        }
        Instruction *code = array_grow(program->code, &capacity, index + 1, sizeof *code);
        if (!code) {
            return loader_out_of_memory(loader);
        }
        program->code = code;
        if (!read_instruction(loader, &in, registers, &code[index])) {
            return false;
        }
        if (code[index].opcode == OP_FORMAT) {
            registers = (Registers){.own = code[index].b, .root = code[0].b};
        }
    }
    loader_at(loader, NULL, 0);
    return require(loader, program->code_length > 0, RULE_CODE_EMPTY);
}

static size_t count_lines(Slice source) {
    size_t count = source.length > 0;
    for (size_t i = 0; i < source.length; i++) {
        count += source.data[i] == '\n';
    }
    return count;
}

bool load_source_places(Loader *loader) {
    Program *program = loader->program;
    Slice in = loader->sections.source_places;
    if (in.length == 0) {
        return true;
    }
    loader_at(loader, "section", SECTION_SOURCE_PLACES);
    size_t line_count = count_lines(program->source);
    for (Instruction *at = program->code; at < program->code + program->code_length; at++) {
        if (!require(loader, in.length > 0, RULE_PLACE_COUNT) ||
            !take_number(loader, &in, &at->source_line) || !take_number(loader, &in, &at->source_column) ||
            !require(loader, at->source_line <= line_count, RULE_PLACE_LINE)) {
            return false;
        }
    }
    return require(loader, in.length == 0, RULE_PLACE_COUNT);
}
