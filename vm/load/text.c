// Copies all the text of a file into the program: the strings, the source and its name.
#include "common/number/number.h"
#include "common/text/buffer.h"
#include "common/text/utf8.h"
#include "vm/load/loader.h"

#include <stdlib.h>

static Trait name_trait(Slice text) {
    if (text.length == 0 || text.length > MAX_NAME_LENGTH) {
        return 0;
    }
    for (size_t i = 1; i < text.length; i++) {
        if (!is_letter(text.data[i]) && !is_digit(text.data[i]) && text.data[i] != '_') {
            return 0;
        }
    }
    if (is_letter(text.data[0])) {
        return TRAIT_NAME | TRAIT_HIDDEN_NAME;
    }
    return text.data[0] == '_' || text.data[0] == '#' ? TRAIT_HIDDEN_NAME : 0;
}

static uint8_t string_traits(Slice text) {
    unsigned traits = name_trait(text);
    if (!memchr(text.data, '\n', text.length) && !memchr(text.data, '\r', text.length)) {
        traits |= TRAIT_ONE_LINE;
    }
    if (slice_trim(text).length == text.length) {
        traits |= TRAIT_TRIMMED;
    }
    if (number_kind(text, '.') != NUMBER_NONE) {
        traits |= TRAIT_NUMBER;
    }
    return (uint8_t)traits;
}

// Copies the text to `*storage`, which is zeroed, and moves that past it and its NUL.
static bool store(Loader *loader, char **storage, Slice text, Slice *stored) {
    *stored = (Slice){*storage, text.length};
    if (text.length > 0) {
        memcpy(*storage, text.data, text.length);
    }
    *storage += text.length + 1;
    return require(loader, utf8_valid_length(*stored) == text.length, RULE_UTF8);
}

static bool load_strings(Loader *loader, char **storage) {
    Program *program = loader->program;
    size_t capacity = 0;
    for (Slice in = loader->sections.strings; in.length > 0; program->string_count++) {
        size_t index = program->string_count;
        loader_at(loader, "string", index);
        Slice *strings = array_grow(program->strings, &capacity, index + 1, sizeof *strings);
        if (!strings) {
            return loader_out_of_memory(loader);
        }
        program->strings = strings;
        Slice text = {0};
        if (!take_bytes(loader, &in, &text) || !store(loader, storage, text, &strings[index])) {
            return false;
        }
        loader->string_traits[index] = string_traits(strings[index]);
    }
    return true;
}

static bool load_source(Loader *loader, char **storage) {
    Slice name = {0};
    loader_at(loader, "section", SECTION_SOURCE_NAME);
    if (!store(loader, storage, loader->sections.source_name, &name) ||
        !require(loader, strlen(name.data) == name.length, RULE_SOURCE_NAME)) {
        return false;
    }
    if (name.length + loader->sections.source.length > 0) {
        loader->program->source_name = name.data;
    }
    loader_at(loader, "section", SECTION_SOURCE);
    return store(loader, storage, loader->sections.source, &loader->program->source);
}

static bool load_encoding(Loader *loader) {
    Slice name = loader->sections.encoding;
    if (name.length == 0) {
        return true;
    }
    loader_at(loader, "section", SECTION_ENCODING);
    const Encoding *encoding = loader->program->encoding = encoding_named(name);
    return require(loader, encoding && (!encoding->added || has_additions(loader)), RULE_ENCODING);
}

bool load_text(Loader *loader) {
    // Each string's length takes a byte at least, which makes room for its NUL and bounds their number.
    const Sections *sections = &loader->sections;
    size_t size =
        sections->strings.length + (sections->source_name.length + 1) + (sections->source.length + 1);
    char *storage = loader->program->text_storage = calloc(size + STRING_PADDING, 1);
    loader->string_traits = malloc(sections->strings.length + 1);
    if (!storage || !loader->string_traits) {
        return loader_out_of_memory(loader);
    }
    return load_strings(loader, &storage) && load_source(loader, &storage) && load_encoding(loader);
}
