// The shape table as the outputs with rows see it: one tree, in which calls are unfolded, hidden nodes are
// gone, and the nodes that the arms of an `if` output under one key share a slot.
#ifndef VM_OUTPUT_ROWS_SLOTS_H
#define VM_OUTPUT_ROWS_SLOTS_H

#include "common/text/buffer.h"
#include "vm/output/rows/holds.h"

typedef enum {
    SLOT_VALUE,
    SLOT_RECORD, // the root, a record of an `each`, a group or a call
    SLOT_LIST,   // this and the next two have one child
    SLOT_REPEAT,
    SLOT_NAMED,     // a list or repeat whose children are named by the data
    SLOT_RECURSION, // a call of a format that is already running. All that is in it has this slot
} SlotKind;

// Slot 0 is the root. A slot's children stand together, after it.
typedef struct {
    SlotKind kind;
    Holds holds;
    const Node *node; // the first of those that share it
    Slice name;       // its key, or the name that the data gives it
    uint32_t parent, first_child, child_count;
    uint32_t depth;
    uint32_t first_site;
    uint32_t key_number;  // from 1, among siblings with this key, which differ too much to share a slot
    uint32_t name_number; // of a record: from 1, among those of this name in the record around it
    int64_t fixed_count;  // of a repeat: the largest count if all are constant, otherwise -1
    bool has_field;       // it is not literals alone
    bool recurs;          // its format is called again inside it
    bool wraps;           // a record that stands for its `$`. That has a slot for each of its forms
    bool in_named;        // it lies in a SLOT_NAMED
    bool is_surveyed;     // `holds` is what the data was found to have
    bool is_unseen;       // but it was found to have no value
} Slot;

// A node in one unfolded copy of its format. The sites of a copy stand in the order of their nodes.
typedef struct {
    uint32_t node;
    uint32_t slot;
    uint32_t next;   // in the same slot, or NO_SITE
    uint32_t caller; // the call that this copy was made for; site 0 in the root's
    uint32_t callee; // of a call: where its copy starts
} Site;

#define NO_SITE UINT32_MAX

typedef struct {
    const Program *program;
    Slot *slots;
    size_t count, capacity;
    Site *sites;
    size_t site_count, site_capacity;
    bool has_calls;
} SlotTree;

// Returns an error, or NULL. Free the tree in either case.
bellows_error *slot_tree_build(SlotTree *tree, const Program *program);
void slot_tree_free(SlotTree *tree);

static inline bool slot_is_array(const Slot *slot) {
    return slot->kind == SLOT_LIST || slot->kind == SLOT_REPEAT || slot->kind == SLOT_NAMED;
}

static inline bool slot_is_element(const SlotTree *tree, const Slot *slot) {
    return slot_is_array(&tree->slots[slot->parent]);
}

// The nearest record around a slot.
static inline uint32_t slot_owner(const SlotTree *tree, const Slot *slot) {
    return slot_is_element(tree, slot) ? tree->slots[slot->parent].parent : slot->parent;
}

// Adds `name`, and from 2 on "#number", which no name in a description can clash with.
void add_numbered_name(Buffer *out, Slice name, uint32_t number);

// Follows a run through the tree. Start with {.tree = tree}, and show it at least the events of all calls.
typedef struct {
    const SlotTree *tree;
    uint32_t call;      // the site of the innermost call that was unfolded
    uint32_t recursion; // the slot that we are in, while `open_calls` is not 0
    uint64_t open_calls;
} SlotCursor;

uint32_t slot_cursor_follow_calls(SlotCursor *cursor, const Event *event);

// The slot of the run's next event.
static inline uint32_t slot_cursor_follow(SlotCursor *cursor, const Event *event) {
    const SlotTree *tree = cursor->tree;
    return tree->has_calls ? slot_cursor_follow_calls(cursor, event) : tree->sites[event_node(event)].slot;
}

#endif
