// Tests and values.
#include "compiler/generate/generator.h"

// ---- Values ----

static Opcode opcode_of(Span operation) {
    switch (operation.text.data[0]) {
    case '+':
        return OP_ADD;
    case '-':
        return OP_SUBTRACT;
    case '*':
        return OP_MULTIPLY;
    case '/':
        return OP_DIVIDE;
    default:
        return OP_REMAINDER;
    }
}

// Frees the registers from `base` on, and puts the result into the first of them.
static uint32_t compute(Generator *generator, uint32_t base, Opcode opcode, uint32_t b, uint32_t c) {
    generator->registers_in_use = base;
    uint32_t result = new_register(generator);
    emit3(generator, opcode, result, b, c);
    return register_operand(result);
}

static uint32_t generate_term(Generator *generator, const Expression *term) {
    uint32_t base = generator->registers_in_use;
    uint32_t operand = generate_value(generator, term);
    if (!term->as_float) {
        return operand;
    }
    generator->place = term->span;
    return compute(generator, base, OP_FLOAT, operand, 0);
}

static uint32_t generate_chain(Generator *generator, const Expression *chain) {
    uint32_t base = generator->registers_in_use;
    uint32_t left = generate_term(generator, chain->first);
    for (const Expression *operand = chain->first->next; operand; operand = operand->next) {
        uint32_t right = generate_term(generator, operand);
        generator->place = operand->operator_before;
        left = compute(generator, base, opcode_of(operand->operator_before), left, right);
    }
    return left;
}

static uint32_t generate_unary(Generator *generator, const Expression *unary, Opcode opcode) {
    uint32_t base = generator->registers_in_use;
    uint32_t operand = generate_value(generator, unary->first);
    generator->place = unary->span;
    return compute(generator, base, opcode, operand, 0);
}

// The value in the first free register, which may then be changed.
static uint32_t generate_copy(Generator *generator, const Expression *value) {
    uint32_t base = generator->registers_in_use;
    uint32_t operand = generate_value(generator, value);
    return operand == register_operand(base) ? operand : compute(generator, base, OP_MOVE, operand, 0);
}

static uint32_t generate_either(Generator *generator, const Expression *either) {
    uint32_t result = generate_copy(generator, either->first);
    for (const Expression *side = either->first->next; side; side = side->next) {
        generator->place = side->operator_before;
        emit1(generator, OP_PRESENT, result);
        emit(generator, OP_IF);
        emit(generator, OP_ELSE);
        generator->registers_in_use = index_of(result);
        generate_copy(generator, side);
        emit(generator, OP_END);
    }
    return result;
}

static uint32_t generate_index(Generator *generator, const Expression *index) {
    uint32_t base = generator->registers_in_use;
    uint32_t position = generate_value(generator, index->last);
    generator->place = index->span;
    return compute(generator, base, OP_INDEX, generate_value(generator, index->first), position);
}

static uint32_t generate_concat(Generator *generator, const Expression *call) {
    uint32_t base = generator->registers_in_use;
    uint32_t text = generate_value(generator, call->first);
    if (!call->first->next) {
        return compute(generator, base, OP_CONCAT, text, string_operand(generator, slice_of("")));
    }
    for (const Expression *argument = call->first->next; argument; argument = argument->next) {
        uint32_t addition = generate_value(generator, argument);
        generator->place = call->span;
        text = compute(generator, base, OP_CONCAT, text, addition);
    }
    return text;
}

static uint32_t generate_replace(Generator *generator, const Expression *call) {
    uint32_t base = generator->registers_in_use;
    generate_copy(generator, call->first);
    uint32_t old = generate_value(generator, call->first->next);
    uint32_t replacement = generate_value(generator, call->last);
    generator->place = call->span;
    return compute(generator, base, OP_REPLACE, old, replacement);
}

static uint32_t generate_function(Generator *generator, const Expression *call) {
    switch (call->function) {
    case FUNCTION_LEN:
        return generate_unary(generator, call, OP_LENGTH);
    case FUNCTION_ABS:
        return generate_unary(generator, call, call->keeps_digits ? OP_MAGNITUDE : OP_ABSOLUTE);
    case FUNCTION_FLOOR:
        return generate_unary(generator, call, OP_FLOOR);
    case FUNCTION_CONCAT:
        return generate_concat(generator, call);
    case FUNCTION_REPLACE:
        return generate_replace(generator, call);
    default:
        generator->place = call->span;
        return compute(generator, generator->registers_in_use, OP_INDENT, 0, 0);
    }
}

