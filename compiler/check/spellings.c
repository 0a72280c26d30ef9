// The qualifiers that say how numbers and dates are spelled.
#include "common/text/utf8.h"
#include "compiler/check/checker.h"

enum { SIGN_FLAGS = SPELLING_OVERPUNCH | SPELLING_TRAILING_SIGN | SPELLING_PARENS };

static void set_thousands(const Setter *setter) {
    Slice text = setter->value->text;
    if (!require_text(setter) || has_line_end(setter->checker, text, setter->value->span)) {
        return;
    }
    if (utf8_count(text) > 1 || is_digit(text.data[0]) || is_letter(text.data[0]) ||
        strchr("+-()", text.data[0])) {
        refuse_setting(setter, "one character that is no digit, letter or sign");
    } else {
        setter->settings->spelling.thousands = text;
    }
}

// Gives `spelling` what `from` says under one key.
static void copy_spelling(Spelling *spelling, const Spelling *from, QualifierKey key) {
    unsigned flags = (key == KEY_SIGN ? SIGN_FLAGS : 0) | (key == KEY_EXPONENT ? SPELLING_BARE_EXPONENT : 0);
    spelling->thousands = key == KEY_THOUSANDS ? from->thousands : spelling->thousands;
    spelling->scale = key == KEY_SCALE ? from->scale : spelling->scale;
    spelling->flags = (spelling->flags & ~flags) | (from->flags & flags);
}

void set_spelling(const Setter *setter) {
    static const unsigned signs[] = {SPELLING_OVERPUNCH, SPELLING_TRAILING_SIGN, SPELLING_PARENS};
    Spelling *spelling = &setter->settings->spelling;
    copy_spelling(spelling, &(Spelling){0}, setter->key);
    if (setter->key == KEY_FORM ||
        (setter->value->kind == EXPRESSION_STRING && setter->value->text.length == 0)) {
        return;
    }
    if (setter->key == KEY_THOUSANDS) {
        set_thousands(setter);
    } else if (setter->key == KEY_SCALE) {
        require_whole_number(setter, 0, MAX_SCALE, &spelling->scale);
    } else if (setter->key == KEY_SIGN) {
        int sign = require_choice(setter, (const char *[]){"overpunch", "trailing", "parens", NULL});
        spelling->flags |= sign < 0 ? 0 : signs[sign];
    } else if (require_choice(setter, (const char *[]){"bare", NULL}) == 0) {
        spelling->flags |= SPELLING_BARE_EXPONENT;
    }
}

static void require_two_marks(Checker *checker, Span span, Slice thousands, const Settings *settings) {
    bool comma = settings->flags & LAYOUT_DECIMAL_COMMA;
    if (slice_is(thousands, comma ? "," : ".")) {
        error_at(checker->compiler, span, "the thousands mark and the decimal mark are both `%s`",
                 comma ? "," : ".")
            ->hint = "for 1.234,5 write thousands='.' decimal=','; for 1,234.5 write thousands=','";
    }
}

void settle_spelling(Checker *checker, const Given *given, const Settings *settings) {
    const Qualifier *latest = given->of[KEY_THOUSANDS] ? given->of[KEY_THOUSANDS] : given->of[KEY_DECIMAL];
    if (latest) {
        require_two_marks(checker, latest->value->span, settings->spelling.thousands, settings);
    }
}

// ---- The type section ----

static void add_form(const Setter *setter, Declaration *declaration, MomentKind kind) {
    Compiler *compiler = setter->checker->compiler;
    const Expression *form = setter->value;
    if (!require_text(setter) || has_line_end(setter->checker, form->text, form->span)) {
        return;
    }
    const char *fault = moment_form_fault(kind, form->text);
    if (form->text.length > MAX_FORM_LENGTH) {
        error_at(compiler, form->span, "a form can have at most %d bytes", MAX_FORM_LENGTH)->hint =
            "match the text around the date with literals";
    } else if (fault) {
        static const char *const examples[] = {
            [MOMENT_DATE] = "%d.%m.%Y", [MOMENT_TIME] = "%H:%M:%S", [MOMENT_DATETIME] = "%d/%b/%Y %H:%M:%S"};
        error_at(compiler, form->span, "%s", fault)->hint =
            compiler_format(compiler, "a form for a %s is like '%s'",
                            shown(compiler, declaration->type_name.text), examples[kind]);
    } else {
        add_mark(setter, &declaration->forms, new_mark(compiler, form->text));
    }
}

static void require_suitable(Checker *checker, const Declaration *declaration, const Qualifier *qualifier,
                             bool suits, const char *types) {
    Compiler *compiler = checker->compiler;
    if (qualifier && !suits) {
        error_at(compiler, qualifier->key, "`%s` means nothing for the type %s",
                 shown(compiler, qualifier->key.text), shown(compiler, declaration->type_name.text))
            ->hint = compiler_format(compiler, "it is for %s", types);
    }
}

void check_declared_spellings(Checker *checker, Declaration *declaration, const Given *given,
                              unsigned kinds) {
    const Qualifier *const *of = given->of;
    bool is_number = kinds == VALUE_INTEGER || kinds == VALUE_FLOAT;
    require_suitable(checker, declaration, of[KEY_THOUSANDS], is_number, "an Integer or a Float");
    require_suitable(checker, declaration, of[KEY_SIGN], is_number, "an Integer or a Float");
    require_suitable(checker, declaration, of[KEY_SCALE], kinds == VALUE_FLOAT, "a Float");
    require_suitable(checker, declaration, of[KEY_EXPONENT], kinds == VALUE_FLOAT, "a Float");
    require_suitable(checker, declaration, of[KEY_FORM], kinds_are_moment(kinds),
                     "a Date, a Time or a DateTime");
    const Qualifier *form = kinds_are_moment(kinds) ? of[KEY_FORM] : NULL;
    for (; form; form = find_qualifier(form->next, "form")) {
        add_form(&(Setter){.checker = checker, .key = KEY_FORM, .value = form->value}, declaration,
                 moment_kind_of(kinds));
    }
}

void resolve_spelling(Checker *checker, Item *field) {
    if (field->type != NODE_INTEGER && field->type != NODE_FLOAT) {
        return;
    }
    field->spelling = checker->settings->spelling;
    const Declaration *declaration = dictionary_get(&checker->declarations, field->text);
    for (QualifierKey key = KEY_THOUSANDS; declaration && key <= KEY_EXPONENT; key++) {
        if (find_qualifier(declaration->qualifiers, key_name(key))) {
            copy_spelling(&field->spelling, &declaration->spelling, key);
        }
    }
    if (declaration) {
        require_two_marks(checker, field->span, declaration->spelling.thousands, checker->settings);
    }
    if (field->type == NODE_INTEGER) {
        copy_spelling(&field->spelling, &(Spelling){0}, KEY_SCALE);
        copy_spelling(&field->spelling, &(Spelling){0}, KEY_EXPONENT);
    }
}
