#include "vm/output/csv/header.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/csv/text.h"
#include "vm/output/rows/select.h"

enum { MOST_HEADER_BYTES = 16 << 20, MOST_NOTICES = 10 };

typedef struct {
    const CsvLayout *layout;
    const SlotTree *tree;
    Buffer header;
    Buffer name; // of the slot at hand
} Namer;

static void name_cell(Namer *namer) {
    buffer_add_string(&namer->header, namer->header.length > 0 ? "," : "");
    buffer_add_slice(&namer->header, buffer_slice(&namer->name));
}

static void name_cells(Namer *namer, uint32_t index) {
    const CsvSlot *cells = &namer->layout->slots[index];
    const Slot *slot = &namer->tree->slots[index];
    if (cells->width == 0 || namer->header.length > MOST_HEADER_BYTES) {
        return;
    }
    if (!csv_has_parts(cells)) {
        name_cell(namer);
        return;
    }
    size_t length = namer->name.length;
    bool numbered = cells->form == CSV_NUMBERED;
    for (uint32_t i = 0; i < (numbered ? slot->fixed_count : slot->child_count); i++) {
        uint32_t part = slot->first_child + (numbered ? 0 : i);
        buffer_add_byte(&namer->name, '.');
        if (numbered) {
            buffer_printf(&namer->name, "%lu", (unsigned long)i + 1);
        } else {
            add_numbered_name(&namer->name, namer->tree->slots[part].node->key,
                              namer->tree->slots[part].key_number);
        }
        name_cells(namer, part);
        namer->name.length = length;
    }
}

bool csv_add_header(Sink *sink, const CsvLayout *layout, const RowPlan *plan) {
    Namer namer = {.layout = layout, .tree = &plan->tree};
    for (uint32_t i = 0; i < plan->column_count; i++) {
        namer.name.length = 0;
        buffer_add_slice(&namer.name, row_column_name(plan, i));
        if (plan->columns[i].kind == COLUMN_MEMBER) {
            name_cells(&namer, plan->columns[i].slot);
        } else {
            name_cell(&namer);
        }
    }
    bellows_error *error = namer.name.failed || namer.header.failed ? diagnostic_no_memory() : NULL;
    if (namer.header.length > MOST_HEADER_BYTES) {
        error =
            diagnostic_printf(BELLOWS_USAGE, NULL, "the header of CSV would take over %d MiB; use JSON Lines",
                              MOST_HEADER_BYTES >> 20);
    }
    if (error) {
        machine_abort(sink->machine, error);
    } else {
        sink_add(sink, buffer_slice(&namer.header));
    }
    buffer_free(&namer.name);
    buffer_free(&namer.header);
    return !error;
}

static void report_left_out(const SlotTree *tree, const Slot *slot, Machine *machine,
                            const OutputOptions *options) {
    Buffer message = {0};
    Buffer hint = {0};
    buffer_printf(&message, "the %s \"%s\" is left out, because a row of CSV cannot hold it",
                  slot->kind == SLOT_LIST ? "list" : "recursive record", slot->node->key.data);
    buffer_add_string(&hint, "JSON Lines keeps it");
    if (slot->kind == SLOT_LIST && select_is_possible(tree, slot->first_child)) {
        buffer_add_string(&hint, "; for a row from each of its records, use --select ");
        select_add_path(&hint, tree, slot->first_child);
    }
    if (message.failed || hint.failed) {
        machine_abort(machine, diagnostic_no_memory());
    } else {
        csv_notify(machine, options, buffer_string(&message), buffer_string(&hint));
    }
    buffer_free(&message);
    buffer_free(&hint);
}

void csv_report_left_out(const CsvLayout *layout, const RowPlan *plan, Machine *machine,
                         const OutputOptions *options) {
    size_t count = 0;
    for (size_t i = 0; i < plan->tree.count && count <= MOST_NOTICES; i++) {
        const Slot *slot = &plan->tree.slots[i];
        if (layout->slots[i].form != CSV_LEFT_OUT || layout->slots[slot->parent].form == CSV_LEFT_OUT) {
            continue;
        }
        if (count++ < MOST_NOTICES) {
            report_left_out(&plan->tree, slot, machine, options);
        } else {
            csv_notify(machine, options, "further lists are left out too", NULL);
        }
    }
}
