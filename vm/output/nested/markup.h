// What XML and JSON share: both are values with markup between them.
//
// The markup between two events, their joint, follows from their codes. So the syntax drafts it when the pair
// first comes, and from then on an event takes two blind copies.
#ifndef VM_OUTPUT_NESTED_MARKUP_H
#define VM_OUTPUT_NESTED_MARKUP_H

#include "vm/output/escape.h"
#include "vm/output/nested/markup_cache.h"

enum { MOST_INDENTATION = 200 };

// Room for any joint: two names, the indentation and a few marks.
typedef struct {
    char text[2 * MAX_NAME_LENGTH + MOST_INDENTATION + SHORT_TEXT];
    size_t length;
} Draft;

static inline void draft_add(Draft *draft, Slice text) {
    memcpy(draft->text + draft->length, text.data, text.length);
    draft->length += text.length;
}

typedef struct Markup Markup;

typedef struct {
    // What comes before an event's value, or all of an event that has none. Of the event they may use only
    // the code, and of the state only `margin` and markup_follows_item.
    void (*draft_before)(const Markup *markup, const Event *event, Draft *draft);
    void (*draft_after_value)(const Markup *markup, const Event *event, Draft *draft);
    // Gets the values that need care, the long ones, and all those of a node that it respells.
    void (*add_value)(const Markup *markup, Sink *sink, const Node *node, const Event *event);
    bool (*respells)(const Node *node);
    Slice quote;
} Syntax;

struct Markup {
    const Syntax *syntax;
    const Program *program;
    const Node *nodes;
    Escapes escapes;
    uint64_t margin;   // blanks that the caller adds to the indentation
    uint32_t previous; // the code of the last event, or one of those below
    bool *stops;       // by node: whether markup_add_run stops there. At first it does at each call
    MarkupCache cache;
};

// Values of `previous` once all of that event is written. They have the kind of such an event.
enum {
    AFTER_OPENING = MAX_NODES * EVENT_KINDS + EVENT_BEGIN,
    AFTER_ITEM = MAX_NODES * EVENT_KINDS + EVENT_END,
};

static inline bool markup_follows_item(const Markup *markup) {
    return markup->previous % EVENT_KINDS != EVENT_BEGIN;
}

// Aborts the machine if it fails. Free it in either case; a zeroed one may be freed too.
bool markup_init(Markup *markup, const Syntax *syntax, const Program *program, Machine *machine);
void markup_free(Markup *markup);

void markup_add_event(Markup *markup, Sink *sink, const Event *event);
// Adds events of one batch up to the first of a node in `stops`, and returns that, or `end`.
const Event *markup_add_run(Markup *markup, Sink *sink, const Event *event, const Event *end);

#endif
