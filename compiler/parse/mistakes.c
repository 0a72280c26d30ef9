// The words for a syntax error: what was expected, what was found, and what was likely meant.
#include "compiler/parse/line.h"

#include "compiler/problems.h"

enum { MOST_CHOICES = 8 };

typedef struct {
    LineParser *parser;
    Span place;
    const char *choices[MOST_CHOICES];
    size_t count;
} Expected;

static bool takes(const Expected *expected, int kind) {
    return grammar_would_take(expected->parser, kind, expected->place);
}

static bool is_tilde(Token token) {
    return token.kind == TOKEN_TILDE || token.kind == TOKEN_LOOSE_TILDE;
}

static bool offer(Expected *expected, int kind, const char *words) {
    bool taken = takes(expected, kind);
    if (taken) {
        expected->choices[expected->count++] = words;
    }
    return taken;
}

// A `[` after a value is an index.
static bool takes_item(LineParser *parser, Span place) {
    return grammar_would_take(parser, TOKEN_OPEN_BRACKET, place) &&
           !grammar_would_take(parser, TOKEN_PLUS, place);
}

// Many tokens can start an item or a value. Name the thing, not its tokens.
static void offer_operand(Expected *expected, int line_kind, Token previous) {
    if (takes_item(expected->parser, expected->place)) {
        offer(expected, TOKEN_OPEN_BRACKET, previous.span.line ? "an item" : "a statement");
        return;
    }
    if (offer(expected, TOKEN_TYPE, "a type") ||
        (is_tilde(previous) && offer(expected, TOKEN_STRING, "a pattern in quotes"))) {
        return;
    }
    if (takes(expected, TOKEN_NUMBER)) {
        bool test = previous.kind == TOKEN_IF || previous.kind == TOKEN_AND || previous.kind == TOKEN_OR;
        if (!offer(expected, TOKEN_STRING, test ? "a test" : "a value")) {
            offer(expected, TOKEN_NUMBER, "a number");
        }
        return;
    }
    bool qualified = line_kind != TOKEN_NAME_LINE && takes(expected, TOKEN_END_OF_LINE);
    offer(expected, TOKEN_NAME, qualified ? "a qualifier" : "a name");
    offer(expected, TOKEN_STRING, "a message in quotes");
}

static const char *list_expected(LineParser *parser, int line_kind, Token previous, Token found) {
    Expected expected = {parser, .place = found.span};
    bool after_value = offer(&expected, TOKEN_PLUS, "an operator");
    offer_operand(&expected, line_kind, previous);
    if (!after_value) {
        offer(&expected, TOKEN_GREATER, "`>`");
    }
    if (previous.kind == TOKEN_ELSE) {
        offer(&expected, TOKEN_IF, "`if`");
    }
    offer(&expected, TOKEN_ASSIGN, "`=`");
    offer(&expected, TOKEN_CLOSE_PARENTHESIS, "`)`");
    offer(&expected, TOKEN_CLOSE_BRACKET, "`]`");
    offer(&expected, TOKEN_CLOSE_BRACE, "`}`");
    offer(&expected, TOKEN_END_OF_LINE, "the end of the line");

    const char *list = "";
    for (size_t i = 0; i < expected.count; i++) {
        const char *between = i + 1 < expected.count ? ", " : " or ";
        list = compiler_format(parser->compiler, "%s%s%s", list, i > 0 ? between : "", expected.choices[i]);
    }
    return list;
}

static const char *hint_for_stray(Slice stray) {
    static const char *const straight_quotes = "use straight quotes, ' or \"";
    const struct {
        const char *text, *hint;
    } hints[] = {
        {"#", "a comment starts with //; to match this character, put it in quotes"},
        {":", "a type follows `::`, as in x::Float; to match a colon, put it in quotes"},
        {",", "blanks part the items here; for commas in the data, give the format delim=','"},
        {"@", "columns are written x@31-38; to match this character, put it in quotes"},
        {"..", "a repeat has three dots"},
        {"&&", "write `and`"},
        {"||", "write `or`"},
        {"|",
         "for one of several texts, write a pattern: x~'a|b'; to match this character, put it in quotes"},
        {"!", "write `not`"},
        {"\u00A0", "this is a no-break space; use a plain one"},
        {"\u2018", straight_quotes},
        {"\u2019", straight_quotes},
        {"\u201C", straight_quotes},
        {"\u201D", straight_quotes},
    };
    for (size_t i = 0; i < COUNT_OF(hints); i++) {
        if (slice_is(stray, hints[i].text)) {
            return hints[i].hint;
        }
    }
    return stray.length > 1 ? "a name has only ASCII letters, digits and _; text to match goes in quotes"
                            : "text to match goes in quotes";
}

