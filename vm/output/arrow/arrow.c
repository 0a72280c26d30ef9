// The Arrow C stream: the rows in batches of bounded size.
#include "common/diagnostic/diagnostic.h"
#include "vm/output/arrow/lanes.h"
#include "vm/output/arrow/queue.h"
#include "vm/output/rows/empty.h"
#include "vm/output/rows/pieces.h"
#include "vm/output/survey/widening.h"

#include <errno.h>
#include <stdlib.h>

// A batch ends with the row that takes it past this size.
enum { BATCH_BYTES = 16 << 20 };

typedef struct {
    Machine *machine;
    size_t batch_rows;
    RowPlan plan;
    ArrowTable table;
    Lane *lanes;
    SlabSupply slabs;
    const Event *event, *end; // what is left of the machine's batch
    bool ended;               // no more rows will come

    size_t whole_rows;
    size_t rows_with_context; // the others will get the present context all at once
    size_t bytes;
    size_t context_bytes; // for each row; 0 if the context has changed since the last
    const char *message;  // of the last call that failed

    bool is_part, is_before_part;
    BatchQueue ready; // these come before its own rows
    OutputOptions piece_options;
} ArrowWriter;

// ---- Events into columns. These return 0, an errno value, or one of these ----

enum { LARGE_INTEGER = -1, LONG_FRACTION = -2, LACKS_ZONE = -3, HAS_ZONE = -4, PAST_PART = -5 };

static int add_moment(Column *column, Slice text) {
    MomentKind kind = column->type == ARROW_DATE   ? MOMENT_DATE
                      : column->type == ARROW_TIME ? MOMENT_TIME
                                                   : MOMENT_DATETIME;
    Moment moment = {0};
    moment_from_iso(kind, text, &moment);
    if (moment_loses_digits(&moment)) {
        return LONG_FRACTION;
    }
    if ((moment.zone != ZONE_NONE) != (column->type == ARROW_UTC_TIMESTAMP)) {
        return moment.zone == ZONE_NONE ? LACKS_ZONE : HAS_ZONE;
    }
    if (kind == MOMENT_DATE) {
        column_put_int32(column, moment_days(&moment));
    } else {
        column_put_int64(column, moment_microseconds(&moment));
    }
    return 0;
}

HOT int add_value(Column *column, Slice text) {
    int64_t integer;
    switch (column->type) {
    case ARROW_DOUBLE:
        column_put_double(column, number_to_double_padded(text));
        return 0;
    case ARROW_INT64:
        if (!number_to_integer_padded(text, &integer)) {
            return LARGE_INTEGER;
        }
        column_put_int64(column, integer);
        return 0;
    case ARROW_BOOL:
        column_put_bool(column, text.data[0] == '1');
        return 0;
    case ARROW_STRING:
        return column_add_padded_string(column, text);
    default:
        return add_moment(column, text);
    }
}

HOT int add_event(Column *column, const Event *event) {
    EventKind kind = event_kind(event);
    if (kind == EVENT_END) {
        return column->type == ARROW_LIST ? column_add_list(column) : 0;
    }
    int error = column_prepare(column);
    if (error) {
        return error;
    }
    if (kind == EVENT_VALUE) {
        return add_value(column, event_text(event));
    }
    if (kind == EVENT_MISSING || column->type == ARROW_NULL) {
        return column_pad(column, column->length + 1);
    }
    column->length += column->type == ARROW_STRUCT;
    return 0;
}

// A record whose `$` did not come is missing.
static int follow_wrapper(ArrowSlot *slot, const Event *event) {
    if (event_kind(event) == EVENT_BEGIN) {
        slot->length_before = slot->column->length;
        return 0;
    }
    bool is_missing = event_kind(event) == EVENT_MISSING || slot->column->length == slot->length_before;
    return is_missing ? add_event(slot->column, &(Event){.code = EVENT_MISSING}) : 0;
}

HOT int add_with_care(ArrowWriter *writer, uint32_t index, const Event *event) {
    ArrowSlot *slot = &writer->table.slots[index];
    if (slot->wraps) {
        return follow_wrapper(slot, event);
    }
    if (slot->accepts != 0 && event_kind(event) == EVENT_VALUE &&
        UNLIKELY(holds_of_value(&writer->plan.tree.program->nodes[event_node(event)], event) &
                 ~slot->accepts)) {
        row_plan_note_stray(&writer->plan, index);
        return add_event(slot->column, &(Event){.code = EVENT_MISSING});
    }
    return add_event(slot->column, event);
}

