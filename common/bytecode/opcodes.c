#include "common/bytecode/opcodes.h"

#include "common/text/slice.h"

static const OpcodeInfo opcodes[] = {
#define OPCODE(name, number, version, mnemonic, role, a, b, c, meaning) \
    [number] = {version, mnemonic, ROLE_##role, {OPERAND_##a, OPERAND_##b, OPERAND_##c}, meaning},
#include "common/bytecode/opcodes.def"
#undef OPCODE
};

const OpcodeInfo *opcode_info(uint32_t number) {
    return number < COUNT_OF(opcodes) && opcodes[number].mnemonic ? &opcodes[number] : NULL;
}
