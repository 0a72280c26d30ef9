// The type section, and the type of each field.
#include "compiler/check/checker.h"

static const struct Type {
    const char *name;
    NodeKind node;
    unsigned kinds;
} types[] = {
    {"String", NODE_STRING, VALUE_STRING},
    {"Text", NODE_TEXT, VALUE_STRING},
    {"Raw", NODE_RAW, VALUE_STRING},
    {"Integer", NODE_INTEGER, VALUE_INTEGER},
    {"Float", NODE_FLOAT, VALUE_FLOAT},
    {"NumBool", NODE_NUMBOOL, VALUE_NUMBOOL},
    {"Date", NODE_DATE, VALUE_DATE},
    {"Time", NODE_TIME, VALUE_TIME},
    {"DateTime", NODE_DATETIME, VALUE_DATETIME},
    {"Auto", NODE_AUTO, VALUE_UNTYPED},
};

static const struct Type *find_type(Slice name) {
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (slice_is(name, types[i].name)) {
            return &types[i];
        }
    }
    return NULL;
}

bool is_type_name(Slice name) {
    return find_type(name) != NULL;
}

NodeKind type_of_kinds(unsigned kinds) {
    if (kinds & VALUE_UNTYPED) {
        return kinds_within(kinds, VALUE_TEXT) ? NODE_UNTYPED : NODE_KIND_COUNT;
    }
    unsigned seen = kinds && kinds_within(kinds, VALUE_WHOLE) ? VALUE_INTEGER : kinds;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (types[i].kinds == seen) {
            return types[i].node;
        }
    }
    return NODE_KIND_COUNT;
}

const char *shown_kinds(Compiler *compiler, unsigned kinds) {
    const char *list = kinds & VALUE_UNTYPED ? "untyped" : "";
    kinds &= ~(unsigned)VALUE_UNTYPED;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (kinds & types[i].kinds) {
            list = compiler_format(compiler, "%s%s%s", list, *list ? " or " : "", types[i].name);
            kinds &= ~types[i].kinds;
        }
    }
    return list;
}

static void require_type(Checker *checker, Span name) {
    const struct Type *type = find_type(name.text);
    if (type) {
        checker->description->needs_version_2 |= type->node >= NODE_AUTO;
        return;
    }
    Guess guess = {.word = name.text};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        guess_consider(&guess, slice_of(types[i].name));
    }
    if (slice_is(name.text, "Double") || slice_is(name.text, "double") || slice_is(name.text, "real")) {
        guess.best = slice_of("Float");
    }
    if (slice_is(name.text, "Timestamp") || slice_is(name.text, "timestamp")) {
        guess.best = slice_of("DateTime");
    }
    const char *hint =
        slice_is(name.text, "Name")
            ? "only the first line of a description can be `name::Name`"
            : "the types are String, Text, Raw, Integer, Float, NumBool, Date, Time, DateTime and Auto";
    error_at(checker->compiler, name, "there is no type `%s`", shown(checker->compiler, name.text))->hint =
        guess_hint(checker->compiler, &guess, hint);
}

static void check_declaration(Checker *checker, Declaration *declaration) {
    Compiler *compiler = checker->compiler;
    require_type(checker, declaration->type_name);
    Settings settings = {0};
    Given given = apply_qualifiers(checker, declaration->qualifiers, ON_DECLARATION, &settings);
    declaration->nulls = settings.nulls;
    declaration->spelling = settings.spelling;
    const struct Type *type = find_type(declaration->type_name.text);
    if (type) {
        check_declared_spellings(checker, declaration, &given, type->kinds);
    }
    declaration->may_be_missing = declaration->optional || given.of[KEY_NULL];

    Entry *entry = dictionary_add(compiler, &checker->declarations, declaration->name.text);
    const Declaration *first = entry->value;
    if (!first) {
        entry->value = declaration;
        return;
    }
    Problem *problem =
        error_at(compiler, declaration->name, "`%s` has a type already", shown(compiler, entry->key));
    problem->note = compiler_format(compiler, "it is given at %s", shown_place(compiler, first->name));
    problem->hint =
        "keep one of the two; for different types in different places, give each in place: x::Float";
}

void check_declarations(Checker *checker) {
    for (Declaration *each = checker->description->declarations; each; each = each->next) {
        check_declaration(checker, each);
    }
}

static void require_agreement(Checker *checker, const Item *field, const Declaration *declaration) {
    Compiler *compiler = checker->compiler;
    const struct Type *own = find_type(field->type_name.text);
    const struct Type *declared = find_type(declaration->type_name.text);
    if (own && declared && own != declared) {
        Problem *problem = error_at(compiler, field->type_name, "`%s` is %s here, but %s in the type section",
                                    shown(compiler, field->text), own->name, declared->name);
        problem->note = compiler_format(compiler, "that is at %s", shown_place(compiler, declaration->name));
        problem->hint = "leave out one of the two types";
    }
}

// The type that a field has by itself. In next(), the name of a type is enough,
// but for those from Auto on: descriptions that are older than they are have fields of those names.
static Span own_type(Checker *checker, const Item *field) {
    bool reserved = field->type_name.text.data == field->span.text.data;
    if (reserved && !checker->in_next) {
        const char *type = shown(checker->compiler, field->text);
        error_at(checker->compiler, field->span, "`%s` is a type, so it cannot name a field", type)->hint =
            compiler_format(checker->compiler, "write name::%s, or _::%s to leave it out of the output", type,
                            type);
    }
    const struct Type *named = find_type(field->text);
    bool bare = checker->in_next && !field->type_name.line && named && named->node < NODE_AUTO;
    return bare && !has_field(checker, field->text) ? field->span : field->type_name;
}

unsigned resolve_type(Checker *checker, Item *field) {
    Span name = own_type(checker, field);
    if (name.line) {
        require_type(checker, name);
    }
    field->may_be_missing = field->optional;
    Declaration *declaration = dictionary_get(&checker->declarations, field->text);
    if (declaration) {
        require_agreement(checker, field, declaration);
        declaration->used = true;
        field->may_be_missing |= declaration->may_be_missing;
        field->nulls = declaration->nulls;
        field->forms = declaration->forms;
        name = name.line ? name : declaration->type_name;
    }
    const struct Type *type = find_type(name.text);
    field->type = type ? type->node : NODE_UNTYPED;
    if (item_is_text(field) && (field->cell.pattern || field->value)) {
        field->type = NODE_STRING; // it does not reach as free text does
    }
    if (type) {
        return type->kinds;
    }
    bool lost = name.line || dictionary_find(&checker->description->broken_names, field->text);
    return lost ? VALUE_UNKNOWN : VALUE_UNTYPED;
}

static const char *hint_for_unused(const Checker *checker, Slice name) {
    Guess guess = {.word = name};
    for (const Format *format = checker->description->formats; format; format = format->next) {
        guess_among_keys(&guess, &format->fields);
    }
    return guess_hint(checker->compiler, &guess, "remove this line, or read the field in a format");
}

void warn_of_unused_declarations(Checker *checker) {
    Compiler *compiler = checker->compiler;
    const Entry *entry = checker->declarations.first;
    for (; entry && compiler->warning_count <= MAX_PROBLEMS; entry = entry->next) {
        const Declaration *declaration = entry->value;
        if (!declaration->used && !checker->description->broken) {
            warning_at(compiler, declaration->name, "`%s` has a type, but no line reads it",
                       shown(compiler, entry->key))
                ->hint = hint_for_unused(checker, entry->key);
        }
    }
}
