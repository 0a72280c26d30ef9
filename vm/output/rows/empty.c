#include "vm/output/rows/empty.h"

#include "vm/output/notice.h"
#include "vm/output/rows/select.h"

void row_plan_watch(RowPlan *plan, EventBatch batch) {
    const SlotTree *tree = &plan->tree;
    for (size_t i = 0; i < batch.count && plan->watch.found != plan->record; i++) {
        uint32_t slot = slot_cursor_follow(&plan->watch.cursor, &batch.events[i]);
        bool is_better = slot > plan->watch.found &&
                         tree->slots[tree->slots[slot].parent].kind == SLOT_LIST &&
                         select_is_possible(tree, slot);
        if (event_kind(&batch.events[i]) == EVENT_BEGIN && (slot == plan->record || is_better)) {
            plan->watch.found = slot;
        }
    }
}

void row_plan_report_if_empty(const RowPlan *plan) {
    const SlotTree *tree = &plan->tree;
    uint32_t found = plan->watch.found;
    if (found == 0 || found == plan->record || plan->options->rows_to > 0 || machine_error(plan->machine)) {
        return;
    }
    Buffer message = {0};
    Buffer hint = {0};
    buffer_printf(&message, "the table has no rows, because the input has no \"%s\"",
                  tree->slots[plan->record].node->name.data);
    buffer_printf(&hint, "for a row from each \"%s\" that it has, use %sselect ",
                  tree->slots[found].node->name.data, option_prefix(plan->options));
    select_add_path(&hint, tree, found);
    output_notify_built(plan->machine, plan->options, plan->options->input_name, &message, &hint);
}
