// The qualifiers of an `each` or a `skip` that say where it ends, what parts its records, and what it
// outputs.
#include "compiler/check/checker.h"

// The value of `end` or `sep`.
static void check_marker(Checker *checker, const Qualifier *qualifier, const Settings *settings) {
    Compiler *compiler = checker->compiler;
    Expression *value = qualifier->value;
    const char *key = shown(compiler, qualifier->key.text);
    if (value->kind == EXPRESSION_NAME) {
        check_value(checker, value);
    } else if (value->kind != EXPRESSION_STRING) {
        const char *found = spelled(checker, value);
        error_at(compiler, value->span, "expected text in quotes or a field for `%s`, found `%s`", key, found)
            ->hint = value->kind == EXPRESSION_NUMBER ? compiler_format(compiler, "write %s='%s'", key, found)
                                                      : "to end a loop by a test, use `until`";
    } else if (value->text.length == 0 && (settings->flags & LAYOUT_WRAP)) {
        error_at(compiler, value->span, "`%s` cannot be empty under `wrap`", key)->hint =
            "line ends count as blanks there; put wrap=on on an inner `each`";
    } else {
        value->text = trim_literal(checker, value->text, value->span);
    }
}

static void check_end(Checker *checker, Loop *loop, const Qualifier *end) {
    Description *description = checker->description;
    const Expression *value = end->value;
    bool is_name = value->kind == EXPRESSION_NAME;
    if (is_name && slice_is(value->text, "EOF") && !has_field(checker, value->text)) {
        loop->until = UNTIL_END_OF_FILE;
        return;
    }
    loop->until = UNTIL_TEXT;
    check_marker(checker, end, &loop->settings);
    dictionary_add(checker->compiler, is_name ? &description->end_fields : &description->literal_texts,
                   value->text);
}

// `each item` alone takes its count from `#item`.
static void check_implied_count(Checker *checker, const Statement *each) {
    Compiler *compiler = checker->compiler;
    Slice name = each->name.text;
    if (!name_is_hidden(name)) {
        name = slice_of(compiler_format(compiler, "#%.*s", (int)name.length, name.data));
    }
    if (name.data[0] == '#' && has_field(checker, name)) {
        Expression *count = each->loop->limit = NEW(compiler, Expression);
        *count = (Expression){.kind = EXPRESSION_NAME, .span = each->name, .text = name};
        check_count(checker, count);
    } else if (!dictionary_find(&checker->description->broken_names, name)) {
        const char *hint = "add num=N, end='text', end=EOF, while=TEST or until=TEST";
        error_at(compiler, each->name, "nothing says where this `each` ends")->hint =
            name.data[0] == '#'
                ? compiler_format(compiler, "%s, or read its count as %s", hint, shown(compiler, name))
                : hint;
    }
}

// The key of the first qualifier that ends the loop, or KEY_COUNT.
static QualifierKey find_ending(Checker *checker, const Statement *each, const Given *given) {
    Compiler *compiler = checker->compiler;
    QualifierKey first = KEY_COUNT;
    for (QualifierKey key = KEY_NUM; key <= KEY_UNTIL; key++) {
        if (given->of[key] &&
            (first == KEY_COUNT || given->of[key]->key.column < given->of[first]->key.column)) {
            first = key;
        }
    }
    for (QualifierKey key = KEY_NUM; key <= KEY_UNTIL; key++) {
        if (given->of[key] && key != first) {
            error_at(compiler, given->of[key]->key, "this `%s` has both `%s` and `%s`",
                     shown(compiler, each->span.text), shown(compiler, given->of[first]->key.text),
                     shown(compiler, given->of[key]->key.text))
                ->hint = "keep just one of num, end, while and until; a test can join several with `or`";
        }
    }
    return first;
}

// Without a key inside the loop, `by` names an earlier field, and there is a record for each of its values.
static void check_columns(Checker *checker, const Statement *each, const Qualifier *ending) {
    Compiler *compiler = checker->compiler;
    Expression *by = each->loop->by;
    each->loop->until = UNTIL_LAST_NAME;
    if (use_as_store(checker, by) && ending) {
        const char *name = spelled(checker, by);
        error_at(compiler, ending->key, "this `each` has a record for each `%s`, so it takes no `%s`", name,
                 shown(compiler, ending->key.text))
            ->hint = compiler_format(
            compiler, "remove one of the two; or read `%s` inside, so that each record has its own", name);
    }
}

static void check_ending(Checker *checker, const Statement *each, const Given *given) {
    Loop *loop = each->loop;
    QualifierKey key = find_ending(checker, each, given);
    if (loop->by && !loop->by->symbol) {
        check_columns(checker, each, key == KEY_COUNT ? NULL : given->of[key]);
        return;
    }
    if (key == KEY_COUNT) {
        if (loop->seek) {
            loop->until = UNTIL_END_OF_FILE;
        } else if (!given->any_unknown && each->kind == STATEMENT_EACH) {
            check_implied_count(checker, each);
        }
        return;
    }
    loop->limit = given->of[key]->value;
    if (key == KEY_NUM) {
        check_count(checker, loop->limit);
    } else if (key == KEY_END) {
        check_end(checker, loop, given->of[key]);
    } else {
        loop->until = key == KEY_WHILE ? UNTIL_FALSE : UNTIL_TRUE;
    }
}

