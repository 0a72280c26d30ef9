// A JSON Schema (2020-12) of the JSON output: one definition for each format, record and group.
#include "vm/inspect/views.h"

#include "common/text/glyph.h"
#include "common/text/utf8.h"
#include "vm/inspect/shape.h"

#include <inttypes.h>

static void add_reference(Buffer *out, const Program *program, uint32_t node) {
    buffer_printf(out, "{\"$ref\": \"#/$defs/%s.%" PRIu32 "\"}", program->nodes[node].name.data, node);
}

static void add_string(Buffer *out, Slice text) {
    buffer_add_byte(out, '"');
    while (text.length > 0) {
        uint32_t character = 0;
        Glyph glyph = glyph_first(text);
        utf8_decode(text, &character);
        if (glyph.characters > 1 || character == '"' || character == '\\') {
            buffer_printf(out, "\\u%04" PRIx32, character);
        } else {
            buffer_add(out, glyph.text, glyph.length);
        }
        text = slice_from(text, glyph.taken);
    }
    buffer_add_byte(out, '"');
}

static void add_value(Buffer *out, const Node *value) {
    if (value->kind == NODE_FLOAT) {
        buffer_printf(out, "{\"anyOf\": [{\"type\": \"number\"}, {\"enum\": [%s]}]}",
                      value->optional ? "\"NaN\", \"Infinity\", \"-Infinity\", null"
                                      : "\"NaN\", \"Infinity\", \"-Infinity\"");
        return;
    }
    const char *type = value->kind == NODE_INTEGER   ? "integer"
                       : value->kind == NODE_NUMBOOL ? "boolean"
                                                     : "string";
    if (value->optional) {
        buffer_printf(out, "{\"type\": [\"%s\", \"null\"]}", type);
    } else {
        buffer_printf(out, "{\"type\": \"%s\"}", type);
    }
}

// Any node but an array, which never holds another.
static void add_single(Buffer *out, const Program *program, uint32_t index) {
    const Node *node = &program->nodes[index];
    if (node->kind == NODE_LITERAL && shape_literal(program, node).length <= LONGEST_SHOWN_LITERAL) {
        buffer_add_string(out, "{\"const\": ");
        add_string(out, shape_literal(program, node));
        buffer_add_byte(out, '}');
    } else if (node_is_value(node)) {
        add_value(out, node);
    } else {
        add_reference(out, program, node->kind == NODE_CALL ? node->format : index);
    }
}

static void add_array(Buffer *out, const Program *program, uint32_t array) {
    int64_t count = shape_fixed_count(program, array);
    buffer_add_string(out, "{\"type\": \"array\"");
    if (count >= 0) {
        buffer_printf(out, ", \"minItems\": %" PRId64 ", \"maxItems\": %" PRId64, count, count);
    }
    if (count != 0) {
        buffer_add_string(out, ", \"items\": ");
        add_single(out, program, shape_first_child(program, array));
    }
    buffer_add_byte(out, '}');
}

// The arms of an `if` may give one key different types.
static void add_property(Buffer *out, const Program *program, const Namesakes *namesakes, uint32_t first) {
    bool shared = namesakes->of[first].next != NO_NODE;
    buffer_printf(out, "\n        \"%s\": %s", program->nodes[first].key.data, shared ? "{\"anyOf\": [" : "");
    for (uint32_t node = first; node != NO_NODE; node = namesakes->of[node].next) {
        buffer_add_string(out, node == first ? "" : ", ");
        (node_is_array(&program->nodes[node]) ? add_array : add_single)(out, program, node);
    }
    buffer_add_string(out, shared ? "]}" : "");
}

static void add_properties(Buffer *out, const Program *program, Namesakes *namesakes, uint32_t first) {
    for (uint32_t child = first; child != NO_NODE; child = shape_next_sibling(program, child)) {
        namesakes_add(namesakes, child, program->nodes[child].key);
    }
    namesakes_link(namesakes);
    for (uint32_t child = first; child != NO_NODE; child = shape_next_sibling(program, child)) {
        if (namesakes->of[child].previous == NO_NODE) {
            buffer_add_string(out, child == first ? "" : ",");
            add_property(out, program, namesakes, child);
        }
    }
}

static void add_required(Buffer *out, const Program *program, uint32_t first) {
    const char *separator = "";
    for (uint32_t child = first; child != NO_NODE; child = shape_next_sibling(program, child)) {
        if (!program->nodes[child].conditional) {
            buffer_printf(out, "%s\"%s\"", separator, program->nodes[child].key.data);
            separator = ", ";
        }
    }
}

static void add_object(Buffer *out, const Program *program, Namesakes *namesakes, uint32_t node) {
    uint32_t first = shape_first_child(program, node);
    buffer_printf(out, "%s\n    \"%s.%" PRIu32 "\": {\n", node == 0 ? "" : ",",
                  program->nodes[node].name.data, node);
    buffer_add_string(out, "      \"type\": \"object\",\n"
                           "      \"additionalProperties\": false,\n"
                           "      \"required\": [");
    add_required(out, program, first);
    buffer_add_string(out, "],\n      \"properties\": {");
    add_properties(out, program, namesakes, first);
    buffer_add_string(out, "\n      }\n    }");
}

static void add_schema(Buffer *out, const Program *program, Namesakes *namesakes) {
    buffer_printf(out,
                  "{\n  \"$schema\": \"https://json-schema.org/draft/2020-12/schema\",\n"
                  "  \"title\": \"%s\",\n  \"$ref\": \"#/$defs/%s.0\",\n  \"$defs\": {",
                  program->nodes[0].name.data, program->nodes[0].name.data);
    for (uint32_t index = 0; index < program->node_count; index++) {
        const Node *node = &program->nodes[index];
        if (node->kind == NODE_FORMAT ||
            (!node->hidden && (node->kind == NODE_RECORD || node->kind == NODE_GROUP))) {
            add_object(out, program, namesakes, index);
        }
    }
    buffer_add_string(out, "\n  }\n}\n");
}

void inspect_json_schema(const Program *program, Buffer *out) {
    Namesakes namesakes;
    if (namesakes_init(&namesakes, program)) {
        add_schema(out, program, &namesakes);
    } else {
        out->failed = true;
    }
    namesakes_free(&namesakes);
}
