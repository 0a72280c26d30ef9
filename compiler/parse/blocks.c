// Nests the lines of the source into sections and blocks.
#include "compiler/parse/nodes.h"
#include "compiler/parse/parse.h"
#include "compiler/problems.h"

typedef struct {
    int kind;         // TOKEN_FORMAT, TOKEN_TYPES, TOKEN_IF, TOKEN_EACH or TOKEN_WITH
    Span opener;      // its keyword
    Statement **tail; // where its next statement goes
    Arm *arm;         // of an `if`: the last so far
    bool has_else;
    bool empty;    // so far; of an `if`, its last arm
    bool excused;  // an error has been reported that would explain a missing closer
    Span robber;   // an inner block that took a closer which is indented like this one
    Span impostor; // a line of one word, such as `endif`, that was likely meant to close it
} Block;

typedef struct {
    Compiler *compiler;
    LineParser parser;
    Format **format_tail;
    Declaration **declaration_tail;
    bool has_name_line;
    Block blocks[1 + MAX_NESTING]; // those that are open, the section first
    size_t depth;
} Builder;

static const struct Pair {
    int opener, closer;
    const char *opener_word, *closer_word;
} pairs[] = {
    {TOKEN_FORMAT, TOKEN_TAMROF, "format", "tamrof"},
    {TOKEN_TYPES, TOKEN_EPYT, "type", "epyt"},
    {TOKEN_IF, TOKEN_FI, "if", "fi"},
    {TOKEN_EACH, TOKEN_CHAE, "each", "chae"},
    {TOKEN_WITH, TOKEN_HTIW, "with", "htiw"},
};

static const struct Pair *pair_of(int kind) {
    const struct Pair *pair = pairs;
    while (pair + 1 < pairs + COUNT_OF(pairs) && pair->opener != kind && pair->closer != kind) {
        pair++;
    }
    return pair;
}

static bool is_closer(int kind) {
    return pair_of(kind)->closer == kind;
}

static Block *innermost(Builder *builder) {
    return &builder->blocks[builder->depth - 1];
}

static Block *find_open(Builder *builder, int kind) {
    for (size_t i = builder->depth; i-- > 0;) {
        if (builder->blocks[i].kind == kind) {
            return &builder->blocks[i];
        }
    }
    return NULL;
}

static Surroundings surroundings(Builder *builder) {
    if (builder->depth == 0) {
        return (Surroundings){0};
    }
    return (Surroundings){builder->blocks[0].kind, find_open(builder, TOKEN_IF) != NULL,
                          find_open(builder, TOKEN_WITH) != NULL, builder->depth - 1};
}

static Block *open_block(Builder *builder, int kind, Span opener, Statement **body) {
    if (builder->depth == COUNT_OF(builder->blocks)) {
        refuse_nesting(builder->compiler, opener);
    }
    builder->blocks[builder->depth++] = (Block){kind, opener, body, .empty = true};
    return innermost(builder);
}

// ---- Closing ----

static void require_lines(Builder *builder, const Block *block) {
    if (block->empty && !block->excused) {
        Span opener = block->arm ? block->arm->span : block->opener;
        const char *word = block->arm && block->arm->span.line != block->opener.line
                               ? "else"
                               : pair_of(block->kind)->opener_word;
        error_at(builder->compiler, opener, "this `%s` has no lines in it", word)->hint =
            "give it a line, or remove it";
    }
}

static const char *hint_for_unclosed(Compiler *compiler, const Block *block) {
    const struct Pair *pair = pair_of(block->kind);
    if (block->impostor.line) {
        return compiler_format(compiler, "the `%s` at %s is taken for a field; write `%s`",
                               shown(compiler, block->impostor.text), shown_place(compiler, block->impostor),
                               pair->closer_word);
    }
    if (block->robber.line) {
        return compiler_format(compiler, "by the indentation, it is the `%s` at %s that lacks its `%s`",
                               pair->opener_word, shown_place(compiler, block->robber), pair->closer_word);
    }
    return compiler_format(compiler, "add `%s` after the last line of the `%s`", pair->closer_word,
                           pair->opener_word);
}

