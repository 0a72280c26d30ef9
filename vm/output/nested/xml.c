// XML: one element a line, two blanks a level.
//
// A record that stands for its `$` writes no tags. Its `$` does, with the record's name: that is its host.
#include "vm/inspect/shape.h"
#include "vm/output/formats.h"
#include "vm/output/nested/markup.h"

#include <stdlib.h>

enum { INDENT = 2 };

typedef enum { HOLDS_NOTHING, HOLDS_TEXT, HOLDS_ELEMENTS } Content;

typedef struct {
    Markup markup;
    Sink sink;
    // A format's `$` has a call or the root for its host, which no joint can know.
    const Node *call; // that began last
    Content content;  // that it has got
} XmlWriter;

// Within the node's format. A repeat has no element, and a `$` has that of its host, so they are no levels.
static size_t indentation_of(const Node *nodes, const Node *node) {
    size_t blanks = 0;
    for (; node->kind != NODE_FORMAT && blanks < MOST_INDENTATION; node = &nodes[node->parent]) {
        blanks += node->kind == NODE_REPEAT || node->bare ? 0 : INDENT;
    }
    return blanks;
}

static const Node *host_of(const Node *nodes, const Node *node) {
    while (node->bare) {
        node = &nodes[node->parent];
    }
    return node;
}

// Leaves the tag open.
static void draft_tag(const Markup *xml, const char *opener, const Node *node, Draft *draft) {
    uint64_t wanted = xml->margin + indentation_of(xml->nodes, node);
    size_t blanks = wanted < MOST_INDENTATION ? (size_t)wanted : MOST_INDENTATION;
    memset(draft->text + draft->length, ' ', blanks);
    draft->length += blanks;
    draft_add(draft, slice_of(opener));
    draft_add(draft, node->name);
}

static void draft_element(const Markup *xml, const Node *node, EventKind kind, Draft *draft) {
    static const char *const closers[EVENT_KINDS] = {
        [EVENT_BEGIN] = ">\n", [EVENT_END] = ">\n", [EVENT_VALUE] = ">", [EVENT_MISSING] = "/>\n"};
    const Node *parent = &xml->nodes[node->parent];
    if (node->kind == NODE_REPEAT || (kind == EVENT_MISSING && !node_is_array(parent))) {
        return;
    }
    if (kind == EVENT_END || !parent->named) { // otherwise its name has opened the tag
        draft_tag(xml, kind == EVENT_END ? "</" : "<", node, draft);
    }
    draft_add(draft, slice_of(closers[kind]));
}

static void draft_before(const Markup *xml, const Event *event, Draft *draft) {
    const Node *node = &xml->nodes[event_node(event)];
    if (event_is_name(node, event)) {
        draft_tag(xml, "<", &xml->nodes[shape_first_child(xml->program, event_node(event))], draft);
        draft_add(draft, slice_of(" name=\""));
    } else if (!node->wraps_value) {
        draft_element(xml, host_of(xml->nodes, node), event_kind(event), draft);
    } else if (event_kind(event) == EVENT_MISSING ||
               (event_kind(event) == EVENT_END && !markup_follows_item(xml))) {
        draft_element(xml, host_of(xml->nodes, node), EVENT_MISSING, draft);
    }
}

static void draft_after_value(const Markup *xml, const Event *event, Draft *draft) {
    const Node *node = &xml->nodes[event_node(event)];
    if (node->named) {
        draft_add(draft, slice_of("\""));
        return;
    }
    draft_add(draft, slice_of("</"));
    draft_add(draft, host_of(xml->nodes, node)->name);
    draft_add(draft, slice_of(">\n"));
}

static void add_attribute_text(const Markup *xml, Sink *sink, Slice text) {
    size_t start = 0;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.data[i];
        if (byte == '"' || byte == '\t' || byte == '\n') {
            add_escaped(sink, &xml->escapes, slice_part(text, start, i));
            sink_add(sink, slice_of(byte == '"' ? "&quot;" : byte == '\t' ? "&#9;" : "&#10;"));
            start = i + 1;
        }
    }
    add_escaped(sink, &xml->escapes, slice_from(text, start));
}

static void add_value(const Markup *xml, Sink *sink, const Node *node, const Event *event) {
    if (node->named) {
        add_attribute_text(xml, sink, event_text(event));
    } else if (!(event->code & EVENT_NEEDS_CARE)) {
        sink_add_padded(sink, event_text(event));
    } else if (node->kind == NODE_FLOAT) {
        NumberSpelling spelling;
        number_spell_xml(event_text(event), &spelling);
        sink_add_number(sink, &spelling);
    } else {
        add_escaped(sink, &xml->escapes, event_text(event));
    }
}

// A plain name may still hold a quote.
static bool respells(const Node *node) {
    return node->named;
}

// ---- Calls, and formats that stand for their `$` ----

// It stands at the margin.
static void add_call_tag(const Markup *xml, Sink *sink, const char *opener, const Node *call,
                         const char *closer) {
    Draft draft;
    draft.length = 0;
    draft_tag(xml, opener, &(Node){.kind = NODE_FORMAT, .name = call->name}, &draft);
    draft_add(&draft, slice_of(closer));
    sink_add(sink, (Slice){draft.text, draft.length});
}

