// The value that an operand names.
#ifndef VM_RUN_COMPUTE_OPERANDS_H
#define VM_RUN_COMPUTE_OPERANDS_H

#include "vm/hot.h"
#include "vm/run/state.h"

static inline Value *operand_register(const Machine *machine, uint32_t operand) {
    return (LIKELY(tag_of(operand) == SOURCE_REGISTER) ? machine->registers : machine->all_registers) +
           index_of(operand);
}

// Missing until it has been used.
static inline Value *constant_of(const Machine *machine, uint32_t operand) {
    return &machine->constants[2 * (size_t)index_of(operand) + (tag_of(operand) == SOURCE_NUMBER)];
}

const Value *make_constant(const Machine *machine, uint32_t operand);

// It may be the very register that the instruction sets.
static inline const Value *operand_at(const Machine *machine, uint32_t operand) {
    if (tag_of(operand) < SOURCE_STRING) {
        return operand_register(machine, operand);
    }
    const Value *constant = constant_of(machine, operand);
    return LIKELY(constant->kind != VALUE_MISSING) ? constant : make_constant(machine, operand);
}

static inline Value operand_value(const Machine *machine, uint32_t operand) {
    return *operand_at(machine, operand);
}

// Readies one for being output, or also `stored` in another register.
Outcome share_operand(Machine *machine, uint32_t operand, bool stored);

#endif