// `found` stands where the block's closer should; at the end of the source it is no place.
static void report_unclosed(Builder *builder, Block *block, Span found) {
    Compiler *compiler = builder->compiler;
    const struct Pair *pair = pair_of(block->kind);
    builder->parser.description->broken = true;
    if (block->excused) {
        return;
    }
    block->excused = true;
    Problem *problem = NULL;
    if (found.line) {
        problem = error_at(compiler, found, "expected `%s`, found `%s`", pair->closer_word,
                           shown(compiler, found.text));
        problem->note = compiler_format(compiler, "the `%s` at %s is still open", pair->opener_word,
                                        shown_place(compiler, block->opener));
    } else {
        problem =
            error_at(compiler, block->opener, "expected `%s` to close this `%s`, found the end of the file",
                     pair->closer_word, pair->opener_word);
    }
    problem->hint = hint_for_unclosed(compiler, block);
}

static void abandon_blocks(Builder *builder, size_t depth, Span found) {
    for (; builder->depth > depth; builder->depth--) {
        report_unclosed(builder, innermost(builder), found);
    }
}

// Makes the innermost open block of this kind the innermost of all. NULL if there is none.
static Block *return_to(Builder *builder, int kind, const SourceLine *line) {
    Block *block = find_open(builder, kind);
    if (block) {
        abandon_blocks(builder, (size_t)(block - builder->blocks) + 1, line->span);
    } else if (builder->depth > 1 || (builder->depth == 1 && (kind == TOKEN_FORMAT || kind == TOKEN_TYPES))) {
        report_unclosed(builder, innermost(builder), line->span);
    } else if (!builder->parser.description->broken) {
        // After a syntax error, the line that opened it may be the one that was lost.
        error_at(builder->compiler, line->span, "this `%s` has no `%s` before it",
                 shown(builder->compiler, line->span.text), pair_of(kind)->opener_word)
            ->hint = "remove it, or add the line that opens its block";
    }
    return block;
}

static void close_block(Builder *builder, const SourceLine *line) {
    Block *block = return_to(builder, pair_of(line->kind)->opener, line);
    if (!block) {
        // A section ends at the other kind's closer too, so that the next one is found.
        if (builder->depth == 1 && (line->kind == TOKEN_TAMROF || line->kind == TOKEN_EPYT)) {
            builder->depth = 0;
        }
        return;
    }
    require_lines(builder, block);
    if (line->kind == TOKEN_TAMROF && builder->has_name_line) {
        error_at(builder->compiler, line->span,
                 "a format that begins with `::Name` runs to the end of the file")
            ->hint = "leave out `tamrof`, or begin with `format NAME`";
        builder->has_name_line = false;
    }
    if (--builder->depth > 0 && innermost(builder)->kind == block->kind) {
        Block *outer = innermost(builder);
        bool robbed = line->span.column == outer->opener.column && line->span.column != block->opener.column;
        if (robbed && !outer->robber.line) {
            outer->robber = block->robber.line ? block->robber : block->opener;
        }
    }
}

// ---- Statements ----

static Statement *add_statement(Builder *builder, StatementKind kind, const SourceLine *line) {
    Statement *statement = new_node(&builder->parser, sizeof *statement, line->span);
    *statement = (Statement){kind,        line->broken, line->span,    line->name,
                             line->items, line->test,   line->message, .qualifiers = line->qualifiers.first};
    Block *block = innermost(builder);
    *block->tail = statement;
    block->tail = &statement->next;
    block->empty = false;
    return statement;
}

