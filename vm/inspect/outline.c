// What a program outputs, for people: a line for each node, indented under its parent.
#include "vm/inspect/views.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/inspect/shape.h"
#include "vm/spelling.h"

#include <inttypes.h>

enum { NAME_COLUMNS = 26 };

static void add_kind(Buffer *out, const Program *program, const Node *node) {
    if (node->kind == NODE_LITERAL) {
        buffer_add_byte(out, '\'');
        diagnostic_add_visible(out, shape_literal(program, node), LONGEST_SHOWN_LITERAL);
        buffer_add_byte(out, '\'');
    } else if (node->kind == NODE_CALL) {
        buffer_printf(out, "<%s>", program_body(program, node)->name.data);
    } else {
        buffer_add_string(out, node_kind_name(node->kind));
    }
}

static void add_count(Buffer *out, const Program *program, uint32_t array) {
    int64_t count = shape_fixed_count(program, array);
    if (program->nodes[array].kind == NODE_REPEAT) {
        buffer_add_string(out, count < 0 ? ", repeated" : ", repeat");
    }
    if (count >= 0) {
        buffer_printf(out, " of %" PRId64, count);
    }
}

// A repeat shares its line with its child. Returns the node whose children come next.
static uint32_t add_line(Buffer *out, const Program *program, uint32_t index, int depth) {
    const Node *outer = &program->nodes[index];
    uint32_t child = shape_first_child(program, index);
    if (outer->kind == NODE_REPEAT && child == NO_NODE) {
        return index;
    }
    uint32_t shown = outer->kind == NODE_REPEAT ? child : index;
    const Node *node = &program->nodes[shown];
    int width = NAME_COLUMNS - 2 * depth;
    buffer_printf(out, "%*s%-*s  ", 2 * depth, "", width > 0 ? width : 0,
                  outer->bare ? "$" : node->name.data);
    add_kind(out, program, node);
    if (node_is_array(outer)) {
        add_count(out, program, index);
    }
    buffer_add_string(out, outer->named ? ", named by the data" : "");
    buffer_add_string(out, node_may_be_missing(node) ? ", may be missing" : "");
    if (outer->merged) {
        buffer_add_string(out, ", merged");
    } else if (outer->conditional && outer->kind != NODE_RECORD) {
        buffer_add_string(out, ", conditional");
    }
    if (!slice_equal(outer->key, node->name)) {
        buffer_printf(out, ", \"%s\" in JSON", outer->key.data);
    }
    buffer_add_byte(out, '\n');
    return shown;
}

// The verifier limits the depth to MAX_SHAPE_DEPTH.
static void add_tree(Buffer *out, const Program *program, uint32_t node, int depth) {
    uint32_t shown = add_line(out, program, node, depth);
    for (uint32_t child = shape_first_child(program, shown); child != NO_NODE;
         child = shape_next_sibling(program, child)) {
        add_tree(out, program, child, depth + 1);
    }
}

void inspect_outline(const Program *program, Buffer *out) {
    for (uint32_t node = 0; node < program->node_count; node++) {
        if (program->nodes[node].kind == NODE_FORMAT) {
            buffer_add_string(out, node == 0 ? "" : "\n");
            add_tree(out, program, node, 0);
        }
    }
    if (program->file.table.length > 0) {
        buffer_add_string(out, "\nUnless another is selected, the record that makes a row is ");
        diagnostic_add_visible(out, program->file.table, MAX_NAME_LENGTH);
        buffer_add_string(out, ".\n");
    }
    if (program->encoding) {
        buffer_printf(out, "\nThe data's encoding is %s.\n", program->encoding->name);
    }
}