static Slice list_name(Checker *checker, const Statement *each, const Qualifier *as) {
    Compiler *compiler = checker->compiler;
    Slice name = each->name.text;
    if (as && name_is_dollar(name) && each->loop->by) {
        error_at(compiler, as->key, "`each $` is the value of the record around it, so it takes no `as`")
            ->hint = "remove `as`, or give the loop a name";
    } else if (as) {
        if (as->value->kind != EXPRESSION_NAME || !is_letter(as->value->text.data[0])) {
            error_at(compiler, as->value->span, "expected a name for `as`, found `%s`",
                     spelled(checker, as->value))
                ->hint = "write it without quotes, starting with a letter: as=entries";
        }
        return as->value->text;
    }
    if (name_is_hidden(name) || name_is_dollar(name) || each->loop->glue || each->loop->merges) {
        return name;
    }
    if (name.length == MAX_NAME_LENGTH) {
        error_at(compiler, each->name, "with its `s`, the name of this list has more than %d characters",
                 MAX_NAME_LENGTH)
            ->hint = "shorten it, or name the list with `as`";
    }
    return slice_of(compiler_format(compiler, "%.*ss", (int)name.length, name.data));
}

static void refuse_together(Checker *checker, const Given *given, QualifierKey a, QualifierKey b) {
    if (given->of[a] && given->of[b]) {
        error_at(checker->compiler, given->of[b]->key, "this `each` has both `%s` and `%s`", key_name(a),
                 key_name(b))
            ->hint =
            a == KEY_GLUE
                ? "with `glue` the loop is one string, which has the loop's own name; keep one of the two"
                : "with `merge` the loop makes no list; keep one of the two";
    }
}

static void set_output(const Setter *setter, const Statement *each) {
    Loop *loop = each->loop;
    if (setter->key == KEY_MERGE) {
        int mode = require_choice(setter, (const char *[]){"once", "first", "last", NULL});
        loop->merges = true;
        loop->merge_mode = mode < 0 ? MERGE_ONCE : (MergeMode)mode;
    } else if (setter->key == KEY_GLUE) {
        loop->glue = setter->value;
        if (require_text(setter)) {
            has_idle_escape(setter);
        }
    } else if (setter->value->kind != EXPRESSION_NAME) {
        refuse_setting(setter, "a name");
    } else {
        loop->by = setter->value;
        if (reads_field(setter->checker, each->reads, loop->by->text)) {
            use_as_key(setter->checker, loop->by);
        }
    }
}

// `by`, `glue` and `merge`.
static void check_output(Checker *checker, const Statement *each, const Given *given) {
    for (QualifierKey key = KEY_BY; key <= KEY_MERGE; key++) {
        if (given->of[key]) {
            set_output(&(Setter){.checker = checker, .key = key, .value = given->of[key]->value}, each);
        }
    }
    refuse_together(checker, given, KEY_GLUE, KEY_MERGE);
    for (QualifierKey key = KEY_GLUE; key <= KEY_MERGE; key++) {
        refuse_together(checker, given, key, KEY_BY);
        refuse_together(checker, given, key, KEY_AS);
    }
    if (name_is_dollar(each->name.text) && !given->of[KEY_GLUE] && !given->of[KEY_BY]) {
        error_at(checker->compiler, each->name, "only a loop with `by` or `glue` can be called `$`")->hint =
            "give the loop a name; for a list of plain values, read `$` inside it";
    }
}

void check_loop_tests(Checker *checker, const Loop *loop) {
    if (loop->until == UNTIL_FALSE || loop->until == UNTIL_TRUE) {
        check_test(checker, loop->limit);
    }
    if (loop->seek) {
        check_test(checker, loop->seek);
    }
}

void check_loop_header(Checker *checker, Statement *each) {
    Loop *loop = each->loop = NEW(checker->compiler, Loop);
    loop->settings = *checker->settings;
    if (each->broken) {
        return;
    }
    bool skips = each->kind == STATEMENT_SKIP;
    Given given = apply_qualifiers(checker, each->qualifiers, skips ? ON_SKIP : ON_EACH, &loop->settings);
    loop->seek = given.of[KEY_SEEK] ? given.of[KEY_SEEK]->value : NULL;
    check_output(checker, each, &given);
    check_ending(checker, each, &given);
    if (skips) {
        return;
    }
    if (given.of[KEY_SEP]) {
        loop->separator = given.of[KEY_SEP]->value;
        check_marker(checker, given.of[KEY_SEP], &loop->settings);
    }
    loop->list_name = list_name(checker, each, given.of[KEY_AS]);
}
