// CSV as in RFC 4180.
//
// The cells of a row go straight to the output, in which the row is held until it is whole. Those of the
// records around it are stored, and joined again whenever one has changed. If columns are picked, the row is
// only stored too, and those are copied from it.
#include "common/diagnostic/diagnostic.h"
#include "vm/hot.h"
#include "vm/inspect/shape.h"
#include "vm/output/csv/header.h"
#include "vm/output/csv/pick_check.h"
#include "vm/output/nested/json.h"
#include "vm/output/rows/empty.h"
#include "vm/output/rows/pieces.h"
#include "vm/output/survey/widening.h"

#include <stdlib.h>

enum { FEW_COMMAS = 8 };

typedef struct {
    const OutputOptions *options;
    Machine *machine;
    const Node *nodes;
    RowPlan plan;
    CsvLayout layout;
    CsvHeader header;
    PickCheck pick_check;
    Markup json;
    CsvText text;

    Sink out;
    Sink picked;  // takes the place of `out` as the output, if columns are picked
    Sink store;   // the context's cells, in the order they came
    Sink context; // the same, as a row starts
    bool context_is_stale;
    SinkRange *ranges; // by cell: its text in `store` or, if it is the row's own, in `out`

    uint64_t own_start; // of the row's own cells in `out`
    uint32_t next_cell; // the first that this row can still take in order
    uint32_t shift;     // from the first element of each constant repeat to the present one
    bool shuffled;      // the arms of an `if` may have their fields in different orders

    const CsvSlot *packed; // the latest repeat that takes one cell
    bool packed_is_open;

    // Of a copy for pieces:
    OutputOptions piece_options;
    bool lead_has_guarded;
} CsvWriter;

// ---- Cells in their places ----

// In a row whose cells before `next_cell` are written.
static uint32_t commas_before(uint32_t cell, uint32_t next_cell) {
    return cell + (next_cell > 0) - next_cell;
}

static inline void add_commas(Sink *sink, uint32_t next_cell, uint32_t cell) {
    for (uint32_t count = commas_before(cell, next_cell); count > 0;) {
        uint32_t some = count < FEW_COMMAS ? count : FEW_COMMAS;
        memset(sink_reserve(sink, FEW_COMMAS), ',', FEW_COMMAS);
        sink->next += some;
        count -= some;
    }
}

static Sink *sink_of(CsvWriter *writer, const CsvSlot *slot) {
    return slot->in_context ? &writer->store : &writer->out;
}

static Sink *open_cell(CsvWriter *writer, const CsvSlot *slot) {
    uint32_t cell = slot->cell + writer->shift;
    if (slot->in_context) {
        writer->context_is_stale = true;
    } else if (cell < writer->next_cell) {
        writer->shuffled = true;
    } else {
        add_commas(&writer->out, writer->next_cell, cell);
        writer->next_cell = cell + 1;
    }
    writer->ranges[cell].from = sink_position(sink_of(writer, slot));
    return sink_of(writer, slot);
}

static void close_cell(CsvWriter *writer, const CsvSlot *slot) {
    writer->ranges[slot->cell + writer->shift].to = sink_position(sink_of(writer, slot));
}

static void add_value(CsvWriter *writer, const CsvSlot *slot, const Event *event) {
    const Node *node = &writer->nodes[event_node(event)];
    if (writer->header.is_picked && !writer->header.is_picked[slot->cell + writer->shift]) {
        return;
    }
    Sink *sink = open_cell(writer, slot);
    if (!node_is_number(node)) {
        csv_add_text(&writer->text, sink, event_text(event), event->code);
    } else {
        json_add_bare_value(sink, node, event, slice_of(""));
    }
    close_cell(writer, slot);
}

// The cell opens with the first element, so that a repeat without any leaves it empty.
static void add_to_packed(CsvWriter *writer, const Event *event) {
    if (!writer->packed_is_open) {
        sink_add(open_cell(writer, writer->packed), slice_of("\"["));
        writer->json.previous = AFTER_OPENING;
        writer->packed_is_open = true;
    }
    markup_add_event(&writer->json, sink_of(writer, writer->packed), event);
}