static void begin_arm(Builder *builder, Block *block, Arm **link, const SourceLine *line) {
    Arm *arm = *link = NEW(builder->compiler, Arm);
    *arm = (Arm){line->span, .test = line->test};
    block->arm = arm;
    block->tail = &arm->body;
    block->empty = true;
    block->has_else = !line->test && !line->broken;
}

static void add_else(Builder *builder, const SourceLine *line) {
    Block *block = return_to(builder, TOKEN_IF, line);
    if (!block) {
        return;
    }
    require_lines(builder, block);
    if (block->has_else) {
        Problem *problem = error_at(builder->compiler, line->span, "expected `fi`, found `else`");
        problem->note = compiler_format(builder->compiler, "the `else` at %s must be the last arm",
                                        shown_place(builder->compiler, block->arm->span));
        problem->hint = "give that one a test: `else if TEST`";
    }
    begin_arm(builder, block, &block->arm->next, line);
}

static void look_for_impostor(Block *block, const Item *item) {
    if (!item || item->kind != ITEM_FIELD || item->next || block->impostor.line) {
        return;
    }
    const char *const closers[] = {
        pair_of(block->kind)->closer_word, "end", "endif", "endeach", "endwith", "done"};
    Guess guess = {.word = item->text};
    for (size_t i = 0; i < COUNT_OF(closers) && item->span.column == block->opener.column; i++) {
        guess_consider(&guess, slice_of(closers[i]));
    }
    if (guess.best.length > 0) {
        block->impostor = item->span;
    }
}

static void add_line_of_format(Builder *builder, const SourceLine *line) {
    if (line->kind == TOKEN_IF) {
        Statement *statement = add_statement(builder, STATEMENT_IF, line);
        begin_arm(builder, open_block(builder, TOKEN_IF, line->span, NULL), &statement->arms, line);
    } else if (line->kind == TOKEN_ELSE) {
        add_else(builder, line);
    } else if (line->kind == TOKEN_EACH) {
        open_block(builder, TOKEN_EACH, line->span, &add_statement(builder, STATEMENT_EACH, line)->body);
    } else if (line->kind == TOKEN_WITH) {
        open_block(builder, TOKEN_WITH, line->span, &add_statement(builder, STATEMENT_WITH, line)->body);
    } else if (line->broken) {
        add_statement(builder, STATEMENT_BROKEN, line);
    } else if (line->kind == TOKEN_SKIP || line->kind == TOKEN_COMPUTED) {
        add_statement(builder, line->kind == TOKEN_SKIP ? STATEMENT_SKIP : STATEMENT_COMPUTED, line);
    } else if (line->kind == TOKEN_LESS) {
        add_statement(builder, STATEMENT_CALL, line);
    } else {
        look_for_impostor(innermost(builder), line->items.first);
        add_statement(builder, line->kind == TOKEN_CHECK ? STATEMENT_CHECK : STATEMENT_LINE, line);
    }
}

// ---- Sections ----

static void begin_format(Builder *builder, const SourceLine *line) {
    if (line->kind == TOKEN_NAME_LINE) {
        const Description *description = builder->parser.description;
        builder->has_name_line = !description->formats && !description->declarations;
        if (!builder->has_name_line) {
            error_at(builder->compiler, line->span, "only the first line can name a format with `::Name`")
                ->hint = "write `format NAME`";
        }
    }
    abandon_blocks(builder, 0, line->span);
    Format *format = *builder->format_tail = NEW(builder->compiler, Format);
    *format = (Format){line->span, line->name, line->broken, .qualifiers = line->qualifiers.first};
    builder->format_tail = &format->next;
    open_block(builder, TOKEN_FORMAT, line->span, &format->body);
}

static void add_declaration(Builder *builder, const SourceLine *line) {
    innermost(builder)->empty = false;
    if (!line->broken) {
        Declaration *declaration = *builder->declaration_tail = NEW(builder->compiler, Declaration);
        *declaration =
            (Declaration){line->name, line->type_name, line->optional, .qualifiers = line->qualifiers.first};
        builder->declaration_tail = &declaration->next;
    }
}

