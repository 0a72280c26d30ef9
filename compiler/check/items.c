// The rules of a data line.
#include "common/text/utf8.h"
#include "compiler/check/checker.h"

typedef struct {
    Checker *checker;
    uint64_t columns_passed; // at the least
} Line;

// What is around an item.
typedef struct {
    bool repeated;
    bool certain; // it is read exactly once
    bool alone;   // on its line
} Position;

static bool under_wrap(const Checker *checker) {
    return checker->settings->flags & LAYOUT_WRAP;
}

bool has_line_end(Checker *checker, Slice text, Span span) {
    bool found = memchr(text.data, '\n', text.length) || memchr(text.data, '\r', text.length);
    if (found) {
        error_at(checker->compiler, span, "text to match cannot hold a line end")->hint =
            "a line of the description reads one line of the file; to say what ends a line, give the root "
            "`newline`";
    }
    return found;
}

Slice trim_literal(Checker *checker, Slice text, Span span) {
    has_line_end(checker, text, span);
    Slice trimmed = slice_trim(text);
    if (trimmed.length == 0 && text.length > 0) {
        error_at(checker->compiler, span, "a literal cannot be blanks alone")->hint =
            "blanks between items need no literal; '' asks for the end of the line, and \"\"@1-4 for blank "
            "columns";
    }
    return trimmed;
}

// In characters. Any run of blanks matches a single one.
static size_t shortest_match(Slice text) {
    size_t length = utf8_count(text);
    for (size_t i = 1; i < text.length; i++) {
        length -= is_blank(text.data[i - 1]) && is_blank(text.data[i]);
    }
    return length;
}

static void check_literal(Checker *checker, Item *literal) {
    Compiler *compiler = checker->compiler;
    literal->text = trim_literal(checker, literal->text, literal->span);
    dictionary_add(compiler, &checker->description->literal_texts, literal->text);
    size_t length = shortest_match(literal->text);
    if (literal->cell.width > 0 && literal->literal != LITERAL_NUMBER && length > literal->cell.width) {
        error_at(compiler, span_join(literal->span, literal->cell.span),
                 "this literal has %zu characters, but room for %u", length, (unsigned)literal->cell.width)
            ->hint = "it must equal the whole cell, so give it more columns";
    }
}

static void check_cell(Line *line, Cell cell, Position position) {
    Compiler *compiler = line->checker->compiler;
    if (cell.pattern) {
        require_pattern(line->checker, cell.pattern);
    } else if (cell.size) {
        check_width(line->checker, cell.size);
    }
    if (cell.column == 0) {
        line->columns_passed += position.certain ? cell.width : 0;
        return;
    }
    if (position.repeated) {
        error_at(compiler, cell.span, "columns cannot repeat")->hint =
            compiler_format(compiler, "give a width in their place: %%%u", (unsigned)cell.width);
    } else if (cell.column <= line->columns_passed) {
        error_at(compiler, cell.span, "columns must ascend, and the line is read up to column %llu by here",
                 (unsigned long long)line->columns_passed)
            ->hint = "put the items in the order of their columns, with no overlap";
    }
    line->columns_passed = (uint64_t)cell.column + cell.width - 1;
}

// The Text or Raw field that an item is sure to end with, or NULL.
static const Item *open_end(const Item *item) {
    while (item->kind == ITEM_GROUP) {
        item = item->items.last;
    }
    return item_is_text(item) && !item_has_width(item) ? item : NULL;
}

