#include "vm/output/csv/layout.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/survey/survey.h"

#include <stdlib.h>

enum { MOST_CELLS = MOST_COLUMNS };

static CsvForm form_of(const RowPlan *plan, uint32_t index, CsvForm outer) {
    const Slot *slot = &plan->tree.slots[index];
    Role role = plan->slots[index].role;
    if (role != ROLE_OWN && role != ROLE_CONTEXT) {
        return role == ROLE_ROW ? CSV_ROW : role == ROLE_NONE ? CSV_NOTHING : CSV_AROUND;
    }
    if (outer == CSV_PACKED || outer == CSV_IN_PACKED) {
        return CSV_IN_PACKED;
    }
    if (outer == CSV_LEFT_OUT || slot->kind == SLOT_LIST || slot->kind == SLOT_RECURSION) {
        return CSV_LEFT_OUT;
    }
    if (slot->kind == SLOT_REPEAT) {
        return slot->fixed_count >= 0 ? CSV_NUMBERED : CSV_PACKED;
    }
    return slot->kind == SLOT_VALUE ? CSV_VALUE : CSV_GROUP;
}

// Any count past the limit is as good as another, and this keeps sums and products from overflowing.
static uint32_t capped(uint64_t cells) {
    return cells > MOST_CELLS ? MOST_CELLS + 1 : (uint32_t)cells;
}

static void find_widths(CsvLayout *layout, const SlotTree *tree) {
    for (size_t i = tree->count - 1; i > 0; i--) {
        CsvSlot *slot = &layout->slots[i];
        const Slot *parent = &tree->slots[tree->slots[i].parent];
        CsvSlot *outer = &layout->slots[tree->slots[i].parent];
        slot->width += slot->form == CSV_VALUE || slot->form == CSV_PACKED;
        if (outer->form == CSV_NUMBERED) {
            slot->stride = slot->width;
            outer->width = capped((uint64_t)slot->width * capped((uint64_t)parent->fixed_count));
        } else if (outer->form == CSV_GROUP) {
            outer->width = capped(outer->width + slot->width);
        }
    }
}

static void place_columns(CsvLayout *layout, const RowPlan *plan) {
    for (uint32_t i = 0; i < plan->column_count; i++) {
        const RowColumn *column = &plan->columns[i];
        bool is_member = column->kind == COLUMN_MEMBER;
        uint32_t width = is_member ? layout->slots[column->slot].width : 1;
        if (is_member) {
            layout->slots[column->slot].cell = layout->width;
        }
        if (i < plan->first_own_column && column->kind != COLUMN_FILE) {
            CsvSlot *around =
                &layout->slots[is_member ? plan->tree.slots[column->slot].parent : column->slot];
            around->cell = around->width > 0 ? around->cell : layout->width;
            around->width = capped(around->width + width);
        }
        layout->width = capped(layout->width + width);
        layout->context_width = i < plan->first_own_column ? layout->width : layout->context_width;
    }
}

static void place_parts(CsvLayout *layout, const SlotTree *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        uint32_t cell = layout->slots[i].cell;
        for (uint32_t k = 0; csv_has_parts(&layout->slots[i]) && k < tree->slots[i].child_count; k++) {
            CsvSlot *part = &layout->slots[tree->slots[i].first_child + k];
            part->cell = cell;
            cell += part->width;
        }
    }
}

static CsvStep step_of(const Node *node, const CsvSlot *slot) {
    if (slot->form != CSV_VALUE || slot->in_context) {
        return (CsvStep){0};
    }
    return (CsvStep){.takes_plain = true,
                     .cell = slot->cell,
                     .stride = slot->stride,
                     .is_text = !node_is_number(node),
                     .is_truth = node->kind == NODE_NUMBOOL};
}

static void make_steps(CsvLayout *layout, const SlotTree *tree) {
    for (size_t i = 0; i < tree->site_count; i++) {
        const Site *site = &tree->sites[i];
        CsvStep *step = &layout->steps[site->node];
        *step = step->is_set ? (CsvStep){0}
                             : step_of(&tree->program->nodes[site->node], &layout->slots[site->slot]);
        step->is_set = true;
    }
}

static bellows_error *lay_out(CsvLayout *layout, const RowPlan *plan) {
    const SlotTree *tree = &plan->tree;
    layout->slots = calloc(tree->count, sizeof *layout->slots);
    layout->steps = calloc(tree->program->node_count, sizeof *layout->steps);
    if (!layout->slots || !layout->steps) {
        return diagnostic_no_memory();
    }
    for (uint32_t i = 0; i < tree->count; i++) {
        layout->slots[i].form = form_of(plan, i, layout->slots[tree->slots[i].parent].form);
        layout->slots[i].in_context = plan->slots[i].role == ROLE_CONTEXT;
    }
    find_widths(layout, tree);
    place_columns(layout, plan);
    place_parts(layout, tree);
    make_steps(layout, tree);
    const char *name = tree->slots[plan->record].node->name.data;
    if (layout->width == 0 && !plan->widening) {
        return diagnostic_printf(BELLOWS_USAGE, NULL,
                                 "a row of \"%s\" has no field that CSV can hold; use JSON Lines", name);
    }
    if (layout->width > MOST_CELLS) {
        return diagnostic_printf(BELLOWS_USAGE, NULL,
                                 "a row of \"%s\" would have over %d columns in CSV; use JSON Lines", name,
                                 MOST_CELLS);
    }
    return NULL;
}

bool csv_layout_init(CsvLayout *layout, const RowPlan *plan, Machine *machine) {
    *layout = (CsvLayout){0};
    bellows_error *error = lay_out(layout, plan);
    if (error) {
        machine_abort(machine, error);
    }
    return !error;
}

void csv_layout_free(CsvLayout *layout) {
    free(layout->slots);
    free(layout->steps);
}
