// JSON Lines: an object for each row.
#include "vm/output/nested/json.h"
#include "vm/output/rows/rows.h"

typedef struct {
    RowPlan plan;
    SlotCursor cursor;
    Markup json;
    Sink out;
    Sink context; // how each row starts at present: the brace, and the members so far
    bool in_row;
} JsonlWriter;

static bool context_has_members(const JsonlWriter *writer) {
    return sink_position(&writer->context) > strlen("{");
}

static void add_context_key(JsonlWriter *writer, uint32_t column) {
    sink_add(&writer->context, slice_of(context_has_members(writer) ? ",\"" : "\""));
    sink_add(&writer->context, row_column_name(&writer->plan, column));
    sink_add(&writer->context, slice_of("\":"));
}

static void begin_around(JsonlWriter *writer, uint32_t slot) {
    writer->plan.slots[slot].mark = sink_position(&writer->context);
    uint64_t number = row_plan_count(&writer->plan, slot);
    if (number > 0) {
        add_context_key(writer, writer->plan.slots[slot].first_column);
        sink_add_count(&writer->context, number);
    }
}

static void add_to_context(JsonlWriter *writer, const RowSlot *slot, const Event *event) {
    if (slot->column_count > 0 && event_kind(event) != EVENT_END) {
        add_context_key(writer, slot->first_column);
        json_add_without_key(&writer->json, &writer->context, event);
    } else {
        markup_add_event(&writer->json, &writer->context, event);
    }
}

static void begin_row(JsonlWriter *writer) {
    sink_add_store(&writer->out, &writer->context);
    writer->json.previous = context_has_members(writer) ? AFTER_ITEM : AFTER_OPENING;
    writer->in_row = true;
}

static void end_row(JsonlWriter *writer) {
    sink_add(&writer->out, slice_of("}\n"));
    sink_release(&writer->out);
    writer->in_row = false;
}

static void write_event(JsonlWriter *writer, const Event *event) {
    uint32_t slot = slot_cursor_follow(&writer->cursor, event);
    const RowSlot *entry = &writer->plan.slots[slot];
    bool begins = event_kind(event) == EVENT_BEGIN;
    if (entry->role == ROLE_ROW) {
        begins ? begin_row(writer) : end_row(writer);
    } else if (entry->role == ROLE_OWN) {
        markup_add_event(&writer->json, &writer->out, event);
    } else if (entry->role == ROLE_CONTEXT) {
        add_to_context(writer, entry, event);
    } else if (entry->role != ROLE_NONE) {
        begins ? begin_around(writer, slot) : sink_truncate(&writer->context, entry->mark);
    }
}

static void write_batch(JsonlWriter *writer, const Event *event, const Event *end) {
    while (event < end) {
        if (writer->in_row) {
            event = markup_add_run(&writer->json, &writer->out, event, end);
        }
        if (event < end) {
            write_event(writer, event++);
        }
    }
}

static void write_rows(JsonlWriter *writer, bool with_file) {
    writer->cursor = (SlotCursor){.tree = &writer->plan.tree};
    json_stop_at(&writer->json, &writer->plan.tree, writer->plan.record);
    sink_add_byte(&writer->context, '{');
    if (with_file) {
        add_context_key(writer, 0);
        sink_add_byte(&writer->context, '"');
        add_escaped(&writer->context, &writer->json.escapes, buffer_slice(&writer->plan.file_name));
        sink_add_byte(&writer->context, '"');
    }
    for (EventBatch batch; sink_next_batch(&writer->out, &batch);) {
        write_batch(writer, batch.events, batch.events + batch.count);
    }
}

static void write_jsonl(const Program *program, Machine *machine, const OutputOptions *options,
                        bellows_write_fn *write, void *context) {
    JsonlWriter writer = {0};
    if (row_plan_init(&writer.plan, program, machine, options) &&
        json_init(&writer.json, program, machine, JSON_PLAIN) &&
        sink_open_holding(&writer.out, machine, write, context) &&
        sink_open_store(&writer.context, machine)) {
        write_rows(&writer, options->file_name != NULL);
    }
    sink_close(&writer.out);
    sink_close(&writer.context);
    markup_free(&writer.json);
    row_plan_free(&writer.plan);
}

const OutputFormat jsonl_format = {"jsonl", JSON_ESCAPED, write_jsonl};
