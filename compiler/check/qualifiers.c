// Which qualifiers there are, where each can stand, and the kinds of value that they take.
#include "common/number/number.h"
#include "compiler/check/checker.h"

enum {
    ON_LINES = ON_ROOT | ON_FORMAT | ON_EACH | ON_WITH,
    ON_BLOCK = ON_LINES | ON_PARTS,
    ON_LOOP = ON_EACH | ON_SKIP,
    ON_FIELDS = ON_BLOCK | ON_DECLARATION,
};

static const struct {
    const char *name;
    unsigned places;
    unsigned version; // of the bytecode
    bool repeats;
    const char *example;
} keys[KEY_COUNT] = {
    [KEY_NUM] = {"num", ON_LOOP, 1, false, NULL},
    [KEY_END] = {"end", ON_LOOP, 1, false, NULL},
    [KEY_WHILE] = {"while", ON_LOOP, 1, false, NULL},
    [KEY_UNTIL] = {"until", ON_LOOP, 1, false, NULL},
    [KEY_SEP] = {"sep", ON_EACH, 1, false, NULL},
    [KEY_AS] = {"as", ON_EACH, 1, false, NULL},
    [KEY_SEEK] = {"seek", ON_EACH, 2, false, NULL},
    [KEY_BY] = {"by", ON_EACH, 2, false, "by=key, with the name of a field and no quotes"},
    [KEY_GLUE] = {"glue", ON_EACH, 2, false, "glue='', glue=' ' or glue=\"\\n\""},
    [KEY_MERGE] = {"merge", ON_EACH, 2, false, "merge=once, merge=first or merge=last"},
    [KEY_DELIM] = {"delim", ON_BLOCK, 1, false, "delim=',' or delim=\"\\t\""},
    [KEY_QUOTE] = {"quote", ON_BLOCK, 1, true,
                   "quote='\"', once for each kind of quote, or quote='' for none"},
    [KEY_ESCAPE] = {"escape", ON_BLOCK, 1, false, "escape='\\'"},
    [KEY_JOIN] = {"join", ON_LINES, 1, false, "join='\\'"},
    [KEY_FOLD] = {"fold", ON_LINES, 2, true, "fold=' ' or fold=\"\\t\""},
    [KEY_PUNCT] = {"punct", ON_BLOCK, 1, false, "punct='(),'"},
    [KEY_COMMENT] = {"comment", ON_BLOCK, 1, true,
                     "comment='#' or comment='/* */', once for each kind of comment"},
    [KEY_NULL] = {"null", ON_FIELDS, 1, true, "null='-999'"},
    [KEY_WRAP] = {"wrap", ON_LINES, 1, false, "wrap=on or wrap=off"},
    [KEY_CASE] = {"case", ON_BLOCK, 1, false, "case=ignore or case=exact"},
    [KEY_DECIMAL] = {"decimal", ON_BLOCK, 1, false, "decimal=',' or decimal='.'"},
    [KEY_THOUSANDS] = {"thousands", ON_FIELDS, 2, false, "thousands=','"},
    [KEY_SCALE] = {"scale", ON_FIELDS, 2, false, "scale=2, for two digits after a point that is not written"},
    [KEY_SIGN] = {"sign", ON_FIELDS, 2, false,
                  "sign=overpunch for 45J, sign=trailing for 12-, or sign=parens for (12)"},
    [KEY_EXPONENT] = {"exponent", ON_FIELDS, 2, false, "exponent=bare, for numbers such as 1.43-13"},
    [KEY_FORM] = {"form", ON_DECLARATION, 2, true, "form='%d.%m.%Y'"},
    [KEY_ENCODING] = {"encoding", ON_ROOT, 1, false, "encoding='latin1'"},
    [KEY_FALLBACK] = {"fallback", ON_ROOT, 2, false, "fallback='Windows-1252'"},
    [KEY_NEWLINE] = {"newline", ON_ROOT, 2, false,
                     "newline=\"\\n\", newline='~', or newline=80 for lines of one length"},
    [KEY_WIDTHS] = {"widths", ON_ROOT, 2, false, "widths=bytes"},
    [KEY_TABLE] = {"table", ON_ROOT, 2, false, "table=atom, with the name of a record and no quotes"},
};

// ---- Values ----

void refuse_setting(const Setter *setter, const char *expected) {
    Compiler *compiler = setter->checker->compiler;
    error_at(compiler, setter->value->span, "expected %s for `%s`, found `%s`", expected,
             keys[setter->key].name, spelled(setter->checker, setter->value))
        ->hint = compiler_format(compiler, "write %s", keys[setter->key].example);
}

bool require_text(const Setter *setter) {
    if (setter->value->kind != EXPRESSION_STRING) {
        refuse_setting(setter, "text in quotes");
    }
    return setter->value->kind == EXPRESSION_STRING;
}

