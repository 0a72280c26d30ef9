// A loaded program. The loader builds it from bytecode, the verifier vouches for it and fills in what
// follows from the code; after that nothing changes it.
#ifndef VM_PROGRAM_H
#define VM_PROGRAM_H

#include "common/bellows.h"
#include "common/bytecode/bytecode.h"
#include "common/bytecode/opcodes.h"
#include "common/moment/moment.h"
#include "common/number/spelling.h"
#include "common/pattern/pattern.h"
#include "common/text/encoding.h"
#include "common/text/slice.h"

// Node 0 is the root format, which is nobody's child or sibling, so 0 also serves as "none".
enum { NO_NODE = 0 };

typedef struct {
    const Slice *texts;
    size_t count;
} TextList;

// How a field, or a field with parts, is read beyond what its kind says.
typedef struct {
    const Pattern *pattern; // or NULL
    bool spelled;
    Spelling spelling;
    TextList forms;
    const uint32_t *null_registers;
    size_t null_register_count;
} Reading;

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
    bool bare;              // the value of its parent
    bool named;             // a list or repeat whose children are named by the data
    const Reading *reading; // or NULL

    // From the code:
    uint32_t instruction; // the one that has this node as its operand
    bool conditional;     // its parent may be output without it, or a pass of its loop may skip it
    int64_t fixed_count;  // of a list or repeat that always has this many children; otherwise -1
    bool wraps_value;     // its visible children are bare
    bool names_itself;    // it begins at a `name` instruction, not at its opener
    bool merged;          // its events wait for the end of a `merge`
    uint32_t member;      // if so: the first node with its key in the outermost of them, which may be itself
} Node;

static inline bool node_is_field(const Node *node) {
    return node->kind >= NODE_UNTYPED;
}

static inline bool node_is_number(const Node *node) {
    return node->kind >= NODE_INTEGER && node->kind <= NODE_NUMBOOL;
}

static inline bool node_is_moment(const Node *node) {
    return node->kind >= NODE_DATE;
}

static inline MomentKind node_moment_kind(const Node *node) {
    return (MomentKind)(node->kind - NODE_DATE);
}

// Whether it can have an EVENT_MISSING in a run that conforms.
static inline bool node_may_be_missing(const Node *node) {
    return node->optional || node->kind == NODE_AUTO || (node->merged && node->kind != NODE_REPEAT);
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
    TextList other_quotes, folds;
    bool wrap, ignore_case;
    bool variable; // `delimit` may set its delimiter, in the machine's own copy
    char point;    // the decimal mark
} Layout;

typedef struct {
    Opcode opcode;
    uint32_t a, b, c; // as stored; 0 where the opcode has none

    // From the verifier:
    uint32_t layout; // in force here. For `format`, `layout` and their `end`, the block's own; likewise for
                     // the `end` of parts
    uint32_t block;  // the opener of the innermost block around it. For `else` and `end`, their own opener;
                     // for `format`, itself
    uint32_t target; // of an `if` with an `else`, that; of other openers, of `else` and of `break`, the
                     // `end` of their block or loop; of `call`, the `format`; of `name`, the opener
                     // of what it names
    uint32_t loops;  // of a repeat or loop and its `end`, how many loops of this format are around the
                     // block; of `format`, the deepest nesting of loops in it

    uint32_t source_line, source_column; // 0 if stripped
} Instruction;

// What holds for the whole file. Text that is not set is empty.
typedef struct {
    Slice newline;
    uint32_t line_length; // or 0
    bool byte_widths;
    const Encoding *fallback; // or NULL
    Slice table;
} FileOptions;

struct bellows_program {
    unsigned version;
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
    Pattern *patterns;
    size_t pattern_count;
    FileOptions file;

    const char *source_name; // NULL if stripped
    Slice source;            // empty if stripped

    // What the members above point into.
    char *text_storage;
    Literal *literal_storage;
    Comment *comment_storage;
    Slice *mark_storage;
    char *pattern_storage;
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
