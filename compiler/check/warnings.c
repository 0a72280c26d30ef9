// Warnings of lines that are legal, but can hardly be meant.
#include "compiler/check/checker.h"

static bool is_plain_field(const Item *item) {
    return item_is_bare_name(item) && item->type == NODE_UNTYPED;
}

// As in `v[3]`.
static bool looks_like_index(const Item *item, const Item *option) {
    const Item *inner = option->items.first;
    Span end = item->type_name.text.data ? item->type_name : item->span;
    return item->kind == ITEM_FIELD && option->kind == ITEM_OPTION &&
           end.text.data + end.text.length == option->span.text.data && !inner->next &&
           (inner->literal == LITERAL_NUMBER || item_is_bare_name(inner));
}

// As in `title Text`.
static bool looks_like_type(const Item *item, const Item *after) {
    return is_plain_field(item) && is_plain_field(after) && !after->next &&
           (slice_is(after->text, "Text") || slice_is(after->text, "Raw"));
}

void warn_after_item(Checker *checker, const Item *item) {
    Compiler *compiler = checker->compiler;
    const Item *after = item_leader(item->next);
    bool takes_all = item->repeat.kind == REPEAT_OPEN && !item_leader(item)->cell.pattern;
    if (takes_all && after->kind == ITEM_FIELD && !after->may_be_missing) {
        warning_at(compiler, after->span, "`%s...` leaves nothing for `%s`", shown(compiler, item->text),
                   shown(compiler, after->text))
            ->hint = "give the repeat a count, or put a literal after it that ends it";
    } else if (looks_like_index(item, item->next)) {
        warning_at(compiler, after->span, "`[ ]` makes an item optional; it does not repeat one")->hint =
            compiler_format(compiler, "write {%s} for a repeat, or put a blank before the `[`",
                            shown(compiler, after->items.first->text));
    } else if (looks_like_type(item, item->next)) {
        const char *type = shown(compiler, after->text);
        warning_at(compiler, after->span, "`%s` is a field of its own here, not a type", type)->hint =
            compiler_format(compiler, "write %s::%s; if a field is meant, write %s::String",
                            shown(compiler, item->text), type, type);
    }
}

static void warn_of_line_after_the_end(Checker *checker, const Item *first) {
    if (first && !first->value && first->text.length > 0 && first->repeat.kind != REPEAT_COUNTED &&
        first->repeat.kind != REPEAT_BY && first->kind != ITEM_GROUP) {
        warning_at(checker->compiler, first->span,
                   "this line can never be read: the loop above runs to the end of the file")
            ->hint = "end that loop with num, end='text' or until=next(...)";
    }
}

static void warn_of_foreign_keyword(Checker *checker, const Item *field) {
    bool is_closer = slice_is(field->text, "endif");
    if (is_closer || slice_is(field->text, "elif") || slice_is(field->text, "elsif")) {
        warning_at(checker->compiler, field->span, "`%s` is a field, not a keyword",
                   shown(checker->compiler, field->text))
            ->hint = is_closer ? "write `fi`" : "write `else`, or `else if TEST`";
    }
}

// As in `skip until "x"` or `skip 3`.
static bool looks_like_skip(const Item *first) {
    const Item *second = first->next;
    return is_plain_field(first) && slice_is(first->text, "skip") && second &&
           (second->kind == ITEM_LITERAL
                ? second->literal == LITERAL_NUMBER && !second->next
                : slice_is(second->text, "until") || slice_is(second->text, "while") ||
                      slice_is(second->text, "to"));
}

void warn_in_statement(Checker *checker, const Statement *statement) {
    const Item *first = statement->items.first;
    if (statement->loop && statement->loop->until == UNTIL_END_OF_FILE && statement->next) {
        warn_of_line_after_the_end(checker, statement->next->items.first);
    } else if (first && looks_like_skip(first)) {
        warning_at(checker->compiler, first->span, "`skip` is a field here, and passes over nothing")->hint =
            "write skip until=next(\"text\"), skip while=TEST, skip end='text' or skip num=N";
    } else if (first && !first->next && is_plain_field(first) && !checker->description->broken) {
        warn_of_foreign_keyword(checker, first);
    }
}

void warn_in_next(Checker *checker, const Expression *next) {
    const Item *item = next->items.first;
    if (is_plain_field(item) && !item->next && !slice_is(item->text, "_")) {
        const char *name = shown(checker->compiler, item->text);
        warning_at(checker->compiler, item->span, "in next(), `%s` is a field, so any word will do", name)
            ->hint = is_type_name(item->text)
                         ? compiler_format(checker->compiler, "for a value of that type, write _::%s", name)
                         : compiler_format(checker->compiler,
                                           "for this very word, write \"%s\"; for any, write _", name);
    }
}
