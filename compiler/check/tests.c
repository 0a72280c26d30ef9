// Comparisons, and tests that cannot hold.
#include "common/number/number.h"
#include "compiler/check/checker.h"

typedef struct {
    const Expression *expression;
    Value value;
} Side;

static bool is_literal(const Expression *expression) {
    return expression->kind == EXPRESSION_NUMBER || expression->kind == EXPRESSION_STRING;
}

static void refuse_mixture(Checker *checker, Span span, const Expression *number, const Expression *string) {
    Compiler *compiler = checker->compiler;
    Problem *problem = error_at(compiler, span, "this compares the number `%s` with the string `%s`",
                                spelled(checker, number), spelled(checker, string));
    if (number->kind == EXPRESSION_NUMBER) {
        problem->hint = compiler_format(compiler, "write '%s' to compare text, or give `%s` a number's type",
                                        spelled(checker, number), spelled(checker, string));
    } else if (string->kind == EXPRESSION_STRING && number_kind(string->text, '.') != NUMBER_NONE) {
        problem->hint = compiler_format(compiler, "write %s without quotes", shown(compiler, string->text));
    } else {
        problem->hint = "give both sides the same type; a field with no type can meet either";
    }
}

static const char *hint_for_unequal_types(const Checker *checker, const Expression *whole,
                                          const Expression *real) {
    Compiler *compiler = checker->compiler;
    if (whole->kind == EXPRESSION_NUMBER) {
        return compiler_format(compiler, "write %s.0", shown(compiler, whole->text));
    }
    double value = real->kind == EXPRESSION_NUMBER ? number_to_double(real->text) : 0.5;
    if (value > -1e15 && value < 1e15 && value == (double)(long long)value) {
        return compiler_format(compiler, "write %lld", (long long)value);
    }
    return "give both sides the same type, or compare them by value with <= and >=";
}

static void warn_of_unequal_types(Checker *checker, const Expression *test, const Expression *whole,
                                  const Expression *real) {
    bool equal = relation_of(test->last->operator_before) == RELATION_EQUAL;
    warning_at(checker->compiler, test->span,
               "this test %s: the Integer `%s` is never equal to the Float `%s`",
               equal ? "can never hold" : "always holds", spelled(checker, whole), spelled(checker, real))
        ->hint = hint_for_unequal_types(checker, whole, real);
}

// For whole numbers, of which at least one has a bound.
static bool can_hold(Relation relation, Value a, Value b) {
    switch (relation) {
    case RELATION_EQUAL:
        return a.least <= b.most && b.least <= a.most;
    case RELATION_LESS:
        return a.least < b.most;
    case RELATION_LESS_OR_EQUAL:
        return a.least <= b.most;
    case RELATION_GREATER:
        return a.most > b.least;
    case RELATION_GREATER_OR_EQUAL:
        return a.most >= b.least;
    default:
        return true;
    }
}

// An Integer field has no bounds at all: it may be longer than 64 bits.
static bool has_bound(Value value) {
    return value.least > INT64_MIN;
}

static void warn_of_bounds(Checker *checker, const Expression *test, Side left, Side right) {
    if (!has_bound(left.value) || !has_bound(right.value) ||
        can_hold(relation_of(test->last->operator_before), left.value, right.value)) {
        return;
    }
    Side side = is_literal(left.expression) || left.value.least == left.value.most ? right : left;
    Problem *problem = warning_at(checker->compiler, test->span, "this test can never hold");
    if (side.value.least < side.value.most) {
        problem->hint =
            compiler_format(checker->compiler, "`%s` is %s", spelled(checker, side.expression),
                            side.value.most == 1 ? "a NumBool, so it is 0 or 1" : "never negative");
    }
}

static const char *example_of(MomentKind kind) {
    static const char *const examples[] = {
        [MOMENT_DATE] = "2024-03-05", [MOMENT_TIME] = "06:12:00", [MOMENT_DATETIME] = "2024-03-05T06:12:00"};
    return examples[kind];
}

// Whether it has reported that the other side is no date or time of this kind.
static bool report_moment_clash(Checker *checker, const Expression *test, Side moment, Side other) {
    Compiler *compiler = checker->compiler;
    MomentKind kind = moment_kind_of(moment.value.kinds);
    Moment parsed;
    bool fits = other.expression->kind == EXPRESSION_STRING
                    ? moment_from_iso(kind, other.expression->text, &parsed)
                    : (other.value.kinds & (moment.value.kinds | VALUE_TEXT)) != 0;
    if (!fits) {
        const char *type = shown_kinds(compiler, moment.value.kinds);
        error_at(compiler, test->span, "this compares the %s `%s` with `%s`, which is no %s", type,
                 spelled(checker, moment.expression), spelled(checker, other.expression), type)
            ->hint =
            compiler_format(compiler, "compare it with another %s, or with text in ISO 8601, such as '%s'",
                            type, example_of(kind));
    }
    return !fits;
}

