#include "vm/output/nested/markup.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/hot.h"

#include <stdlib.h>

enum { NO_EVENT = AFTER_OPENING }; // as the second of a pair: the joint only finishes the first

_Static_assert(EVENT_BATCH_CAPACITY *(SHORT_TEXT + SHORT_VALUE) <= SINK_MOST_RESERVED, "a run must fit");
_Static_assert(sizeof(Draft) <= LONGEST_JOINT, "any joint can be kept");
_Static_assert(AFTER_ITEM < 1 << 23 && MOST_INDENTATION < 1 << 8, "a key has room for both");

bool markup_init(Markup *markup, const Syntax *syntax, const Program *program, Machine *machine) {
    markup->syntax = syntax;
    markup->program = program;
    markup->nodes = program->nodes;
    markup->margin = 0;
    markup->previous = AFTER_OPENING;
    markup->stops = malloc(program->node_count * sizeof *markup->stops);
    if (!markup_cache_init(&markup->cache, program->node_count) || !markup->stops) {
        machine_abort(machine, diagnostic_no_memory());
        return false;
    }
    for (size_t node = 0; node < program->node_count; node++) {
        markup->stops[node] = program->nodes[node].kind == NODE_CALL;
    }
    escapes_init(&markup->escapes);
    return true;
}

void markup_free(Markup *markup) {
    markup_cache_free(&markup->cache);
    free(markup->stops);
}

// It is even, and its other seven bits go where the previous code has none.
static inline uint64_t key_of_margin(const Markup *markup) {
    uint64_t half = (markup->margin < MOST_INDENTATION ? markup->margin : MOST_INDENTATION) / 2;
    return (half & 63) << 55 | half >> 6 << 63;
}

static inline uint64_t key_of_pair(uint32_t previous, uint32_t code) {
    return (uint64_t)previous << 32 | code;
}

static Joint *make_joint(Markup *markup, uint32_t code, uint64_t key) {
    const Syntax *syntax = markup->syntax;
    Draft draft;
    draft.length = 0;
    if (markup->previous % EVENT_KINDS == EVENT_VALUE) {
        syntax->draft_after_value(markup, &(Event){.code = markup->previous}, &draft);
    }
    bool is_blind = false;
    if (code != NO_EVENT) {
        const Event event = {.code = code};
        syntax->draft_before(markup, &event, &draft);
        is_blind = draft.length <= SHORT_TEXT && !syntax->respells(&markup->nodes[event_node(&event)]) &&
                   !markup->stops[event_node(&event)];
    }
    Joint *joint = markup_cache_add(&markup->cache, key, (Slice){draft.text, draft.length});
    joint->length_limit = is_blind ? SHORT_VALUE + 1 : 0;
    return joint;
}

HOT void add_joint(Markup *markup, Sink *sink, uint32_t code) {
    uint64_t key = key_of_margin(markup) | key_of_pair(markup->previous, code);
    const Joint *joint = markup_cache_find(markup->cache, key);
    sink_add_padded(sink, joint_text(LIKELY(joint->key == key) ? joint : make_joint(markup, code, key)));
}

// What follows its value is left to the next joint.
HOT void start_event(Markup *markup, Sink *sink, const Event *event) {
    uint32_t code = event->code & ~EVENT_NEEDS_CARE;
    add_joint(markup, sink, code);
    if (event_kind(event) == EVENT_VALUE) {
        markup->syntax->add_value(markup, sink, &markup->nodes[event_node(event)], event);
    }
    markup->previous = code;
}

HOT void finish_event(Markup *markup, Sink *sink) {
    if (markup->previous % EVENT_KINDS == EVENT_VALUE) {
        add_joint(markup, sink, NO_EVENT);
    }
    markup->previous = markup_follows_item(markup) ? AFTER_ITEM : AFTER_OPENING;
}

void markup_add_event(Markup *markup, Sink *sink, const Event *event) {
    start_event(markup, sink, event);
    finish_event(markup, sink);
}

// The hot loop. No joint has EVENT_NEEDS_CARE in its key, so such an event ends it too.
HOT const Event *copy_blind(Markup *markup, Sink *sink, const Event *event, const Event *end) {
    MarkupCache cache = markup->cache;
    uint64_t margin = key_of_margin(markup);
    uint32_t previous = markup->previous;
    size_t reserved = (size_t)(end - event) * (SHORT_TEXT + SHORT_VALUE);
    char *out = sink_reserve(sink, reserved);
    for (; event < end; event++) {
        uint64_t key = margin | key_of_pair(previous, event->code);
        const Joint *joint = markup_cache_find(cache, key);
        Slice value = event_text(event);
        if (UNLIKELY(joint->key != key)) {
            break;
        }
        if (LIKELY(event->length < joint->length_limit)) {
            out = put_short(out, joint->short_text, joint->length);
            memcpy(out, value.data, SHORT_VALUE);
            out += value.length;
        } else if (joint->length_limit > 0 &&
                   (size_t)(sink->end - out) >= reserved + SHORT_TEXT + value.length) {
            out = put_long(put_short(out, joint->short_text, joint->length), value);
        } else {
            break;
        }
        previous = (uint32_t)key;
    }
    sink->next = out;
    markup->previous = previous;
    return event;
}

const Event *markup_add_run(Markup *markup, Sink *sink, const Event *event, const Event *end) {
    while ((event = copy_blind(markup, sink, event, end)) < end && !markup->stops[event_node(event)]) {
        start_event(markup, sink, event++);
    }
    finish_event(markup, sink);
    return event;
}
