// The trace: each data line beside the description's line that read it, and under them the values.
#ifndef VM_RUN_REPORT_TRACE_H
#define VM_RUN_REPORT_TRACE_H

#include "vm/run/state.h"

// False when out of memory.
bool trace_begin(Machine *machine);
void trace_free(Trace *trace);

// Tells the observer, if there is one.
void observe(Machine *machine, SeenKind kind, const Place *place);

// These do nothing without a trace, or inside a peek. They give STOPPED if it cannot be written.

// The current instruction reads from this line.
Outcome trace_line(Machine *machine, const Line *line);
// It passes over the rest of this line. The observer is told too.
Outcome trace_skipped(Machine *machine, const Cursor *cursor);
// It has read or computed its field. `text` is NULL for a missing value.
Outcome trace_value(Machine *machine, const Slice *text);

#endif
