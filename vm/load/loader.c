#include "vm/load/loader.h"

#include "common/bytecode/container.h"
#include "common/diagnostic/diagnostic.h"

#include <stdio.h>

const char *rule_text(Rule rule) {
    static const char *const texts[] = {
#define RULE(name, text) text,
#include "vm/load/rules.def"
#undef RULE
    };
    return texts[rule];
}

void loader_at(Loader *loader, const char *part, size_t index) {
    loader->part = part;
    loader->index = index;
}

bool loader_refuse(Loader *loader, Rule rule) {
    char place[48] = "";
    if (loader->part) {
        (void)snprintf(place, sizeof place, " at %s %zu", loader->part, loader->index);
    }
    char message[256];
    (void)snprintf(message, sizeof message, "invalid bytecode%s: %s", place, rule_text(rule));
    loader->error = diagnostic_new(&(bellows_error){
        .status = BELLOWS_BAD_BYTECODE,
        .file = loader->name,
        .message = message,
        .hint = "the checksum is right, so the file was written this way; compile its description again",
    });
    return false;
}

bool loader_out_of_memory(Loader *loader) {
    loader->error = diagnostic_no_memory();
    return false;
}

bool take_number(Loader *loader, Slice *in, uint32_t *number) {
    return require(loader, container_take_number(in, number), RULE_NUMBER);
}

bool take_bytes(Loader *loader, Slice *in, Slice *bytes) {
    uint32_t length = 0;
    if (!take_number(loader, in, &length) || !require(loader, length <= in->length, RULE_LENGTH)) {
        return false;
    }
    *bytes = slice_part(*in, 0, length);
    *in = slice_from(*in, length);
    return true;
}

bool check_string(Loader *loader, uint32_t string) {
    return require(loader, string < loader->program->string_count, RULE_STRING);
}

bool check_string_trait(Loader *loader, uint32_t string, Trait trait, Rule rule) {
    return check_string(loader, string) && require(loader, loader->string_traits[string] & trait, rule);
}

bool check_list_trait(Loader *loader, uint32_t list, Trait trait, Rule rule) {
    return require(loader, list < loader->program->list_count, RULE_LIST) &&
           require(loader, loader->list_traits[list] & trait, rule);
}

bool check_literal(Loader *loader, uint32_t literal) {
    switch (tag_of(literal)) {
    case LITERAL_WORDS:
    case LITERAL_PUNCTUATION:
        return check_string_trait(loader, index_of(literal), TRAIT_ONE_LINE, RULE_ONE_LINE);
    case LITERAL_NUMBER:
        return check_string_trait(loader, index_of(literal), TRAIT_NUMBER, RULE_SPELLING);
    default:
        return loader_refuse(loader, RULE_LITERAL_KIND);
    }
}

bool check_pattern(Loader *loader, uint32_t pattern) {
    return require(loader, pattern < loader->program->pattern_count, RULE_PATTERN);
}

const Encoding *encoding_named(Slice name) {
    const Encoding *encoding = encoding_find(name);
    return encoding && slice_equal(name, slice_of(encoding->name)) ? encoding : NULL;
}
