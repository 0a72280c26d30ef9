// The language reserves few words. The others are keywords only where the shape of the line says so.
#include "compiler/parse/line.h"

#include "compiler/problems.h"

static bool is_next_test(Token token, Lexer rest) {
    return slice_is(token.span.text, "next") && lexer_peek(rest).kind == TOKEN_OPEN_PARENTHESIS;
}

static bool has_test(Lexer rest) {
    bool reads_pattern = lexer_peek(rest).kind == TOKEN_TILDE; // as in `check~'[0-9]+'`
    for (Token token = lexer_next(&rest); token.kind != TOKEN_END_OF_LINE; token = lexer_next(&rest)) {
        if (token_is_comparison(token) || is_next_test(token, rest) ||
            (token.kind == TOKEN_TILDE && !reads_pattern)) {
            return true;
        }
    }
    return false;
}

static int classify_between_sections(Token first, Lexer rest) {
    if (token_is_name(first) && lexer_next(&rest).kind == TOKEN_HAS_TYPE &&
        slice_is(lexer_next(&rest).span.text, "Name")) {
        return TOKEN_NAME_LINE;
    }
    if (slice_is(first.span.text, "format")) {
        return TOKEN_FORMAT;
    }
    return slice_is(first.span.text, "type") ? TOKEN_TYPES : first.kind;
}

static int classify_among_types(Token first, Token second) {
    // A field may be called `format`. But unless a type follows, the `epyt` was forgotten.
    static const char *const unreserved_types[] = {"Text", "Raw", "Auto", "Date", "Time", "DateTime"};
    bool typed = second.kind != TOKEN_NAME;
    for (size_t i = 0; i < COUNT_OF(unreserved_types); i++) {
        typed |= slice_is(second.span.text, unreserved_types[i]);
    }
    if (slice_is(first.span.text, "format") && !typed) {
        return TOKEN_FORMAT;
    }
    return first.kind == TOKEN_EPYT || first.kind == TOKEN_TAMROF ? first.kind : TOKEN_DECLARATION;
}

// After a name: `=`, or `::Type? =`.
static bool is_computed(Lexer rest) {
    Token token = lexer_next(&rest);
    if (token.kind == TOKEN_HAS_TYPE && lexer_next(&rest).kind != TOKEN_OPEN_PARENTHESIS) {
        token = lexer_next(&rest);
    }
    return (token.kind == TOKEN_QUESTION ? lexer_next(&rest) : token).kind == TOKEN_ASSIGN;
}

static bool starts_with_qualifier(Lexer rest) {
    return token_is_name(lexer_next(&rest)) && lexer_next(&rest).kind == TOKEN_ASSIGN;
}

static int classify_by_word(Token first, Lexer rest, Surroundings around) {
    Slice word = first.span.text;
    int second = lexer_peek(rest).kind;
    if (is_computed(rest)) {
        return TOKEN_COMPUTED;
    }
    if (slice_is(word, "else") && (second == TOKEN_IF || (second == TOKEN_END_OF_LINE && around.in_if))) {
        return TOKEN_ELSE;
    }
    if (slice_is(word, "htiw") && second == TOKEN_END_OF_LINE && around.in_with) {
        return TOKEN_HTIW;
    }
    if ((slice_is(word, "with") || slice_is(word, "skip")) && starts_with_qualifier(rest)) {
        return slice_is(word, "with") ? TOKEN_WITH : TOKEN_SKIP;
    }
    return slice_is(word, "check") && has_test(rest) ? TOKEN_CHECK : first.kind;
}

int classify_line(Lexer start, Surroundings around) {
    Token first = lexer_next(&start);
    Token second = lexer_peek(start);
    if (around.section == TOKEN_TYPES) {
        return classify_among_types(first, second);
    }
    if (around.section != TOKEN_FORMAT) {
        return classify_between_sections(first, start);
    }
    if (first.kind == TOKEN_TILDE) {
        return TOKEN_LOOSE_TILDE;
    }
    return token_is_name(first) ? classify_by_word(first, start, around) : first.kind;
}

static bool is_not_operator(Token previous, Token token, Lexer rest) {
    if (!slice_is(token.span.text, "not") || token_is_comparison(previous)) {
        return false;
    }
    Token following = lexer_next(&rest);
    if (token_is_name(following)) {
        return lexer_next(&rest).kind != TOKEN_ASSIGN; // as in `num=not sep='-'`
    }
    return following.kind == TOKEN_STRING || following.kind == TOKEN_NUMBER ||
           following.kind == TOKEN_OPEN_PARENTHESIS;
}

// Whether a `~` belongs to the field before it. Otherwise it begins an item of its own.
static bool touches_field(Token previous, Token tilde) {
    Slice before = previous.span.text;
    return before.data && before.data + before.length == tilde.span.text.data &&
           previous.kind != TOKEN_STRING && previous.kind != TOKEN_OPEN_PARENTHESIS &&
           previous.kind != TOKEN_OPEN_BRACKET && previous.kind != TOKEN_CLOSE_BRACKET;
}