// A line of items with a test or a qualifier in it was meant to start with a keyword.
static const char *hint_for_keyword(Compiler *compiler, Token first, Token found) {
    Slice word = first.span.text;
    if (slice_is(word, "elif") || slice_is(word, "elsif") || slice_is(word, "elseif") ||
        slice_is(word, "else")) {
        return "write `else if`";
    }
    if (slice_is(word, "format")) {
        return "a format cannot begin inside another: is a `tamrof` missing above?";
    }
    if (slice_is(word, "while") || slice_is(word, "until") || slice_is(word, "for")) {
        return "a loop is written `each NAME while=TEST`, or with num, end or until";
    }
    if (slice_is(word, "let") || slice_is(word, "set") || slice_is(word, "var") || slice_is(word, "const")) {
        return "a computed field needs no keyword: write name = EXPRESSION, or #name to leave it out of the "
               "output";
    }
    if (slice_is(word, "skip")) {
        return "write skip until=TEST, skip while=TEST, skip end='text' or skip num=N";
    }
    if (slice_is(word, "check")) {
        return "equality is written `==`";
    }
    Guess guess = {.word = word};
    guess_consider(&guess, slice_of("if"));
    guess_consider(&guess, slice_of("each"));
    guess_consider(&guess, slice_of("check"));
    return guess_hint(compiler, &guess,
                      found.kind == TOKEN_ASSIGN
                          ? "a qualifier belongs on a `format`, `each` or `with` line, and a computed field "
                            "on a line of its own; text to match goes in quotes"
                          : "a test belongs after `if` or `check`; text to match goes in quotes");
}

// Ways that other languages have of writing a pattern.
static const char *hint_for_pattern(Token previous, Token found) {
    if (previous.kind == TOKEN_ASSIGN && is_tilde(found)) {
        return "put a mark in quotes: '~'; a test by a pattern is x ~ '[a-z]+', or next(~'[a-z]+')";
    }
    if (found.kind == TOKEN_ASSIGN && found.span.text.data[1] == '~') {
        return "a test by a pattern is written x ~ '[a-z]+'";
    }
    if (is_tilde(previous) || (found.kind == TOKEN_DIVIDE && previous.kind != TOKEN_ASSIGN)) {
        return "a pattern stands in single quotes after `~`, as in x~'[a-z]+'; text to match goes in quotes";
    }
    return NULL;
}

// As in `day::Date form='%d.%m.%Y'`, on a data line.
static bool is_qualifier_of_field(Token previous, Token found) {
    static const char *const keys[] = {"form", "null", "thousands", "scale", "sign", "exponent"};
    for (size_t i = 0; i < COUNT_OF(keys) && found.kind == TOKEN_ASSIGN; i++) {
        if (slice_is(previous.span.text, keys[i])) {
            return true;
        }
    }
    return false;
}