static void add_value_of_format(XmlWriter *writer, Sink *sink, const Event *event) {
    Markup *xml = &writer->markup;
    const Node *node = &xml->nodes[event_node(event)];
    if (event_is_name(node, event)) {
        markup_add_event(xml, sink, event);
    } else if (event_kind(event) == EVENT_VALUE) {
        add_call_tag(xml, sink, "<", writer->call, ">");
        add_value(xml, sink, node, event);
        writer->content = HOLDS_TEXT;
    } else if (!node->wraps_value && event_kind(event) == EVENT_BEGIN) {
        add_call_tag(xml, sink, "<", writer->call, ">\n");
    } else if (!node->wraps_value && event_kind(event) == EVENT_END) {
        writer->content = HOLDS_ELEMENTS;
    }
}

static void end_format_with_value(XmlWriter *writer, Sink *sink, const Node *call) {
    if (writer->content == HOLDS_TEXT) {
        sink_add(sink, slice_of("</"));
        sink_add(sink, call->name);
        sink_add(sink, slice_of(">\n"));
    } else if (writer->content == HOLDS_ELEMENTS) {
        add_call_tag(&writer->markup, sink, "</", call, ">\n");
    } else if (call->kind == NODE_FORMAT) {
        add_call_tag(&writer->markup, sink, "<", call, "/>\n");
    }
    writer->content = HOLDS_NOTHING;
}

// The nodes of a called format are indented from the call's element.
static void add_call(XmlWriter *writer, Sink *sink, const Event *event) {
    Markup *xml = &writer->markup;
    const Node *call = &xml->nodes[event_node(event)];
    size_t blanks = indentation_of(xml->nodes, call);
    bool begins = event_kind(event) == EVENT_BEGIN;
    bool wraps = shape_wraps(xml->program, call);
    if (wraps && !begins) {
        end_format_with_value(writer, sink, call);
    }
    xml->margin -= begins ? 0 : blanks;
    if (!wraps) {
        markup_add_event(xml, sink, event);
    }
    xml->margin += begins ? blanks : 0;
    writer->call = call;
}

static void stop_at_values_of_formats(Markup *xml) {
    xml->stops[0] = xml->nodes[0].wraps_value;
    for (size_t i = 1; i < xml->program->node_count; i++) {
        const Node *node = &xml->nodes[i];
        const Node *parent = &xml->nodes[node->parent];
        xml->stops[i] |=
            node->bare && (parent->bare ? xml->stops[node->parent] : parent->kind == NODE_FORMAT);
    }
}

// ---- The document, and its pieces ----

// Close it even if this fails.
static bool open_writer(XmlWriter *writer, const Program *program, Machine *machine, bellows_write_fn *write,
                        void *context) {
    static const Syntax syntax = {.draft_before = draft_before,
                                  .draft_after_value = draft_after_value,
                                  .add_value = add_value,
                                  .respells = respells};
    Markup *xml = &writer->markup;
    if (!sink_open(&writer->sink, machine, write, context) || !markup_init(xml, &syntax, program, machine)) {
        return false;
    }
    stop_at_values_of_formats(xml);
    escapes_set(&xml->escapes, '&', "&amp;");
    escapes_set(&xml->escapes, '<', "&lt;");
    escapes_set(&xml->escapes, '>', "&gt;");
    escapes_set(&xml->escapes, '\r', "&#13;");
    return true;
}

static void close_writer(XmlWriter *writer) {
    markup_free(&writer->markup);
    sink_close(&writer->sink);
}

static void write_batch(void *context, EventBatch batch) {
    XmlWriter *writer = context;
    Markup *xml = &writer->markup;
    const Event *end = batch.events + batch.count;
    for (const Event *event = batch.events; (event = markup_add_run(xml, &writer->sink, event, end)) < end;
         event++) {
        (xml->nodes[event_node(event)].bare ? add_value_of_format : add_call)(writer, &writer->sink, event);
    }
}

static void close_copy(void *copy) {
    close_writer(copy);
    free(copy);
}

static void *open_copy(void *context, uint32_t list, Machine *machine) {
    const XmlWriter *lead = context;
    XmlWriter *copy = lead->content == HOLDS_NOTHING ? calloc(1, sizeof *copy) : NULL;
    (void)list;
    if (copy && open_writer(copy, lead->markup.program, machine, sink_keep_piece, &copy->sink)) {
        copy->markup.previous = lead->markup.previous;
    }
    return copy;
}

static bool end_piece(void *copy) {
    sink_flush(&((XmlWriter *)copy)->sink);
    return true;
}

static void join_piece(void *lead, void *copy) {
    sink_join(&((XmlWriter *)lead)->sink, &((XmlWriter *)copy)->sink, 0);
}

static void write_xml(const Program *program, Machine *machine, const OutputOptions *options,
                      bellows_write_fn *write, void *context) {
    static const PieceOutput pieces = {TEXT_PIECE_SIZE, open_copy,  write_batch, end_piece,
                                       join_piece,      close_copy, NULL};
    XmlWriter writer = {0};
    if (open_writer(&writer, program, machine, write, context)) {
        writer.sink.splitter = splitter_use(options->splitter, &pieces, &writer);
        for (EventBatch batch; sink_next_batch(&writer.sink, &batch);) {
            write_batch(&writer, batch);
        }
    }
    close_writer(&writer);
}

const OutputFormat xml_format = {"xml", "&<>", write_xml, TABLE_NONE};
