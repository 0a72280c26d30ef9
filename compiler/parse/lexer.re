#include "compiler/parse/lexer.h"

#include "common/bytecode/bytecode.h"
#include "common/text/utf8.h"

// Moves `*cursor` past one token, and returns its kind.
static int scan(const unsigned char **cursor) {
    const unsigned char *start = *cursor;
    const unsigned char *marker = NULL;
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYCURSOR = "(*cursor)";
        re2c:define:YYMARKER = marker;
        re2c:yyfill:enable = 0;

        inline   = [^\x00\n];
        foreign  = [\xC0-\xFF] [\x80-\xBF]*;
        letter   = [A-Za-z];
        word     = [A-Za-z0-9_];
        digits   = [0-9]+;
        number   = (digits ("." [0-9]*)? | "." digits) ([eE] [+-]? digits)?;
        code     = "0" [1-9A-Fa-f] | [1-7] [0-9A-Fa-f];
        single   = ['] (inline \ ['])*;
        double   = ["] (inline \ ["\\] | "\\" ([tnr"\\] | "x" code))*;
        any_double = ["] (inline \ ["\\] | "\\" inline)*;

        [\x00\n] | "//"  { *cursor = start; return TOKEN_END_OF_LINE; }

        "tamrof"         { return TOKEN_TAMROF; }
        "epyt"           { return TOKEN_EPYT; }
        "if"             { return TOKEN_IF; }
        "fi"             { return TOKEN_FI; }
        "each"           { return TOKEN_EACH; }
        "chae"           { return TOKEN_CHAE; }
        "and"            { return TOKEN_AND; }
        "or"             { return TOKEN_OR; }
        "String" | "Integer" | "Float" | "NumBool" { return TOKEN_TYPE; }
        "#"? letter word* | [_$] { return *cursor - start > MAX_NAME_LENGTH ? TOKEN_LONG_NAME : TOKEN_NAME; }

        digits / "..."   { return TOKEN_NUMBER; }
        number           { return TOKEN_NUMBER; }
        "@" digits ("-" digits)? { return TOKEN_COLUMNS; }
        single ['] | double ["]  { return TOKEN_STRING; }

        "::"             { return TOKEN_HAS_TYPE; }
        "?"              { return TOKEN_QUESTION; }
        "??"             { return TOKEN_EITHER; }
        "~"              { return TOKEN_TILDE; }
        ","              { return TOKEN_COMMA; }
        "..."            { return TOKEN_ELLIPSIS; }
        "="              { return TOKEN_ASSIGN; }
        "<"              { return TOKEN_LESS; }
        ">"              { return TOKEN_GREATER; }
        [=!<>] "="       { return TOKEN_RELATION; }
        "+"              { return TOKEN_PLUS; }
        "-"              { return TOKEN_MINUS; }
        "*"              { return TOKEN_TIMES; }
        "/"              { return TOKEN_DIVIDE; }
        "%"              { return TOKEN_PERCENT; }
        "("              { return TOKEN_OPEN_PARENTHESIS; }
        ")"              { return TOKEN_CLOSE_PARENTHESIS; }
        "["              { return TOKEN_OPEN_BRACKET; }
        "]"              { return TOKEN_CLOSE_BRACKET; }
        "{"              { return TOKEN_OPEN_BRACE; }
        "}"              { return TOKEN_CLOSE_BRACE; }

        any_double ["]            { return TOKEN_BAD_ESCAPE; }
        single | any_double "\\"? { return TOKEN_OPEN_STRING; }
        ([_$] word | number [A-Za-z_]) word* { return TOKEN_BAD_NAME; }
        foreign | "&&" | "||" | ".."        { return TOKEN_STRAY; }
        *                                   { return TOKEN_STRAY; }
    */
}

Token lexer_next(Lexer *lexer) {
    while (is_blank(*lexer->cursor)) {
        lexer->cursor++;
        lexer->column++;
    }
    const unsigned char *end = (const unsigned char *)lexer->cursor;
    int kind = scan(&end);
    Span span = {{lexer->cursor, (size_t)((const char *)end - lexer->cursor)}, lexer->line, lexer->column};
    lexer->cursor += span.text.length;
    lexer->column += (uint32_t)utf8_count(span.text);
    return (Token){kind, span};
}

bool lexer_next_line(Lexer *lexer) {
    const char *line_end = strchr(lexer->cursor, '\n');
    if (line_end) {
        *lexer = (Lexer){line_end + 1, lexer->line + 1, 1};
    }
    return line_end != NULL;
}
