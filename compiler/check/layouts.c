// The keys of qualifiers, and the values of those that set the layout.
#include "common/text/utf8.h"
#include "compiler/check/checker.h"

enum { ON_BLOCK = ON_ROOT | ON_FORMAT | ON_EACH };

static const struct {
    const char *name;
    unsigned places;
    const char *example;
} keys[KEY_COUNT] = {
    [KEY_NUM] = {"num", ON_EACH, NULL},
    [KEY_END] = {"end", ON_EACH, NULL},
    [KEY_WHILE] = {"while", ON_EACH, NULL},
    [KEY_UNTIL] = {"until", ON_EACH, NULL},
    [KEY_SEP] = {"sep", ON_EACH, NULL},
    [KEY_AS] = {"as", ON_EACH, NULL},
    [KEY_DELIM] = {"delim", ON_BLOCK, "delim=',' or delim=\"\\t\""},
    [KEY_QUOTE] = {"quote", ON_BLOCK, "quote='\"', or quote='' for none"},
    [KEY_ESCAPE] = {"escape", ON_BLOCK, "escape='\\'"},
    [KEY_JOIN] = {"join", ON_BLOCK, "join='\\'"},
    [KEY_PUNCT] = {"punct", ON_BLOCK, "punct='(),'"},
    [KEY_COMMENT] = {"comment", ON_BLOCK, "comment='#' or comment='/* */', once for each kind of comment"},
    [KEY_NULL] = {"null", ON_BLOCK | ON_DECLARATION, "null='-999'"},
    [KEY_WRAP] = {"wrap", ON_BLOCK, "wrap=on or wrap=off"},
    [KEY_CASE] = {"case", ON_BLOCK, "case=ignore or case=exact"},
    [KEY_DECIMAL] = {"decimal", ON_BLOCK, "decimal=',' or decimal='.'"},
    [KEY_ENCODING] = {"encoding", ON_ROOT, "encoding='latin1'"},
};

// ---- Values ----

typedef struct {
    Checker *checker;
    Settings *settings;
    QualifierKey key;
    const Expression *value;
} Setter;

static void refuse_value(const Setter *setter, const char *expected) {
    Compiler *compiler = setter->checker->compiler;
    error_at(compiler, setter->value->span, "expected %s for `%s`, found `%s`", expected,
             keys[setter->key].name, spelled(setter->checker, setter->value))
        ->hint = compiler_format(compiler, "write %s", keys[setter->key].example);
}

static Mark *new_mark(Compiler *compiler, Slice text) {
    if (text.length == 0) {
        return NULL;
    }
    Mark *mark = NEW(compiler, Mark);
    mark->text = text;
    return mark;
}

static void set_character(const Setter *setter, LayoutKey key) {
    Slice text = setter->value->text;
    if (utf8_count(text) > 1) {
        refuse_value(setter, "one character");
    } else if (key != LAYOUT_DELIMITER && text.length > 0 && is_blank(text.data[0])) {
        refuse_value(setter, "a character that is no blank");
    } else {
        setter->settings->marks[key] = new_mark(setter->checker->compiler, text);
    }
}

static Mark *trimmed_mark(const Setter *setter) {
    Slice text = slice_trim(setter->value->text);
    if (text.length == 0 && setter->value->text.length > 0) {
        refuse_value(setter, "more than blanks");
    }
    return new_mark(setter->checker->compiler, text);
}

static void add_mark(const Setter *setter, Mark **list, Mark *mark) {
    size_t count = 0;
    for (; *list; list = &(*list)->next) {
        count++;
    }
    if (mark && count == MAX_MARKS) {
        error_at(setter->checker->compiler, setter->value->span,
                 "`%s` can be given at most %d times on a line", keys[setter->key].name, MAX_MARKS)
            ->hint = "give those that hold for only a part of the file on its `each` line";
    } else {
        *list = mark;
    }
}

static size_t word_length(Slice text) {
    size_t length = 0;
    while (length < text.length && !is_blank(text.data[length])) {
        length++;
    }
    return length;
}

static void add_comment(const Setter *setter) {
    Mark *mark = trimmed_mark(setter);
    if (!mark) {
        setter->settings->comments = NULL;
        return;
    }
    Slice end = slice_trim(slice_from(mark->text, word_length(mark->text)));
    if (word_length(end) < end.length) {
        refuse_value(setter, "one marker or two");
    }
    mark->text.length = word_length(mark->text);
    mark->end = new_mark(setter->checker->compiler, end);
    add_mark(setter, &setter->settings->comments, mark);
}

static void set_flag(const Setter *setter, LayoutFlags flag, const char *on, const char *off) {
    Slice text = setter->value->text;
    if (setter->value->kind == (setter->key == KEY_DECIMAL ? EXPRESSION_STRING : EXPRESSION_NAME) &&
        (slice_is(text, on) || slice_is(text, off))) {
        setter->settings->flags =
            (setter->settings->flags & ~(unsigned)flag) | (slice_is(text, on) ? flag : 0);
    } else {
        refuse_value(setter, compiler_format(setter->checker->compiler, "`%s` or `%s`", on, off));
    }
}

