// The qualifiers of the root that hold for the whole file.
#include "compiler/check/checker.h"

static const Encoding *find_encoding(const Setter *setter) {
    Compiler *compiler = setter->checker->compiler;
    if (!require_text(setter)) {
        return NULL;
    }
    const Encoding *encoding = encoding_find(setter->value->text);
    if (!encoding) {
        Buffer *choices = compiler_buffer(compiler);
        buffer_add_string(choices, "the encodings are ");
        encoding_add_choices(choices);
        error_at(compiler, setter->value->span, "there is no encoding %s",
                 spelled(setter->checker, setter->value))
            ->hint = compiler_copy(compiler, compiler_contents(compiler, choices)).data;
    }
    setter->checker->description->needs_version_2 |= encoding && encoding->added;
    return encoding;
}

static void set_fallback(const Setter *setter) {
    const Encoding *encoding = setter->checker->description->fallback = find_encoding(setter);
    if (encoding && !encoding->one_byte) {
        refuse_setting(setter, "a one-byte encoding");
    }
}

static void set_newline(const Setter *setter) {
    Description *description = setter->checker->description;
    if (setter->value->kind == EXPRESSION_NUMBER) {
        require_whole_number(setter, 1, MAX_COLUMN, &description->line_length);
    } else if (setter->value->kind != EXPRESSION_STRING || setter->value->text.length == 0) {
        refuse_setting(setter, "some text in quotes, or a length");
    } else if (!has_idle_escape(setter)) {
        description->newline = setter->value->text;
    }
}

void set_for_file(const Setter *setter) {
    Description *description = setter->checker->description;
    switch (setter->key) {
    case KEY_ENCODING:
        description->encoding = find_encoding(setter);
        break;
    case KEY_FALLBACK:
        set_fallback(setter);
        break;
    case KEY_NEWLINE:
        set_newline(setter);
        break;
    case KEY_WIDTHS:
        description->byte_widths = require_choice(setter, (const char *[]){"bytes", "characters", NULL}) == 0;
        break;
    default:
        description->table = setter->value;
        if (setter->value->kind != EXPRESSION_NAME) {
            refuse_setting(setter, "a name");
        }
        break;
    }
}

void settle_file(Checker *checker, const Given *given) {
    if (given->of[KEY_FALLBACK] && given->of[KEY_ENCODING]) {
        error_at(checker->compiler, given->of[KEY_FALLBACK]->key,
                 "`fallback` cannot be given with `encoding`")
            ->hint = "keep one of the two: `fallback` is for files that are UTF-8 but for some lines";
    }
}