// Reports a line that stands in no section, and opens one for the lines after it.
static void begin_lost_section(Builder *builder, Lexer start, int kind) {
    Compiler *compiler = builder->compiler;
    SourceLine line = abandon_line(&builder->parser, start, kind);
    Guess guess = {.word = line.span.text};
    guess_consider(&guess, slice_of("format"));
    guess_consider(&guess, slice_of("type"));
    const char *hint =
        guess_hint(compiler, &guess, "the lines of a format stand between `format NAME` and `tamrof`");
    if (slice_is(line.span.text, "#")) {
        hint = "a comment starts with //";
    }
    error_at(compiler, line.span, "expected `format` or `type`, found `%s`", shown(compiler, line.span.text))
        ->hint = hint;
    if (slice_is(guess.best, "type")) {
        open_block(builder, TOKEN_TYPES, line.span, NULL);
    } else if (!slice_is(line.span.text, "#")) {
        begin_format(builder, &line);
        add_line_of_format(builder, &line);
    }
}

static bool move_to_line_with_tokens(Lexer *lexer) {
    while (lexer_peek(*lexer).kind == TOKEN_END_OF_LINE) {
        if (!lexer_next_line(lexer)) {
            return false;
        }
    }
    return true;
}

// In a format, `type` is a field. But above a line such as `x Float`, the `tamrof` was forgotten.
static bool is_stray_type_section(Lexer lexer) {
    return slice_is(lexer_next(&lexer).span.text, "type") && lexer_next(&lexer).kind == TOKEN_END_OF_LINE &&
           move_to_line_with_tokens(&lexer) && token_is_name(lexer_next(&lexer)) &&
           lexer_next(&lexer).kind == TOKEN_TYPE;
}

static void add_line(Builder *builder, Lexer start) {
    if (builder->depth > 0 && builder->blocks[0].kind == TOKEN_FORMAT && is_stray_type_section(start)) {
        abandon_blocks(builder, 0, lexer_peek(start).span);
    }
    Surroundings around = surroundings(builder);
    int kind = classify_line(start, around);
    bool opens_format = kind == TOKEN_FORMAT || kind == TOKEN_NAME_LINE;
    if (builder->depth == 0 && !opens_format && kind != TOKEN_TYPES && !is_closer(kind)) {
        begin_lost_section(builder, start, kind);
        return;
    }
    SourceLine line = parse_line(&builder->parser, start, around);
    if (opens_format) {
        begin_format(builder, &line);
    } else if (kind == TOKEN_TYPES) {
        open_block(builder, TOKEN_TYPES, line.span, NULL);
    } else if (kind == TOKEN_DECLARATION) {
        add_declaration(builder, &line);
    } else if (is_closer(kind)) {
        close_block(builder, &line);
    } else {
        add_line_of_format(builder, &line);
    }
}

Description *parse_description(Compiler *compiler) {
    Description *description = NEW(compiler, Description);
    Builder *builder = NEW(compiler, Builder);
    builder->compiler = compiler;
    builder->parser = (LineParser){compiler, .description = description};
    builder->format_tail = &description->formats;
    builder->declaration_tail = &description->declarations;

    Lexer lexer = {compiler->source.data, 1, 1};
    while (move_to_line_with_tokens(&lexer)) {
        add_line(builder, lexer);
        if (!lexer_next_line(&lexer)) {
            break;
        }
    }
    // The last `tamrof` may be left out.
    bool in_format = find_open(builder, TOKEN_FORMAT) != NULL;
    abandon_blocks(builder, in_format, (Span){0});
    if (in_format) {
        require_lines(builder, innermost(builder));
    }
    if (!description->formats && compiler->error_count == 0) {
        error_at(compiler, (Span){.line = 1, .column = 1}, "the description has no format")->hint =
            "write `format NAME`, then a line for each line of the data, then `tamrof`";
    }
    return description;
}