static void set_encoding(const Setter *setter) {
    Compiler *compiler = setter->checker->compiler;
    setter->checker->description->encoding = encoding_find(setter->value->text);
    if (!setter->checker->description->encoding) {
        Buffer *choices = compiler_buffer(compiler);
        buffer_add_string(choices, "the encodings are ");
        encoding_add_choices(choices);
        error_at(compiler, setter->value->span, "there is no encoding %s",
                 spelled(setter->checker, setter->value))
            ->hint = compiler_copy(compiler, compiler_contents(compiler, choices)).data;
    }
}

static void set_text(const Setter *setter) {
    Settings *settings = setter->settings;
    switch (setter->key) {
    case KEY_DELIM:
        set_character(setter, LAYOUT_DELIMITER);
        break;
    case KEY_QUOTE:
        set_character(setter, LAYOUT_QUOTE);
        settings->quote_given = true;
        break;
    case KEY_ESCAPE:
        set_character(setter, LAYOUT_ESCAPE);
        break;
    case KEY_JOIN:
        settings->marks[LAYOUT_JOIN] = trimmed_mark(setter);
        break;
    case KEY_PUNCT:
        settings->marks[LAYOUT_PUNCT] = trimmed_mark(setter);
        break;
    case KEY_COMMENT:
        add_comment(setter);
        break;
    case KEY_NULL:
        add_mark(setter, &settings->nulls, trimmed_mark(setter));
        break;
    case KEY_DECIMAL:
        set_flag(setter, LAYOUT_DECIMAL_COMMA, ",", ".");
        break;
    default:
        set_encoding(setter);
        break;
    }
}

static void set_layout(const Setter *setter) {
    if (setter->key == KEY_WRAP) {
        set_flag(setter, LAYOUT_WRAP, "on", "off");
    } else if (setter->key == KEY_CASE) {
        set_flag(setter, LAYOUT_IGNORE_CASE, "ignore", "exact");
    } else if (setter->value->kind == EXPRESSION_STRING) {
        set_text(setter);
    } else {
        refuse_value(setter, "text in quotes");
    }
}

// ---- How the marks go together ----

static bool mark_is(const Mark *mark, Slice text) {
    return mark && slice_equal(mark->text, text);
}

static void settle_quote(Checker *checker, const Given *given, Settings *settings) {
    Compiler *compiler = checker->compiler;
    Mark **marks = settings->marks;
    if (!settings->quote_given) {
        bool quoted = mark_is(marks[LAYOUT_DELIMITER], slice_of(",")) ||
                      mark_is(marks[LAYOUT_DELIMITER], slice_of(";"));
        marks[LAYOUT_QUOTE] = new_mark(compiler, slice_of(quoted ? "\"" : ""));
    }
    const Qualifier *latest = given->of[KEY_QUOTE] ? given->of[KEY_QUOTE] : given->of[KEY_DELIM];
    if (latest && marks[LAYOUT_QUOTE] && mark_is(marks[LAYOUT_DELIMITER], marks[LAYOUT_QUOTE]->text)) {
        error_at(compiler, latest->value->span, "the delimiter and the quote are the same character")->hint =
            "change one of them; quote='' turns quoting off";
    }
    if (given->of[KEY_ESCAPE] && marks[LAYOUT_ESCAPE] && !marks[LAYOUT_QUOTE]) {
        warning_at(compiler, given->of[KEY_ESCAPE]->key,
                   "`escape` works only inside quotes, and none are set")
            ->hint = "add quote='\"'";
    }
}

// ---- Keys ----

static QualifierKey find_key(Slice name) {
    QualifierKey key = 0;
    while (key < KEY_COUNT && !slice_is(name, keys[key].name)) {
        key++;
    }
    return key;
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
    if (keys[key].places == ON_EACH) {
        return "put it on an `each` line";
    }
    return keys[key].places == ON_ROOT ? "put it on the first `format` line: it holds for the whole file"
                                       : "put it on a `format` or `each` line";
}

static bool accept_key(Compiler *compiler, const Given *given, Span name, QualifierPlace place) {
    QualifierKey key = find_key(name.text);
    if (key == KEY_COUNT) {
        report_unknown_key(compiler, name, place);
    } else if (!(keys[key].places & place)) {
        error_at(compiler, name, "`%s` cannot be given here", keys[key].name)->hint = proper_place(key);
    } else if (given->of[key] && key != KEY_COMMENT && key != KEY_NULL) {
        error_at(compiler, name, "`%s` is given twice", keys[key].name)->hint = "keep one of the two";
    } else {
        return true;
    }
    return false;
}

Given apply_qualifiers(Checker *checker, const Qualifier *qualifiers, QualifierPlace place,
                       Settings *settings) {
    Given given = {0};
    for (const Qualifier *qualifier = qualifiers; qualifier; qualifier = qualifier->next) {
        QualifierKey key = find_key(qualifier->key.text);
        given.any_unknown |= key == KEY_COUNT;
        if (!accept_key(checker->compiler, &given, qualifier->key, place)) {
            continue;
        }
        if (!given.of[key]) {
            given.of[key] = qualifier;
            // An inner list replaces the outer one.
            settings->comments = key == KEY_COMMENT ? NULL : settings->comments;
            settings->nulls = key == KEY_NULL ? NULL : settings->nulls;
        }
        if (key >= KEY_DELIM) {
            set_layout(&(Setter){checker, settings, key, qualifier->value});
        }
    }
    settle_quote(checker, &given, settings);
    return given;
}
