// The grammar of one line of a description. blocks.c nests the lines.
//
// Tests and values are one kind of expression here, and the checker tells them apart. Nothing needs a
// destructor, since all memory is the Compiler's.

%include {
#include "compiler/parse/nodes.h"
#define YYNOERRORRECOVERY
#define grammar_ENGINEALWAYSONSTACK
}

%name grammar
%token_prefix TOKEN_
%token_type {Span}
%extra_context {LineParser *parser}
%syntax_error { parser->outcome = PARSE_REFUSED; }
%stack_overflow { parser->outcome = PARSE_TOO_DEEP; }
// MAX_NESTING times the most that one level can hold: `a or b and not c == d ?? e + f * -g(h,`.
%stack_size 3800

// What the lexer makes of text that is no token. No rule takes them.
%token LONG_NAME BAD_NAME BAD_ESCAPE OPEN_STRING STRAY.

%fallback NAME AND OR NOT NEXT.

%left OR.
%left AND.
%right NOT.
%left LESS GREATER RELATION TILDE LOOSE_TILDE.
%left EITHER.
%left PLUS MINUS.
%left TIMES DIVIDE PERCENT.
%right NEGATION.

// ---- Lines. Their first tokens tell them apart: see SourceLine. ----

line ::= FORMAT name qualifiers.
line ::= NAME_LINE name HAS_TYPE NAME.
line ::= TAMROF.
line ::= TYPES.
line ::= DECLARATION name type(T) optional(O) qualifiers. {
    parser->line.type_name = T;
    parser->line.optional = O;
}
line ::= EPYT.
line ::= items(I). { parser->line.items = I; }
line ::= LESS name GREATER.
line ::= CHECK test.
line ::= CHECK test STRING(S). { parser->line.message = new_string(parser, S); }
line ::= IF test.
line ::= ELSE IF test.
line ::= ELSE.
line ::= FI.
line ::= EACH name qualifiers.
line ::= CHAE.
line ::= SKIP qualifiers.
line ::= WITH qualifiers.
line ::= HTIW.
line ::= COMPUTED field(F) optional(O) ASSIGN expression(E). {
    F->optional = O;
    F->value = E;
    parser->line.items = append_item((Items){0}, F);
}

name ::= NAME(N). { parser->line.name = N; }
test ::= expression(E). { parser->line.test = E; }

qualifiers ::= .
qualifiers ::= qualifiers NAME(K) ASSIGN expression(V). {
    parser->line.qualifiers = append_qualifier(parser, parser->line.qualifiers, K, V);
}

// ---- Items ----

%type items {Items}
items(A) ::= item(I). { A = append_item((Items){0}, I); }
items(A) ::= items(L) item(I). { A = append_item(L, I); }

%type item {Item *}
item(A) ::= literal(L) cell(C). { A = new_literal(parser, L, C); }
item(A) ::= field(F) optional(O) reach(C) repeat(R). { A = complete_field(F, O, C, R); }
item(A) ::= parts(F) optional(O) reach(C) repeat(R). { A = complete_field(F, O, C, R); }
item(A) ::= LOOSE_TILDE(T) STRING(S) repeat(R). {
    Cell cell = cell_of_pattern(parser, T, S);
    A = new_item(parser, (Item){ITEM_FIELD, .span = cell.span, .text = slice_of("_"), .cell = cell, .repeat = R});
}
item(A) ::= NAME(N) OPEN_PARENTHESIS items(I) CLOSE_PARENTHESIS repeat(R). {
    A = new_item(parser, (Item){ITEM_GROUP, .span = N, .text = N.text, .items = I, .repeat = R});
}
item(A) ::= OPEN_BRACKET(B) items(I) CLOSE_BRACKET. {
    A = new_item(parser, (Item){ITEM_OPTION, .span = B, .items = I});
}

%type literal {Expression *}
literal(A) ::= STRING(S). { A = new_string(parser, S); }
literal(A) ::= NUMBER(N). { A = new_leaf(parser, EXPRESSION_NUMBER, N); }
literal(A) ::= MINUS(M) NUMBER(N). { A = new_negation(parser, M, new_leaf(parser, EXPRESSION_NUMBER, N)); }

%type field {Item *}
field(A) ::= NAME(N). { A = new_field(parser, N, (Span){0}); }
field(A) ::= NAME(N) HAS_TYPE type(T). { A = new_field(parser, N, T); }
field(A) ::= TYPE(T). { A = new_field(parser, T, T); }

%type parts {Item *}
parts(A) ::= NAME(N) HAS_TYPE OPEN_PARENTHESIS items(I) CLOSE_PARENTHESIS. { A = new_parts(parser, N, NULL, I); }
parts(A) ::= NAME(N) HAS_TYPE OPEN_PARENTHESIS layout(Q) items(I) CLOSE_PARENTHESIS. {
    A = new_parts(parser, N, Q.first, I);
}

// Items follow these, so a value is a single token.
%type layout {Qualifiers}
layout(A) ::= NAME(K) ASSIGN word(V). { A = append_qualifier(parser, (Qualifiers){0}, K, V); }
layout(A) ::= layout(L) NAME(K) ASSIGN word(V). { A = append_qualifier(parser, L, K, V); }

%type word {Expression *}
word(A) ::= literal(L). { A = L; }
word(A) ::= NAME(N). { A = new_leaf(parser, EXPRESSION_NAME, N); }