static void check_sequel(Checker *checker, const Item *before, const Item *after) {
    Compiler *compiler = checker->compiler;
    const Item *text = open_end(before);
    if (!text || under_wrap(checker)) {
        return;
    }
    while (after->items.first && after->kind != ITEM_PARTS) {
        after = after->items.first;
    }
    bool is_literal = after->kind == ITEM_LITERAL;
    if (is_literal && (after->text.length == 0 || (text->type == NODE_TEXT && after->cell.width == 0))) {
        return;
    }
    const char *name = shown(compiler, text->text);
    Problem *problem =
        after == text
            ? error_at(compiler, after->span, "`%s` cannot repeat: the first takes the rest of the line",
                       name)
            : error_at(compiler, after->span, "`%s` could never be read: `%s` takes the rest of the line",
                       shown(compiler, after->span.text), name);
    problem->hint =
        compiler_format(compiler, "give `%s` a width or columns%s", name,
                        text->type == NODE_TEXT ? ", or put a literal after it that ends it" : "");
}

static void check_in_next(Checker *checker, Item *item) {
    if (item->kind == ITEM_FIELD) {
        resolve_type(checker, item);
    }
    if (under_wrap(checker) && (item->repeat.kind == REPEAT_OPEN || item_is_text(item))) {
        error_at(checker->compiler, item->span, "under `wrap`, next() cannot hold %s",
                 item_is_text(item) ? "Text or Raw" : "`...`")
            ->hint = "test only the first words; next() asks how the line starts";
    }
}

static void check_by(Checker *checker, Item *item, Position position) {
    Expression *by = item->repeat.by;
    if (checker->in_next) {
        error_at(checker->compiler, by->span, "next() outputs nothing, so `by` has nothing to name")->hint =
            compiler_format(checker->compiler, "to ask for as many values, write {count(%s)}",
                            spelled(checker, by));
    } else if (item->kind != ITEM_FIELD && reads_field(checker, item->reads, by->text)) {
        item->repeat.kind = REPEAT_OPEN;
        use_as_key(checker, by);
    } else if (use_as_store(checker, by) && position.alone) {
        // With no names, it reads no line.
        give_register(checker, &by->symbol->store_size, &(Expression){.in_root = by->in_root});
    }
}

static void check_sequence(Line *line, Items items, Position position);

static void check_parts(Checker *checker, const Item *parts) {
    const Settings *outer = checker->settings;
    checker->settings = parts->settings;
    check_sequence(&(Line){.checker = checker}, parts->items, (Position){.certain = true});
    checker->settings = outer;
}

static void check_item(Line *line, Item *item, Position position) {
    Checker *checker = line->checker;
    bool repeats = item->repeat.kind != REPEAT_NONE;
    position.repeated |= repeats;
    position.certain &= !repeats && item->kind != ITEM_OPTION;
    if (checker->in_next) {
        check_in_next(checker, item);
    }
    if (item->kind == ITEM_LITERAL) {
        check_literal(checker, item);
    } else if (item->kind == ITEM_FIELD) {
        resolve_spelling(checker, item);
    } else if (item->kind == ITEM_PARTS) {
        item->may_be_missing = item->optional;
        item->settings = settings_of_parts(checker, item);
    }
    check_cell(line, item->cell, position);
    if (item->repeat.count) {
        check_count(checker, item->repeat.count);
    } else if (item->repeat.by) {
        check_by(checker, item, position);
    }
    if (repeats) {
        enter_loop(checker, item->reads);
    }
    if (item->symbol) {
        pass_read(checker);
    }
    position.alone = false;
    if (item->kind == ITEM_PARTS) {
        check_parts(checker, item);
    } else {
        check_sequence(line, item->items, position);
    }
    if (repeats) {
        leave_loop(checker);
        check_sequel(checker, item, item);
    }
}

static void check_sequence(Line *line, Items items, Position position) {
    for (Item *item = items.first; item; item = item->next) {
        check_item(line, item, position);
        if (item->previous) {
            check_sequel(line->checker, item->previous, item);
            warn_after_item(line->checker, item->previous);
        }
    }
}

void check_items(Checker *checker, Items items) {
    checker->in_items = true;
    check_sequence(&(Line){.checker = checker}, items,
                   (Position){.certain = true, .alone = !items.first->next});
    checker->in_items = false;
}