static bool is_by(Token previous, Token token, Lexer rest) {
    return previous.kind == TOKEN_OPEN_BRACE && slice_is(token.span.text, "by") &&
           lexer_peek(rest).kind == TOKEN_ASSIGN;
}

// The tokens of a line, as the grammar wants them.
typedef struct {
    Lexer lexer;
    Token previous, token;
    size_t nesting;  // blocks and open brackets
    size_t prefixes; // `not` and `-` in a row
} Tokens;

static void advance(Tokens *tokens) {
    tokens->previous = tokens->token;
    Token token = lexer_next(&tokens->lexer);
    if (is_next_test(token, tokens->lexer)) {
        token.kind = TOKEN_NEXT;
    } else if (is_not_operator(tokens->previous, token, tokens->lexer)) {
        token.kind = TOKEN_NOT;
    } else if (is_by(tokens->previous, token, tokens->lexer)) {
        token.kind = TOKEN_BY;
    } else if (token.kind == TOKEN_TILDE && !touches_field(tokens->previous, token)) {
        token.kind = TOKEN_LOOSE_TILDE;
    }
    tokens->token = token;
}

static size_t track_nesting(Tokens *tokens, bool has_expressions) {
    switch (tokens->token.kind) {
    case TOKEN_OPEN_PARENTHESIS:
    case TOKEN_OPEN_BRACKET:
    case TOKEN_OPEN_BRACE:
        tokens->nesting++;
        break;
    case TOKEN_CLOSE_PARENTHESIS:
    case TOKEN_CLOSE_BRACKET:
    case TOKEN_CLOSE_BRACE:
        tokens->nesting--;
        break;
    default:
        break;
    }
    bool prefix = tokens->token.kind == TOKEN_MINUS || (tokens->token.kind == TOKEN_NOT && has_expressions);
    tokens->prefixes = prefix ? tokens->prefixes + 1 : 0;
    return tokens->nesting + tokens->prefixes;
}

void refuse_nesting(Compiler *compiler, Span span) {
    error_at(compiler, span, "this is nested more than %d deep", MAX_NESTING)->hint =
        "blocks, brackets and signs count together; move a part into a format of its own";
    compiler_give_up(compiler);
}

// Feeds the line up to the token at `stop`, or all of it. Returns where it stopped or was refused.
static Tokens feed_line(LineParser *parser, Tokens tokens, int kind, const char *stop) {
    parser->line = (SourceLine){.kind = kind, .span = lexer_peek(tokens.lexer).span};
    grammar_start(parser);
    advance(&tokens);
    if (kind == TOKEN_NAME_LINE || kind == TOKEN_DECLARATION || kind == TOKEN_COMPUTED) {
        grammar_feed(parser, kind, tokens.token.span);
    } else {
        tokens.token.kind = kind;
    }
    while (tokens.token.span.text.data != stop) {
        grammar_feed(parser, tokens.token.kind, tokens.token.span);
        if (parser->outcome == PARSE_REFUSED || tokens.token.kind == TOKEN_END_OF_LINE) {
            break;
        }
        if (parser->outcome == PARSE_TOO_DEEP || track_nesting(&tokens, kind != TOKEN_NAME) > MAX_NESTING) {
            refuse_nesting(parser->compiler, tokens.token.span);
        }
        advance(&tokens);
    }
    return tokens;
}

SourceLine abandon_line(LineParser *parser, Lexer start, int kind) {
    SourceLine line = {
        .kind = kind, .span = lexer_peek(start).span, .broken = true, .name.text = slice_of("_")};
    parser->description->broken = true;
    for (Token token = lexer_next(&start); token.kind != TOKEN_END_OF_LINE; token = lexer_next(&start)) {
        if (token_is_name(token)) {
            dictionary_add(parser->compiler, &parser->description->broken_names, token.span.text);
        }
    }
    return line;
}

SourceLine parse_line(LineParser *parser, Lexer start, Surroundings around) {
    int kind = classify_line(start, around);
    Tokens all = {start, .nesting = around.nesting};
    Tokens last = feed_line(parser, all, kind, NULL);
    if (parser->outcome == PARSE_GOING) {
        return parser->line;
    }
    if (parser->outcome == PARSE_TOO_DEEP) {
        refuse_nesting(parser->compiler, last.token.span);
    }
    if (last.nesting == around.nesting && explain_stray_bracket(parser->compiler, last.token)) {
        return abandon_line(parser, start, kind);
    }
    // The parser reduced what it could before it refused, and so forgot some of what it would have taken.
    parser->replaying = true;
    feed_line(parser, all, kind, last.token.span.text.data);
    explain_syntax_error(parser, (Token){kind, parser->line.span}, last.previous, last.token);
    parser->replaying = false;
    return abandon_line(parser, start, kind);
}
