// The instructions that compute with numbers.
#include "vm/run/instructions.h"

#include "vm/run/compute/arithmetic.h"
#include "vm/run/compute/texts.h"
#include "vm/run/report/report.h"

#include <math.h>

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
    Value result = {.kind = VALUE_INTEGER};
    if (a->kind == VALUE_FLOAT || b->kind == VALUE_FLOAT) {
        result.kind = VALUE_FLOAT;
        result.real = compute_double(opcode, value_as_double(a), value_as_double(b));
        if (isinf(result.real) && isfinite(value_as_double(a)) && isfinite(value_as_double(b))) {
            return fail_arithmetic(machine, "overflow: the result is too large for a Float");
        }
    } else if (!compute_integer(opcode, a->integer, b->integer, &result.integer)) {
        return fail_arithmetic(machine, "overflow: the result does not fit in 64 bits");
    }
    value_set(out, result.kind, result.integer, (Slice){0}, a->place.line ? &a->place : &b->place);
    return GOOD;
}

Outcome run_arithmetic(Machine *machine, const Instruction *instruction) {
    bool unary = instruction->opcode == OP_NEGATE || instruction->opcode == OP_ABSOLUTE;
    const Value *a = operand_at(machine, instruction->b);
    const Value *b = unary ? a : operand_at(machine, instruction->c);
    return compute(machine, instruction->opcode, a, b, &machine->registers[instruction->a]);
}

// Copies b to a. It must be a number, unless it is missing or spoiled.
static Outcome take_number(Machine *machine, const Instruction *instruction, Value **out) {
    *out = &machine->registers[instruction->a];
    TRY(share_operand(machine, instruction->b, true));
    const Value *value = operand_at(machine, instruction->b);
    if (value->kind > VALUE_SPOILED && !value_is_number(value)) {
        return fail_operand(machine, value, "a number to compute with");
    }
    value_copy(*out, value);
    (*out)->untyped = false;
    return GOOD;
}

Outcome run_float(Machine *machine, const Instruction *instruction) {
    Value *value;
    TRY(take_number(machine, instruction, &value));
    if (value_is_number(value)) {
        value->real = value_as_double(value);
        value->kind = VALUE_FLOAT;
    }
    return GOOD;
}

Outcome run_sign(Machine *machine, const Instruction *instruction) {
    bool negates = instruction->opcode == OP_OPPOSITE;
    Value *value;
    TRY(take_number(machine, instruction, &value));
    if (!value_is_number(value)) {
        return GOOD;
    }
    if (value->text.length == 0) {
        return compute(machine, negates ? OP_NEGATE : OP_ABSOLUTE, value, value, value);
    }
    Buffer *digits = begin_composing(machine);
    (negates ? number_add_negated : number_add_abs)(digits, value->text);
    if (digits->failed) {
        return fail_no_memory(machine);
    }
    Place place = value->place;
    *value = value_of_text(buffer_slice(digits), value->kind == VALUE_FLOAT ? NODE_FLOAT : NODE_INTEGER, '.');
    value->place = place;
    return own_composed(machine, value);
}

Outcome run_floor(Machine *machine, const Instruction *instruction) {
    Value *value;
    TRY(take_number(machine, instruction, &value));
    if (value->kind == VALUE_SPOILED) {
        return GOOD;
    }
    TRY(check_operand(machine, value));
    double whole = floor(value_as_double(value));
    if (value->kind == VALUE_FLOAT && !(whole >= (double)INT64_MIN && whole < -(double)INT64_MIN)) {
        return fail_operand(machine, value, "a number whose floor fits in 64 bits");
    }
    int64_t integer = value->kind == VALUE_FLOAT ? (int64_t)whole : value->integer;
    *value = (Value){.kind = VALUE_INTEGER, .integer = integer, .place = value->place};
    return GOOD;
}

Outcome run_length(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->b);
    size_t length = value_length(&value);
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
    bool missing = operand_at(machine, instruction->b)->kind == VALUE_MISSING;
    return missing ? GOOD : add_to_total(machine, &machine->registers[instruction->a], &one);
}

Outcome run_sum(Machine *machine, const Instruction *instruction) {
    const Value *value = operand_at(machine, instruction->b);
    return value->kind == VALUE_MISSING ? GOOD
                                        : add_to_total(machine, &machine->registers[instruction->a], value);
}
