// The syntax of JSON: for that format, for the rows of JSON Lines, and for repeats in the cells of CSV.
#ifndef VM_OUTPUT_NESTED_JSON_H
#define VM_OUTPUT_NESTED_JSON_H

#include "vm/output/nested/markup.h"
#include "vm/output/rows/slots.h"

#define JSON_ESCAPED "\"\\"

// Inside a cell of CSV, each quote is doubled.
typedef enum { JSON_PLAIN, JSON_IN_CSV } JsonSetting;

// See markup_init.
bool json_init(Markup *json, const Program *program, Machine *machine, JsonSetting setting);
// Makes markup_add_run stop at the nodes of a slot.
void json_stop_at(Markup *json, const SlotTree *tree, uint32_t slot);

// Leaves out the comma and the key, which the caller has written in its own way.
void json_add_without_key(Markup *json, Sink *sink, const Event *event);

// Of a value of this node.
static inline bool json_is_string(const Node *node, const Event *event) {
    return !node_is_number(node) && !(event->code & (EVENT_AUTO_INTEGER | EVENT_AUTO_FLOAT));
}

// The value of a NumBool, padded.
static inline Slice json_truth(const Event *event) {
    static const char truths[][SHORT_TEXT] = {"false", "true"};
    size_t truth = event->text[0] == '1';
    return (Slice){truths[truth], strlen("false") - truth};
}

// Adds a value that is no string, as CSV does too. `quote` goes around NaN and the infinities.
void json_add_bare_value(Sink *sink, const Node *node, const Event *event, Slice quote);

#endif