// Gives the present context to the rows that lack it.
static int spread_context(ArrowWriter *writer) {
    ArrowTable *table = &writer->table;
    size_t count = writer->whole_rows - writer->rows_with_context;
    int error = 0;
    for (size_t i = 0; i < table->context.child_count && count > 0 && !error; i++) {
        error = column_add_copies(&table->rows.children[i], &table->context.children[i], 0, count);
    }
    writer->rows_with_context = error ? writer->rows_with_context : writer->whole_rows;
    return error;
}

static int follow_around(ArrowWriter *writer, uint32_t index, const Event *event) {
    const RowSlot *slot = &writer->plan.slots[index];
    Column **columns = writer->table.outer_columns;
    if (event_kind(event) == EVENT_END) {
        for (uint32_t i = slot->first_column; i < slot->first_column + slot->column_count; i++) {
            if (columns[i]) {
                column_clear(columns[i]);
            }
        }
        return 0;
    }
    uint64_t number = row_plan_count(&writer->plan, index);
    if (number == 0 || event_kind(event) == EVENT_MISSING) {
        return 0;
    }
    int error = column_prepare(columns[slot->first_column]);
    if (!error) {
        column_put_int64(columns[slot->first_column], (int64_t)number);
    }
    return error;
}

static int change_context(ArrowWriter *writer, uint32_t index, const Event *event) {
    const ArrowSlot *slot = &writer->table.slots[index];
    int error = spread_context(writer);
    writer->context_bytes = 0;
    if (error) {
        return error;
    }
    return slot->role == ROLE_CONTEXT ? add_with_care(writer, index, event)
                                      : follow_around(writer, index, event);
}

HOT int follow_row(ArrowWriter *writer, const ArrowSlot *slot, const Event *event) {
    if (event_kind(event) != EVENT_BEGIN) {
        if (UNLIKELY(writer->is_before_part)) {
            column_clear(&writer->table.rows);
            writer->bytes = 0;
            return 0;
        }
        writer->whole_rows += event_kind(event) == EVENT_END;
        return 0;
    }
    if (UNLIKELY(writer->is_part)) {
        writer->is_before_part &= event->offset < writer->plan.options->rows_from;
        if (event->offset >= writer->plan.options->rows_to) {
            return PAST_PART;
        }
    }
    if (writer->context_bytes == 0) {
        writer->context_bytes = column_size(&writer->table.context);
    }
    writer->bytes += writer->context_bytes + slot->size;
    return add_event(&writer->table.rows, event);
}

static bool batch_is_full(const ArrowWriter *writer) {
    return writer->whole_rows >= writer->batch_rows || writer->bytes >= BATCH_BYTES;
}

static void fail(ArrowWriter *writer, const Event *event, int error) {
    if (error == LARGE_INTEGER) {
        machine_reject(writer->machine, event, "an Integer that fits in 64 bits",
                       "an Arrow column cannot hold it; make the field a String or a Float");
    } else if (error == LONG_FRACTION) {
        machine_reject(writer->machine, event, "a time in whole microseconds",
                       "an Arrow column would lose a digit of it; make the field a String");
    } else if (error == LACKS_ZONE || error == HAS_ZONE) {
        machine_reject(
            writer->machine, event,
            error == LACKS_ZONE ? "a DateTime with a zone" : "a DateTime without a zone",
            "an Arrow column cannot mix the two, and its first value decides; make the field a String");
    } else if (error == EOVERFLOW) {
        machine_abort(writer->machine,
                      diagnostic_printf(BELLOWS_USAGE, NULL,
                                        "a row is too large for Arrow (2 GiB of text or 2^31 "
                                        "items in one column); select a record inside it"));
    } else if (error != PAST_PART) {
        machine_abort(writer->machine, diagnostic_no_memory());
    }
    writer->ended = true;
}

// Returns the first event that its lane declines.
HOT const Event *take_lanes(ArrowWriter *writer, const Event *event, const Event *end) {
    const Widening *widening = writer->plan.widening;
    if (widening && UNLIKELY(widening->stray != NO_ENTRY)) {
        return event;
    }
    const Lane *lanes = writer->lanes;
    size_t bytes = writer->bytes;
    for (; event < end; event++) {
        const Lane *lane = &lanes[event->code & ~EVENT_FLAGS];
        if (!lane_take(lane, event)) {
            break;
        }
        bytes += lane->size + event->length;
    }
    writer->bytes = bytes;
    return event;
}

