// The shape table as XML Schema 1.0 can state it. Two of its rules make the model wider than the table:
//
// - Elements of one name in one parent must have one type. So namesakes share a type that covers them all,
//   and the children of such namesakes count as siblings.
// - Which declaration an element matches must be clear without looking ahead. Where it is not, as in
//   `x? x`, the later one is marked ambiguous.
#ifndef VM_INSPECT_XSD_MODEL_H
#define VM_INSPECT_XSD_MODEL_H

#include "vm/inspect/shape.h"

enum { UNBOUNDED = -1 };

// A number accepts all values of the types before it, and so does a string.
typedef enum {
    TYPE_NUMBOOL,
    TYPE_INTEGER,
    TYPE_FLOAT,
    TYPE_DATE,
    TYPE_TIME,
    TYPE_DATETIME,
    TYPE_STRING,
    TYPE_RECORD,
    TYPE_CALL,
    TYPE_ANY
} TypeKind;

typedef struct {
    TypeKind kind;
    bool may_be_empty; // a missing value keeps its place in a repeat
    bool named;        // it may have the attribute `name`
    uint32_t node;     // of a record, a call or a named value: whose name the type has
} Type;

typedef struct {
    Type own; // what the node itself holds, or its `$`. Here `may_be_empty` means that it may be missing
    uint32_t content; // the node whose children are its elements: itself, or the group that is its `$`
    Type type;        // of the first of some namesakes: the one that they share
    bool ambiguous;   // an element could match this declaration or that of the namesake before it
} Element;

typedef struct {
    int64_t least, most;
} Occurs;

typedef struct {
    const Program *program;
    Namesakes namesakes;
    Element *elements; // by node
} XsdModel;

// False when out of memory. Free the model even then.
bool xsd_model_build(XsdModel *model, const Program *program);
void xsd_model_free(XsdModel *model);

// The elements inside a node are its children, but that a repeat has no element of its own: its child stands
// in. These give NO_NODE when there is none.
uint32_t xsd_first_element(const XsdModel *model, uint32_t node);
uint32_t xsd_next_element(const XsdModel *model, uint32_t element);
Occurs xsd_occurs(const XsdModel *model, uint32_t element);

static inline Type xsd_type(const XsdModel *model, uint32_t element) {
    return model->elements[model->namesakes.of[element].first].type;
}

// Whether a type with elements is named after this node: a format, or the first of some namesakes.
static inline bool xsd_names_a_type(const XsdModel *model, uint32_t node) {
    return model->elements[node].type.kind == TYPE_RECORD;
}

#endif
