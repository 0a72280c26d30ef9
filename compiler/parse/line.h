// Parses one line of the source, and reports what is wrong with it.
#ifndef COMPILER_PARSE_LINE_H
#define COMPILER_PARSE_LINE_H

#include "compiler/parse/lexer.h"
#include "compiler/tree.h"

// What is open around a line. This decides which of its words are keywords.
typedef struct {
    int section; // TOKEN_FORMAT, TOKEN_TYPES, or 0 between sections
    bool in_if, in_with;
    size_t nesting; // blocks
} Surroundings;

// The parts of a line. Those that its kind does not have are zero.
typedef struct {
    // The kind of its first token, such as TOKEN_EACH, or TOKEN_LESS for a call. Lines that have no keyword
    // of their own get TOKEN_NAME_LINE (`name::Name`), TOKEN_DECLARATION or TOKEN_COMPUTED put in front.
    int kind;
    Span span;   // of its first token
    bool broken; // then it has only the two members above, and the name `_`
    Span name, type_name;
    bool optional;
    Items items;
    Expression *test, *message;
    Qualifiers qualifiers;
} SourceLine;

typedef enum { PARSE_GOING, PARSE_REFUSED, PARSE_TOO_DEEP } ParseOutcome;

typedef struct {
    Compiler *compiler;
    Description *description;
    SourceLine line;
    void *engine; // lemon's
    ParseOutcome outcome;
    size_t node_count;
    bool replaying; // a bad line, to learn what it lacks: faults have been reported already
} LineParser;

// The SourceLine.kind of the line that starts at `start`.
int classify_line(Lexer start, Surroundings around);
SourceLine parse_line(LineParser *parser, Lexer start, Surroundings around);
// Notes that the line is not in the tree, and gives what stands in for it.
SourceLine abandon_line(LineParser *parser, Lexer start, int kind);
_Noreturn void refuse_nesting(Compiler *compiler, Span span);

// In mistakes.c. The parser has been fed the tokens before `found`, the last of them `previous`.
void explain_syntax_error(LineParser *parser, Token first, Token previous, Token found);
// For a closing bracket where none is open. False for any other token.
bool explain_stray_bracket(Compiler *compiler, Token found);

// In parser.y. A token that cannot be taken sets parser->outcome.
void grammar_start(LineParser *parser);
void grammar_feed(LineParser *parser, int kind, Span span);
bool grammar_would_take(LineParser *parser, int kind, Span span);

#endif