// Takes what is left of the machine's batch. Returns true if it stopped early: at an error, or with enough
// rows.
static bool take_events(ArrowWriter *writer) {
    const ArrowSlot *slots = writer->table.slots;
    for (const Event *event = writer->event, *end = writer->end;
         (event = take_lanes(writer, event, end)) < end; event++) {
        uint32_t index = row_plan_follow(&writer->plan, event);
        const ArrowSlot *slot = &slots[index];
        int error = 0;
        if (slot->role == ROLE_OWN) {
            writer->bytes += slot->size + event->length;
            error = add_with_care(writer, index, event);
        } else if (slot->role == ROLE_ROW) {
            error = follow_row(writer, slot, event);
            if (event_kind(event) == EVENT_END && batch_is_full(writer)) {
                writer->event = event + 1;
                return true;
            }
        } else if (slot->role != ROLE_NONE) {
            error = change_context(writer, index, event);
        }
        if (error) {
            fail(writer, event, error);
            return true;
        }
    }
    return false;
}

static void fill_batch(ArrowWriter *writer) {
    while (!writer->ended && writer->ready.count == 0 && !take_events(writer)) {
        EventBatch batch;
        writer->ended = !splitter_next(writer->plan.options->splitter, writer->machine, &batch);
        if (writer->ended) {
            row_plan_report_if_empty(&writer->plan);
        } else {
            row_plan_watch(&writer->plan, batch);
            writer->event = batch.events;
            writer->end = batch.events + batch.count;
        }
    }
}

// ---- The stream ----

static int report(ArrowWriter *writer, const bellows_error *error) {
    writer->message = error->text;
    return error->status == BELLOWS_NO_MEMORY ? ENOMEM : error->status == BELLOWS_IO ? EIO : EINVAL;
}

static const ColumnPicks *picks_of(const ArrowWriter *writer) {
    return writer->table.picks.count > 0 ? &writer->table.picks : NULL;
}

static int get_schema(struct ArrowArrayStream *stream, struct ArrowSchema *schema) {
    ArrowWriter *writer = stream->private_data;
    return column_export_schema(&writer->table.rows, picks_of(writer), schema)
               ? report(writer, diagnostic_no_memory())
               : 0;
}

static bool export_rows(ArrowWriter *writer, struct ArrowArray *array) {
    int failure = spread_context(writer);
    failure = failure ? failure
                      : column_export_array(&writer->table.rows, picks_of(writer), writer->whole_rows,
                                            &writer->slabs, array);
    writer->whole_rows = writer->rows_with_context = writer->bytes = 0;
    if (failure) {
        fail(writer, NULL, failure);
    } else {
        column_clear(&writer->table.rows); // of what was not picked
    }
    return !failure;
}

// The rows before a mismatch come first, and the call after them fails.
static int get_next(struct ArrowArrayStream *stream, struct ArrowArray *array) {
    ArrowWriter *writer = stream->private_data;
    *array = (struct ArrowArray){0};
    fill_batch(writer);
    if (batch_queue_take(&writer->ready, array)) {
        return 0;
    }
    const bellows_error *error = machine_error(writer->machine);
    bool is_intact = !error || (error->status != BELLOWS_NO_MEMORY && error->status != BELLOWS_USAGE);
    if (writer->whole_rows > 0 && is_intact) {
        if (export_rows(writer, array)) {
            return 0;
        }
        error = machine_error(writer->machine);
    }
    return error ? report(writer, error) : 0;
}

static const char *get_last_error(struct ArrowArrayStream *stream) {
    const ArrowWriter *writer = stream->private_data;
    return writer->message;
}

static void free_writer(void *context) {
    ArrowWriter *writer = context;
    batch_queue_free(&writer->ready);
    slab_release(writer->slabs.slab);
    free(writer->lanes);
    arrow_table_free(&writer->table);
    row_plan_free(&writer->plan);
    free(writer);
}

static void release(struct ArrowArrayStream *stream) {
    free_writer(stream->private_data);
    stream->release = NULL;
}

static bool make_table(ArrowWriter *writer, bool with_file) {
    bellows_error *error = arrow_table_init(&writer->table, &writer->plan);
    if (!error && !(writer->lanes = lanes_new(&writer->table, &writer->plan))) {
        error = diagnostic_no_memory();
    }
    Column *file = writer->table.context.children;
    if (!error && with_file &&
        (column_prepare(file) != 0 || column_add_string(file, buffer_slice(&writer->plan.file_name)) != 0)) {
        error = diagnostic_no_memory();
    }
    if (error) {
        machine_abort(writer->machine, error);
    }
    return !error;
}