static void end_packed(CsvWriter *writer) {
    if (writer->packed_is_open) {
        sink_add(sink_of(writer, writer->packed), slice_of("]\""));
        close_cell(writer, writer->packed);
        writer->packed_is_open = false;
    }
}

// ---- Rows ----

// Joins the cells from `first` up to `end`, whose text is in the store.
static void join_stored(CsvWriter *writer, Sink *sink, uint32_t first, uint32_t end) {
    for (uint32_t cell = first; cell < end; cell++) {
        add_commas(sink, cell, cell);
        sink_add_range(sink, &writer->store, writer->ranges[cell]);
    }
}

static void forget_cells(CsvWriter *writer, uint32_t first, uint32_t count) {
    memset(writer->ranges + first, 0, count * sizeof *writer->ranges);
}

HOT void follow_around(CsvWriter *writer, uint32_t index, bool begins) {
    const CsvSlot *slot = &writer->layout.slots[index];
    RowSlot *record = &writer->plan.slots[index];
    writer->context_is_stale = true;
    if (!begins) {
        sink_truncate(&writer->store, record->mark);
        forget_cells(writer, slot->cell, slot->width);
        return;
    }
    record->mark = sink_position(&writer->store);
    uint64_t number = row_plan_count(&writer->plan, index);
    if (number > 0) {
        if (row_plan_numbers_in_piece(&writer->plan, index)) {
            sink_add_byte(&writer->store, PIECE_NUMBER_MARK);
        }
        sink_add_count(&writer->store, number);
        writer->ranges[slot->cell] = (SinkRange){record->mark, sink_position(&writer->store)};
    }
}

HOT void begin_row(CsvWriter *writer) {
    if (writer->context_is_stale && !writer->header.order) {
        sink_truncate(&writer->context, 0);
        join_stored(writer, &writer->context, 0, writer->layout.context_width);
        writer->context_is_stale = false;
    }
    sink_add_store(&writer->out, &writer->context);
    writer->own_start = sink_position(&writer->out);
    writer->next_cell = writer->layout.context_width;
}

// Takes the row's own cells back, and writes them again in the order of the header.
static void sort_row(CsvWriter *writer) {
    const CsvLayout *layout = &writer->layout;
    uint64_t mark = sink_position(&writer->store);
    for (uint32_t cell = layout->context_width; cell < layout->width; cell++) {
        uint64_t from = sink_position(&writer->store);
        if (writer->ranges[cell].from >= writer->own_start) { // otherwise it is that of an earlier row
            sink_add_range(&writer->store, &writer->out, writer->ranges[cell]);
        }
        writer->ranges[cell] = (SinkRange){from, sink_position(&writer->store)};
    }
    sink_truncate(&writer->out, writer->own_start);
    join_stored(writer, &writer->out, layout->context_width, layout->width);
    forget_cells(writer, layout->context_width, layout->width - layout->context_width);
    sink_truncate(&writer->store, mark);
    writer->next_cell = layout->width;
    writer->shuffled = false;
}

HOT void end_line(Sink *sink) {
    sink_add(sink, slice_of("\r\n"));
    sink_release(sink);
}

static void end_picked_row(CsvWriter *writer) {
    const CsvLayout *layout = &writer->layout;
    uint64_t start = sink_position(&writer->picked);
    for (size_t i = 0; i < writer->header.count; i++) {
        uint32_t cell = writer->header.order[i];
        bool is_own = cell >= layout->context_width;
        add_commas(&writer->picked, (uint32_t)i, (uint32_t)i);
        sink_add_range(&writer->picked, is_own ? &writer->out : &writer->store, writer->ranges[cell]);
        forget_cells(writer, cell, is_own);
    }
    sink_add(&writer->picked, slice_of(sink_position(&writer->picked) == start ? "\"\"" : ""));
    end_line(&writer->picked);
    sink_truncate(&writer->out, 0);
}

