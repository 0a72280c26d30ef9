#include "compiler/parse/nodes.h"

#include "compiler/problems.h"

// A larger tree would hardly fit the bytecode, and would take gigabytes to find that out.
enum { MAX_TREE_NODES = MAX_INSTRUCTIONS };

void *new_node(LineParser *parser, size_t size, Span span) {
    if (!parser->replaying && ++parser->node_count > MAX_TREE_NODES) {
        refuse_size(parser->compiler, span, MAX_TREE_NODES, "lines, items and values");
    }
    return compiler_allocate(parser->compiler, size);
}

Item *new_item(LineParser *parser, Item item) {
    Item *copy = new_node(parser, sizeof item, item.span);
    *copy = item;
    return copy;
}

Item *new_field(LineParser *parser, Span name, Span type_name) {
    return new_item(parser, (Item){ITEM_FIELD, .span = name, .text = name.text, .type_name = type_name});
}

Item *new_literal(LineParser *parser, const Expression *literal, Cell cell) {
    LiteralKind kind = literal->punctuation ? LITERAL_PUNCTUATION : LITERAL_WORDS;
    if (literal->kind == EXPRESSION_NUMBER) {
        kind = LITERAL_NUMBER;
    }
    return new_item(parser, (Item){ITEM_LITERAL, kind, literal->span, literal->text, .cell = cell});
}

Item *new_parts(LineParser *parser, Span name, Qualifier *qualifiers, Items items) {
    return new_item(parser, (Item){ITEM_PARTS, .span = name, .text = name.text, .items = items,
                                   .qualifiers = qualifiers});
}

Item *complete_field(Item *field, bool optional, Cell cell, Repeat repeat) {
    field->optional = optional;
    field->cell = cell;
    field->repeat = repeat;
    return field;
}

Items append_item(Items items, Item *item) {
    item->previous = items.last;
    *(items.last ? &items.last->next : &items.first) = item;
    items.last = item;
    return items;
}

// 0 unless the text is a whole number from 1 to MAX_COLUMN.
static uint32_t column_number(Slice digits) {
    uint64_t number = 0;
    for (size_t i = 0; i < digits.length; i++) {
        number = number * 10 + (uint64_t)(digits.data[i] - '0');
        if (!is_digit(digits.data[i]) || number > MAX_COLUMN) {
            return 0;
        }
    }
    return (uint32_t)number;
}

// Gives a cell that causes no further errors.
static Cell refuse_cell(LineParser *parser, Span span, const char *message, const char *hint) {
    if (!parser->replaying) {
        error_at(parser->compiler, span, "%s", message)->hint = hint;
    }
    return (Cell){0};
}

Cell cell_of_width(LineParser *parser, Span percent, Span number) {
    Cell cell = {span_join(percent, number), .width = column_number(number.text)};
    if (cell.width == 0) {
        return refuse_cell(
            parser, cell.span, "a width is a whole number from 1 to 1073741824",
            memchr(number.text.data, '.', number.text.length)
                ? "give only the width: Fortran's F8.3 is ::Float%8, with scale=3 if no point is written"
                : "it counts characters, as in x%8");
    }
    return cell;
}

Cell cell_of_columns(LineParser *parser, Span columns) {
    Slice range = slice_from(columns.text, 1);
    const char *dash = memchr(range.data, '-', range.length);
    size_t split = dash ? (size_t)(dash - range.data) : range.length;
    uint32_t from = column_number(slice_part(range, 0, split));
    uint32_t to = dash ? column_number(slice_from(range, split + 1)) : from;
    if (from == 0 || to == 0) {
        return refuse_cell(parser, columns, "columns are numbered from 1 to 1073741824",
                           "the first character of a line is @1");
    }
    if (to < from) {
        return refuse_cell(parser, columns, "these columns end before they begin",
                           "give the first column and the last, as in @31-38");
    }
    return (Cell){columns, .column = from, .width = to - from + 1};
}

Cell cell_of_pattern(LineParser *parser, Span tilde, Span quoted) {
    return (Cell){span_join(tilde, quoted), .pattern = new_string(parser, quoted)};
}

Expression *new_leaf(LineParser *parser, ExpressionKind kind, Span span) {
    Expression *leaf = new_node(parser, sizeof *leaf, span);
    *leaf = (Expression){kind, span, .text = span.text};
    return leaf;
}

static int hex_value(char digit) {
    return is_digit(digit) ? digit - '0' : to_lower(digit) - 'a' + 10;
}

// Takes what follows a backslash off the front of `text`. The lexer has vouched for it.
static char take_escape(Description *description, Slice *text) {
    const char *escape = text->data;
    *text = slice_from(*text, escape[0] == 'x' ? 3 : 1);
    description->needs_version_2 |= is_letter(escape[0]) && escape[0] != 't';
    switch (escape[0]) {
    case 't':
        return '\t';
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 'x':
        return (char)(16 * hex_value(escape[1]) + hex_value(escape[2]));
    default:
        return escape[0];
    }
}

static Slice unescape(LineParser *parser, Slice text) {
    char *plain = compiler_allocate(parser->compiler, text.length + 1);
    size_t length = 0;
    for (; text.length > 0; length++) {
        plain[length] = text.data[0];
        text = slice_from(text, 1);
        if (plain[length] == '\\') {
            plain[length] = take_escape(parser->description, &text);
        }
    }
    return (Slice){plain, length};
}

Expression *new_string(LineParser *parser, Span quoted) {
    Expression *string = new_leaf(parser, EXPRESSION_STRING, quoted);
    // A token that is only being tried has the span of another.
    if (!parser->replaying) {
        string->punctuation = quoted.text.data[0] == '"';
        string->text = slice_part(quoted.text, 1, quoted.text.length - 1);
    }
    if (string->punctuation) {
        string->text = unescape(parser, string->text);
    }
    return string;
}

Expression *new_unary(LineParser *parser, ExpressionKind kind, Span prefix, Expression *operand) {
    Expression *unary = new_leaf(parser, kind, prefix);
    unary->span = span_join(prefix, operand->span);
    unary->first = unary->last = operand;
    return unary;
}

Expression *new_negation(LineParser *parser, Span minus, Expression *operand) {
    if (operand->kind != EXPRESSION_NUMBER || operand->text.data[0] == '-' || parser->replaying) {
        return new_unary(parser, EXPRESSION_NEGATION, minus, operand);
    }
    Slice digits = operand->text;
    operand->text = slice_of(compiler_format(parser->compiler, "-%.*s", (int)digits.length, digits.data));
    operand->span = span_join(minus, operand->span);
    return operand;
}

Expression *new_chain(LineParser *parser, ExpressionKind kind, Expression *left, Span between,
                      Expression *right) {
    Expression *chain = left->kind == kind ? left : new_unary(parser, kind, left->span, left);
    right->operator_before = between;
    chain->last->next = right;
    chain->last = right;
    chain->span = span_join(chain->span, right->span);
    return chain;
}

Qualifiers append_qualifier(LineParser *parser, Qualifiers list, Span key, Expression *value) {
    Qualifier *qualifier = new_node(parser, sizeof *qualifier, key);
    *qualifier = (Qualifier){key, value, NULL};
    *(list.last ? &list.last->next : &list.first) = qualifier;
    list.last = qualifier;
    return list;
}
