// The state of the one pass over the code: verify.c checks the blocks, and verify_nodes.c and
// verify_shapes.c that the code is true to the shape table.
#ifndef VM_LOAD_VERIFIER_H
#define VM_LOAD_VERIFIER_H

#include "vm/load/loader.h"

// An open block. It starts as a copy of the one around it.
typedef struct {
    uint32_t opener;
    uint32_t layout;
    uint32_t loop; // the `loop` that a break would leave, or 0
    uint32_t loops, peeks;
    bool in_check; // and not in a peek there
    bool in_parts, within_merge;

    // The innermost node around, and what lies between it and here.
    uint32_t parent;
    uint32_t depth; // of that node; a format's is 1
    bool under_if, under_peek, under_bare_loop;
    uint32_t merge; // the outermost `merge` that makes members of its children, or 0

    bool unnamed;              // it is in a node that names itself, and the name is yet to come
    bool may_name;             // only `if` and `layout` blocks lie between that node and here
    bool unnamed_in_other_arm; // of an `if`
} Block;

typedef struct {
    Loader *loader;
    Program *program;
    uint32_t at; // the instruction in hand
    uint32_t next_node;
    Block *blocks;
    size_t block_count, block_capacity;
    uint32_t last_child[MAX_SHAPE_DEPTH + 1]; // of the open node at each depth
} Verifier;

// Checks the node of the instruction in hand, and links it into the tree. `around` is NULL for a format.
bool verify_node(Verifier *verifier, const Block *around);
// Checks a list or repeat at its `end`.
bool verify_array(Verifier *verifier, const Instruction *opener);

// ---- verify_shapes.c ----

bool verify_visible_node(Verifier *verifier, const Block *around, uint32_t index);
// For the child of a list or repeat.
bool verify_element(Verifier *verifier, const Block *around, Node *node);
bool verify_name(Verifier *verifier, Block *around);
void track_naming_at_else(Block *block, const Block *outer);
bool verify_naming_at_end(Verifier *verifier, const Block *block, Block *outer);

#endif
