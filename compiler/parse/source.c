#include "common/text/utf8.h"
#include "compiler/parse/parse.h"
#include "compiler/problems.h"

enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATES_END = 0xE000 };

static uint32_t utf16_unit(Slice bytes, size_t at, bool big_endian) {
    uint32_t first = (unsigned char)bytes.data[at];
    uint32_t second = (unsigned char)bytes.data[at + 1];
    return big_endian ? first << 8 | second : second << 8 | first;
}

// Converts up to the first fault. False if there is one.
static bool add_utf16(Buffer *out, Slice bytes, bool big_endian) {
    size_t at = 0;
    for (; at + 2 <= bytes.length; at += 2) {
        uint32_t character = utf16_unit(bytes, at, big_endian);
        if (character >= HIGH_SURROGATES && character < SURROGATES_END) {
            at += 2;
            uint32_t low = at + 2 <= bytes.length ? utf16_unit(bytes, at, big_endian) : 0;
            if (character >= LOW_SURROGATES || low < LOW_SURROGATES || low >= SURROGATES_END) {
                return false;
            }
            character = 0x10000 + ((character - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
        }
        char encoded[UTF8_MAX_BYTES];
        buffer_add(out, encoded, utf8_encode(character, encoded));
    }
    return at == bytes.length;
}

static Slice with_plain_line_ends(Compiler *compiler, Slice text) {
    char *plain = compiler_allocate(compiler, text.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == '\r') {
            plain[length++] = '\n';
        } else if (text.data[i] != '\n' || i == 0 || text.data[i - 1] != '\r') {
            plain[length++] = text.data[i];
        }
    }
    return (Slice){plain, length};
}

static _Noreturn void refuse(Compiler *compiler, Span span, const char *message, const char *hint) {
    error_at(compiler, span, "%s", message)->hint = hint;
    compiler_give_up(compiler);
}

static Span span_at(Slice source, size_t offset) {
    Span span = {{source.data + offset, offset < source.length}, .line = 1};
    size_t line_start = 0;
    for (size_t i = 0; i < offset; i++) {
        if (source.data[i] == '\n') {
            span.line++;
            line_start = i + 1;
        }
    }
    span.column = (uint32_t)utf8_count(slice_part(source, line_start, offset)) + 1;
    return span;
}

static bool is_bytecode(Slice bytes) {
    const char *line_end = memchr(bytes.data, '\n', bytes.length);
    if (slice_starts_with(bytes, slice_of("#!")) && line_end) {
        bytes = slice_from(bytes, (size_t)(line_end + 1 - bytes.data));
    }
    return slice_starts_with(bytes, slice_of(BYTECODE_MAGIC));
}

static void require_text(Compiler *compiler) {
    Slice source = compiler->source;
    size_t nul = strlen(source.data);
    if (nul < source.length) {
        refuse(compiler, span_at(source, utf8_valid_length(slice_part(source, 0, nul))),
               "this is not a text file: it has a NUL byte",
               "a description is UTF-8, or UTF-16 with a byte-order mark");
    }
    size_t valid = utf8_valid_length(source);
    if (valid < source.length) {
        refuse(compiler, span_at(source, valid), "this is not valid UTF-8",
               "save the description as UTF-8, whatever the encoding of the data");
    }
}

void decode_source(Compiler *compiler, Slice bytes) {
    if (bytes.length > MAX_FILE_SIZE) {
        refuse(compiler, (Span){0}, "a description can have at most 16 MiB",
               "is this the data? belc takes the description, and belvm the data");
    }
    if (is_bytecode(bytes)) {
        refuse(compiler, (Span){0}, "this is bytecode, not a description",
               "belvm runs it, and `belvm --source` prints the description that it holds");
    }
    bool whole = true;
    bool big_endian = slice_starts_with(bytes, slice_of("\xFE\xFF"));
    if (big_endian || slice_starts_with(bytes, slice_of("\xFF\xFE"))) {
        Buffer *converted = compiler_buffer(compiler);
        whole = add_utf16(converted, slice_from(bytes, 2), big_endian);
        bytes = compiler_contents(compiler, converted);
    } else if (slice_starts_with(bytes, slice_of("\xEF\xBB\xBF"))) {
        bytes = slice_from(bytes, 3);
    }
    compiler->source = with_plain_line_ends(compiler, bytes);
    if (!whole) {
        refuse(compiler, span_at(compiler->source, compiler->source.length), "this is not valid UTF-16",
               "save the description as UTF-8");
    }
    require_text(compiler);
}
