// The instructions that work on registers.
#include "vm/run/instructions.h"

#include "common/text/utf8.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <math.h>

static Value *operand_register(const Machine *machine, uint32_t operand) {
    return (tag_of(operand) == SOURCE_REGISTER ? machine->registers : machine->all_registers) +
           index_of(operand);
}

Value operand_value(const Machine *machine, uint32_t operand) {
    ValueSource source = (ValueSource)tag_of(operand);
    if (source == SOURCE_REGISTER || source == SOURCE_ROOT_REGISTER) {
        return *operand_register(machine, operand);
    }
    Slice text = machine->program->strings[index_of(operand)];
    Value value = value_of_text(text, source == SOURCE_STRING ? NODE_STRING : NODE_UNTYPED, '.');
    value.untyped = false;
    return value;
}

// A check of a value that keep-going has reported is left out. Any other test would steer the reading.
static Outcome compare_spoiled(Machine *machine, const Value *spoiled) {
    const Instruction *code = machine->program->code;
    const Instruction *block = &code[machine->instruction->block];
    while (block->opcode == OP_IF) {
        block = &code[block->block];
    }
    if (block->opcode != OP_CHECK) {
        return fail_spoiled(machine, spoiled);
    }
    machine->next = &code[block->target] + 1;
    return GOOD;
}

Outcome run_compare(Machine *machine, const Instruction *instruction) {
    Value a = operand_value(machine, instruction->b);
    Value b = operand_value(machine, instruction->c);
    if (a.kind == VALUE_SPOILED || b.kind == VALUE_SPOILED) {
        return compare_spoiled(machine, a.kind == VALUE_SPOILED ? &a : &b);
    }
    machine->last_compare = instruction;
    if (!value_compare(&a, (Relation)instruction->a, &b, current_layout(machine)->ignore_case,
                       &machine->flag)) {
        return fail_operand(machine, value_is_number(&a) ? &b : &a, "a number to compare");
    }
    return GOOD;
}

Outcome run_not(Machine *machine, const Instruction *instruction) {
    (void)instruction;
    machine->flag = !machine->flag;
    return GOOD;
}

Outcome run_move(Machine *machine, const Instruction *instruction) {
    // Pinned first, the two share one copy of the text.
    if (tag_of(instruction->b) < SOURCE_STRING &&
        !storage_pin(machine, operand_register(machine, instruction->b))) {
        return fail_no_memory(machine);
    }
    machine->registers[instruction->a] = operand_value(machine, instruction->b);
    return GOOD;
}

Outcome run_clear(Machine *machine, const Instruction *instruction) {
    machine->registers[instruction->a] = (Value){0};
    return GOOD;
}

// False on overflow. A divisor is not 0.
static bool compute_integer(Opcode opcode, int64_t a, int64_t b, int64_t *result) {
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

static double compute_double(Opcode opcode, double a, double b) {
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

static Outcome check_operand(Machine *machine, const Value *value) {
    if (value->kind == VALUE_HUGE_INTEGER) {
        return fail_operand(machine, value, "an Integer of at most 64 bits to compute with");
    }
    return value_is_number(value) ? GOOD : fail_operand(machine, value, "a number to compute with");
}

// The result has the place of its first operand that was read, for an error in a count to point at.
static Outcome compute(Machine *machine, Opcode opcode, const Value *a, const Value *b, Value *out) {
    if (a->kind == VALUE_SPOILED || b->kind == VALUE_SPOILED) {
        *out = a->kind == VALUE_SPOILED ? *a : *b;
        return GOOD;
    }
    TRY(check_operand(machine, a));
    TRY(check_operand(machine, b));
    if ((opcode == OP_DIVIDE || opcode == OP_REMAINDER) && value_as_double(b) == 0) {
        return fail_arithmetic(machine, "division by zero");
    }
    Value result = {.kind = VALUE_INTEGER, .place = a->place.line ? a->place : b->place};
    if (a->kind == VALUE_FLOAT || b->kind == VALUE_FLOAT) {
        result.kind = VALUE_FLOAT;
        result.real = compute_double(opcode, value_as_double(a), value_as_double(b));
        if (isinf(result.real) && isfinite(value_as_double(a)) && isfinite(value_as_double(b))) {
            return fail_arithmetic(machine, "overflow: the result is too large for a Float");
        }
    } else if (!compute_integer(opcode, a->integer, b->integer, &result.integer)) {
        return fail_arithmetic(machine, "overflow: the result does not fit in 64 bits");
    }
    *out = result;
    return GOOD;
}

Outcome run_arithmetic(Machine *machine, const Instruction *instruction) {
    bool unary = instruction->opcode == OP_NEGATE || instruction->opcode == OP_ABSOLUTE;
    Value a = operand_value(machine, instruction->b);
    Value b = unary ? a : operand_value(machine, instruction->c);
    return compute(machine, instruction->opcode, &a, &b, &machine->registers[instruction->a]);
}

Outcome run_length(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->b);
    size_t length = value.ascii ? value.text.length : utf8_count(value.text);
    machine->registers[instruction->a] =
        value.kind == VALUE_SPOILED ? value : (Value){.kind = VALUE_INTEGER, .integer = (int64_t)length};
    return GOOD;
}

// A total has no one place in the file.
static Outcome add_to_total(Machine *machine, Value *total, const Value *value) {
    TRY(compute(machine, OP_ADD, total, value, total));
    if (total->kind != VALUE_SPOILED) {
        total->place = (Place){0};
    }
    return GOOD;
}

Outcome run_count(Machine *machine, const Instruction *instruction) {
    static const Value one = {.kind = VALUE_INTEGER, .integer = 1};
    bool missing = operand_value(machine, instruction->b).kind == VALUE_MISSING;
    return missing ? GOOD : add_to_total(machine, &machine->registers[instruction->a], &one);
}

Outcome run_sum(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->b);
    return value.kind == VALUE_MISSING ? GOOD
                                       : add_to_total(machine, &machine->registers[instruction->a], &value);
}
