// The qualifiers that set the layout.
#include "common/text/utf8.h"
#include "compiler/check/checker.h"

Mark *new_mark(Compiler *compiler, Slice text) {
    if (text.length == 0) {
        return NULL;
    }
    Mark *mark = NEW(compiler, Mark);
    mark->text = text;
    return mark;
}

static Mark *trimmed_mark(const Setter *setter) {
    Slice text = slice_trim(setter->value->text);
    if (text.length == 0 && setter->value->text.length > 0) {
        refuse_setting(setter, "more than blanks");
    }
    return new_mark(setter->checker->compiler, text);
}

void add_mark(const Setter *setter, Mark **list, Mark *mark) {
    size_t count = setter->key == KEY_QUOTE; // the first quote is not in the list
    for (; *list; list = &(*list)->next) {
        count++;
    }
    if (mark && count == MAX_MARKS) {
        error_at(setter->checker->compiler, setter->value->span,
                 "`%s` can be given at most %d times on a line", key_name(setter->key), MAX_MARKS)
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
        refuse_setting(setter, "one marker or two");
    }
    mark->text.length = word_length(mark->text);
    mark->end = new_mark(setter->checker->compiler, end);
    add_mark(setter, &setter->settings->comments, mark);
}

static Mark *one_character(const Setter *setter) {
    Slice text = setter->value->text;
    if (utf8_count(text) > 1) {
        refuse_setting(setter, "one character");
    } else if (text.length > 0 && is_blank(text.data[0])) {
        refuse_setting(setter, "a character that is no blank");
    } else {
        return new_mark(setter->checker->compiler, text);
    }
    return NULL;
}

static void add_quote(const Setter *setter) {
    Settings *settings = setter->settings;
    Mark *quote = one_character(setter);
    settings->quote_given = true;
    if (quote && setter->again && settings->marks[LAYOUT_QUOTE]) {
        add_mark(setter, &settings->other_quotes, quote);
    } else {
        settings->marks[LAYOUT_QUOTE] = quote;
        settings->other_quotes = NULL;
    }
}

static void add_fold(const Setter *setter) {
    Mark *mark = has_idle_escape(setter) ? NULL : new_mark(setter->checker->compiler, setter->value->text);
    if (!mark) {
        setter->settings->folds = NULL;
    }
    add_mark(setter, &setter->settings->folds, mark);
}

static void set_delimiter(const Setter *setter, Mark *text, Mark *field) {
    Settings *settings = setter->settings;
    settings->marks[LAYOUT_DELIMITER] = text;
    settings->delimiter_field = field;
    settings->flags = (settings->flags & ~(unsigned)LAYOUT_VARIABLE) | (field ? LAYOUT_VARIABLE : 0);
    setter->checker->description->needs_version_2 |= text && utf8_count(text->text) > 1;
}

static void set_flag(const Setter *setter, LayoutFlags flag, const char *on, const char *off) {
    Slice text = setter->value->text;
    if (setter->value->kind == (setter->key == KEY_DECIMAL ? EXPRESSION_STRING : EXPRESSION_NAME) &&
        (slice_is(text, on) || slice_is(text, off))) {
        setter->settings->flags =
            (setter->settings->flags & ~(unsigned)flag) | (slice_is(text, on) ? flag : 0);
    } else {
        refuse_setting(setter, compiler_format(setter->checker->compiler, "`%s` or `%s`", on, off));
    }
}

static void set_text(const Setter *setter) {
    Settings *settings = setter->settings;
    switch (setter->key) {
    case KEY_DELIM:
        if (!has_idle_escape(setter)) {
            set_delimiter(setter, new_mark(setter->checker->compiler, setter->value->text), NULL);
        }
        break;
    case KEY_QUOTE:
        add_quote(setter);
        break;
    case KEY_ESCAPE:
        settings->marks[LAYOUT_ESCAPE] = one_character(setter);
        break;
    case KEY_JOIN:
        settings->marks[LAYOUT_JOIN] = trimmed_mark(setter);
        break;
    case KEY_FOLD:
        add_fold(setter);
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
    default:
        set_flag(setter, LAYOUT_DECIMAL_COMMA, ",", ".");
        break;
    }
}

