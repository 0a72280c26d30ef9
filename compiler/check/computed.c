// Computed fields, and their types.
//
// In a loop, a name may be used above the line that computes it, or on that very line. So the types are
// worked out before anything is checked, in rounds: each goes by what the last has found.
#include "compiler/check/checker.h"

#include "common/number/number.h"

// Each round gets one step further along a chain of names that are used above their lines.
enum { MOST_ROUNDS = 16 };

static unsigned infer(const Checker *checker, const Expression *value);

static unsigned infer_operands(const Checker *checker, const Expression *value, bool *all_known) {
    unsigned kinds = 0;
    *all_known = true;
    for (const Expression *operand = value->first; operand; operand = operand->next) {
        unsigned own = infer(checker, operand);
        *all_known &= own != 0;
        kinds |= own;
    }
    return kinds;
}

static unsigned infer_arithmetic(const Checker *checker, const Expression *value) {
    bool all_known = false;
    unsigned kinds = infer_operands(checker, value, &all_known);
    if (!kinds_within(kinds, VALUE_WHOLE)) {
        return kinds == VALUE_UNKNOWN ? kinds : VALUE_FLOAT;
    }
    return all_known ? VALUE_INTEGER : 0;
}

static unsigned infer_function(const Checker *checker, const Expression *call) {
    switch (function_named(call->text)) {
    case FUNCTION_ABS:
        return infer_arithmetic(checker, call);
    case FUNCTION_CONCAT:
    case FUNCTION_REPLACE:
        return VALUE_STRING;
    case FUNCTION_UNKNOWN:
        return VALUE_UNKNOWN;
    default:
        return VALUE_INTEGER;
    }
}

static unsigned infer_name(const Checker *checker, Slice name) {
    const Symbol *symbol = find_field(checker, name);
    if (!symbol) {
        return VALUE_UNKNOWN;
    }
    return symbol->kinds == VALUE_NUMBOOL ? VALUE_INTEGER : symbol->kinds;
}

// The ValueKinds, or 0 while they are not known.
static unsigned infer(const Checker *checker, const Expression *value) {
    bool all_known = false;
    switch (value->kind) {
    case EXPRESSION_NAME:
        return infer_name(checker, value->text);
    case EXPRESSION_INDEX:
        return infer_name(checker, value->first->text);
    case EXPRESSION_NUMBER:
        return number_kind(value->text, '.') == NUMBER_INTEGER ? VALUE_INTEGER : VALUE_FLOAT;
    case EXPRESSION_STRING:
        return VALUE_STRING;
    case EXPRESSION_EITHER:
        return infer_operands(checker, value, &all_known);
    case EXPRESSION_SUM:
    case EXPRESSION_PRODUCT:
    case EXPRESSION_NEGATION:
        return infer_arithmetic(checker, value);
    case EXPRESSION_FUNCTION:
        return infer_function(checker, value);
    default:
        return VALUE_UNKNOWN;
    }
}

// The kinds that the field gives its name. Where its value has several types, that is an error of its own.
static unsigned infer_field(const Checker *checker, const Item *field) {
    unsigned kinds = infer(checker, field->value);
    return kinds && type_of_kinds(kinds) == NODE_KIND_COUNT ? 0 : kinds;
}

void infer_computed_types(Checker *checker) {
    const Format *format = checker->format;
    bool changed = true;
    for (int round = 0; round < MOST_ROUNDS && changed; round++) {
        changed = false;
        for (size_t i = 0; i < format->inferred_count; i++) {
            Symbol *symbol = format->inferred[i]->symbol;
            unsigned kinds = infer_field(checker, format->inferred[i]);
            changed |= !kinds_within(kinds, symbol->kinds);
            symbol->kinds |= kinds;
        }
    }
}

// ---- The second pass ----

const char *hint_for_two_types(unsigned kinds) {
    if (kinds_within(kinds, VALUE_NUMBER)) {
        return "a Float is written with a point, as in 0.0; or give the type in place: x::Float = 0";
    }
    return kinds & VALUE_UNTYPED ? "give the field a type where it is read, as in x::Integer"
                                 : "give the type in place, as in x::String = 1; or use two names";
}

unsigned require_one_type(Checker *checker, const Expression *value, unsigned kinds) {
    if (kinds == VALUE_UNKNOWN || type_of_kinds(kinds) != NODE_KIND_COUNT) {
        return kinds;
    }
    Compiler *compiler = checker->compiler;
    error_at(compiler, value->span, "`%s` must have one type to be used here, but it can be %s",
             spelled(checker, value), shown_kinds(compiler, kinds))
        ->hint = hint_for_two_types(kinds);
    return VALUE_UNKNOWN;
}

static void require_agreeing_arms(Checker *checker, const Item *field, unsigned kinds) {
    Compiler *compiler = checker->compiler;
    Symbol *symbol = field->symbol;
    const Item *other = symbol->in_if == checker->outermost_if ? symbol->in_arm : NULL;
    if (other && type_of_kinds(kinds | other->kinds) == NODE_KIND_COUNT) {
        Problem *problem =
            error_at(compiler, field->span, "`%s` must have one type in all arms, but here it is %s",
                     shown(compiler, field->text), shown_kinds(compiler, kinds));
        problem->note = compiler_format(compiler, "it is %s at %s", shown_kinds(compiler, other->kinds),
                                        shown_place(compiler, other->span));
        problem->hint = hint_for_two_types(kinds | other->kinds);
    } else {
        symbol->in_if = checker->outermost_if;
        symbol->in_arm = field;
    }
}

// As in a line that is only `delim=','`.
static bool refuse_lost_qualifier(Checker *checker, const Item *field) {
    Compiler *compiler = checker->compiler;
    bool lost = is_qualifier_key(field->text) && field->span.text.data[field->span.text.length] == '=';
    if (lost) {
        const char *name = shown(compiler, field->text);
        error_at(compiler, field->span, "the qualifier `%s` cannot stand on a line of its own", name)
            ->hint = compiler_format(
            compiler,
            "put it on a `format`, `each` or `with` line; for a computed field, write `%s = ` with blanks",
            name);
    }
    return lost;
}

// Sets the field's type to that of its value.
static void take_type(Checker *checker, Item *field, unsigned kinds) {
    Compiler *compiler = checker->compiler;
    field->kinds = require_one_type(checker, field->value, kinds);
    field->type = type_of_kinds(field->kinds);
    bool settled =
        field->kinds != VALUE_UNKNOWN && kinds_within(infer(checker, field->value), field->symbol->kinds);
    if (!settled && compiler->error_count == 0) {
        const char *name = shown(compiler, field->text);
        error_at(compiler, field->span, "nothing says which type `%s` has", name)->hint = compiler_format(
            compiler, "give it one, as in %s::Integer = ..., or a first value on an earlier line", name);
    }
}

void check_computed(Checker *checker, Item *field) {
    if (!refuse_lost_qualifier(checker, field)) {
        checker->computing = field;
        unsigned kinds = check_value(checker, field->value).kinds;
        checker->computing = NULL;
        if (field->inferred) {
            take_type(checker, field, kinds);
        } else {
            resolve_spelling(checker, field);
        }
        if (checker->other_arm_count > 0 && field->kinds != VALUE_UNKNOWN && !name_is_dollar(field->text)) {
            require_agreeing_arms(checker, field, field->kinds);
        }
    }
    pass_read(checker);
}
