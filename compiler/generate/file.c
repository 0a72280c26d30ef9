// Puts the sections of the file together. See common/bytecode/bytecode.h.
#include "common/bytecode/container.h"
#include "common/diagnostic/diagnostic.h"
#include "compiler/generate/generate.h"
#include "compiler/generate/generator.h"

static Buffer *encode_shape(const Generator *generator) {
    Buffer *out = compiler_buffer(generator->compiler);
    const Node *nodes = compiler_array(generator->compiler, generator->nodes);
    for (uint32_t i = 0; i < generator->node_count; i++) {
        const Node *node = &nodes[i];
        container_add_number(out, (node->kind < NODE_DATE ? node->kind : NODE_DATE) | node->flags);
        if (node->kind >= NODE_DATE) {
            container_add_number(out, node->kind - NODE_DATE);
        }
        container_add_number(out, node->name);
        if (node->kind != NODE_FORMAT) {
            container_add_number(out, i - node->parent);
        }
        if (node->flags & NODE_KEYED) {
            container_add_number(out, node->key);
        }
        if (node->flags & NODE_OPTIONAL) {
            container_add_number(out, node->nulls);
        }
        if (node->callee) {
            container_add_number(out, *node->callee);
        }
        buffer_add_slice(out, node->rest);
    }
    return out;
}

static Buffer *encode_code(const Generator *generator) {
    Buffer *out = compiler_buffer(generator->compiler);
    const Instruction *code = compiler_array(generator->compiler, generator->code);
    for (uint32_t i = 0; i < generator->instruction_count; i++) {
        const OperandKind *kinds = opcode_info(code[i].opcode)->operands;
        container_add_number(out, code[i].opcode);
        for (size_t j = 0; j < MAX_OPERANDS && kinds[j] != OPERAND_NONE; j++) {
            container_add_number(out, code[i].operands[j]);
        }
    }
    return out;
}

static Buffer *encode_places(const Generator *generator) {
    Buffer *out = compiler_buffer(generator->compiler);
    const Instruction *code = compiler_array(generator->compiler, generator->code);
    for (uint32_t i = 0; i < generator->instruction_count; i++) {
        container_add_number(out, code[i].line);
        container_add_number(out, code[i].column);
    }
    return out;
}

static void add_file_option(Buffer *out, FileKey key, uint32_t value) {
    container_add_number(out, key);
    container_add_number(out, value);
}

static Buffer *encode_file_options(Generator *generator) {
    const Description *description = generator->description;
    Buffer *out = compiler_buffer(generator->compiler);
    if (description->newline.length > 0) {
        add_file_option(out, FILE_NEWLINE, string_number(generator, description->newline));
    }
    if (description->line_length > 0) {
        add_file_option(out, FILE_LINE_LENGTH, description->line_length);
    }
    if (description->byte_widths) {
        add_file_option(out, FILE_BYTE_WIDTHS, 1);
    }
    if (description->fallback) {
        add_file_option(out, FILE_FALLBACK, string_number(generator, slice_of(description->fallback->name)));
    }
    if (description->table) {
        add_file_option(out, FILE_TABLE, string_number(generator, description->table->text));
    }
    return out;
}

// Without its folder, so that the file is the same wherever it is compiled. A path need not be UTF-8.
static Buffer *encode_source_name(Compiler *compiler) {
    Buffer *out = compiler_buffer(compiler);
    const char *slash = strrchr(compiler->name, '/');
    diagnostic_add_visible(out, slice_of(slash ? slash + 1 : compiler->name), MAX_NAME_LENGTH);
    return out;
}

static Slice encode_file(Generator *generator, bool with_source) {
    Compiler *compiler = generator->compiler;
    Buffer *file = compiler_buffer(compiler);
    const Buffer *options = encode_file_options(generator); // first, as it adds strings
    container_begin(file, generator->version);
    container_add_section(file, SECTION_STRINGS, compiler_contents(compiler, generator->strings.section));
    container_add_section(file, SECTION_LISTS, compiler_contents(compiler, generator->lists.section));
    container_add_section(file, SECTION_LAYOUTS, compiler_contents(compiler, generator->layouts.section));
    container_add_section(file, SECTION_SHAPE, compiler_contents(compiler, encode_shape(generator)));
    container_add_section(file, SECTION_CODE, compiler_contents(compiler, encode_code(generator)));
    if (generator->description->encoding) {
        container_add_section(file, SECTION_ENCODING, slice_of(generator->description->encoding->name));
    }
    container_add_section(file, SECTION_PATTERNS, compiler_contents(compiler, generator->patterns.section));
    container_add_section(file, SECTION_FILE, compiler_contents(compiler, options));
    if (with_source) {
        container_add_section(file, SECTION_SOURCE_NAME,
                              compiler_contents(compiler, encode_source_name(compiler)));
        container_add_section(file, SECTION_SOURCE, compiler->source);
        container_add_section(file, SECTION_SOURCE_PLACES,
                              compiler_contents(compiler, encode_places(generator)));
    }
    container_finish(file);
    return compiler_contents(compiler, file);
}

Slice generate_bytecode(Compiler *compiler, const Description *description, bool with_source) {
    Generator generator = {
        .compiler = compiler,
        .description = description,
        .strings.section = compiler_buffer(compiler),
        .lists.section = compiler_buffer(compiler),
        .layouts.section = compiler_buffer(compiler),
        .patterns.section = compiler_buffer(compiler),
        .version = description->needs_version_2 ? 2 : 1,
        .entry = compiler_buffer(compiler),
        .code = compiler_buffer(compiler),
        .nodes = compiler_buffer(compiler),
        .key_uses = compiler_buffer(compiler),
    };
    generate_formats(&generator);
    check_table(&generator);
    Slice file = encode_file(&generator, with_source);
    if (file.length > MAX_FILE_SIZE) {
        error_at(compiler, (Span){0}, "the bytecode would be over 16 MiB, its limit")->hint =
            with_source ? "--strip leaves out the source, which may be enough" : SHORTEN_HINT;
        compiler_give_up(compiler);
    }
    return file;
}
