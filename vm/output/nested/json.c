// JSON: one object for the root, on one line.
#include "vm/output/nested/json.h"

#include "vm/inspect/shape.h"
#include "vm/output/formats.h"

#include <stdlib.h>

static void draft_quote(const Markup *json, const Event *event, Draft *draft) {
    if (json_is_string(&json->nodes[event_node(event)], event)) {
        draft_add(draft, json->syntax->quote);
    }
}

static void draft_after_value(const Markup *json, const Event *event, Draft *draft) {
    draft_quote(json, event, draft);
    draft_add(draft, slice_of(json->nodes[event_node(event)].named ? ":" : ""));
}

static void draft_after_key(const Markup *json, const Event *event, Draft *draft) {
    const Node *node = &json->nodes[event_node(event)];
    EventKind kind = event_kind(event);
    if (kind == EVENT_VALUE) {
        draft_quote(json, event, draft);
    } else if (kind == EVENT_MISSING) {
        draft_add(draft, slice_of("null"));
    } else if (shape_wraps(json->program, node)) {
        draft_add(draft, slice_of(kind == EVENT_END && !markup_follows_item(json) ? "null" : ""));
    } else {
        const char *brackets = node_is_array(node) && !node->named ? "[]" : "{}";
        draft_add(draft, (Slice){&brackets[kind == EVENT_END], 1});
    }
}

static void draft_before(const Markup *json, const Event *event, Draft *draft) {
    const Node *node = &json->nodes[event_node(event)];
    const Node *parent = &json->nodes[node->parent];
    bool is_name = event_is_name(node, event);
    bool starts_item = is_name || (event_kind(event) != EVENT_END && !node->bare && !parent->named);
    if (starts_item && markup_follows_item(json)) {
        draft_add(draft, slice_of(","));
    }
    if (starts_item && !is_name && node->kind != NODE_FORMAT && !node_is_array(parent)) {
        draft_add(draft, json->syntax->quote);
        draft_add(draft, node->key);
        draft_add(draft, json->syntax->quote);
        draft_add(draft, slice_of(":"));
    }
    draft_after_key(json, event, draft);
}

static bool respells(const Node *node) {
    return node->kind == NODE_NUMBOOL;
}

static void add_respelled(Sink *sink, Slice number, Slice quote) {
    NumberSpelling spelling;
    number_spell_json(number, &spelling);
    quote.length = spelling.special ? quote.length : 0;
    sink_add(sink, quote);
    sink_add_number(sink, &spelling);
    sink_add(sink, quote);
}

void json_add_bare_value(Sink *sink, const Node *node, const Event *event, Slice quote) {
    if (node->kind == NODE_NUMBOOL) {
        sink_add_padded(sink, json_truth(event));
    } else if (event->code & EVENT_NEEDS_CARE) {
        add_respelled(sink, event_text(event), quote);
    } else {
        sink_add_padded(sink, event_text(event));
    }
}

static void add_value(const Markup *json, Sink *sink, const Node *node, const Event *event) {
    if (!json_is_string(node, event)) {
        json_add_bare_value(sink, node, event, json->syntax->quote);
    } else if (event->code & EVENT_NEEDS_CARE) {
        add_escaped(sink, &json->escapes, event_text(event));
    } else {
        sink_add_padded(sink, event_text(event));
    }
}

static void set_escapes(Escapes *escapes, JsonSetting setting) {
    for (int control = 0; control < ' '; control++) {
        char code[] = {'\\', 'u', '0', '0', "01"[control / 16], "0123456789abcdef"[control % 16], '\0'};
        escapes_set(escapes, (char)control, code);
    }
    for (const char *pair = "\\\\\bb\ff\nn\rr\tt"; *pair; pair += 2) {
        escapes_set(escapes, pair[0], (char[]){'\\', pair[1], '\0'});
    }
    escapes_set(escapes, '"', setting == JSON_IN_CSV ? "\\\"\"" : "\\\"");
}

