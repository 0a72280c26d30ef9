// Patterns. Each is compiled once, however often it stands in the description.
#include "common/text/utf8.h"
#include "compiler/check/checker.h"
#include "compiler/pattern/compile.h"

// One may take a moment to compile, so their number bounds the compiler's time.
enum { MAX_PATTERNS = 1000 };

// Where there are escapes, the text is not the source's, so the place is the whole string.
static Span place_in(const Expression *string, size_t offset) {
    if (string->punctuation || offset >= string->text.length ||
        string->span.text.data + 1 != string->text.data) {
        return string->span;
    }
    uint32_t character = 0;
    Slice rest = slice_from(string->text, offset);
    size_t before = utf8_count(slice_part(string->text, 0, offset));
    return (Span){slice_part(rest, 0, utf8_decode(rest, &character)), string->span.line,
                  string->span.column + 1 + (uint32_t)before};
}

static Pattern *compile_pattern(Checker *checker, const Expression *string, bool ignore_case) {
    Compiler *compiler = checker->compiler;
    if (checker->patterns[0].count + checker->patterns[1].count > MAX_PATTERNS) {
        refuse_size(compiler, string->span, MAX_PATTERNS, "different patterns");
    }
    Buffer *table = compiler_buffer(compiler);
    PatternFault fault = {0};
    bool compiled = pattern_compile(string->text, ignore_case, table, &fault);
    Pattern *pattern = NEW(compiler, Pattern);
    pattern->table = compiler_contents(compiler, table);
    checker->pattern_bytes += pattern->table.length;
    if (!compiled) {
        error_at(compiler, place_in(string, fault.offset), "%s", fault.message)->hint = fault.hint;
    } else if (checker->pattern_bytes > MAX_FILE_SIZE) {
        refuse_size(compiler, string->span, MAX_FILE_SIZE, "bytes of bytecode");
    }
    return pattern;
}

void require_pattern(Checker *checker, Expression *string) {
    bool ignore_case = checker->settings->flags & LAYOUT_IGNORE_CASE;
    Entry *entry = dictionary_add(checker->compiler, &checker->patterns[ignore_case], string->text);
    if (!entry->value) {
        entry->value = compile_pattern(checker, string, ignore_case);
    }
    string->pattern = entry->value;
}
