#include "vm/inspect/shape.h"

#include <stdlib.h>

static uint32_t skip_hidden(const Program *program, uint32_t node) {
    while (node != NO_NODE && program->nodes[node].hidden) {
        node = program->nodes[node].next_sibling;
    }
    return node;
}

uint32_t shape_first_child(const Program *program, uint32_t node) {
    return skip_hidden(program, program->nodes[node].first_child);
}

uint32_t shape_next_sibling(const Program *program, uint32_t node) {
    return skip_hidden(program, program->nodes[node].next_sibling);
}

Slice shape_literal(const Program *program, const Node *node) {
    return program_literal(program, program->code[node->instruction].b).text;
}

int64_t shape_fixed_count(const Program *program, uint32_t array) {
    uint32_t child = shape_first_child(program, array);
    if (child == NO_NODE) {
        return 0;
    }
    const Node *node = &program->nodes[array];
    return program->nodes[child].conditional || node->merged ? -1 : node->fixed_count;
}

bool namesakes_init(Namesakes *namesakes, const Program *program) {
    *namesakes = (Namesakes){.of = calloc(program->node_count, sizeof(Namesake)),
                             .set = calloc(program->node_count, sizeof(NamedNode))};
    return namesakes->of && namesakes->set;
}

void namesakes_add(Namesakes *namesakes, uint32_t node, Slice name) {
    namesakes->set[namesakes->count++] = (NamedNode){name, node};
}

static int by_name_then_node(const void *left, const void *right) {
    const NamedNode *a = left;
    const NamedNode *b = right;
    int order = strcmp(a->name.data, b->name.data);
    return order ? order : (a->node > b->node) - (a->node < b->node);
}

void namesakes_link(Namesakes *namesakes) {
    const NamedNode *set = namesakes->set;
    qsort(namesakes->set, namesakes->count, sizeof *set, by_name_then_node);
    for (size_t i = 0; i < namesakes->count; i++) {
        Namesake *entry = &namesakes->of[set[i].node];
        *entry = (Namesake){.first = set[i].node};
        if (i > 0 && slice_equal(set[i - 1].name, set[i].name)) {
            entry->previous = set[i - 1].node;
            entry->first = namesakes->of[entry->previous].first;
            namesakes->of[entry->previous].next = set[i].node;
        }
    }
    namesakes->count = 0;
}

void namesakes_free(Namesakes *namesakes) {
    free(namesakes->of);
    free(namesakes->set);
}
