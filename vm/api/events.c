// Gives the machine's events one at a time, with their names, places and values.
#include "common/diagnostic/diagnostic.h"
#include "common/number/number.h"
#include "vm/api/reader.h"
#include "vm/inspect/shape.h"

static bellows_type type_of(const Node *node, const Event *event) {
    if (event->code & (EVENT_AUTO_INTEGER | EVENT_AUTO_FLOAT)) {
        return event->code & EVENT_AUTO_INTEGER ? BELLOWS_INTEGER : BELLOWS_FLOAT;
    }
    switch (node->kind) {
    case NODE_DATE:
        return BELLOWS_DATE;
    case NODE_TIME:
        return BELLOWS_TIME;
    case NODE_DATETIME:
        return BELLOWS_DATETIME;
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

static void set_moment(bellows_event *out, MomentKind kind, Slice text) {
    Moment moment = {0};
    moment_from_iso(kind, text, &moment);
    out->year = moment.year;
    out->month = moment.month;
    out->day = moment.day;
    out->hour = moment.hour;
    out->minute = moment.minute;
    out->second = moment.second;
    out->microsecond = moment_microsecond(&moment);
    out->overflow = moment_loses_digits(&moment);
    out->has_zone = moment.zone != ZONE_NONE;
    out->zone_minutes = moment.offset;
}

static void set_value(bellows_event *out, const Node *node, Slice text) {
    out->text = text.data;
    out->length = text.length;
    if (node_is_moment(node)) {
        set_moment(out, node_moment_kind(node), text);
    } else if (out->type == BELLOWS_FLOAT) {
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
                           .type = type_of(node, event),
                           .name = node->name.data,
                           .key = node->key.data,
                           .named = node->named,
                           .wraps = shape_wraps(reader->program, node),
                           .bare = node->bare};
    if (out->kind != BELLOWS_END && reader->program->nodes[node->parent].named) {
        out->data_name = reader->data_name.data;
        out->data_name_length = reader->data_name.length;
    }

    machine_locate(reader->machine, event, &out->line, &out->column);
    if (event_kind(event) == EVENT_VALUE) {
        set_value(out, node, event_text(event));
    }
}

// A name is kept for the event after it, which may be in the next batch.
static void keep_name(Reader *reader, const Event *event) {
    reader->data_name.length = 0;
    buffer_add_slice(&reader->data_name, event_text(event));
    if (reader->data_name.failed) {
        machine_abort(reader->machine, diagnostic_no_memory());
        reader->state = READER_GAVE_EVENTS;
    }
}

bellows_status bellows_next(bellows_reader *reader, const bellows_event **event) {
    *event = NULL;
    reader_begin_call(reader);
    if (reader->state == READER_UNUSED || reader->state == READER_SPENT) {
        reader_start(reader, READER_GIVING_EVENTS, TABLE_NONE);
    }
    while (reader->machine && reader->state == READER_GIVING_EVENTS) {
        if (reader->batch.count == 0) {
            reader->state =
                machine_next(reader->machine, &reader->batch) ? reader->state : READER_GAVE_EVENTS;
            continue;
        }
        const Event *next = reader->batch.events++;
        reader->batch.count--;
        if (!event_is_name(&reader->program->nodes[event_node(next)], next)) {
            describe(reader, next, &reader->event);
            *event = &reader->event;
            return BELLOWS_OK;
        }
        keep_name(reader, next);
    }
    return reader_status(reader);
}
