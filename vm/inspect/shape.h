// What the views ask of the shape table, which they see without its hidden nodes.
#ifndef VM_INSPECT_SHAPE_H
#define VM_INSPECT_SHAPE_H

#include "vm/event.h"
#include "vm/program.h"

// These give NO_NODE when there is none.
uint32_t shape_first_child(const Program *program, uint32_t node);
uint32_t shape_next_sibling(const Program *program, uint32_t node);

// Whether a record, a group, a call or the root stands for its `$`.
static inline bool shape_wraps(const Program *program, const Node *node) {
    return program_body(program, node)->wraps_value;
}

// Whether the event gives the name of a named array's next child.
static inline bool event_is_name(const Node *node, const Event *event) {
    return node->named && event_kind(event) == EVENT_VALUE;
}

// Any number of nodes may share one literal. So that a view stays in proportion to the bytecode, it spells
// out no more of one than this.
enum { LONGEST_SHOWN_LITERAL = 256 };

// What a NODE_LITERAL outputs.
Slice shape_literal(const Program *program, const Node *node);
// How many children a list or repeat always outputs, or -1.
int64_t shape_fixed_count(const Program *program, uint32_t array);

// A node's place among the nodes that go by its name, in the order of the table. NO_NODE where there is none.
typedef struct {
    uint32_t first, previous, next;
} Namesake;

typedef struct {
    Slice name;
    uint32_t node;
} NamedNode;

// Finds which nodes of a set share a name: add them, link them, and go on to the next set.
typedef struct {
    Namesake *of; // by node; zeroed for a node that was in no set
    NamedNode *set;
    size_t count;
} Namesakes;

// Free them even if this fails.
bool namesakes_init(Namesakes *namesakes, const Program *program);
void namesakes_add(Namesakes *namesakes, uint32_t node, Slice name);
void namesakes_link(Namesakes *namesakes);
void namesakes_free(Namesakes *namesakes);

#endif
