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

#define DATE_PATTERN "[0-9]{4}-[0-9]{2}-[0-9]{2}"
#define TIME_PATTERN "[0-9]{2}:[0-9]{2}:[0-9]{2}([.][0-9]+)?"

// The formats "time" and "date-time" would demand a zone.
static const char *restriction_of(const Node *value) {
    switch (value->kind) {
    case NODE_DATE:
        return ", \"format\": \"date\", \"pattern\": \"^" DATE_PATTERN "$\"";
    case NODE_TIME:
        return ", \"pattern\": \"^" TIME_PATTERN "$\"";
    case NODE_DATETIME:
        return ", \"pattern\": \"^" DATE_PATTERN "T" TIME_PATTERN "(Z|[+-][0-9]{2}:[0-9]{2})?$\"";
    default:
        return "";
    }
}

static void add_value(Buffer *out, const Node *value) {
    bool nullable = node_may_be_missing(value);
    if (value->kind == NODE_FLOAT) {
        buffer_printf(out, "{\"anyOf\": [{\"type\": \"number\"}, {\"enum\": [%s%s]}]}",
                      "\"NaN\", \"Infinity\", \"-Infinity\"", nullable ? ", null" : "");
        return;
    }
    const char *type = value->kind == NODE_INTEGER   ? "\"integer\""
                       : value->kind == NODE_NUMBOOL ? "\"boolean\""
                       : value->kind == NODE_AUTO    ? "\"number\", \"string\""
                                                     : "\"string\"";
    buffer_printf(out, "{\"type\": %s%s%s%s}", nullable ? "[" : "", type, nullable ? ", \"null\"]" : "",
                  restriction_of(value));
}

#define NULL_TYPE "{\"type\": \"null\"}"

// Any node but an array, which never holds another.
static void add_single(Buffer *out, const Program *program, uint32_t index) {
    const Node *node = &program->nodes[index];
    bool is_constant =
        node->kind == NODE_LITERAL && shape_literal(program, node).length <= LONGEST_SHOWN_LITERAL;
    if (node_is_value(node) && !is_constant) {
        add_value(out, node);
        return;
    }
    buffer_add_string(out, node_may_be_missing(node) ? "{\"anyOf\": [" : "");
    if (is_constant) {
        buffer_add_string(out, "{\"const\": ");
        add_string(out, shape_literal(program, node));
        buffer_add_byte(out, '}');
    } else {
        add_reference(out, program, node->kind == NODE_CALL ? node->format : index);
    }
    buffer_add_string(out, node_may_be_missing(node) ? ", " NULL_TYPE "]}" : "");
}

// The first of some merged repeats gathers the elements of all.
static void add_items(Buffer *out, const Program *program, const Namesakes *namesakes, uint32_t array) {
    const Node *nodes = program->nodes;
    if (!nodes[array].merged || nodes[array].member != array) {
        add_single(out, program, shape_first_child(program, array));
        return;
    }
    buffer_add_string(out, "{\"anyOf\": [");
    for (uint32_t at = array; nodes[at].merged && nodes[at].member == array; at = namesakes->of[at].next) {
        uint32_t element = shape_first_child(program, at);
        if (node_is_array(&nodes[at]) && element != NO_NODE) {
            buffer_add_string(out, at == array ? "" : ", ");
            add_single(out, program, element);
        }
    }
    buffer_add_string(out, "]}");
}

static void add_array(Buffer *out, const Program *program, const Namesakes *namesakes, uint32_t array) {
    int64_t count = shape_fixed_count(program, array);
    bool named = program->nodes[array].named;
    const char *counted = named ? "Properties" : "Items";
    buffer_printf(out, "{\"type\": \"%s\"", named ? "object" : "array");
    if (count >= 0) {
        buffer_printf(out, ", \"min%s\": %" PRId64 ", \"max%s\": %" PRId64, counted, count, counted, count);
    }
    if (count != 0) {
        buffer_printf(out, ", \"%s\": ", named ? "additionalProperties" : "items");
        add_items(out, program, namesakes, array);
    }
    buffer_add_byte(out, '}');
}

// The arms of an `if` may give one key different types.
static void add_namesakes(Buffer *out, const Program *program, const Namesakes *namesakes, uint32_t first) {
    for (uint32_t node = first; node != NO_NODE; node = namesakes->of[node].next) {
        buffer_add_string(out, node == first ? "" : ", ");
        if (node_is_array(&program->nodes[node])) {
            add_array(out, program, namesakes, node);
        } else {
            add_single(out, program, node);
        }
    }
}

static void add_property(Buffer *out, const Program *program, const Namesakes *namesakes, uint32_t first) {
    bool shared = namesakes->of[first].next != NO_NODE;
    buffer_printf(out, "\n        \"%s\": %s", program->nodes[first].key.data, shared ? "{\"anyOf\": [" : "");
    add_namesakes(out, program, namesakes, first);
    buffer_add_string(out, shared ? "]}" : "");
}

static void link_children(const Program *program, Namesakes *namesakes, uint32_t first) {
    for (uint32_t child = first; child != NO_NODE; child = shape_next_sibling(program, child)) {
        namesakes_add(namesakes, child, program->nodes[child].key);
    }
    namesakes_link(namesakes);
}

static void add_properties(Buffer *out, const Program *program, const Namesakes *namesakes, uint32_t first) {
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
    link_children(program, namesakes, first);
    if (program->nodes[node].wraps_value) {
        buffer_add_string(out, "      \"anyOf\": [");
        add_namesakes(out, program, namesakes, first);
        buffer_add_string(out, program->nodes[first].conditional ? ", " NULL_TYPE "]\n    }" : "]\n    }");
        return;
    }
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
