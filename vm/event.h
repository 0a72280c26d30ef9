// What a run gives to the outputs: the nodes of the shape table as they begin, end or get a value.
//
// A run starts with the BEGIN of node 0, and ends with its END only if the whole input conforms. Hidden
// nodes have no events. A call has those of its NODE_CALL, with the called format's children between them.
// A named list or repeat has a VALUE before each child: its name, which is neither empty nor taken. A group
// may be MISSING. Dates come in ISO 8601, and respelled and computed numbers as JSON spells them.
#ifndef VM_EVENT_H
#define VM_EVENT_H

#include "common/text/slice.h"

#include <stdint.h>

typedef enum { EVENT_BEGIN, EVENT_END, EVENT_VALUE, EVENT_MISSING, EVENT_KINDS } EventKind;

// Set on a value unless it is known to be plain, that is, safe to copy into the output as it is: a number of
// the form -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?, or text with no control character and none of the
// machine's `escaped` bytes.
#define EVENT_NEEDS_CARE UINT32_C(0x80000000)

// What a value of an Auto field spells. With neither, it is a string.
#define EVENT_AUTO_INTEGER UINT32_C(0x40000000)
#define EVENT_AUTO_FLOAT UINT32_C(0x20000000)
#define EVENT_FLAGS (EVENT_NEEDS_CARE | EVENT_AUTO_INTEGER | EVENT_AUTO_FLOAT)

typedef struct {
    const char *text; // valid UTF-8, as spelled; never NULL, and STRING_PADDING bytes after it are readable
    uint64_t offset;  // in the decoded input, for machine_locate
    uint32_t length;  // 0 unless EVENT_VALUE
    uint32_t code;    // event_code(node, kind), which can index a table; perhaps with EVENT_FLAGS
} Event;

typedef struct {
    const Event *events;
    size_t count;
} EventBatch;

static inline uint32_t event_code(uint32_t node, EventKind kind) {
    return node * EVENT_KINDS + kind;
}

static inline uint32_t event_node(const Event *event) {
    return (event->code & ~EVENT_FLAGS) / EVENT_KINDS;
}

static inline EventKind event_kind(const Event *event) {
    return (EventKind)(event->code % EVENT_KINDS);
}

static inline Slice event_text(const Event *event) {
    return (Slice){event->text, event->length};
}

#endif
