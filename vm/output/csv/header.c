#include "vm/output/csv/header.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/notice.h"
#include "vm/output/rows/select.h"
#include "vm/output/survey/survey.h"

#include <stdlib.h>

enum { MOST_NOTICES = 10 };

typedef struct {
    uint32_t first, count;
} Cells;

typedef struct {
    const CsvLayout *layout;
    const RowPlan *plan;
    NameList *names;
    Buffer name; // of the slot at hand

    // A pick may name a group, for all of its cells.
    NameList group_names;
    Cells *groups;
    size_t group_capacity;
} Namer;

static bool is_too_long(const Namer *namer) {
    return namer->names->text.length + namer->names->count > MOST_HEADER_BYTES + 1;
}

static void name_group(Namer *namer, uint32_t width) {
    NameList *names = &namer->group_names;
    if (namer->plan->picks.count == 0 || names->text.length > MOST_HEADER_BYTES) {
        return;
    }
    Cells *groups = array_grow(namer->groups, &namer->group_capacity, names->count + 1, sizeof *groups);
    if (!groups) {
        names->text.failed = true;
        return;
    }
    namer->groups = groups;
    groups[names->count] = (Cells){(uint32_t)namer->names->count, width};
    name_list_add(names, buffer_slice(&namer->name));
}

static void name_cells(Namer *namer, uint32_t index) {
    const CsvSlot *cells = &namer->layout->slots[index];
    const Slot *slots = namer->plan->tree.slots;
    const Slot *slot = &slots[index];
    if (cells->width == 0 || is_too_long(namer)) {
        return;
    }
    if (!csv_has_parts(cells)) {
        name_list_add(namer->names, buffer_slice(&namer->name));
        return;
    }
    name_group(namer, cells->width);
    size_t length = namer->name.length;
    bool numbered = cells->form == CSV_NUMBERED;
    for (uint32_t i = 0; i < (numbered ? slot->fixed_count : slot->child_count); i++) {
        uint32_t part = slot->first_child + (numbered ? 0 : i);
        buffer_add_string(&namer->name, slot->wraps ? "" : ".");
        if (numbered) {
            buffer_printf(&namer->name, "%lu", (unsigned long)i + 1);
        } else {
            add_numbered_name(&namer->name, slot->wraps ? slice_of("") : slots[part].name,
                              slots[part].key_number);
        }
        name_cells(namer, part);
        namer->name.length = length;
    }
}

static bellows_error *name_columns(Namer *namer) {
    const RowPlan *plan = namer->plan;
    for (uint32_t i = 0; i < plan->column_count; i++) {
        namer->name.length = 0;
        buffer_add_slice(&namer->name, row_column_name(plan, i));
        if (plan->columns[i].kind == COLUMN_MEMBER) {
            name_cells(namer, plan->columns[i].slot);
        } else {
            name_list_add(namer->names, buffer_slice(&namer->name));
        }
    }
    if (is_too_long(namer)) {
        return diagnostic_printf(BELLOWS_USAGE, NULL,
                                 "the header of CSV would take over %d MiB; use JSON Lines",
                                 MOST_HEADER_BYTES >> 20);
    }
    if (plan->widening) {
        name_list_make_distinct(namer->names, namer->layout->context_width);
    }
    for (size_t i = 0; i < namer->group_names.count; i++) {
        name_list_add(namer->names, name_list_at(&namer->group_names, i));
    }
    bool failed = namer->name.failed || namer->names->text.failed || namer->group_names.text.failed;
    return failed ? diagnostic_no_memory() : NULL;
}

static bellows_error *pick_cells(CsvHeader *header, Cells cells) {
    for (uint32_t cell = cells.first; cell < cells.first + cells.count; cell++) {
        if (header->is_picked[cell]) {
            return name_list_refuse_twice(name_list_at(&header->names, cell));
        }
        header->is_picked[cell] = true;
        header->order[header->count++] = cell;
    }
    return NULL;
}

static bellows_error *pick(CsvHeader *header, const Namer *namer) {
    const NameList *picks = &namer->plan->picks;
    uint32_t width = namer->layout->width;
    uint32_t *found = calloc(picks->count, sizeof *found);
    header->order = calloc(width + 1, sizeof *header->order);
    header->is_picked = calloc(width + 1, sizeof *header->is_picked);
    header->count = 0;
    if (!found || !header->order || !header->is_picked) {
        free(found);
        return diagnostic_no_memory();
    }
    bellows_error *error = name_list_find(picks, &header->names, width, found);
    for (size_t i = 0; i < picks->count && !error; i++) {
        error = pick_cells(header, found[i] >= width && namer->groups ? namer->groups[found[i] - width]
                                                                      : (Cells){found[i], 1});
    }
    free(found);
    return error;
}

bool csv_header_init(CsvHeader *header, const CsvLayout *layout, const RowPlan *plan) {
    *header = (CsvHeader){.count = layout->width};
    if (!plan->options->header && plan->picks.count == 0) {
        return true;
    }
    Namer namer = {.layout = layout, .plan = plan, .names = &header->names};
    bellows_error *error = name_columns(&namer);
    if (!error && plan->picks.count > 0) {
        error = pick(header, &namer);
    }
    if (error) {
        machine_abort(plan->machine, error);
    }
    buffer_free(&namer.name);
    name_list_free(&namer.group_names);
    free(namer.groups);
    return !error;
}

void csv_header_free(CsvHeader *header) {
    name_list_free(&header->names);
    free(header->order);
    free(header->is_picked);
}

void csv_add_header(Sink *sink, CsvText *text, const CsvHeader *header) {
    for (size_t i = 0; i < header->count; i++) {
        sink_add(sink, slice_of(i > 0 ? "," : ""));
        csv_add_text(text, sink, name_list_at(&header->names, header->order ? header->order[i] : i),
                     EVENT_NEEDS_CARE);
    }
}

static void report_left_out(const RowPlan *plan, const Slot *slot) {
    Buffer message = {0};
    Buffer hint = {0};
    buffer_printf(&message, "the %s \"%s\" is left out, because a row of CSV cannot hold it",
                  slot->kind == SLOT_LIST ? "list" : "recursive record", slot->node->key.data);
    buffer_add_string(&hint, "JSON Lines keeps it");
    if (slot->kind == SLOT_LIST && select_is_possible(&plan->tree, slot->first_child)) {
        buffer_printf(&hint, "; for a row from each of its records, use %sselect ",
                      option_prefix(plan->options));
        select_add_path(&hint, &plan->tree, slot->first_child);
    }
    output_notify_built(plan->machine, plan->options, NULL, &message, &hint);
}

void csv_report_left_out(const CsvLayout *layout, const RowPlan *plan) {
    size_t count = 0;
    const Slot *last = NULL;
    for (size_t i = 0; i < plan->tree.count && count <= MOST_NOTICES; i++) {
        const Slot *slot = &plan->tree.slots[i];
        if (layout->slots[i].form != CSV_LEFT_OUT || layout->slots[slot->parent].form == CSV_LEFT_OUT ||
            (last && last->first_site == slot->first_site)) { // the same list under another name
            continue;
        }
        last = slot;
        if (count++ < MOST_NOTICES) {
            report_left_out(plan, slot);
        } else {
            output_notify(plan->machine, plan->options, NULL, "further lists are left out too", NULL);
        }
    }
}
