// Arithmetic, for both tiers.
#ifndef VM_RUN_COMPUTE_ARITHMETIC_H
#define VM_RUN_COMPUTE_ARITHMETIC_H

#include "common/bytecode/opcodes.h"

#include <math.h>
#include <stdbool.h>

// False on overflow. A divisor is not 0.
static inline bool compute_integer(Opcode opcode, int64_t a, int64_t b, int64_t *result) {
    switch (opcode) {
    case OP_ADD:
        return !__builtin_add_overflow(a, b, result);
    case OP_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case OP_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result);
    case OP_REMAINDER:
        *result = b == -1 ? 0 : a % b;
        return true;
    case OP_DIVIDE:
        if (b != -1) {
            *result = a / b;
            return true;
        }
        return !__builtin_sub_overflow(0, a, result);
    default:
        *result = a;
        return (opcode == OP_ABSOLUTE && a >= 0) || !__builtin_sub_overflow(0, a, result);
    }
}

static inline double compute_double(Opcode opcode, double a, double b) {
    switch (opcode) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_REMAINDER:
        return fmod(a, b);
    default:
        return opcode == OP_ABSOLUTE ? fabs(a) : -a;
    }
}

#endif
