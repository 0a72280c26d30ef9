#include "vm/inspect/xsd_model.h"

#include <stdlib.h>

// Xerces refuses a larger maxOccurs by default.
enum { LARGEST_COUNT = 5000 };

Occurs xsd_occurs(const XsdModel *model, uint32_t element) {
    const Program *program = model->program;
    const Node *node = &program->nodes[element];
    const Node *parent = &program->nodes[node->parent];
    if (!node_is_array(parent)) {
        return (Occurs){!node->conditional && !model->elements[element].own.may_be_empty, 1};
    }
    int64_t count = shape_fixed_count(program, node->parent);
    if (count < 0 || count > LARGEST_COUNT) {
        return (Occurs){0, UNBOUNDED};
    }
    return (Occurs){parent->kind == NODE_REPEAT && parent->conditional ? 0 : count, count};
}

static uint32_t element_from(const XsdModel *model, uint32_t child) {
    const Program *program = model->program;
    for (; child != NO_NODE; child = shape_next_sibling(program, child)) {
        uint32_t element =
            program->nodes[child].kind == NODE_REPEAT ? shape_first_child(program, child) : child;
        if (element != NO_NODE && xsd_occurs(model, element).most != 0) {
            return element;
        }
    }
    return NO_NODE;
}

uint32_t xsd_first_element(const XsdModel *model, uint32_t node) {
    return element_from(model, shape_first_child(model->program, model->elements[node].content));
}

uint32_t xsd_next_element(const XsdModel *model, uint32_t element) {
    const Program *program = model->program;
    uint32_t parent = program->nodes[element].parent;
    uint32_t child = program->nodes[parent].kind == NODE_REPEAT ? parent : element;
    return element_from(model, shape_next_sibling(program, child));
}

static TypeKind kind_of(const Node *node) {
    switch (node->kind) {
    case NODE_NUMBOOL:
        return TYPE_NUMBOOL;
    case NODE_INTEGER:
        return TYPE_INTEGER;
    case NODE_FLOAT:
        return TYPE_FLOAT;
    case NODE_DATE:
        return TYPE_DATE;
    case NODE_TIME:
        return TYPE_TIME;
    case NODE_DATETIME:
        return TYPE_DATETIME;
    default:
        return node_is_value(node) ? TYPE_STRING : TYPE_RECORD;
    }
}

static TypeKind covering_kind(Type a, Type b) {
    TypeKind later = a.kind > b.kind ? a.kind : b.kind;
    if (later <= TYPE_STRING) {
        return a.kind == b.kind || later <= TYPE_FLOAT ? later : TYPE_STRING;
    }
    return a.kind == b.kind && (a.kind == TYPE_RECORD || a.node == b.node) ? a.kind : TYPE_ANY;
}

static Type covering_type(Type a, Type b) {
    return (Type){.kind = covering_kind(a, b),
                  .may_be_empty = a.may_be_empty || b.may_be_empty,
                  .named = a.named || b.named,
                  .node = a.node};
}

// The types of its children are known.
static void take_type_of_value(XsdModel *model, uint32_t node) {
    const Program *program = model->program;
    Element *element = &model->elements[node];
    uint32_t first = shape_first_child(program, node);
    Type type = model->elements[first].own;
    for (uint32_t at = shape_next_sibling(program, first); at != NO_NODE;
         at = shape_next_sibling(program, at)) {
        type = covering_type(type, model->elements[at].own);
        type.kind = type.kind == TYPE_RECORD ? TYPE_ANY : type.kind;
    }
    element->own.kind = type.kind;
    element->own.may_be_empty |= type.may_be_empty || program->nodes[first].conditional;
    element->content = program->nodes[first].kind == NODE_GROUP ? model->elements[first].content : node;
}

static void find_own_types(XsdModel *model) {
    const Node *nodes = model->program->nodes;
    for (uint32_t node = (uint32_t)model->program->node_count; node-- > 0;) {
        model->elements[node].own = (Type){
            .kind = kind_of(&nodes[node]), .may_be_empty = node_may_be_missing(&nodes[node]), .node = node};
        model->elements[node].content = node;
        if (nodes[node].wraps_value) {
            take_type_of_value(model, node);
        }
    }
    for (uint32_t node = 0; node < model->program->node_count; node++) {
        Element *element = &model->elements[node];
        if (nodes[node].kind == NODE_CALL) {
            element->own = model->elements[nodes[node].format].own;
            element->own.kind = element->own.kind == TYPE_RECORD ? TYPE_CALL : element->own.kind;
        } else if (nodes[node].kind == NODE_FORMAT) {
            element->type = element->own;
        }
    }
}

static Type type_in_place(const XsdModel *model, uint32_t element) {
    const Node *parent = &model->program->nodes[model->program->nodes[element].parent];
    Type type = model->elements[element].own;
    type.may_be_empty &= node_is_array(parent);
    type.named = parent->named;
    type.node = type.kind == TYPE_CALL ? type.node : element;
    return type;
}

// Links the elements inside `record` and inside its namesakes, and settles their types.
static void settle_types(XsdModel *model, uint32_t record) {
    const Program *program = model->program;
    Namesakes *namesakes = &model->namesakes;
    do {
        for (uint32_t at = xsd_first_element(model, record); at != NO_NODE;
             at = xsd_next_element(model, at)) {
            namesakes_add(namesakes, at, program->nodes[at].name);
        }
        record = namesakes->of[record].next;
    } while (record != NO_NODE);

    size_t count = namesakes->count;
    namesakes_link(namesakes);
    for (size_t i = 0; i < count; i++) {
        uint32_t element = namesakes->set[i].node;
        uint32_t first = namesakes->of[element].first;
        Type *shared = &model->elements[first].type;
        *shared = element == first ? type_in_place(model, element)
                                   : covering_type(*shared, type_in_place(model, element));
    }
}

// An element that comes exactly once keeps the declarations before it apart from those after it.
static void mark_ambiguous(XsdModel *model, uint32_t record) {
    uint32_t barrier = NO_NODE;
    for (uint32_t at = xsd_first_element(model, record); at != NO_NODE; at = xsd_next_element(model, at)) {
        Occurs occurs = xsd_occurs(model, at);
        if (model->namesakes.of[at].previous > barrier) {
            model->elements[at].ambiguous = true;
        } else if (occurs.least == 1 && occurs.most == 1) {
            barrier = at;
        }
    }
}

bool xsd_model_build(XsdModel *model, const Program *program) {
    *model = (XsdModel){.program = program, .elements = calloc(program->node_count, sizeof(Element))};
    if (!namesakes_init(&model->namesakes, program) || !model->elements) {
        return false;
    }
    find_own_types(model);
    // A parent comes before its children, so each type is settled by the time that its node is reached.
    for (uint32_t node = 0; node < program->node_count; node++) {
        if (xsd_names_a_type(model, node)) {
            settle_types(model, node);
            mark_ambiguous(model, node);
        }
    }
    return true;
}

void xsd_model_free(XsdModel *model) {
    namesakes_free(&model->namesakes);
    free(model->elements);
}
