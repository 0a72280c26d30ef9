// JSON Lines: an object for each row.
#include "vm/inspect/shape.h"
#include "vm/output/nested/json.h"
#include "vm/output/rows/empty.h"
#include "vm/output/rows/pieces.h"

#include "vm/output/rows/jsonl_picks.h"
#include <stdlib.h>

typedef struct {
    RowPlan plan;
    OutputOptions piece_options;
    Markup json;
    JsonlPicker picker; // if columns are picked, `out` writes to this
    Sink out;
    Sink context; // how each row starts at present: the brace, and the members so far
    bool in_row;
    bool wraps;       // a row has one column, its `$`
    bool lacks_value; // and that has not come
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
        if (row_plan_numbers_in_piece(&writer->plan, slot)) {
            sink_add_byte(&writer->context, PIECE_NUMBER_MARK);
        }
        sink_add_count(&writer->context, number);
    }
}

static inline bool starts_column(const JsonlWriter *writer, const RowSlot *slot, const Event *event) {
    return slot->column_count > 0 && event_kind(event) != EVENT_END &&
           !event_is_name(&writer->json.nodes[event_node(event)], event);
}

static void add_to_context(JsonlWriter *writer, const RowSlot *slot, const Event *event) {
    if (starts_column(writer, slot, event)) {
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
    writer->lacks_value = writer->wraps;
}

static void add_value_key(JsonlWriter *writer, uint32_t column) {
    sink_add(&writer->out, slice_of(context_has_members(writer) ? ",\"" : "\""));
    sink_add(&writer->out, row_column_name(&writer->plan, column));
    sink_add(&writer->out, slice_of("\":"));
    writer->lacks_value = false;
}

static void add_own(JsonlWriter *writer, const RowSlot *slot, const Event *event) {
    if (writer->lacks_value && starts_column(writer, slot, event)) {
        add_value_key(writer, slot->first_column);
        json_add_without_key(&writer->json, &writer->out, event);
    } else {
        markup_add_event(&writer->json, &writer->out, event);
    }
}

// A name that has only "#2"s after that of an outer column clashes too, or two names could end up alike.
static bool clashes_with_context(const RowPlan *plan, Slice name) {
    for (uint32_t column = 0; column < plan->first_own_column; column++) {
        Slice outer = row_column_name(plan, column);
        if (slice_starts_with(name, outer)) {
            Slice rest = slice_from(name, outer.length);
            while (slice_starts_with(rest, slice_of("#2"))) {
                rest = slice_from(rest, strlen("#2"));
            }
            if (rest.length == 0) {
                return true;
            }
        }
    }
    return false;
}

// The outer columns have been written by now, so here it is the data's name that gives way.
static void add_spread_name(JsonlWriter *writer, const Event *event) {
    if (!clashes_with_context(&writer->plan, event_text(event))) {
        markup_add_event(&writer->json, &writer->out, event);
        return;
    }
    sink_add(&writer->out, slice_of(markup_follows_item(&writer->json) ? ",\"" : "\""));
    sink_add(&writer->out, event_text(event));
    sink_add(&writer->out, slice_of("#2\":"));
}

static void end_row(JsonlWriter *writer) {
    if (writer->lacks_value) {
        add_value_key(writer, writer->plan.first_own_column);
        sink_add(&writer->out, slice_of("null"));
    }
    sink_add(&writer->out, slice_of("}\n"));
    sink_release(&writer->out);
    writer->in_row = false;
}

static void follow_around(JsonlWriter *writer, uint32_t slot, EventKind kind) {
    if (kind != EVENT_END) {
        begin_around(writer, slot);
    }
    if (kind != EVENT_BEGIN) {
        sink_truncate(&writer->context, writer->plan.slots[slot].mark);
    }
}

static void write_event(JsonlWriter *writer, const Event *event) {
    uint32_t slot = slot_cursor_follow(&writer->plan.cursor, event);
    const RowSlot *entry = &writer->plan.slots[slot];
    EventKind kind = event_kind(event);
    if (entry->role == ROLE_ROW) {
        if (kind != EVENT_MISSING) {
            kind == EVENT_BEGIN ? begin_row(writer) : end_row(writer);
        }
    } else if (entry->role == ROLE_OWN) {
        add_own(writer, entry, event);
    } else if (entry->role == ROLE_CONTEXT) {
        add_to_context(writer, entry, event);
    } else if (entry->role != ROLE_NONE) {
        follow_around(writer, slot, kind);
    } else if (slot == writer->plan.spread && kind == EVENT_VALUE) {
        add_spread_name(writer, event);
    }
}

// A row's `$` gets its key from the row, or has none.
static void set_stops(JsonlWriter *writer) {
    const RowPlan *plan = &writer->plan;
    const Slot *record = &plan->tree.slots[plan->record];
    json_stop_at(&writer->json, &plan->tree, plan->record);
    for (uint32_t i = 0; record->wraps && i < record->child_count; i++) {
        json_stop_at(&writer->json, &plan->tree, record->first_child + i);
    }
    for (uint32_t slot = plan->spread; slot != 0 && slot != plan->record;
         slot = plan->tree.slots[slot].parent) {
        json_stop_at(&writer->json, &plan->tree, slot);
    }
}

static void write_batch(void *context, EventBatch batch) {
    JsonlWriter *writer = context;
    row_plan_watch(&writer->plan, batch);
    for (const Event *event = batch.events, *end = event + batch.count; event < end;) {
        if (writer->in_row) {
            event = markup_add_run(&writer->json, &writer->out, event, end);
        }
        if (event < end) {
            write_event(writer, event++);
        }
    }
}

// Without a callback, it keeps the output of a piece. The lead picks the columns of that too.
static bool open_output(JsonlWriter *writer, bellows_write_fn *write, void *context) {
    const RowPlan *plan = &writer->plan;
    if (!write) {
        return sink_open_holding(&writer->out, plan->machine, sink_keep_piece, &writer->out);
    }
    if (plan->picks.count == 0) {
        return sink_open_holding(&writer->out, plan->machine, write, context);
    }
    return jsonl_picker_open(&writer->picker, plan, &writer->json.escapes, write, context) &&
           sink_open_holding(&writer->out, plan->machine, jsonl_picker_write, &writer->picker);
}

// Once it has its plan.
static bool open_writer(JsonlWriter *writer, bellows_write_fn *write, void *context) {
    const RowPlan *plan = &writer->plan;
    if (!json_init(&writer->json, plan->tree.program, plan->machine, JSON_PLAIN)) {
        return false;
    }
    set_stops(writer);
    writer->wraps = plan->tree.slots[plan->record].wraps && plan->spread == 0;
    return open_output(writer, write, context) && sink_open_store(&writer->context, plan->machine);
}

static void close_writer(JsonlWriter *writer) {
    sink_close(&writer->out);
    jsonl_picker_close(&writer->picker);
    sink_close(&writer->context);
    markup_free(&writer->json);
    row_plan_free(&writer->plan);
}

// ---- Pieces ----

static void *open_copy(void *context, uint32_t list, Machine *machine) {
    const JsonlWriter *lead = context;
    JsonlWriter *copy =
        row_plan_may_split(&lead->plan, list) && !lead->in_row ? calloc(1, sizeof *copy) : NULL;
    if (copy && row_plan_copy(&copy->plan, &lead->plan, list, machine, &copy->piece_options) &&
        open_writer(copy, NULL, NULL)) {
        sink_add_store(&copy->context, &lead->context);
    }
    return copy;
}

static bool end_piece(void *copy) {
    sink_flush(&((JsonlWriter *)copy)->out);
    return true;
}

static void join_piece(void *lead_writer, void *copy_writer) {
    JsonlWriter *lead = lead_writer;
    JsonlWriter *copy = copy_writer;
    sink_join(&lead->out, &copy->out, row_plan_join(&lead->plan, &copy->plan));
}

static void close_copy(void *copy) {
    close_writer(copy);
    free(copy);
}

// ---- The whole ----

static void write_rows(JsonlWriter *writer, bool with_file) {
    sink_add_byte(&writer->context, '{');
    if (with_file) {
        add_context_key(writer, 0);
        sink_add_byte(&writer->context, '"');
        add_escaped(&writer->context, &writer->json.escapes, buffer_slice(&writer->plan.file_name));
        sink_add_byte(&writer->context, '"');
    }
    for (EventBatch batch; sink_next_batch(&writer->out, &batch);) {
        write_batch(writer, batch);
    }
    row_plan_report_if_empty(&writer->plan);
}

static void write_jsonl(const Program *program, Machine *machine, const OutputOptions *options,
                        bellows_write_fn *write, void *context) {
    static const PieceOutput pieces = {TEXT_PIECE_SIZE, open_copy,  write_batch, end_piece,
                                       join_piece,      close_copy, NULL};
    JsonlWriter writer = {0};
    if (row_plan_init(&writer.plan, program, machine, options, TABLE_JSONL) &&
        open_writer(&writer, write, context)) {
        writer.out.splitter = splitter_use(options->splitter, &pieces, &writer);
        write_rows(&writer, options->file_name != NULL);
        sink_flush(&writer.out);
        jsonl_picker_finish(&writer.picker);
    }
    close_writer(&writer);
}

const OutputFormat jsonl_format = {"jsonl", JSON_ESCAPED, write_jsonl, TABLE_JSONL};
