// The types of values, and the Integers among them that can be worked out now.
#include "common/number/number.h"
#include "compiler/check/checker.h"

static bool is_known(Value value) {
    return value.least == value.most;
}

static Value fold(Checker *checker, Expression *expression, int64_t number) {
    expression->constant = slice_of(compiler_format(checker->compiler, "%lld", (long long)number));
    return (Value){VALUE_INTEGER, number, number};
}

static Value check_number(Expression *number) {
    number->constant = number->text;
    if (number_kind(number->text, '.') != NUMBER_INTEGER) {
        return of_kinds(VALUE_FLOAT);
    }
    int64_t value = 0;
    return number_to_integer(number->text, &value) ? (Value){VALUE_INTEGER, value, value}
                                                   : of_kinds(VALUE_INTEGER);
}

static Value check_name(Checker *checker, Expression *name) {
    Symbol *symbol = resolve_name(checker, name, false, name);
    if (!symbol) {
        return of_kinds(VALUE_UNKNOWN);
    }
    give_register(checker, &symbol->value, name);
    return of_kinds(symbol->kinds ? symbol->kinds : VALUE_UNKNOWN);
}

// ---- Arithmetic ----

static Value refuse_overflow(Checker *checker, const Expression *expression) {
    error_at(checker->compiler, expression->span, "this does not fit in 64 bits")->hint =
        "Integers are computed from -9223372036854775808 to 9223372036854775807";
    return of_kinds(VALUE_UNKNOWN);
}

Value check_operand(Checker *checker, Expression *operand, const char *use) {
    Compiler *compiler = checker->compiler;
    Value value = check_value(checker, operand);
    if (kinds_are_moment(value.kinds)) {
        error_at(compiler, operand->span, "`%s` is a %s, so it cannot %s", spelled(checker, operand),
                 shown_kinds(compiler, value.kinds), use)
            ->hint = "dates and times can be compared; to compute with their parts, read those as Integers";
        return of_kinds(VALUE_UNKNOWN);
    }
    if (value.kinds == VALUE_STRING) {
        bool is_name = operand->kind == EXPRESSION_NAME;
        const char *text = is_name ? shown(compiler, operand->text) : spelled(checker, operand);
        error_at(compiler, operand->span, "`%s` is a string, so it cannot %s", text, use)->hint =
            is_name ? compiler_format(compiler, "read it as a number: %s::Integer", text)
                    : "write a number without quotes; to join texts, write concat(a, b)";
        return of_kinds(VALUE_UNKNOWN);
    }
    if (operand->kind == EXPRESSION_NUMBER && value.kinds == VALUE_INTEGER && !is_known(value)) {
        return refuse_overflow(checker, operand);
    }
    if (checker->computing) {
        value.kinds = require_one_type(checker, operand, value.kinds);
    }
    if (kinds_within(value.kinds, VALUE_WHOLE)) {
        value.kinds = VALUE_INTEGER;
    } else if (checker->computing && kinds_within(value.kinds, VALUE_TEXT)) {
        value.kinds = VALUE_FLOAT;
        operand->as_float = true;
    } else if (value.kinds != VALUE_FLOAT && value.kinds != VALUE_UNKNOWN) {
        value.kinds = VALUE_INTEGER | VALUE_FLOAT;
    }
    return value;
}

static Value check_term(Checker *checker, Expression *term) {
    return check_operand(checker, term, "be computed with");
}

// False on overflow. `b` is not 0 in a division.
static bool compute(char operation, int64_t a, int64_t b, int64_t *result) {
    switch (operation) {
    case '+':
        return !__builtin_add_overflow(a, b, result);
    case '-':
        return !__builtin_sub_overflow(a, b, result);
    case '*':
        return !__builtin_mul_overflow(a, b, result);
    case '/':
        if (b == -1) {
            return !__builtin_sub_overflow(0, a, result);
        }
        *result = a / b;
        return true;
    default:
        *result = b == -1 ? 0 : a % b;
        return true;
    }
}

