// Checks the ways in which the output departs from the order of reading: children that name themselves,
// nodes that are their parent's value, and merged members.
#include "vm/load/verifier.h"

// ---- Names from the data ----

bool verify_name(Verifier *verifier, Block *around) {
    bool in_place = around->unnamed && around->may_name;
    verifier->program->code[verifier->at].target = verifier->program->nodes[around->parent].instruction;
    around->unnamed = false;
    return require(verifier->loader, in_place, RULE_NAME_PLACE);
}

void track_naming_at_else(Block *block, const Block *outer) {
    block->unnamed_in_other_arm = block->unnamed;
    block->unnamed = outer->unnamed;
}

bool verify_naming_at_end(Verifier *verifier, const Block *block, Block *outer) {
    const Instruction *opener = &verifier->program->code[block->opener];
    if (block->parent != outer->parent) {
        bool names_itself = verifier->program->nodes[block->parent].names_itself;
        return require(verifier->loader, !names_itself || !block->unnamed, RULE_NAME_ONCE);
    }
    outer->unnamed = block->unnamed;
    return require(verifier->loader, opener->opcode != OP_IF || block->unnamed == block->unnamed_in_other_arm,
                   RULE_NAME_ONCE);
}

// A name must be followed by its child.
static bool check_named_child(Loader *loader, const Block *around, const Node *array, Node *node) {
    if (loader->program->code[array->instruction].opcode == OP_REPEAT_BY) {
        return require(loader, !around->under_if && !around->under_bare_loop, RULE_NAMED_CHILD);
    }
    node->names_itself = true;
    return require(loader, !node_is_field(node), RULE_NAMED_CHILD);
}

// ---- Values of their parent ----

static bool check_bare(Loader *loader, const Block *around, Node *parent, const Node *node) {
    bool *has_members = &loader->has_members[around->parent];
    *(node->bare ? &parent->wraps_value : has_members) = true;
    return require(loader,
                   !node->bare || (!node_is_array(parent) && slice_equal(node->key, slice_of(BARE_NAME))),
                   RULE_BARE) &&
           require(loader, !parent->wraps_value || !*has_members, RULE_BARE_ALONE);
}

// ---- Merged members ----

static bool check_member(Verifier *verifier, const Block *around, uint32_t index) {
    Node *nodes = verifier->program->nodes;
    Node *node = &nodes[index];
    uint32_t namesake = verifier->loader->namesakes[index];
    bool shares = namesake != NO_NODE && nodes[namesake].instruction > around->merge;
    node->merged = true;
    node->member = shares ? nodes[namesake].member : index;
    return require(verifier->loader, !node->named, RULE_MERGE_MEMBER) &&
           require(verifier->loader, (node->kind == NODE_REPEAT) == (nodes[node->member].kind == NODE_REPEAT),
                   RULE_MERGE_REPEATS);
}

// The elements of one gathered repeat must be alike enough to share a column.
static bool check_gathered(Loader *loader, uint32_t repeat, const Node *node) {
    const Node *nodes = loader->program->nodes;
    uint32_t first = nodes[repeat].member;
    return require(
        loader, first == repeat || (node_is_field(node) && node_is_field(&nodes[nodes[first].first_child])),
        RULE_MERGE_REPEATS);
}

bool verify_visible_node(Verifier *verifier, const Block *around, uint32_t index) {
    Loader *loader = verifier->loader;
    Node *node = &verifier->program->nodes[index];
    Node *parent = &verifier->program->nodes[around->parent];
    bool suits_merge = node->kind != NODE_LIST && node->kind != NODE_CALL;
    return require(loader, !around->unnamed, RULE_NAME_FIRST) && check_bare(loader, around, parent, node) &&
           require(loader, !around->within_merge || suits_merge, RULE_MERGE_MEMBER) &&
           (!around->merge || check_member(verifier, around, index)) &&
           (!parent->merged || parent->kind != NODE_REPEAT || check_gathered(loader, around->parent, node));
}

bool verify_element(Verifier *verifier, const Block *around, Node *node) {
    const Node *array = &verifier->program->nodes[around->parent];
    return !array->named || check_named_child(verifier->loader, around, array, node);
}
