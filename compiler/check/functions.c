// Functions, `x[i]` and `??`.
#include "compiler/check/checker.h"

static const struct {
    const char *name;
    size_t least, most; // arguments
    const char *example;
} functions[FUNCTION_UNKNOWN] = {
    [FUNCTION_LEN] = {"len", 1, 1, "len(x)"},
    [FUNCTION_ABS] = {"abs", 1, 1, "abs(x)"},
    [FUNCTION_COUNT] = {"count", 1, 1, "count(x)"},
    [FUNCTION_SUM] = {"sum", 1, 1, "sum(x)"},
    [FUNCTION_CONCAT] = {"concat", 1, SIZE_MAX, "concat(a, '-', b)"},
    [FUNCTION_REPLACE] = {"replace", 3, 3, "replace(x, 'old', 'new')"},
    [FUNCTION_FLOOR] = {"floor", 1, 1, "floor(x)"},
    [FUNCTION_INDENT] = {"indent", 0, 0, "indent()"},
};

Function function_named(Slice name) {
    Function function = 0;
    while (function < FUNCTION_UNKNOWN && !slice_is(name, functions[function].name)) {
        function++;
    }
    return function;
}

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
    return is_count ? natural_number() : of_kinds(VALUE_INTEGER);
}

static Value check_length(Checker *checker, const Expression *call) {
    ExpressionKind kind = call->first->kind;
    Function inner = kind == EXPRESSION_FUNCTION ? function_named(call->first->text) : FUNCTION_UNKNOWN;
    bool has_text = kind == EXPRESSION_STRING || kind == EXPRESSION_INDEX || kind == EXPRESSION_EITHER ||
                    inner == FUNCTION_CONCAT || inner == FUNCTION_REPLACE;
    if (has_text || require_name(checker, call)) {
        check_value(checker, call->first);
    }
    return natural_number();
}

// concat() or replace().
static Value check_texts(Checker *checker, const Expression *call) {
    for (Expression *argument = call->first; argument; argument = argument->next) {
        check_value(checker, argument);
        bool is_old = call->function == FUNCTION_REPLACE && argument->next == call->last;
        if (is_old && argument->kind == EXPRESSION_STRING && argument->text.length == 0) {
            error_at(checker->compiler, argument->span, "the text to replace cannot be empty")->hint =
                "for a value where `x` is missing, write x ?? 'text'";
        }
    }
    return of_kinds(VALUE_STRING);
}

static Value check_indent(Checker *checker, const Expression *call) {
    if (checker->in_items) {
        error_at(checker->compiler, call->span,
                 "indent() looks at the next line, so it cannot stand among items")
            ->hint = "compute it on the line above: #depth = indent()";
    }
    return of_kinds(VALUE_INTEGER);
}

static void report_unknown_function(Checker *checker, const Expression *call) {
    Guess guess = {.word = call->text};
    for (Function function = 0; function < FUNCTION_UNKNOWN; function++) {
        guess_consider(&guess, slice_of(functions[function].name));
    }
    guess_consider(&guess, slice_of("next"));
    const char *hint =
        find_field(checker, call->text)
            ? compiler_format(checker->compiler, "for one of its values, write %s[i]",
                              shown(checker->compiler, call->text))
            : "the functions are next, len, abs, count, sum, concat, replace, floor and indent";
    error_at(checker->compiler, call->span, "there is no function `%s`", shown(checker->compiler, call->text))
        ->hint = guess_hint(checker->compiler, &guess, hint);
}

static bool require_arguments(Checker *checker, const Expression *call) {
    size_t count = 0;
    for (const Expression *argument = call->first; argument; argument = argument->next) {
        count++;
    }
    bool fits = count >= functions[call->function].least && count <= functions[call->function].most;
    if (!fits) {
        error_at(checker->compiler, call->span, "%s() cannot take %zu value%s",
                 functions[call->function].name, count, count == 1 ? "" : "s")
            ->hint = compiler_format(checker->compiler, "write %s", functions[call->function].example);
    }
    return fits;
}

Value check_function(Checker *checker, Expression *call) {
    call->function = function_named(call->text);
    if (call->function == FUNCTION_UNKNOWN) {
        report_unknown_function(checker, call);
        return of_kinds(VALUE_UNKNOWN);
    }
    if (!require_arguments(checker, call)) {
        return of_kinds(VALUE_UNKNOWN);
    }
    switch (call->function) {
    case FUNCTION_LEN:
        return check_length(checker, call);
    case FUNCTION_ABS:
        return check_sign_change(checker, call);
    case FUNCTION_COUNT:
    case FUNCTION_SUM:
        return check_tally(checker, call);
    case FUNCTION_FLOOR:
        check_operand(checker, call->first, "be rounded");
        call->first->as_float = false; // a long Integer would lose digits
        return of_kinds(VALUE_INTEGER);
    case FUNCTION_INDENT:
        return check_indent(checker, call);
    default:
        return check_texts(checker, call);
    }
}

Value check_index(Checker *checker, Expression *index) {
    const Symbol *symbol = use_as_store(checker, index->first);
    // A position is worked out as a count is, in a computed field too.
    const Item *computing = checker->computing;
    checker->computing = NULL;
    Value position = check_operand(checker, index->last, "be a position");
    checker->computing = computing;
    if (position.most < 1 || (index->last->kind == EXPRESSION_NUMBER && position.kinds == VALUE_FLOAT)) {
        error_at(checker->compiler, index->last->span, "there is no value number %s",
                 spelled(checker, index->last))
            ->hint = "the first is x[1], and the last that was read is plain x";
    }
    return of_kinds(symbol && symbol->kinds ? symbol->kinds : VALUE_UNKNOWN);
}

Value check_either(Checker *checker, Expression *either) {
    Compiler *compiler = checker->compiler;
    unsigned kinds = 0;
    for (Expression *side = either->first; side; side = side->next) {
        unsigned own = require_one_type(checker, side, check_value(checker, side).kinds);
        if (kinds != VALUE_UNKNOWN && own != VALUE_UNKNOWN && type_of_kinds(kinds | own) == NODE_KIND_COUNT) {
            Problem *problem = error_at(compiler, side->span, "both sides of `??` must have one type");
            problem->note = compiler_format(compiler, "this is %s, and the other is %s",
                                            shown_kinds(compiler, own), shown_kinds(compiler, kinds));
            problem->hint = hint_for_two_types(kinds | own);
            own = VALUE_UNKNOWN;
        }
        kinds |= own;
    }
    return of_kinds(kinds);
}