%type type {Span}
type(A) ::= TYPE|NAME(T). { A = T; }

%type optional {bool}
optional(A) ::= . { A = false; }
optional(A) ::= QUESTION. { A = true; }

%type cell {Cell}
cell(A) ::= . { A = (Cell){0}; }
cell(A) ::= PERCENT(P) NUMBER(N). { A = cell_of_width(parser, P, N); }
cell(A) ::= COLUMNS(C). { A = cell_of_columns(parser, C); }

%type reach {Cell}
reach(A) ::= cell(C). { A = C; }
reach(A) ::= TILDE(T) STRING(S). { A = cell_of_pattern(parser, T, S); }
reach(A) ::= PERCENT(P) OPEN_PARENTHESIS expression(E) CLOSE_PARENTHESIS(C). {
    A = (Cell){span_join(P, C), .size = E};
}

%type repeat {Repeat}
repeat(A) ::= . { A = (Repeat){.kind = REPEAT_NONE}; }
repeat(A) ::= OPEN_BRACE BY ASSIGN NAME(N) CLOSE_BRACE. {
    A = (Repeat){REPEAT_BY, .by = new_leaf(parser, EXPRESSION_NAME, N)};
}
repeat(A) ::= OPEN_BRACE expression(E) CLOSE_BRACE. { A = (Repeat){REPEAT_COUNTED, .count = E}; }
repeat(A) ::= ELLIPSIS. { A = (Repeat){.kind = REPEAT_OPEN}; }

// ---- Expressions ----

%type expression {Expression *}
expression(A) ::= expression(L) OR(O) expression(R). { A = new_chain(parser, EXPRESSION_OR, L, O, R); }
expression(A) ::= expression(L) AND(O) expression(R). { A = new_chain(parser, EXPRESSION_AND, L, O, R); }
expression(A) ::= expression(L) LESS|GREATER|RELATION(O) expression(R). {
    A = new_chain(parser, EXPRESSION_COMPARISON, L, O, R);
}
expression(A) ::= expression(L) TILDE|LOOSE_TILDE(O) expression(R). {
    A = new_chain(parser, EXPRESSION_MATCH, L, O, R);
}
expression(A) ::= expression(L) EITHER(O) expression(R). { A = new_chain(parser, EXPRESSION_EITHER, L, O, R); }
expression(A) ::= expression(L) PLUS|MINUS(O) expression(R). {
    A = new_chain(parser, EXPRESSION_SUM, L, O, R);
}
expression(A) ::= expression(L) TIMES|DIVIDE|PERCENT(O) expression(R). {
    A = new_chain(parser, EXPRESSION_PRODUCT, L, O, R);
}
expression(A) ::= NOT(O) expression(E). { A = new_unary(parser, EXPRESSION_NOT, O, E); }
expression(A) ::= MINUS(O) expression(E). [NEGATION] { A = new_negation(parser, O, E); }
expression(A) ::= OPEN_PARENTHESIS(O) expression(E) CLOSE_PARENTHESIS(C). {
    E->span = span_join(O, C);
    A = E;
}
expression(A) ::= call(F) CLOSE_PARENTHESIS(C). {
    F->span = span_join(F->span, C);
    A = F;
}
expression(A) ::= NAME(N) OPEN_PARENTHESIS CLOSE_PARENTHESIS(C). {
    A = new_leaf(parser, EXPRESSION_FUNCTION, N);
    A->span = span_join(N, C);
}
expression(A) ::= NAME(N) OPEN_BRACKET(O) expression(E) CLOSE_BRACKET(C). {
    A = new_chain(parser, EXPRESSION_INDEX, new_leaf(parser, EXPRESSION_NAME, N), O, E);
    A->span = span_join(N, C);
}
expression(A) ::= NEXT(N) OPEN_PARENTHESIS items(I) CLOSE_PARENTHESIS(C). {
    A = new_leaf(parser, EXPRESSION_NEXT, span_join(N, C));
    A->items = I;
}
expression(A) ::= NAME(N). { A = new_leaf(parser, EXPRESSION_NAME, N); }
expression(A) ::= NUMBER(N). { A = new_leaf(parser, EXPRESSION_NUMBER, N); }
expression(A) ::= STRING(S). { A = new_string(parser, S); }

%type call {Expression *}
call(A) ::= NAME(N) OPEN_PARENTHESIS expression(E). { A = new_unary(parser, EXPRESSION_FUNCTION, N, E); }
call(A) ::= call(F) COMMA(O) expression(E). { A = new_chain(parser, EXPRESSION_FUNCTION, F, O, E); }

%code {
void grammar_start(LineParser *parser) {
    if (!parser->engine) {
        parser->engine = compiler_allocate(parser->compiler, 2 * sizeof(yyParser));
    }
    grammarInit(parser->engine, parser);
    parser->outcome = PARSE_GOING;
}

void grammar_feed(LineParser *parser, int kind, Span span) {
    grammar(parser->engine, kind, span);
}

// Lemon cannot list the tokens that it expects, so try one and put the engine back as it was.
bool grammar_would_take(LineParser *parser, int kind, Span span) {
    yyParser *engine = parser->engine;
    engine[1] = engine[0];
    grammar(engine, kind, span);
    bool taken = parser->outcome == PARSE_GOING;
    parser->outcome = PARSE_GOING;
    engine[0] = engine[1];
    return taken;
}
}