bool json_init(Markup *json, const Program *program, Machine *machine, JsonSetting setting) {
    static const Syntax syntaxes[] = {
        [JSON_PLAIN] = {draft_before, draft_after_value, add_value, respells, {"\"", 1}},
        [JSON_IN_CSV] = {draft_before, draft_after_value, add_value, respells, {"\"\"", 2}},
    };
    if (!markup_init(json, &syntaxes[setting], program, machine)) {
        return false;
    }
    set_escapes(&json->escapes, setting);
    return true;
}

void json_stop_at(Markup *json, const SlotTree *tree, uint32_t slot) {
    for (uint32_t site = tree->slots[slot].first_site; site != NO_SITE; site = tree->sites[site].next) {
        json->stops[tree->sites[site].node] = true;
    }
}

void json_add_without_key(Markup *json, Sink *sink, const Event *event) {
    const Node *node = &json->nodes[event_node(event)];
    Draft draft;
    draft.length = 0;
    draft_after_key(json, event, &draft);
    sink_add(sink, (Slice){draft.text, draft.length});
    if (event_kind(event) == EVENT_VALUE) {
        add_value(json, sink, node, event);
        sink_add(sink, (Slice){draft.text, draft.length}); // the same quote, or none
    }
    json->previous = event_kind(event) == EVENT_BEGIN ? AFTER_OPENING : AFTER_ITEM;
}

// ---- The document, and its pieces ----

typedef struct {
    Markup json;
    Sink sink;
    bool is_closed;
} JsonWriter;

static void write_batch(void *context, EventBatch batch) {
    JsonWriter *writer = context;
    const Event *end = batch.events + batch.count;
    for (const Event *event = batch.events;
         (event = markup_add_run(&writer->json, &writer->sink, event, end)) < end; event++) {
        markup_add_event(&writer->json, &writer->sink, event);
        if (event->code == event_code(0, EVENT_END)) {
            sink_add_byte(&writer->sink, '\n');
            writer->is_closed = true;
        }
    }
}

static void close_copy(void *context) {
    JsonWriter *copy = context;
    markup_free(&copy->json);
    sink_close(&copy->sink);
    free(copy);
}

static void *open_copy(void *context, uint32_t list, Machine *machine) {
    const JsonWriter *lead = context;
    JsonWriter *copy = calloc(1, sizeof *copy);
    (void)list;
    if (copy && sink_open(&copy->sink, machine, sink_keep_piece, &copy->sink) &&
        json_init(&copy->json, lead->json.program, machine, JSON_PLAIN)) {
        copy->json.previous = lead->json.previous;
    }
    return copy;
}

static bool end_piece(void *copy) {
    sink_flush(&((JsonWriter *)copy)->sink);
    return true;
}

static void join_piece(void *lead, void *copy) {
    sink_join(&((JsonWriter *)lead)->sink, &((JsonWriter *)copy)->sink, 0);
}

static void write_document(JsonWriter *writer) {
    writer->json.stops[0] = true;
    for (EventBatch batch; sink_next_batch(&writer->sink, &batch);) {
        write_batch(writer, batch);
    }
    // A root that is `$` has no brace of its own to leave open after a mismatch.
    if (!writer->is_closed && writer->json.nodes[0].wraps_value && markup_follows_item(&writer->json)) {
        sink_add_byte(&writer->sink, ',');
    }
}

static void write_json(const Program *program, Machine *machine, const OutputOptions *options,
                       bellows_write_fn *write, void *context) {
    static const PieceOutput pieces = {TEXT_PIECE_SIZE, open_copy,  write_batch, end_piece,
                                       join_piece,      close_copy, NULL};
    JsonWriter writer = {0};
    if (sink_open(&writer.sink, machine, write, context) &&
        json_init(&writer.json, program, machine, JSON_PLAIN)) {
        writer.sink.splitter = splitter_use(options->splitter, &pieces, &writer);
        write_document(&writer);
    }
    markup_free(&writer.json);
    sink_close(&writer.sink);
}

const OutputFormat json_format = {"json", JSON_ESCAPED, write_json, TABLE_NONE};