bool require_whole_number(const Setter *setter, uint32_t least, uint32_t most, uint32_t *number) {
    Slice text = setter->value->text;
    int64_t value = 0;
    if (setter->value->kind != EXPRESSION_NUMBER || number_kind(text, '.') != NUMBER_INTEGER ||
        !number_to_integer(text, &value) || value < least || value > most) {
        refuse_setting(setter, compiler_format(setter->checker->compiler, "a whole number from %u to %u",
                                               (unsigned)least, (unsigned)most));
        return false;
    }
    *number = (uint32_t)value;
    return true;
}

int require_choice(const Setter *setter, const char *const *words) {
    const char *list = "";
    for (int i = 0; words[i]; i++) {
        if (setter->value->kind == EXPRESSION_NAME && slice_is(setter->value->text, words[i])) {
            return i;
        }
        const char *between = words[i + 1] ? ", " : " or ";
        list = compiler_format(setter->checker->compiler, "%s%s`%s`", list, i > 0 ? between : "", words[i]);
    }
    refuse_setting(setter, list);
    return -1;
}

bool has_idle_escape(const Setter *setter) {
    Compiler *compiler = setter->checker->compiler;
    Slice text = setter->value->text;
    bool idle = !setter->value->punctuation &&
                (slice_is(text, "\\t") || slice_is(text, "\\n") || slice_is(text, "\\r") ||
                 slice_is(text, "\\r\\n") || (text.length == 4 && slice_starts_with(text, slice_of("\\x"))));
    if (idle) {
        error_at(compiler, setter->value->span, "between single quotes, a backslash is itself")->hint =
            compiler_format(compiler, "write %s=\"%s\"; if a backslash is meant, double it there",
                            keys[setter->key].name, shown(compiler, text));
    }
    return idle;
}

// ---- Keys ----

static QualifierKey find_key(Slice name) {
    QualifierKey key = 0;
    while (key < KEY_COUNT && !slice_is(name, keys[key].name)) {
        key++;
    }
    return key;
}

const char *key_name(QualifierKey key) {
    return keys[key].name;
}

bool is_qualifier_key(Slice name) {
    return find_key(name) != KEY_COUNT;
}

static void report_unknown_key(Compiler *compiler, Span name, QualifierPlace place) {
    Guess guess = {.word = name.text};
    const char *list = "";
    for (QualifierKey key = 0; key < KEY_COUNT; key++) {
        if (keys[key].places & place) {
            guess_consider(&guess, slice_of(keys[key].name));
            list =
                compiler_format(compiler, "%s%s %s", list, *list ? "," : "this line takes", keys[key].name);
        }
    }
    error_at(compiler, name, "there is no qualifier `%s`", shown(compiler, name.text))->hint =
        guess_hint(compiler, &guess, list);
}

static const char *proper_place(QualifierKey key) {
    if (key == KEY_SEP) {
        return "for what parts the fields, write `delim`; `sep` parts the records of an `each`";
    }
    switch (keys[key].places) {
    case ON_EACH:
    case ON_LOOP:
        return "put it on an `each` line";
    case ON_ROOT:
        return "put it on the first `format` line: it holds for the whole file";
    case ON_DECLARATION:
        return "put it in the type section, as in `day Date form='%d.%m.%Y'`";
    default:
        return "put it on a `format`, `each` or `with` line";
    }
}

static bool accept_key(Compiler *compiler, const Given *given, Span name, QualifierPlace place) {
    QualifierKey key = find_key(name.text);
    if (key == KEY_COUNT) {
        report_unknown_key(compiler, name, place);
    } else if (!(keys[key].places & place)) {
        error_at(compiler, name, "`%s` cannot be given here", keys[key].name)->hint = proper_place(key);
    } else if (given->of[key] && !keys[key].repeats) {
        error_at(compiler, name, "`%s` is given twice", keys[key].name)->hint = "keep one of the two";
    } else {
        return true;
    }
    return false;
}

static void apply(const Setter *setter) {
    if (setter->key >= KEY_ENCODING) {
        set_for_file(setter);
    } else if (setter->key >= KEY_THOUSANDS) {
        set_spelling(setter);
    } else if (setter->key >= KEY_DELIM) {
        set_layout(setter);
    }
}

Given apply_qualifiers(Checker *checker, const Qualifier *qualifiers, QualifierPlace place,
                       Settings *settings) {
    Given given = {0};
    checker->description->needs_version_2 |= (place & (ON_WITH | ON_PARTS | ON_SKIP)) != 0;
    for (const Qualifier *qualifier = qualifiers; qualifier; qualifier = qualifier->next) {
        QualifierKey key = find_key(qualifier->key.text);
        given.any_unknown |= key == KEY_COUNT;
        if (accept_key(checker->compiler, &given, qualifier->key, place)) {
            bool again = given.of[key] != NULL;
            checker->description->needs_version_2 |= keys[key].version > 1 || (again && key == KEY_QUOTE);
            given.of[key] = again ? given.of[key] : qualifier;
            apply(&(Setter){checker, settings, key, qualifier->value, place, again});
        }
    }
    settle_quote(checker, &given, settings);
    if (place != ON_DECLARATION) {
        settle_spelling(checker, &given, settings);
    }
    settle_file(checker, &given);
    return given;
}
