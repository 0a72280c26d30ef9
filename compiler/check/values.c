// The types of values, and the Integers among them that can be worked out now.
#include "common/number/number.h"
#include "compiler/check/checker.h"

static Value of_kinds(unsigned kinds) {
    return kinds == VALUE_NUMBOOL ? (Value){kinds, 0, 1} : (Value){kinds, INT64_MIN, INT64_MAX};
}

static const Value natural_number = {VALUE_INTEGER, 0, INT64_MAX};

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
    return of_kinds(symbol->kinds);
}

// ---- Arithmetic ----

static Value refuse_overflow(Checker *checker, const Expression *expression) {
    error_at(checker->compiler, expression->span, "this does not fit in 64 bits")->hint =
        "Integers are computed from -9223372036854775808 to 9223372036854775807";
    return of_kinds(VALUE_UNKNOWN);
}

// `use` completes "a string cannot ...". The kinds that it gives are those of the number.
static Value check_operand(Checker *checker, Expression *operand, const char *use) {
    Compiler *compiler = checker->compiler;
    Value value = check_value(checker, operand);
    if (value.kinds == VALUE_STRING) {
        bool is_name = operand->kind == EXPRESSION_NAME;
        const char *text = is_name ? shown(compiler, operand->text) : spelled(checker, operand);
        error_at(compiler, operand->span, "`%s` is a string, so it cannot %s", text, use)->hint =
            is_name ? compiler_format(compiler, "read it as a number: %s::Integer", text)
                    : "write a number without quotes";
        return of_kinds(VALUE_UNKNOWN);
    }
    if (operand->kind == EXPRESSION_NUMBER && value.kinds == VALUE_INTEGER && !is_known(value)) {
        return refuse_overflow(checker, operand);
    }
    if (kinds_within(value.kinds, VALUE_WHOLE)) {
        value.kinds = VALUE_INTEGER;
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

// A minus sign, or abs().
static Value check_sign_change(Checker *checker, Expression *change) {
    bool is_abs = change->kind == EXPRESSION_FUNCTION;
    Value value = check_term(checker, change->first);
    if (!is_known(value)) {
        return is_abs && value.kinds == VALUE_INTEGER ? natural_number : of_kinds(value.kinds);
    }
    if (value.least == INT64_MIN) {
        return refuse_overflow(checker, change);
    }
    return fold(checker, change, is_abs && value.least > 0 ? value.least : -value.least);
}

// ---- Functions ----

static bool require_name(Checker *checker, const Expression *call) {
    if (call->first->kind != EXPRESSION_NAME) {
        const char *function = shown(checker->compiler, call->text);
        error_at(checker->compiler, call->first->span, "expected a name in %s(), found `%s`", function,
                 spelled(checker, call->first))
            ->hint = compiler_format(checker->compiler, "give it a field: %s(x)", function);
    }
    return call->first->kind == EXPRESSION_NAME;
}

static void warn_if_ambiguous(Checker *checker, const Expression *call, const Symbol *symbol) {
    const Format *owner = call->in_root ? checker->description->formats : checker->format;
    if (symbol->kinds && dictionary_find(&owner->records, call->first->text)) {
        warning_at(checker->compiler, call->first->span,
                   "`%s` names both a field and a record; this counts the field's values",
                   spelled(checker, call->first))
            ->hint = "give one of the two another name";
    }
}

// count() or sum().
static Value check_tally(Checker *checker, Expression *call) {
    bool is_count = call->function == FUNCTION_COUNT;
    Symbol *symbol = require_name(checker, call) ? resolve_name(checker, call->first, is_count, call) : NULL;
    if (!symbol) {
        return of_kinds(VALUE_UNKNOWN);
    }
    if (is_count) {
        warn_if_ambiguous(checker, call, symbol);
    } else if (!kinds_within(symbol->kinds, VALUE_WHOLE) && symbol->kinds != VALUE_UNKNOWN) {
        const char *name = spelled(checker, call->first);
        error_at(checker->compiler, call->first->span, "sum() adds Integers, and `%s` is not declared as one",
                 name)
            ->hint = compiler_format(checker->compiler, "write %s::Integer wherever it is read", name);
    }
    if (symbol->kinds) {
        give_register(checker, &symbol->value, call);
    }
    give_register(checker, is_count ? &symbol->count : &symbol->sum, call);
    return is_count ? natural_number : of_kinds(VALUE_INTEGER);
}

static Value check_function(Checker *checker, Expression *call) {
    static const char *const names[] = {
        [FUNCTION_LEN] = "len", [FUNCTION_ABS] = "abs", [FUNCTION_COUNT] = "count", [FUNCTION_SUM] = "sum"};
    Guess guess = {.word = call->text};
    for (call->function = 0; call->function < COUNT_OF(names); call->function++) {
        if (slice_is(call->text, names[call->function])) {
            break;
        }
        guess_consider(&guess, slice_of(names[call->function]));
    }
    switch (call->function) {
    case FUNCTION_LEN:
        if (call->first->kind == EXPRESSION_STRING || require_name(checker, call)) {
            check_value(checker, call->first);
        }
        return natural_number;
    case FUNCTION_ABS:
        return check_sign_change(checker, call);
    case FUNCTION_COUNT:
    case FUNCTION_SUM:
        return check_tally(checker, call);
    }
    guess_consider(&guess, slice_of("next"));
    error_at(checker->compiler, call->span, "there is no function `%s`", shown(checker->compiler, call->text))
        ->hint = guess_hint(checker->compiler, &guess, "the functions are next, len, abs, count and sum");
    return of_kinds(VALUE_UNKNOWN);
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
    case EXPRESSION_FUNCTION:
        return check_function(checker, value);
    default:
        error_at(checker->compiler, value->span, "expected a value, found a test")->hint =
            "a test belongs after `if`, `check`, `while=` or `until=`; join tests with `and` and `or`";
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
