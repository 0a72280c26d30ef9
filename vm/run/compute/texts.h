// The text of a value.
#ifndef VM_RUN_COMPUTE_TEXTS_H
#define VM_RUN_COMPUTE_TEXTS_H

#include "vm/run/state.h"

Outcome text_of_number(Machine *machine, const Value *number, Slice *text);

// As XML has it, and empty if the value is missing. It lasts until the next collection.
static inline Outcome text_of_value(Machine *machine, const Value *value, Slice *text) {
    if (value_is_number(value) &&
        (value->text.length == 0 || (value->kind == VALUE_FLOAT && !value->untyped))) {
        return text_of_number(machine, value, text);
    }
    text->data = value->text.length > 0 ? value->text.data : no_text;
    text->length = value->text.length;
    return GOOD;
}

// The machine's buffer for text in the making, emptied.
static inline Buffer *begin_composing(Machine *machine) {
    machine->composed.length = 0;
    return &machine->composed;
}

// Makes what has been composed the text of the value.
Outcome own_composed(Machine *machine, Value *value);

#endif
