// How the general tier makes events.
#ifndef VM_RUN_EVENTS_H
#define VM_RUN_EVENTS_H

#include "common/text/utf8.h"
#include "vm/run/state.h"

static inline bool is_output(const Machine *machine, uint32_t node) {
    return !machine->program->nodes[node].hidden && machine->hidden_calls == 0 && machine->peek_depth == 0;
}

static inline bool xml_refuses(const Machine *machine, uint32_t node, Slice text) {
    return machine->options.xml_characters && is_output(machine, node) && utf8_xml_length(text) < text.length;
}

// Adds just this event to the batch, or to the open merge.
Outcome add_event(Machine *machine, uint32_t code, Slice text, const Place *place);

// These do nothing unless the node is output. A child of a named array gets its name first.
Outcome emit(Machine *machine, uint32_t code, Slice text, const Place *place);
// An event without text, at the cursor.
Outcome emit_mark(Machine *machine, uint32_t node, EventKind kind);

#endif