uint32_t generate_value(Generator *generator, const Expression *value) {
    if (value->constant.length > 0) {
        return tagged(string_number(generator, value->constant), SOURCE_NUMBER);
    }
    if (value->binding) {
        return tagged(value->binding - 1, value->in_root ? SOURCE_ROOT_REGISTER : SOURCE_REGISTER);
    }
    switch (value->kind) {
    case EXPRESSION_STRING:
        return string_operand(generator, value->text);
    case EXPRESSION_NEGATION:
        return generate_unary(generator, value, value->keeps_digits ? OP_OPPOSITE : OP_NEGATE);
    case EXPRESSION_FUNCTION:
        return generate_function(generator, value);
    case EXPRESSION_EITHER:
        return generate_either(generator, value);
    case EXPRESSION_INDEX:
        return generate_index(generator, value);
    default:
        return generate_chain(generator, value);
    }
}

uint32_t generate_snapshot(Generator *generator, const Expression *value) {
    uint32_t operand = generate_value(generator, value);
    if (!value->binding) {
        return operand;
    }
    generator->place = value->span;
    return compute(generator, generator->registers_in_use, OP_MOVE, operand, 0);
}

uint32_t generate_count(Generator *generator, const Expression *count) {
    // The loop may be about to zero the very tally that counts it.
    return count->kind == EXPRESSION_FUNCTION ? generate_snapshot(generator, count)
                                              : generate_value(generator, count);
}

// ---- Tests ----

static void generate_comparison(Generator *generator, const Expression *test) {
    uint32_t base = generator->registers_in_use;
    uint32_t left = generate_value(generator, test->first);
    uint32_t right = generate_value(generator, test->last);
    generator->place = test->span;
    emit3(generator, OP_COMPARE, relation_of(test->last->operator_before), left, right);
    generator->registers_in_use = base;
}

static void generate_match(Generator *generator, const Expression *test) {
    uint32_t base = generator->registers_in_use;
    uint32_t value = generate_value(generator, test->first);
    generator->place = test->span;
    emit2(generator, OP_MATCHES, value, pattern_number(generator, test->last));
    generator->registers_in_use = base;
}

// Once the flag has settled the whole, it passes over each of the remaining operands.
static void generate_junction(Generator *generator, const Expression *test) {
    generate_test(generator, test->first, false);
    for (const Expression *operand = test->first->next; operand; operand = operand->next) {
        generator->place = operand->operator_before;
        emit(generator, OP_IF);
        if (test->kind == EXPRESSION_OR) {
            emit(generator, OP_ELSE);
        }
        generate_test(generator, operand, false);
        emit(generator, OP_END);
    }
}

void generate_test(Generator *generator, const Expression *test, bool opposite) {
    for (; test->kind == EXPRESSION_NOT; test = test->first) {
        opposite = !opposite;
    }
    generator->place = test->span;
    if (test->kind == EXPRESSION_COMPARISON) {
        generate_comparison(generator, test);
    } else if (test->kind == EXPRESSION_MATCH) {
        generate_match(generator, test);
    } else if (test->kind != EXPRESSION_NEXT) {
        generate_junction(generator, test);
    } else if (expression_is_end_test(test)) {
        emit1(generator, OP_AT_END, false);
    } else {
        generate_next(generator, test->items);
    }
    if (opposite) {
        emit(generator, OP_NOT);
    }
}

bool test_sees_blank_lines(const Expression *test) {
    bool sees = test->kind == EXPRESSION_NEXT && line_mode(test->items) != LINE_NONBLANK;
    for (const Expression *operand = test->first; operand && !sees; operand = operand->next) {
        sees = test_sees_blank_lines(operand);
    }
    return sees;
}

void generate_is_positive(Generator *generator, uint32_t count) {
    emit3(generator, OP_COMPARE, RELATION_GREATER, count, number_operand(generator, "0"));
}