// `delim=x` or `null=x`.
static void set_from_field(const Setter *setter) {
    Checker *checker = setter->checker;
    checker->description->needs_version_2 = true;
    check_value(checker, setter->value);
    Mark *mark = NEW(checker->compiler, Mark);
    mark->field = setter->value;
    if (setter->key == KEY_DELIM) {
        set_delimiter(setter, NULL, mark);
    } else {
        add_mark(setter, &setter->settings->nulls, mark);
    }
}

static bool names_field(const Setter *setter) {
    const Checker *checker = setter->checker;
    Slice name = setter->value->text;
    return (setter->key == KEY_DELIM || setter->key == KEY_NULL) && setter->place != ON_DECLARATION &&
           setter->value->kind == EXPRESSION_NAME &&
           (name.data[0] == '#' || has_field(checker, name) || checker->description->broken);
}

void set_layout(const Setter *setter) {
    Settings *settings = setter->settings;
    if (!setter->again) {
        // An inner list replaces the outer one.
        settings->comments = setter->key == KEY_COMMENT ? NULL : settings->comments;
        settings->nulls = setter->key == KEY_NULL ? NULL : settings->nulls;
        settings->folds = setter->key == KEY_FOLD ? NULL : settings->folds;
    }
    if (setter->key == KEY_WRAP) {
        set_flag(setter, LAYOUT_WRAP, "on", "off");
    } else if (setter->key == KEY_CASE) {
        set_flag(setter, LAYOUT_IGNORE_CASE, "ignore", "exact");
    } else if (names_field(setter)) {
        set_from_field(setter);
    } else if (require_text(setter) &&
               !has_line_end(setter->checker, setter->value->text, setter->value->span)) {
        set_text(setter);
    }
}

const Settings *settings_of_parts(Checker *checker, const Item *parts) {
    const Settings *outer = checker->settings;
    Settings *inner = NEW(checker->compiler, Settings);
    *inner = (Settings){.flags = outer->flags & (LAYOUT_IGNORE_CASE | LAYOUT_DECIMAL_COMMA),
                        .quote_given = true,
                        .nulls = outer->nulls,
                        .spelling = outer->spelling};
    apply_qualifiers(checker, parts->qualifiers, ON_PARTS, inner);
    return inner;
}

// ---- How the marks go together ----

static bool mark_is(const Mark *mark, Slice text) {
    return mark && slice_equal(mark->text, text);
}

static bool delimiter_is_quote(const Settings *settings) {
    const Mark *delimiter = settings->marks[LAYOUT_DELIMITER];
    bool same = delimiter && mark_is(settings->marks[LAYOUT_QUOTE], delimiter->text);
    for (const Mark *quote = settings->other_quotes; quote; quote = quote->next) {
        same |= mark_is(delimiter, quote->text);
    }
    return same;
}

void settle_quote(Checker *checker, const Given *given, Settings *settings) {
    Compiler *compiler = checker->compiler;
    Mark **marks = settings->marks;
    if (!settings->quote_given) {
        bool quoted = mark_is(marks[LAYOUT_DELIMITER], slice_of(",")) ||
                      mark_is(marks[LAYOUT_DELIMITER], slice_of(";"));
        marks[LAYOUT_QUOTE] = new_mark(compiler, slice_of(quoted ? "\"" : ""));
    }
    const Qualifier *latest = given->of[KEY_QUOTE] ? given->of[KEY_QUOTE] : given->of[KEY_DELIM];
    if (latest && delimiter_is_quote(settings)) {
        error_at(compiler, latest->value->span, "the delimiter and the quote are the same character")->hint =
            "change one of them; quote='' turns quoting off";
    }
    if (given->of[KEY_ESCAPE] && marks[LAYOUT_ESCAPE] && !marks[LAYOUT_QUOTE]) {
        warning_at(compiler, given->of[KEY_ESCAPE]->key,
                   "`escape` works only inside quotes, and none are set")
            ->hint = "add quote='\"'";
    }
}
