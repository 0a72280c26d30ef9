// What a run gives to the outputs: the nodes of the shape table as they begin, end or get a value.
//
// A run starts with the BEGIN of node 0, and ends with its END only if the whole input conforms. Hidden
// nodes have no events. A call has those of its NODE_CALL, with the called format's children between them.
#ifndef VM_EVENT_H
#define VM_EVENT_H

#include "common/text/slice.h"

#include <stdint.h>

typedef enum { EVENT_BEGIN, EVENT_END, EVENT_VALUE, EVENT_MISSING, EVENT_KINDS } EventKind;

// Set on a value unless it is known to be plain, that is, safe to copy into the output as it is: a number of
// the form -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?, or text with no control character and none of the
// machine's `escaped` bytes.
#define EVENT_NEEDS_CARE UINT32_C(0x80000000)

typedef struct {
    const char *text; // valid UTF-8, as spelled; never NULL, and STRING_PADDING bytes after it are readable
    uint64_t offset;  // in the decoded input, for machine_locate
    uint32_t length;  // 0 unless EVENT_VALUE
    uint32_t code;    // event_code(node, kind), which can index a table; perhaps with EVENT_NEEDS_CARE
} Event;

typedef struct {
    const Event *events;
    size_t count;
} EventBatch;

static inline uint32_t event_code(uint32_t node, EventKind kind) {
    return node * EVENT_KINDS + kind;
}

static inline uint32_t event_node(const Event *event) {
    return (event->code & ~EVENT_NEEDS_CARE) / EVENT_KINDS;
}

static inline EventKind event_kind(const Event *event) {
    return (EventKind)(event->code % EVENT_KINDS);
}

static inline Slice event_text(const Event *event) {
    return (Slice){event->text, event->length};
}

#endif