HOT void end_row(CsvWriter *writer) {
    if (writer->header.order) {
        end_picked_row(writer);
        return;
    }
    if (writer->layout.width == 0) { // no row names a column
        return;
    }
    if (writer->shuffled) {
        sort_row(writer);
    }
    add_commas(&writer->out, writer->next_cell, writer->layout.width - 1);
    // Most readers pass over an empty line.
    if (writer->layout.width == 1 && sink_position(&writer->out) == writer->own_start &&
        sink_position(&writer->context) == 0) {
        sink_add(&writer->out, slice_of("\"\""));
    }
    end_line(&writer->out);
}

HOT void add_to_cells(CsvWriter *writer, CsvSlot *slot, const Event *event) {
    bool begins = event_kind(event) == EVENT_BEGIN;
    if (event_kind(event) == EVENT_VALUE) {
        add_value(writer, slot, event);
    } else if (slot->form == CSV_NUMBERED) {
        slot->outer_shift = begins ? writer->shift : slot->outer_shift;
        writer->shift = slot->outer_shift;
    }
    writer->shift += begins ? 0 : slot->stride;
}

HOT void write_event(CsvWriter *writer, uint32_t index, const Event *event) {
    CsvSlot *slot = &writer->layout.slots[index];
    bool begins = event_kind(event) == EVENT_BEGIN;
    if (slot->form == CSV_ROW) {
        if (event_kind(event) != EVENT_MISSING) {
            begins ? begin_row(writer) : end_row(writer);
        }
    } else if (slot->form == CSV_PACKED) {
        end_packed(writer);
        writer->packed = slot;
    } else if (slot->form == CSV_VALUE || csv_has_parts(slot)) {
        add_to_cells(writer, slot, event);
    } else if (slot->form == CSV_IN_PACKED) {
        add_to_packed(writer, event);
    } else if (slot->form == CSV_AROUND) {
        if (event_kind(event) == EVENT_MISSING) { // it still takes a number
            follow_around(writer, index, true);
        }
        follow_around(writer, index, begins);
    }
}

static bool event_is_plain_value(const Event *event) {
    return (event->code & (EVENT_NEEDS_CARE | (EVENT_KINDS - 1))) == EVENT_VALUE;
}

// The hot loop, for values of the row's own that come in order and need neither quotes nor a guard.
HOT const Event *copy_plain(CsvWriter *writer, const Event *event, const Event *end) {
    const CsvStep *steps = writer->layout.steps;
    SinkRange *ranges = writer->ranges;
    uint32_t shift = writer->shift;
    uint32_t next_cell = writer->next_cell;
    size_t reserved = (size_t)(end - event) * (FEW_COMMAS + SHORT_TEXT);
    char *start = sink_reserve(&writer->out, reserved);
    size_t spare = (size_t)(writer->out.end - start) - reserved;
    uint64_t position = sink_position(&writer->out);
    size_t length = 0;
    for (; event < end && event_is_plain_value(event); event++) {
        const CsvStep *step = &steps[event_node(event)];
        uint32_t cell = step->cell + shift;
        if (!step->takes_plain || cell - next_cell >= FEW_COMMAS ||
            (step->is_text && !(event->code & EVENT_FLAGS) && csv_may_start_formula(event->text[0])) ||
            (event->length > SHORT_VALUE && length + event->length > spare)) {
            break;
        }
        Slice text = step->is_truth ? json_truth(event) : event_text(event);
        shift += step->stride;
        memset(start + length, ',', FEW_COMMAS);
        length += commas_before(cell, next_cell);
        if (LIKELY(text.length <= SHORT_VALUE)) {
            memcpy(start + length, text.data, SHORT_VALUE);
        } else {
            put_long(start + length, text);
        }
        ranges[cell] = (SinkRange){position + length, position + length + text.length};
        length += text.length;
        next_cell = cell + 1;
    }
    writer->out.next = start + length;
    writer->shift = shift;
    writer->next_cell = next_cell;
    return event;
}

