#include "vm/output/rows/holds.h"

#include "common/number/number.h"

static bool form_has_zone(Slice form) {
    for (size_t i = 0; i + 1 < form.length; i++) {
        if (form.data[i] == '%' && (form.data[++i] == 'z' || form.data[i] == 's')) {
            return true;
        }
    }
    return false;
}

// A computed field may copy a value that was read by any form.
static Holds zones_of(const Program *program, const Node *node) {
    if (!node->reading || node->reading->forms.count == 0 ||
        program->code[node->instruction].opcode == OP_PUT) {
        return HOLDS_DATETIME;
    }
    Holds zones = 0;
    for (size_t i = 0; i < node->reading->forms.count; i++) {
        zones |= form_has_zone(node->reading->forms.texts[i]) ? HOLDS_ZONED : HOLDS_LOCAL;
    }
    return zones;
}

static Holds holds_of_kind(NodeKind kind) {
    static const Holds by_kind[NODE_KIND_COUNT] = {[NODE_NUMBOOL] = HOLDS_BOOL,
                                                   [NODE_INTEGER] = HOLDS_INTEGER,
                                                   [NODE_FLOAT] = HOLDS_FLOAT,
                                                   [NODE_DATE] = HOLDS_DATE,
                                                   [NODE_TIME] = HOLDS_TIME};
    return by_kind[kind] ? by_kind[kind] : HOLDS_STRING;
}

Holds holds_of_node(const Program *program, const Node *node) {
    if (node->kind == NODE_DATETIME) {
        return zones_of(program, node);
    }
    return node->kind == NODE_AUTO ? HOLDS_AUTO : holds_of_kind(node->kind);
}

static Holds holds_of_integer(Slice text) {
    int64_t value;
    if (number_to_integer(text, &value)) {
        return number_fits_double(text) ? HOLDS_INTEGER : HOLDS_LONG_INTEGER;
    }
    return number_fits_double(text) ? HOLDS_FLOAT : HOLDS_STRING;
}

Holds holds_of_any_value(const Node *node, const Event *event) {
    if (event->code & EVENT_AUTO_FLOAT) {
        return number_fits_double(event_text(event)) ? HOLDS_FLOAT : HOLDS_STRING;
    }
    if ((event->code & EVENT_AUTO_INTEGER) || node->kind == NODE_INTEGER) {
        return holds_of_integer(event_text(event));
    }
    Moment moment;
    if (node->kind == NODE_DATETIME && moment_from_iso(MOMENT_DATETIME, event_text(event), &moment)) {
        return moment.zone == ZONE_NONE ? HOLDS_LOCAL : HOLDS_ZONED;
    }
    return holds_of_kind(node->kind);
}
