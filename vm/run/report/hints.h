// The likely cause of a mismatch, where the line tells it, and what to do.
#ifndef VM_RUN_REPORT_HINTS_H
#define VM_RUN_REPORT_HINTS_H

#include "vm/run/read/items.h"

typedef struct {
    const Machine *machine;
    const Layout *layout;
    const Found *found;

    // What was expected; at most one of these is set.
    const Node *field;
    const Literal *literal;
    bool leftover; // the end of the line
    bool extra;    // the end of the file

    const Instruction *last_field; // before a leftover, if known
} Symptom;

// Adds nothing if no cause can be told.
void add_hint(Buffer *out, const Symptom *symptom);
// For text that is no date or time of this field.
void add_moment_hint(Buffer *out, const Node *field, Slice text);
// For text at the cursor that touches a closing quote.
void add_quote_hint(Buffer *out, const Layout *layout, const Cursor *cursor);

#define BINARY_HINT "this looks like binary data"
bool looks_binary(Slice line);

#endif
