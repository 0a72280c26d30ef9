// Checks that the code outputs just the tree that the shape table describes, and links that tree.
#include "common/number/number.h"
#include "vm/load/verifier.h"

enum { LONGEST_FIXED_COUNT = 20 }; // in characters, so that one long constant is not read over and over

static bool opcode_takes(Opcode opcode, const Node *node) {
    bool has_pattern = node->reading && node->reading->pattern;
    switch (opcode) {
    case OP_FORMAT:
        return node->kind == NODE_FORMAT;
    case OP_RECORD:
        return (node->kind == NODE_RECORD || node->kind == NODE_GROUP) && !node->optional && !has_pattern;
    case OP_PARTS:
        return node->kind == NODE_GROUP;
    case OP_PARTS_CELL:
        return node->kind == NODE_GROUP && !has_pattern;
    case OP_REPEAT_BY:
        return node->named;
    case OP_REPEAT:
    case OP_LOOP:
        return node_is_array(node);
    case OP_CALL:
        return node->kind == NODE_CALL;
    case OP_FIELD:
        return node_is_field(node);
    case OP_CELL:
    case OP_CELL_OF:
    case OP_PUT:
        return node_is_field(node) && !has_pattern;
    default:
        return node->kind == NODE_LITERAL;
    }
}

// Whether an earlier instruction is in the first arm of an `if` whose second arm is open.
static bool is_in_other_arm(const Verifier *verifier, uint32_t earlier) {
    size_t low = 0; // ends as the innermost open block that holds `earlier` too
    size_t high = verifier->block_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (verifier->blocks[middle].opener < earlier) {
            low = middle;
        } else {
            high = middle;
        }
    }
    // The only open block with a target is an `if` past its `else`.
    return verifier->program->code[verifier->blocks[low].opener].target > earlier;
}

// The latest namesake stands for all: what excludes it excludes those that it excludes.
static bool check_key(const Verifier *verifier, uint32_t index) {
    uint32_t namesake = verifier->loader->namesakes[index];
    return namesake == NO_NODE ||
           require(verifier->loader,
                   is_in_other_arm(verifier, verifier->program->nodes[namesake].instruction), RULE_KEY);
}

static bool check_element(Loader *loader, const Node *array, const Node *node) {
    bool suits_repeat = node->kind == NODE_GROUP || node_is_field(node);
    return require(loader, array->kind == NODE_LIST || suits_repeat, RULE_REPEAT_CHILD) &&
           require(loader, array->first_child == NO_NODE, RULE_ONE_CHILD) &&
           require(loader, node->hidden == array->hidden, RULE_CHILD_HIDDEN);
}

static bool add_child(Verifier *verifier, const Block *around, uint32_t index) {
    Loader *loader = verifier->loader;
    Node *nodes = verifier->program->nodes;
    Node *node = &nodes[index];
    Node *parent = &nodes[around->parent];
    if (!require(loader, (node->kind == NODE_RECORD) == (parent->kind == NODE_LIST), RULE_RECORD_PLACE) ||
        (node_is_array(parent) &&
         (!check_element(loader, parent, node) || !verify_element(verifier, around, node))) ||
        !require(loader, node->hidden || !around->under_bare_loop || around->merge, RULE_BARE_LOOP) ||
        !check_key(verifier, index) || (!node->hidden && !verify_visible_node(verifier, around, index))) {
        return false;
    }
    node->conditional = around->under_if || around->under_bare_loop ||
                        verifier->program->code[parent->instruction].opcode == OP_LOOP;
    uint32_t *last = &verifier->last_child[around->depth];
    *(*last == NO_NODE ? &parent->first_child : &nodes[*last].next_sibling) = index;
    *last = index;
    return true;
}

static bool check_null_registers(const Verifier *verifier, const Reading *reading) {
    uint32_t count = verifier->program->code[verifier->blocks[0].opener].b;
    bool all_are_there = true;
    for (size_t i = 0; reading && i < reading->null_register_count; i++) {
        all_are_there &= reading->null_registers[i] < count;
    }
    return require(verifier->loader, all_are_there, RULE_REGISTER);
}

bool verify_node(Verifier *verifier, const Block *around) {
    Loader *loader = verifier->loader;
    Program *program = verifier->program;
    const Instruction *instruction = &program->code[verifier->at];
    uint32_t index = verifier->next_node++;
    if (!require(loader, instruction->a == index && index < program->node_count, RULE_NODE_ORDER)) {
        return false;
    }
    Node *node = &program->nodes[index];
    node->instruction = verifier->at;
    if (!require(loader, opcode_takes(instruction->opcode, node), RULE_NODE_OPCODE)) {
        return false;
    }
    if (!around) {
        return true;
    }
    if (!require(loader, node->parent == around->parent, RULE_NODE_PARENT) ||
        !require(loader, around->depth < MAX_SHAPE_DEPTH, RULE_NODE_DEPTH) ||
        !check_null_registers(verifier, node->reading)) {
        return false;
    }
    if (!around->under_peek) {
        return add_child(verifier, around, index);
    }
    // What a peek reads is nobody's child, so that the test of a loop does not count among its records.
    node->conditional = true;
    return require(loader, node->hidden, RULE_PEEK_NODE) &&
           require(loader, node->kind != NODE_RECORD, RULE_RECORD_PLACE);
}

static int64_t constant_count(const Program *program, uint32_t value) {
    if (tag_of(value) != SOURCE_NUMBER) {
        return -1;
    }
    Slice text = program->strings[index_of(value)];
    int64_t count = 0;
    bool is_count = text.length <= LONGEST_FIXED_COUNT && number_kind(text, '.') == NUMBER_INTEGER &&
                    number_to_integer(text, &count) && count >= 0;
    return is_count ? count : -1;
}

bool verify_array(Verifier *verifier, const Instruction *opener) {
    Node *nodes = verifier->program->nodes;
    Node *array = &nodes[opener->a];
    if (!require(verifier->loader, array->first_child != NO_NODE, RULE_ONE_CHILD)) {
        return false;
    }
    if (!nodes[array->first_child].conditional && opener->opcode == OP_REPEAT && !array->merged &&
        !array->named) {
        array->fixed_count = constant_count(verifier->program, opener->b);
    }
    return true;
}
