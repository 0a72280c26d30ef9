// XML: one element a line, two blanks a level.
#include "vm/output/formats.h"
#include "vm/output/nested/markup.h"

enum { INDENT = 2 };

// Within the node's format. A repeat has no element, so it is no level.
static size_t indentation_of(const Node *nodes, const Node *node) {
    size_t blanks = 0;
    for (; node->kind != NODE_FORMAT && blanks < MOST_INDENTATION; node = &nodes[node->parent]) {
        blanks += node->kind == NODE_REPEAT ? 0 : INDENT;
    }
    return blanks;
}

static void draft_tag(Draft *draft, const char *opener, const Node *node, const char *closer) {
    draft_add(draft, slice_of(opener));
    draft_add(draft, node->name);
    draft_add(draft, slice_of(closer));
}

static void draft_before(const Markup *xml, const Node *node, EventKind kind, Draft *draft) {
    static const char *const closers[EVENT_KINDS] = {
        [EVENT_BEGIN] = ">\n", [EVENT_END] = ">\n", [EVENT_VALUE] = ">", [EVENT_MISSING] = "/>\n"};
    if (node->kind == NODE_REPEAT ||
        (kind == EVENT_MISSING && xml->nodes[node->parent].kind != NODE_REPEAT)) {
        return;
    }
    uint64_t wanted = xml->margin + indentation_of(xml->nodes, node);
    size_t blanks = wanted < MOST_INDENTATION ? (size_t)wanted : MOST_INDENTATION;
    memset(draft->text + draft->length, ' ', blanks);
    draft->length += blanks;
    draft_tag(draft, kind == EVENT_END ? "</" : "<", node, closers[kind]);
}

static void draft_after_value(const Markup *xml, const Node *node, Draft *draft) {
    (void)xml;
    draft_tag(draft, "</", node, ">\n");
}

static void add_value(const Markup *xml, Sink *sink, const Node *node, const Event *event) {
    if (!(event->code & EVENT_NEEDS_CARE)) {
        sink_add_padded(sink, event_text(event));
    } else if (node->kind == NODE_FLOAT) {
        NumberSpelling spelling;
        number_spell_xml(event_text(event), &spelling);
        sink_add_number(sink, &spelling);
    } else {
        add_escaped(sink, &xml->escapes, event_text(event));
    }
}

// The nodes of a called format are indented from the call's element.
static void add_call(Markup *xml, Sink *sink, const Event *event) {
    size_t blanks = indentation_of(xml->nodes, &xml->nodes[event_node(event)]);
    xml->margin -= event_kind(event) == EVENT_END ? blanks : 0;
    markup_add_event(xml, sink, event);
    xml->margin += event_kind(event) == EVENT_BEGIN ? blanks : 0;
}

static void write_document(Markup *xml, Sink *sink) {
    escapes_set(&xml->escapes, '&', "&amp;");
    escapes_set(&xml->escapes, '<', "&lt;");
    escapes_set(&xml->escapes, '>', "&gt;");
    escapes_set(&xml->escapes, '\r', "&#13;");
    for (EventBatch batch; sink_next_batch(sink, &batch);) {
        const Event *end = batch.events + batch.count;
        for (const Event *event = batch.events; (event = markup_add_run(xml, sink, event, end)) < end;
             event++) {
            add_call(xml, sink, event);
        }
    }
}

static void write_xml(const Program *program, Machine *machine, const OutputOptions *options,
                      bellows_write_fn *write, void *context) {
    static const Syntax syntax = {
        .draft_before = draft_before, .draft_after_value = draft_after_value, .add_value = add_value};
    (void)options;
    Markup xml = {0};
    Sink sink;
    if (sink_open(&sink, machine, write, context) && markup_init(&xml, &syntax, program, machine)) {
        write_document(&xml, &sink);
    }
    markup_free(&xml);
    sink_close(&sink);
}

const OutputFormat xml_format = {"xml", "&<>", write_xml};
