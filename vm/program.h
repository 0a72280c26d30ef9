// A loaded program. The loader builds it from bytecode, the verifier vouches for it and fills in what
// follows from the code; after that nothing changes it.
#ifndef VM_PROGRAM_H
#define VM_PROGRAM_H

#include "common/bellows.h"
#include "common/bytecode/bytecode.h"
#include "common/bytecode/opcodes.h"
#include "common/text/encoding.h"
#include "common/text/slice.h"

// Node 0 is the root format, which is nobody's child or sibling, so 0 also serves as "none".
enum { NO_NODE = 0 };

// One entry of the shape table. A node's children follow it, and a run outputs them in that order.
typedef struct {
    NodeKind kind;
    Slice name;                                 // in XML
    Slice key;                                  // in JSON. Siblings that share a key are never both output
    uint32_t parent, first_child, next_sibling; // a node directly in a `peek` is in no chain of children
    uint32_t format;                            // of a NODE_CALL: the NODE_FORMAT that it runs
    uint32_t nulls;                             // of an optional field: a list
    bool hidden;                                // itself, or through an ancestor
    bool optional;

    // From the code:
    uint32_t instruction; // the one that has this node as its operand
    bool conditional;     // its parent may be output without it, or a pass of its loop may skip it
    int64_t fixed_count;  // of a list or repeat that always has this many children; otherwise -1
} Node;

static inline bool node_is_field(const Node *node) {
    return node->kind >= NODE_UNTYPED;
}

static inline bool node_is_value(const Node *node) {
    return node->kind >= NODE_LITERAL;
}

static inline bool node_is_array(const Node *node) {
    return node->kind == NODE_LIST || node->kind == NODE_REPEAT;
}

typedef struct {
    LiteralKind kind;
    Slice text;
} Literal;

typedef struct {
    const Literal *literals;
    size_t count;
} LiteralList;

typedef struct {
    Slice start;
    Slice end; // empty if the comment runs to the end of the line
} Comment;

// Marks that are not set are empty.
typedef struct {
    Slice delimiter, quote, escape, join, punct;
    const Comment *comments;
    size_t comment_count;
    bool wrap, ignore_case;
    char point; // the decimal mark
} Layout;

typedef struct {
    Opcode opcode;
    uint32_t a, b, c; // as stored; 0 where the opcode has none

    // From the verifier:
    uint32_t layout; // in force here. For `format`, `layout` and their `end`, the block's own
    uint32_t block;  // the opener of the innermost block around it. For `else` and `end`, their own opener;
                     // for `format`, itself
    uint32_t target; // of an `if` with an `else`, that; of other openers, of `else` and of `break`, the
                     // `end` of their block or loop; of `call`, the `format`
    uint32_t loops;  // of `repeat`, `loop` and their `end`, how many loops of this format are around the
                     // block; of `format`, the deepest nesting of loops in it

    uint32_t source_line, source_column; // 0 if stripped
} Instruction;

struct bellows_program {
    Slice *strings; // each has a NUL after it and STRING_PADDING readable bytes, like all text here
    size_t string_count;
    LiteralList *lists;
    size_t list_count; // with list 0
    Layout *layouts;
    size_t layout_count; // with layout 0
    Node *nodes;
    size_t node_count;
    Instruction *code; // starts with the root's `format`
    size_t code_length;
    const Encoding *encoding; // or NULL

    const char *source_name; // NULL if stripped
    Slice source;            // empty if stripped

    // What the members above point into.
    char *text_storage;
    Literal *literal_storage;
    Comment *comment_storage;
};

typedef struct bellows_program Program;

// Writers copy short text in fixed-size pieces, so they may read this far past its end.
enum { STRING_PADDING = 64 };

static inline Literal program_literal(const Program *program, uint32_t operand) {
    return (Literal){(LiteralKind)tag_of(operand), program->strings[index_of(operand)]};
}

// The node whose children stand inside this one.
static inline const Node *program_body(const Program *program, const Node *node) {
    return node->kind == NODE_CALL ? &program->nodes[node->format] : node;
}

#endif
