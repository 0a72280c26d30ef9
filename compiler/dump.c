#include "compiler/dump.h"

#include "common/text/utf8.h"
#include "compiler/notation.h"
#include "compiler/problems.h"

typedef struct {
    Compiler *compiler;
    Notation *to;
} Dump;

static void dump_expression(Dump dump, const Expression *expression);
static void dump_qualifiers(Dump dump, const Qualifier *qualifiers);
static void dump_statements(Dump dump, const Statement *statements);

static void dump_text(Dump dump, const char *attribute, Slice text, Span span) {
    if (dump.to->xml && utf8_xml_length(text) < text.length) {
        error_at(dump.compiler, span, "this text has a character that XML cannot hold")->hint =
            "--emit sexp can show it";
    }
    notation_text(dump.to, attribute, text);
}

static void open_at_line(Dump dump, const char *element, Span span) {
    notation_open(dump.to, element);
    notation_number(dump.to, "line", span.line);
}

static void dump_wrapped(Dump dump, const char *element, const Expression *expression) {
    notation_open(dump.to, element);
    if (expression) {
        dump_expression(dump, expression);
    }
    notation_close(dump.to, element);
}

// ---- Items ----

static void dump_type(Dump dump, Span type_name, bool optional) {
    if (type_name.text.data) {
        notation_text(dump.to, "type", type_name.text);
    }
    if (optional) {
        notation_text(dump.to, "optional", slice_of("true"));
    }
}

static const char *element_of_item(const Item *item) {
    static const char *const items[] = {
        [ITEM_FIELD] = "field", [ITEM_GROUP] = "group", [ITEM_OPTION] = "option", [ITEM_PARTS] = "parts"};
    static const char *const literals[] = {
        [LITERAL_WORDS] = "literal", [LITERAL_PUNCTUATION] = "punctuation", [LITERAL_NUMBER] = "number"};
    return item->kind == ITEM_LITERAL ? literals[item->literal] : items[item->kind];
}

// Its attributes, and then its child.
static void dump_cell(Dump dump, Cell cell) {
    if (cell.column > 0) {
        notation_number(dump.to, "column", cell.column);
    }
    if (cell.width > 0) {
        notation_number(dump.to, "width", cell.width);
    }
    if (cell.pattern) {
        dump_text(dump, "pattern", cell.pattern->text, cell.span);
    }
    if (cell.size) {
        dump_wrapped(dump, "width", cell.size);
    }
}

static void dump_repeat(Dump dump, Repeat repeat) {
    if (repeat.by) {
        notation_open(dump.to, "repeat");
        notation_text(dump.to, "by", repeat.by->text);
        notation_close(dump.to, "repeat");
    } else if (repeat.kind != REPEAT_NONE) {
        dump_wrapped(dump, "repeat", repeat.count);
    }
}

static void dump_items(Dump dump, Items items) {
    for (const Item *item = items.first; item; item = item->next) {
        notation_open(dump.to, element_of_item(item));
        if (item->kind != ITEM_OPTION) {
            dump_text(dump, item->kind == ITEM_LITERAL ? "text" : "name", item->text, item->span);
        }
        dump_type(dump, item->type_name, item->optional);
        dump_cell(dump, item->cell);
        dump_qualifiers(dump, item->qualifiers);
        dump_items(dump, item->items);
        dump_repeat(dump, item->repeat);
        notation_close(dump.to, element_of_item(item));
    }
}

// ---- Expressions ----

static const char *element_of_expression(const Expression *expression) {
    static const char *const elements[] = {
        [EXPRESSION_OR] = "or",
        [EXPRESSION_AND] = "and",
        [EXPRESSION_COMPARISON] = "compare",
        [EXPRESSION_MATCH] = "match",
        [EXPRESSION_EITHER] = "either",
        [EXPRESSION_INDEX] = "index",
        [EXPRESSION_SUM] = "terms",
        [EXPRESSION_PRODUCT] = "factors",
        [EXPRESSION_NOT] = "not",
        [EXPRESSION_NEGATION] = "negate",
        [EXPRESSION_FUNCTION] = "function",
        [EXPRESSION_NEXT] = "next",
        [EXPRESSION_NAME] = "word",
        [EXPRESSION_NUMBER] = "number",
        [EXPRESSION_STRING] = "literal",
    };
    return expression->punctuation ? "punctuation" : elements[expression->kind];
}

