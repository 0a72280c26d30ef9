// From the bytes of a .bbc file to a verified Program. The stages below run in order, and each relies on
// those before it. A stage that returns false has left an error in the Loader.
#ifndef VM_LOAD_LOADER_H
#define VM_LOAD_LOADER_H

#include "vm/program.h"

typedef enum {
#define RULE(name, text) RULE_##name,
#include "vm/load/rules.def"
#undef RULE
    RULE_COUNT,
} Rule;

// The payloads of the known sections; empty if absent.
typedef struct {
    Slice strings, lists, layouts, shape, code, encoding, patterns, file, source_name, source, source_places;
} Sections;

// What a string or a list is good for. Found once, since any number of operands may refer to a long one.
typedef enum {
    TRAIT_ONE_LINE = 1,
    TRAIT_TRIMMED = 2,
    TRAIT_NUMBER = 4,
    TRAIT_NAME = 8,
    TRAIT_HIDDEN_NAME = 16,
    TRAIT_STOPS = 32,
    TRAIT_NULLS = 64,
} Trait;

typedef struct {
    const char *name; // of the file
    Sections sections;
    Program *program;
    uint8_t *string_traits, *list_traits;
    uint32_t *namesakes; // of each visible node: the latest earlier sibling with its key, or NO_NODE
    bool *has_members;   // of each node: whether it has a visible child that is not bare

    // What is being checked, for the message: "node" and 12. No part means the file as a whole.
    const char *part;
    size_t index;
    bellows_error *error;
} Loader;

bool load_envelope(Loader *loader, Slice file);
bool load_text(Loader *loader);
bool load_patterns(Loader *loader);
bool load_file_options(Loader *loader);
bool load_lists(Loader *loader);
bool load_layouts(Loader *loader);
bool load_shape(Loader *loader);
bool load_code(Loader *loader);
bool verify_code(Loader *loader);
bool load_source_places(Loader *loader);

// ---- For the stages ----

const char *rule_text(Rule rule);
void loader_at(Loader *loader, const char *part, size_t index);
// These leave an error and return false.
bool loader_refuse(Loader *loader, Rule rule);
bool loader_out_of_memory(Loader *loader);

static inline bool require(Loader *loader, bool holds, Rule rule) {
    if (!holds) {
        loader_refuse(loader, rule);
    }
    return holds;
}

// Whether the file may have what version 2 added.
static inline bool has_additions(const Loader *loader) {
    return loader->program->version >= 2;
}

bool take_number(Loader *loader, Slice *in, uint32_t *number);
// Takes a length, and that many bytes.
bool take_bytes(Loader *loader, Slice *in, Slice *bytes);

bool check_string(Loader *loader, uint32_t string);
bool check_string_trait(Loader *loader, uint32_t string, Trait trait, Rule rule);
bool check_list_trait(Loader *loader, uint32_t list, Trait trait, Rule rule);
bool check_literal(Loader *loader, uint32_t literal);
bool check_pattern(Loader *loader, uint32_t pattern);
// The encoding with exactly this name, or NULL.
const Encoding *encoding_named(Slice name);
// Takes the parts of a node's entry that `head` announces, from its null registers on.
bool load_reading(Loader *loader, Slice *in, uint32_t head, Node *node);

#endif
