// Gives the machine's events one at a time, with their names, places and values.
#include "common/number/number.h"
#include "vm/api/reader.h"

static bellows_type type_of(const Node *node) {
    switch (node->kind) {
    case NODE_INTEGER:
        return BELLOWS_INTEGER;
    case NODE_FLOAT:
        return BELLOWS_FLOAT;
    case NODE_NUMBOOL:
        return BELLOWS_BOOL;
    default:
        if (node_is_value(node)) {
            return BELLOWS_STRING;
        }
        return node_is_array(node) ? BELLOWS_LIST : BELLOWS_RECORD;
    }
}

static void set_value(bellows_event *out, Slice text) {
    out->text = text.data;
    out->length = text.length;
    if (out->type == BELLOWS_FLOAT) {
        out->number = number_to_double(text);
    } else if (out->type != BELLOWS_STRING && !number_to_integer(text, &out->integer)) {
        out->integer = 0;
        out->overflow = 1;
    }
}

static void describe(Reader *reader, const Event *event, bellows_event *out) {
    static const bellows_event_kind kinds[EVENT_KINDS] = {[EVENT_BEGIN] = BELLOWS_BEGIN,
                                                          [EVENT_END] = BELLOWS_END,
                                                          [EVENT_VALUE] = BELLOWS_VALUE,
                                                          [EVENT_MISSING] = BELLOWS_VALUE};
    const Node *node = &reader->program->nodes[event_node(event)];
    *out = (bellows_event){.kind = kinds[event_kind(event)],
                           .type = type_of(node),
                           .name = node->name.data,
                           .key = node->key.data};
    machine_locate(reader->machine, event, &out->line, &out->column);
    if (event_kind(event) == EVENT_VALUE) {
        set_value(out, event_text(event));
    }
}

bellows_status bellows_next(bellows_reader *reader, const bellows_event **event) {
    *event = NULL;
    reader_begin_call(reader);
    if (reader->state == READER_UNUSED || reader->state == READER_SPENT) {
        reader_start(reader, READER_GIVING_EVENTS);
    }
    while (reader->machine && reader->state == READER_GIVING_EVENTS) {
        if (reader->batch.count > 0) {
            describe(reader, reader->batch.events, &reader->event);
            reader->batch.events++;
            reader->batch.count--;
            *event = &reader->event;
            return BELLOWS_OK;
        }
        if (!machine_next(reader->machine, &reader->batch)) {
            reader->state = READER_GAVE_EVENTS;
        }
    }
    return reader_status(reader);
}