static void dump_expression(Dump dump, const Expression *expression) {
    ExpressionKind kind = expression->kind;
    notation_open(dump.to, element_of_expression(expression));
    if (kind == EXPRESSION_NAME || kind == EXPRESSION_FUNCTION) {
        notation_text(dump.to, "name", expression->text);
    } else if (kind == EXPRESSION_NUMBER || kind == EXPRESSION_STRING) {
        dump_text(dump, "text", expression->text, expression->span);
    }
    dump_items(dump, expression->items);
    for (const Expression *operand = expression->first; operand; operand = operand->next) {
        if (operand != expression->first &&
            (kind == EXPRESSION_COMPARISON || kind == EXPRESSION_SUM || kind == EXPRESSION_PRODUCT)) {
            notation_open(dump.to, "operator");
            notation_text(dump.to, "text", operand->operator_before.text);
            notation_close(dump.to, "operator");
        }
        dump_expression(dump, operand);
    }
    notation_close(dump.to, element_of_expression(expression));
}

// ---- Statements and sections ----

static void dump_qualifiers(Dump dump, const Qualifier *qualifiers) {
    for (const Qualifier *qualifier = qualifiers; qualifier; qualifier = qualifier->next) {
        notation_open(dump.to, "qualifier");
        notation_text(dump.to, "name", qualifier->key.text);
        dump_expression(dump, qualifier->value);
        notation_close(dump.to, "qualifier");
    }
}

static void dump_arms(Dump dump, const Arm *arms) {
    for (const Arm *arm = arms; arm; arm = arm->next) {
        const char *element = arm->test ? "when" : "else";
        open_at_line(dump, element, arm->span);
        if (arm->test) {
            dump_expression(dump, arm->test);
        }
        dump_statements(dump, arm->body);
        notation_close(dump.to, element);
    }
}

static void dump_computed(Dump dump, const Item *field) {
    notation_text(dump.to, "name", field->text);
    dump_type(dump, field->type_name, field->optional);
    dump_expression(dump, field->value);
}

static void dump_statements(Dump dump, const Statement *statements) {
    static const char *const elements[] = {
        [STATEMENT_LINE] = "data", [STATEMENT_CALL] = "call", [STATEMENT_CHECK] = "check",
        [STATEMENT_IF] = "if",     [STATEMENT_EACH] = "each", [STATEMENT_COMPUTED] = "computed",
        [STATEMENT_SKIP] = "skip", [STATEMENT_WITH] = "with"};
    for (const Statement *statement = statements; statement; statement = statement->next) {
        open_at_line(dump, elements[statement->kind], statement->span);
        if (statement->name.text.data) {
            notation_text(dump.to, "name", statement->name.text);
        }
        if (statement->message) {
            dump_text(dump, "message", statement->message->text, statement->message->span);
        }
        if (statement->kind == STATEMENT_CHECK) {
            dump_expression(dump, statement->test);
        }
        dump_qualifiers(dump, statement->qualifiers);
        if (statement->kind == STATEMENT_COMPUTED) {
            dump_computed(dump, statement->items.first);
        } else {
            dump_items(dump, statement->items);
        }
        dump_arms(dump, statement->arms);
        dump_statements(dump, statement->body);
        notation_close(dump.to, elements[statement->kind]);
    }
}

Slice dump_tree(Compiler *compiler, const Description *description, bellows_product notation) {
    Notation to = {.out = compiler_buffer(compiler), .xml = notation == BELLOWS_TREE_XML};
    Dump dump = {compiler, &to};
    notation_open(&to, "description");
    for (const Format *format = description->formats; format; format = format->next) {
        open_at_line(dump, "format", format->span);
        notation_text(&to, "name", format->name.text);
        dump_qualifiers(dump, format->qualifiers);
        dump_statements(dump, format->body);
        notation_close(&to, "format");
    }
    for (const Declaration *type = description->declarations; type; type = type->next) {
        open_at_line(dump, "declare", type->name);
        notation_text(&to, "name", type->name.text);
        dump_type(dump, type->type_name, type->optional);
        dump_qualifiers(dump, type->qualifiers);
        notation_close(&to, "declare");
    }
    notation_close(&to, "description");
    return compiler_contents(compiler, to.out);
}