static bool is_name_and_plain_value(const CsvWriter *writer, const Event *event, const Event *end) {
    return end - event >= 2 && event_is_plain_value(&event[1]) &&
           event_is_name(&writer->nodes[event_node(event)], event);
}

// The same for the values of a list that names the row's cells.
static const Event *copy_named(CsvWriter *writer, const Event *event, const Event *end) {
    while (is_name_and_plain_value(writer, event, end)) {
        row_plan_follow(&writer->plan, event++);
        const CsvSlot *slot = &writer->layout.slots[row_plan_follow(&writer->plan, event)];
        uint32_t cell = slot->cell + writer->shift;
        if (slot->form != CSV_VALUE || slot->in_context || cell != writer->next_cell ||
            event->length > SHORT_TEXT || writer->nodes[event_node(event)].kind == NODE_NUMBOOL ||
            (!(event->code & EVENT_FLAGS) && csv_may_start_formula(event->text[0]))) {
            break;
        }
        char *out = sink_reserve(&writer->out, 1 + SHORT_TEXT);
        *out = ',';
        writer->out.next = put_short(out + (cell > 0), event->text, event->length);
        uint64_t position = sink_position(&writer->out);
        writer->ranges[cell] = (SinkRange){position - event->length, position};
        writer->next_cell = cell + 1;
        event++;
    }
    return event;
}

HOT void write_batch(CsvWriter *writer, const Event *event, const Event *end, bool is_widened) {
    while (event < end) {
        if (writer->packed_is_open && !writer->packed->in_context) {
            event = markup_add_run(&writer->json, &writer->out, event, end);
        } else if (event_is_plain_value(event) && writer->plan.cursor.open_calls == 0) {
            event = copy_plain(writer, event, end);
            event = is_widened && !writer->packed_is_open ? copy_named(writer, event, end) : event;
        }
        if (event < end) {
            uint32_t slot = is_widened ? row_plan_follow(&writer->plan, event)
                                       : slot_cursor_follow(&writer->plan.cursor, event);
            write_event(writer, slot, event++);
        }
    }
}

static void take_batch(void *context, EventBatch batch) {
    CsvWriter *writer = context;
    row_plan_watch(&writer->plan, batch);
    pick_check_take(&writer->pick_check, batch);
    if (writer->plan.widening) {
        write_batch(writer, batch.events, batch.events + batch.count, true);
    } else {
        write_batch(writer, batch.events, batch.events + batch.count, false);
    }
}

static Sink *output_of(CsvWriter *writer) {
    return writer->header.order ? &writer->picked : &writer->out;
}

static bool make_ranges(CsvWriter *writer) {
    writer->ranges = calloc(writer->layout.width + 1, sizeof *writer->ranges);
    if (!writer->ranges) {
        machine_abort(writer->machine, diagnostic_no_memory());
    }
    return writer->ranges != NULL;
}

// Without a callback, it keeps the output of a piece.
static bool open_sinks(CsvWriter *writer, bellows_write_fn *write, void *context) {
    Machine *machine = writer->machine;
    Sink *output = output_of(writer);
    return sink_open_holding(output, machine, write ? write : sink_keep_piece, write ? context : output) &&
           (output == &writer->out || sink_open_store(&writer->out, machine)) &&
           sink_open_store(&writer->store, machine) && sink_open_store(&writer->context, machine);
}

// Once it has its plan.
static bool open_writer(CsvWriter *writer, bellows_write_fn *write, void *context) {
    RowPlan *plan = &writer->plan;
    writer->options = plan->options;
    writer->machine = plan->machine;
    writer->nodes = plan->tree.program->nodes;
    writer->context_is_stale = true;
    if (!csv_layout_init(&writer->layout, plan, plan->machine) ||
        !csv_header_init(&writer->header, &writer->layout, plan) || !make_ranges(writer) ||
        !json_init(&writer->json, plan->tree.program, plan->machine, JSON_IN_CSV)) {
        return false;
    }
    csv_text_init(&writer->text, plan->tree.program, writer->options);
    for (uint32_t slot = 0; slot < plan->tree.count; slot++) {
        if (writer->layout.slots[slot].form == CSV_PACKED) {
            json_stop_at(&writer->json, &plan->tree, slot);
        }
    }
    return open_sinks(writer, write, context);
}