// Whether it has reported that `a` is of one kind and `b` of another that it cannot meet.
static bool report_clash(Checker *checker, const Expression *test, Side a, Side b) {
    if (kinds_are_moment(a.value.kinds)) {
        return report_moment_clash(checker, test, a, b);
    }
    if (kinds_within(a.value.kinds, VALUE_NUMBER) && b.value.kinds == VALUE_STRING) {
        refuse_mixture(checker, test->span, a.expression, b.expression);
        return true;
    }
    if (kinds_within(a.value.kinds, VALUE_WHOLE) && b.value.kinds == VALUE_FLOAT &&
        relation_of(test->last->operator_before) <= RELATION_NOT_EQUAL) {
        warn_of_unequal_types(checker, test, a.expression, b.expression);
        return true;
    }
    return false;
}

static void refuse_chain(Checker *checker, const Expression *test) {
    Compiler *compiler = checker->compiler;
    const Expression *middle = test->first->next;
    const Expression *third = middle->next;
    error_at(compiler, third->operator_before, "comparisons cannot be chained")->hint = compiler_format(
        compiler, "write %s and %s", shown(compiler, span_join(test->first->span, middle->span).text),
        shown(compiler, span_join(middle->span, third->span).text));
}

static void check_comparison(Checker *checker, const Expression *test) {
    if (test->first->next != test->last) {
        refuse_chain(checker, test);
        return;
    }
    Side left = {test->first, check_value(checker, test->first)};
    Side right = {test->last, check_value(checker, test->last)};
    if (is_literal(test->first) && is_literal(test->last)) {
        error_at(checker->compiler, test->span, "this compares two literals")->hint =
            "one side must be a field; write its name without quotes";
    } else if (!report_clash(checker, test, left, right) && !report_clash(checker, test, right, left)) {
        warn_of_bounds(checker, test, left, right);
    }
}

static void check_match(Checker *checker, const Expression *test) {
    if (test->first->next != test->last) {
        refuse_chain(checker, test);
        return;
    }
    check_value(checker, test->first);
    if (test->last->kind == EXPRESSION_STRING) {
        require_pattern(checker, test->last);
    } else {
        error_at(checker->compiler, test->last->span, "expected a pattern in quotes, found `%s`",
                 spelled(checker, test->last))
            ->hint = "write it in place, as in x ~ '[a-z]+'; to compare two fields, write ==";
    }
}

// The literal of `name == literal`, or NULL.
static const Expression *required_literal(const Expression *test) {
    bool is_equality = test->kind == EXPRESSION_COMPARISON && test->first->kind == EXPRESSION_NAME &&
                       relation_of(test->last->operator_before) == RELATION_EQUAL;
    return is_equality && is_literal(test->last) ? test->last : NULL;
}

static bool surely_differ(const Checker *checker, const Expression *a, const Expression *b) {
    if (a->kind == EXPRESSION_NUMBER && b->kind == EXPRESSION_NUMBER) {
        return number_to_double(a->text) != number_to_double(b->text);
    }
    return a->kind == b->kind && !(checker->settings->flags & LAYOUT_IGNORE_CASE) &&
           !slice_equal(a->text, b->text);
}

// As in `x == 1 and x == 2`.
static void warn_of_contradiction(Checker *checker, const Expression *left, const Expression *right) {
    const Expression *a = required_literal(left);
    const Expression *b = required_literal(right);
    if (a && b && slice_equal(left->first->text, right->first->text) && surely_differ(checker, a, b)) {
        warning_at(checker->compiler, span_join(left->span, right->span),
                   "this test can never hold: `%s` cannot be both", spelled(checker, left->first))
            ->hint = "did you mean `or`?";
    }
}

static void check_next(Checker *checker, const Expression *next) {
    if (!expression_is_end_test(next)) {
        checker->in_next = true;
        check_items(checker, next->items);
        checker->in_next = false;
        warn_in_next(checker, next);
    }
}

static void refuse_value(Checker *checker, Expression *value) {
    Compiler *compiler = checker->compiler;
    const char *text = spelled(checker, value);
    size_t errors = compiler->error_count;
    check_value(checker, value);
    if (compiler->error_count == errors) {
        error_at(compiler, value->span, "expected a test, found the value `%s`", text)->hint =
            value->kind == EXPRESSION_STRING
                ? compiler_format(compiler, "to ask how the next line starts, write next(%s)", text)
                : compiler_format(compiler, "compare it with something, as in %s == 1",
                                  is_literal(value) ? "x" : text);
    }
}

void check_test(Checker *checker, Expression *test) {
    switch (test->kind) {
    case EXPRESSION_OR:
    case EXPRESSION_AND:
    case EXPRESSION_NOT:
        for (Expression *operand = test->first; operand; operand = operand->next) {
            check_test(checker, operand);
            if (test->kind == EXPRESSION_AND && operand->next) {
                warn_of_contradiction(checker, operand, operand->next);
            }
        }
        break;
    case EXPRESSION_COMPARISON:
        check_comparison(checker, test);
        break;
    case EXPRESSION_MATCH:
        check_match(checker, test);
        break;
    case EXPRESSION_NEXT:
        check_next(checker, test);
        break;
    default:
        refuse_value(checker, test);
        break;
    }
}
