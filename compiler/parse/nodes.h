// The actions of parser.y: they make the nodes of the syntax tree from the spans of tokens.
#ifndef COMPILER_PARSE_NODES_H
#define COMPILER_PARSE_NODES_H

#include "compiler/parse/line.h"

// Zeroed memory, which counts towards the limit on the size of the tree.
void *new_node(LineParser *parser, size_t size, Span span);

Item *new_item(LineParser *parser, Item item);
Item *new_field(LineParser *parser, Span name, Span type_name);
Item *new_literal(LineParser *parser, const Expression *literal, Cell cell);
Item *new_parts(LineParser *parser, Span name, Qualifier *qualifiers, Items items);
Item *complete_field(Item *field, bool optional, Cell cell, Repeat repeat);
Items append_item(Items items, Item *item);

Cell cell_of_width(LineParser *parser, Span percent, Span number);
Cell cell_of_columns(LineParser *parser, Span columns);
Cell cell_of_pattern(LineParser *parser, Span tilde, Span quoted);

Expression *new_leaf(LineParser *parser, ExpressionKind kind, Span span);
Expression *new_string(LineParser *parser, Span quoted);
Expression *new_unary(LineParser *parser, ExpressionKind kind, Span prefix, Expression *operand);
// A number takes the sign into its spelling.
Expression *new_negation(LineParser *parser, Span minus, Expression *operand);
// Adds `right` to `left`, if that is a chain of this kind already.
Expression *new_chain(LineParser *parser, ExpressionKind kind, Expression *left, Span between,
                      Expression *right);

Qualifiers append_qualifier(LineParser *parser, Qualifiers list, Span key, Expression *value);

#endif