static void close_writer(CsvWriter *writer) {
    sink_close(&writer->out);
    sink_close(&writer->picked);
    sink_close(&writer->store);
    sink_close(&writer->context);
    markup_free(&writer->json);
    free(writer->ranges);
    pick_check_free(&writer->pick_check);
    csv_header_free(&writer->header);
    csv_layout_free(&writer->layout);
    row_plan_free(&writer->plan);
}

// ---- Pieces ----

static void *open_copy(void *context, uint32_t list, Machine *machine) {
    const CsvWriter *lead = context;
    bool may_split = row_plan_may_split(&lead->plan, list) && !lead->pick_check.is_on && lead->shift == 0 &&
                     !lead->packed_is_open;
    CsvWriter *copy = may_split ? calloc(1, sizeof *copy) : NULL;
    if (copy && row_plan_copy(&copy->plan, &lead->plan, list, machine, &copy->piece_options) &&
        open_writer(copy, NULL, NULL)) {
        sink_add_store(&copy->store, &lead->store);
        memcpy(copy->ranges, lead->ranges, lead->layout.context_width * sizeof *copy->ranges);
        copy->lead_has_guarded = lead->text.has_guarded;
    }
    return copy;
}

// The notice of the first guard is the lead's to give.
static bool end_piece(void *context) {
    CsvWriter *copy = context;
    sink_flush(output_of(copy));
    return copy->lead_has_guarded || !copy->text.has_guarded;
}

static void join_piece(void *lead_writer, void *copy_writer) {
    CsvWriter *lead = lead_writer;
    CsvWriter *copy = copy_writer;
    sink_join(output_of(lead), output_of(copy), row_plan_join(&lead->plan, &copy->plan));
}

static void close_copy(void *copy) {
    close_writer(copy);
    free(copy);
}

// ---- The whole ----

static void start_table(CsvWriter *writer, Sink *output) {
    if (!writer->header.order) {
        csv_report_left_out(&writer->layout, &writer->plan);
    }
    if (writer->options->header && writer->header.count > 0) {
        csv_add_header(output, &writer->text, &writer->header);
        end_line(output);
    }
    if (writer->options->file_name) {
        csv_add_text(&writer->text, &writer->store, buffer_slice(&writer->plan.file_name), EVENT_NEEDS_CARE);
        writer->ranges[0].to = sink_position(&writer->store);
    }
}

static void write_rows(CsvWriter *writer) {
    static const PieceOutput pieces = {TEXT_PIECE_SIZE, open_copy,  take_batch, end_piece,
                                       join_piece,      close_copy, NULL};
    Sink *output = output_of(writer);
    output->splitter = splitter_use(writer->options->splitter, &pieces, writer);
    start_table(writer, output);
    for (EventBatch batch; sink_next_batch(output, &batch);) {
        take_batch(writer, batch);
    }
    row_plan_report_if_empty(&writer->plan);
    pick_check_finish(&writer->pick_check, &writer->plan);
}

static void write_csv(const Program *program, Machine *machine, const OutputOptions *options,
                      bellows_write_fn *write, void *context) {
    CsvWriter writer = {0};
    if (row_plan_init(&writer.plan, program, machine, options, TABLE_CSV) &&
        open_writer(&writer, write, context) && pick_check_init(&writer.pick_check, &writer.plan)) {
        write_rows(&writer);
    }
    close_writer(&writer);
}

// A cell may hold a JSON array.
const OutputFormat csv_format = {"csv", "," JSON_ESCAPED, write_csv, TABLE_CSV};