static Value combine(Checker *checker, const Expression *chain, Value left, Expression *operand) {
    char operation = operand->operator_before.text.data[0];
    Value right = check_term(checker, operand);
    if ((operation == '/' || operation == '%') && is_known(right) && right.least == 0) {
        error_at(checker->compiler, span_join(operand->operator_before, operand->span),
                 "this divides by zero")
            ->hint = "it would fail whenever it is reached; change the divisor";
        return of_kinds(VALUE_UNKNOWN);
    }
    if (is_known(left) && is_known(right)) {
        int64_t result = 0;
        return compute(operation, left.least, right.least, &result) ? (Value){VALUE_INTEGER, result, result}
                                                                    : refuse_overflow(checker, chain);
    }
    unsigned kinds = left.kinds | right.kinds;
    bool is_float = kinds != VALUE_UNKNOWN && (left.kinds == VALUE_FLOAT || right.kinds == VALUE_FLOAT);
    return of_kinds(is_float ? VALUE_FLOAT : kinds);
}

static Value check_chain(Checker *checker, Expression *chain) {
    Value value = check_term(checker, chain->first);
    for (Expression *operand = chain->first->next; operand; operand = operand->next) {
        value = combine(checker, chain, value, operand);
    }
    return is_known(value) ? fold(checker, chain, value.least) : value;
}

Value check_sign_change(Checker *checker, Expression *change) {
    bool is_abs = change->kind == EXPRESSION_FUNCTION;
    Value value = check_term(checker, change->first);
    change->keeps_digits = checker->computing != NULL;
    change->as_float = change->first->as_float;
    if (!is_known(value)) {
        return is_abs && value.kinds == VALUE_INTEGER ? natural_number() : of_kinds(value.kinds);
    }
    if (value.least == INT64_MIN) {
        return refuse_overflow(checker, change);
    }
    return fold(checker, change, is_abs && value.least > 0 ? value.least : -value.least);
}

Value check_value(Checker *checker, Expression *value) {
    switch (value->kind) {
    case EXPRESSION_NAME:
        return check_name(checker, value);
    case EXPRESSION_NUMBER:
        return check_number(value);
    case EXPRESSION_STRING:
        return of_kinds(VALUE_STRING);
    case EXPRESSION_SUM:
    case EXPRESSION_PRODUCT:
        return check_chain(checker, value);
    case EXPRESSION_NEGATION:
        return check_sign_change(checker, value);
    case EXPRESSION_INDEX:
        return check_index(checker, value);
    case EXPRESSION_EITHER:
        return check_either(checker, value);
    case EXPRESSION_FUNCTION:
        return check_function(checker, value);
    default:
        error_at(checker->compiler, value->span, "expected a value, found a test")->hint =
            checker->computing
                ? "compute the field in the arms of an `if`; for a value where another is missing, write a "
                  "?? b"
                : "a test belongs after `if`, `check`, `while=` or `until=`; join tests with `and` and `or`";
        return of_kinds(VALUE_UNKNOWN);
    }
}

void check_count(Checker *checker, Expression *count) {
    Value value = check_operand(checker, count, "be a count");
    if (value.most < 0 || (count->kind == EXPRESSION_NUMBER && value.kinds == VALUE_FLOAT)) {
        error_at(checker->compiler, count->span, "%s cannot be a count",
                 shown(checker->compiler, count->constant))
            ->hint = "a count is an Integer, 0 or more";
    }
}

void check_width(Checker *checker, Expression *width) {
    Value value = check_operand(checker, width, "be a width");
    if (value.most < 0 || value.least > MAX_COLUMN ||
        (width->kind == EXPRESSION_NUMBER && value.kinds == VALUE_FLOAT)) {
        error_at(checker->compiler, width->span, "%s cannot be a width",
                 shown(checker->compiler, width->constant))
            ->hint = compiler_format(checker->compiler, "a width is an Integer from 0 to %d", MAX_COLUMN);
    }
}
