// An error while it is being worded. Finishing it adds the excerpt, the record's path and the description's
// place.
#ifndef VM_RUN_REPORT_DRAFT_H
#define VM_RUN_REPORT_DRAFT_H

#include "vm/run/read/items.h"

// A message cuts a value after this many characters.
enum { VALUE_SHOWN = 40 };

typedef struct {
    Place place;
    bellows_severity severity;
    const Instruction *instruction; // whose place in the description is given; NULL for the current one
    const Node *field;
    bool no_excerpt;
    bool no_context; // the error is not about the record or the item that was being read
    Buffer message;  // if empty: "expected EXPECTED for FIELD, found FOUND"
    Buffer expected;
    Buffer found;        // the text that stood there
    const char *instead; // or a phrase for it
    Buffer note, hint;
} Draft;

// Sets the place, and what was found there.
void draft_found(Draft *draft, const Found *found);

// Ends the run. Both free the draft.
Outcome draft_fail(Machine *machine, Draft *draft);
// With keep-going, reports the error and returns GOOD.
Outcome draft_fail_or_pass(Machine *machine, Draft *draft);

// For a warning or a notice. It is reported before the events of this batch are given.
Outcome draft_notify(Machine *machine, Draft *draft);

// Counts an error and returns true if keep-going has reported as many as it should. Then none need be worded.
bool pass_in_silence(Machine *machine);

// In quotes, cut if long, and with nothing that could harm a terminal.
void add_quoted(Buffer *out, Slice text);
void add_pattern(Buffer *out, const Pattern *pattern);
const char *type_name(NodeKind kind);

// The innermost `each` around the current instruction, or NULL.
const Instruction *innermost_list(const Machine *machine, const Loop **state);

// One that points at the last item, or else at the cursor.
Draft draft_at_last_item(const Machine *machine);

#endif
