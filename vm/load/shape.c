// Reads the shape table, and checks what can be told without the code.
#include "common/text/buffer.h"
#include "vm/load/loader.h"

#include <stdlib.h>

static uint32_t added_flags_that_suit(const Node *node) {
    if (node_is_array(node)) {
        return NODE_NAMED | (node->kind == NODE_REPEAT ? NODE_BARE : 0);
    }
    if (node->kind != NODE_GROUP && !node_is_field(node)) {
        return 0;
    }
    return NODE_BARE | NODE_OPTIONAL | NODE_PATTERN | (node->optional ? NODE_NULL_REGISTERS : 0) |
           (node->kind == NODE_INTEGER || node->kind == NODE_FLOAT ? NODE_SPELLED : 0) |
           (node_is_moment(node) ? NODE_FORMS : 0);
}

static uint32_t flags_that_suit(const Loader *loader, const Node *node) {
    if (node->kind == NODE_FORMAT) {
        return 0;
    }
    return NODE_HIDDEN | NODE_KEYED | (node_is_field(node) ? NODE_OPTIONAL : 0) |
           (has_additions(loader) ? added_flags_that_suit(node) : 0);
}

static bool read_kind(Loader *loader, Slice *in, uint32_t head, NodeKind *kind) {
    uint32_t first = head & NODE_KIND_MASK;
    uint32_t more = 0;
    if (!require(loader, first < NODE_AUTO || has_additions(loader), RULE_NODE_KIND) ||
        (first == NODE_DATE && !take_number(loader, in, &more)) ||
        !require(loader, more < NODE_KIND_COUNT - NODE_DATE, RULE_NODE_KIND)) {
        return false;
    }
    *kind = (NodeKind)(first + more);
    return true;
}

static bool read_parent(Loader *loader, Slice *in, Node *node) {
    const Program *program = loader->program;
    uint32_t distance = 0;
    if (!take_number(loader, in, &distance) ||
        !require(loader, distance >= 1 && distance <= program->node_count, RULE_PARENT)) {
        return false;
    }
    node->parent = (uint32_t)program->node_count - distance;
    node->hidden |= program->nodes[node->parent].hidden;
    return true;
}

static bool set_name(Loader *loader, const Node *node, uint32_t string, Slice *name) {
    if (!check_string_trait(loader, string, node->hidden ? TRAIT_HIDDEN_NAME : TRAIT_NAME, RULE_NAME)) {
        return false;
    }
    *name = loader->program->strings[string];
    return true;
}

static bool read_key(Loader *loader, Slice *in, Node *node) {
    uint32_t key = 0;
    return take_number(loader, in, &key) && set_name(loader, node, key, &node->key);
}

static bool read_nulls(Loader *loader, Slice *in, Node *node) {
    return take_number(loader, in, &node->nulls) &&
           check_list_trait(loader, node->nulls, TRAIT_NULLS, RULE_NULLS);
}

static bool read_node(Loader *loader, Slice *in, Node *node) {
    uint32_t head = 0;
    uint32_t name = 0;
    NodeKind kind = NODE_FORMAT;
    if (!take_number(loader, in, &head) || !read_kind(loader, in, head, &kind) ||
        !take_number(loader, in, &name)) {
        return false;
    }
    *node = (Node){.kind = kind,
                   .hidden = head & NODE_HIDDEN,
                   .optional = head & NODE_OPTIONAL,
                   .bare = head & NODE_BARE,
                   .named = head & NODE_NAMED,
                   .fixed_count = -1};
    if (!require(loader, (head & ~(NODE_KIND_MASK | flags_that_suit(loader, node))) == 0, RULE_NODE_FLAGS) ||
        (node->kind != NODE_FORMAT && !read_parent(loader, in, node)) ||
        !set_name(loader, node, name, &node->name)) {
        return false;
    }
    node->key = node->name;
    return (!(head & NODE_KEYED) || read_key(loader, in, node)) &&
           (!node->optional || read_nulls(loader, in, node)) &&
           (node->kind != NODE_CALL || take_number(loader, in, &node->format)) &&
           load_reading(loader, in, head, node);
}

static bool read_nodes(Loader *loader) {
    Program *program = loader->program;
    size_t capacity = 0;
    for (Slice in = loader->sections.shape; in.length > 0; program->node_count++) {
        loader_at(loader, "node", program->node_count);
        if (!require(loader, program->node_count < MAX_NODES, RULE_NODE_COUNT)) {
            return false;
        }
        Node *nodes = array_grow(program->nodes, &capacity, program->node_count + 1, sizeof *nodes);
        if (!nodes) {
            return loader_out_of_memory(loader);
        }
        program->nodes = nodes;
        if (!read_node(loader, &in, &nodes[program->node_count])) {
            return false;
        }
    }
    return true;
}

static bool check_callees(Loader *loader) {
    const Program *program = loader->program;
    for (size_t i = 0; i < program->node_count; i++) {
        uint32_t format = program->nodes[i].format;
        loader_at(loader, "node", i);
        if (program->nodes[i].kind == NODE_CALL &&
            !require(loader, format < program->node_count && program->nodes[format].kind == NODE_FORMAT,
                     RULE_CALLEE)) {
            return false;
        }
    }
    return true;
}

// ---- Nodes that share a key. They are found by sorting, since a file could be made to defeat a hash. ----

enum { AMONG_FORMATS = MAX_NODES };

typedef struct {
    const char *key;
    uint32_t scope; // the parent, or AMONG_FORMATS
    uint32_t node;
} ScopedKey;

static int compare_scope_and_key(const ScopedKey *a, const ScopedKey *b) {
    return a->scope != b->scope ? (int)a->scope - (int)b->scope : strcmp(a->key, b->key);
}

static int compare_keys(const void *left, const void *right) {
    const ScopedKey *a = left;
    const ScopedKey *b = right;
    int order = compare_scope_and_key(a, b);
    return order != 0 ? order : (int)a->node - (int)b->node;
}

static bool find_namesakes(Loader *loader, ScopedKey *keys) {
    size_t count = 0;
    for (uint32_t i = 0; i < loader->program->node_count; i++) {
        const Node *node = &loader->program->nodes[i];
        if (!node->hidden) {
            keys[count++] =
                (ScopedKey){node->key.data, node->kind == NODE_FORMAT ? AMONG_FORMATS : node->parent, i};
        }
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 1; i < count; i++) {
        if (compare_scope_and_key(&keys[i - 1], &keys[i]) == 0) {
            loader_at(loader, "node", keys[i].node);
            if (!require(loader, keys[i].scope != AMONG_FORMATS, RULE_FORMAT_NAME)) {
                return false;
            }
            loader->namesakes[keys[i].node] = keys[i - 1].node;
        }
    }
    return true;
}

bool load_shape(Loader *loader) {
    if (!read_nodes(loader) || !check_callees(loader)) {
        return false;
    }
    size_t room = loader->program->node_count + 1; // never 0, for which malloc may give NULL
    loader->namesakes = calloc(room, sizeof *loader->namesakes);
    loader->has_members = calloc(room, sizeof *loader->has_members);
    ScopedKey *keys = malloc(room * sizeof *keys);
    bool loaded = loader->namesakes && loader->has_members && keys ? find_namesakes(loader, keys)
                                                                   : loader_out_of_memory(loader);
    free(keys);
    return loaded;
}