// ---- Pieces ----

static void *open_copy(void *context, uint32_t list, Machine *machine) {
    const ArrowWriter *lead = context;
    ArrowWriter *copy = row_plan_may_split(&lead->plan, list) ? calloc(1, sizeof *copy) : NULL;
    if (!copy) {
        return NULL;
    }
    copy->machine = machine;
    copy->batch_rows = lead->batch_rows;
    bool is_made = row_plan_copy(&copy->plan, &lead->plan, list, machine, &copy->piece_options) &&
                   make_table(copy, false);
    for (size_t i = 0; is_made && i < lead->table.context.child_count; i++) {
        const Column *column = &lead->table.context.children[i];
        if (column->length > 0 && column_add_copies(&copy->table.context.children[i], column, 0, 1) != 0) {
            fail(copy, NULL, ENOMEM);
        }
    }
    return copy;
}

static void queue_rows(ArrowWriter *writer) {
    size_t bytes = writer->bytes;
    struct ArrowArray array;
    if (writer->whole_rows > 0 && !writer->ended && export_rows(writer, &array) &&
        !batch_queue_add(&writer->ready, &array, bytes)) {
        fail(writer, NULL, ENOMEM);
    }
}

static void take_batch(void *context, EventBatch batch) {
    ArrowWriter *copy = context;
    row_plan_watch(&copy->plan, batch);
    copy->event = batch.events;
    copy->end = batch.events + batch.count;
    while (!copy->ended && take_events(copy)) {
        queue_rows(copy);
    }
    if (copy->ready.bytes > MOST_PIECE_OUTPUT) {
        fail(copy, NULL, ENOMEM);
    }
}

static bool end_piece(void *copy) {
    queue_rows(copy);
    return true;
}

// Where a batch has the number of the split list's record. SIZE_MAX if it has none.
static size_t find_number_column(const ArrowWriter *copy) {
    const ArrowTable *table = &copy->table;
    const RowSlot *record = &copy->plan.slots[copy->plan.tree.slots[copy->plan.split_list].first_child];
    if (record->role != ROLE_AROUND) {
        return SIZE_MAX;
    }
    size_t index = (size_t)(table->outer_columns[record->first_column] - table->context.children);
    for (size_t i = 0; i < table->picks.count; i++) {
        if (table->picks.columns[i] == &table->rows.children[index]) {
            return i;
        }
    }
    return table->picks.count > 0 ? SIZE_MAX : index;
}

static void join_piece(void *lead_writer, void *copy_writer) {
    ArrowWriter *lead = lead_writer;
    ArrowWriter *copy = copy_writer;
    uint64_t before = row_plan_join(&lead->plan, &copy->plan);
    if (copy->ready.count > 0) {
        queue_rows(lead);
        batch_queue_renumber(&copy->ready, find_number_column(copy), before);
    }
    for (struct ArrowArray array; !lead->ended && batch_queue_take(&copy->ready, &array);) {
        if (!batch_queue_add(&lead->ready, &array, 0)) {
            fail(lead, NULL, ENOMEM);
        }
    }
}

static bool skip_records(void *context, uint32_t list, uint64_t records) {
    RowPlan *plan = &((ArrowWriter *)context)->plan;
    if (!row_plan_may_split(plan, list)) {
        return false;
    }
    plan->slots[row_plan_slot_of_list(plan, list)].records += records;
    return true;
}

void open_arrow_stream(const Program *program, Machine *machine, const OutputOptions *options,
                       struct ArrowArrayStream *stream) {
    *stream = (struct ArrowArrayStream){0};
    ArrowWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        machine_abort(machine, diagnostic_no_memory());
        return;
    }
    writer->machine = machine;
    writer->batch_rows = options->batch_rows;
    writer->is_part = writer->is_before_part = options->rows_to > 0;
    if (row_plan_init(&writer->plan, program, machine, options, TABLE_ARROW) &&
        make_table(writer, options->file_name != NULL)) {
        static const PieceOutput pieces = {TABLE_PIECE_SIZE, open_copy,   take_batch,  end_piece,
                                           join_piece,       free_writer, skip_records};
        splitter_use(options->splitter, &pieces, writer);
        *stream = (struct ArrowArrayStream){get_schema, get_next, get_last_error, release, writer};
    } else {
        free_writer(writer);
    }
}