static const char *hint_for(LineParser *parser, Token first, Token previous, Token found) {
    if (hint_for_pattern(previous, found)) {
        return hint_for_pattern(previous, found);
    }
    if (first.kind == TOKEN_NAME && is_qualifier_of_field(previous, found)) {
        return "a qualifier of one field belongs in the type section, as in `day Date form='%d.%m.%Y'`";
    }
    if (previous.kind == TOKEN_PERCENT && token_is_name(found)) {
        return compiler_format(parser->compiler, "a width from the data stands in parentheses: %%(%s)",
                               shown(parser->compiler, found.span.text));
    }
    if (first.kind == TOKEN_NAME && (found.kind == TOKEN_ASSIGN || token_is_comparison(found))) {
        return hint_for_keyword(parser->compiler, first, found);
    }
    bool stray = found.kind == TOKEN_STRAY || found.kind == TOKEN_COMMA || found.kind == TOKEN_DIVIDE;
    if (stray && previous.kind == TOKEN_ASSIGN && found.span.text.length == 1) {
        return compiler_format(parser->compiler, "put it in quotes: '%s'",
                               shown(parser->compiler, found.span.text));
    }
    if (previous.kind == TOKEN_MINUS && token_is_name(found)) {
        return "a name cannot have a `-`, so use `_`; to match a dash, put it in quotes";
    }
    bool after_item = takes_item(parser, found.span) && previous.span.line;
    switch (found.kind) {
    case TOKEN_STRAY:
    case TOKEN_COMMA:
        return hint_for_stray(found.span.text);
    case TOKEN_ASSIGN:
        if (previous.span.text.data == parser->line.name.text.data) {
            return "a name comes before the qualifiers, as in `each row num=3`";
        }
        return grammar_would_take(parser, TOKEN_RELATION, found.span) ? "equality is written `==`" : NULL;
    case TOKEN_HAS_TYPE:
    case TOKEN_QUESTION:
    case TOKEN_PERCENT:
    case TOKEN_COLUMNS:
    case TOKEN_OPEN_BRACE:
    case TOKEN_ELLIPSIS:
        if (first.kind == TOKEN_DECLARATION) {
            return "a line of a type section is a name and a type, as in `x Float`";
        }
        return after_item ? "a field is written name::Type?%8{3}, in that order; to repeat other items, "
                            "group them: name(items){3}"
                          : NULL;
    case TOKEN_TILDE:
        return after_item ? "a pattern stands in place of a width: name::Type?~'[a-z]+'{3}; after a blank, "
                            "it is an item of its own"
                          : NULL;
    case TOKEN_TIMES:
    case TOKEN_PLUS:
        return after_item ? "a repeat is written x... or x{3}; text to match goes in quotes" : NULL;
    case TOKEN_IF:
    case TOKEN_FI:
    case TOKEN_EACH:
    case TOKEN_CHAE:
    case TOKEN_TAMROF:
    case TOKEN_EPYT:
    case TOKEN_TYPE:
        return "this word is reserved, so it cannot be a name";
    default:
        return NULL;
    }
}

static bool explain_bad_token(Compiler *compiler, Token token) {
    Slice text = token.span.text;
    switch (token.kind) {
    case TOKEN_OPEN_STRING:
        error_at(compiler, token.span, "expected a closing %c before the end of the line", text.data[0])
            ->hint =
            text.data[0] == '"' && memchr(text.data, '\\', text.length)
                ? "between double quotes, a backslash is written \\\\"
                : "a literal stays on one line; to match a quote, put it between quotes of the other kind";
        return true;
    case TOKEN_BAD_ESCAPE:
        error_at(compiler, token.span, "this text has an unknown escape")->hint =
            "the escapes are \\t, \\n, \\r, \\x01 to \\x7F, \\\" and \\\\; between single quotes, a "
            "backslash is itself";
        return true;
    case TOKEN_LONG_NAME:
        error_at(compiler, token.span, "a name can have at most %d characters", MAX_NAME_LENGTH)->hint =
            "shorten it";
        return true;
    case TOKEN_BAD_NAME:
        error_at(compiler, token.span, "`%s` is neither a name nor a number", shown(compiler, text))->hint =
            "a name starts with a letter; text to match goes in quotes";
        return true;
    default:
        return false;
    }
}

bool explain_stray_bracket(Compiler *compiler, Token found) {
    static const char closers[] = ")]}";
    const char *closer = found.span.text.length == 1 ? strchr(closers, found.span.text.data[0]) : NULL;
    if (closer) {
        error_at(compiler, found.span, "this `%c` has no `%c` before it", *closer, "([{"[closer - closers])
            ->hint = compiler_format(compiler, "remove it; to match this character, put it in quotes: \"%c\"",
                                     *closer);
    }
    return closer != NULL;
}

void explain_syntax_error(LineParser *parser, Token first, Token previous, Token found) {
    Compiler *compiler = parser->compiler;
    if (explain_bad_token(compiler, found)) {
        return;
    }
    const char *expected = list_expected(parser, first.kind, previous, found);
    const char *spelled = found.kind == TOKEN_END_OF_LINE
                              ? "the end of the line"
                              : compiler_format(compiler, "`%s`", shown(compiler, found.span.text));
    const char *hint = hint_for(parser, first, previous, found);
    error_at(compiler, found.span, "expected %s, found %s", expected, spelled)->hint = hint;
}
