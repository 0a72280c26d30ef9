#include "vm/output/rows/pieces.h"

#include "vm/output/survey/widening.h"

bool row_plan_may_split(const RowPlan *lead, uint32_t list) {
    if (lead->tree.program->nodes[list].hidden || (lead->widening && lead->widening->stray != NO_ENTRY)) {
        return false;
    }
    Role role = lead->slots[row_plan_slot_of_list(lead, list)].role;
    return role == ROLE_COUNTER || role == ROLE_NONE;
}

OutputOptions row_plan_piece_options(const RowPlan *lead) {
    OutputOptions options = *lead->options;
    options.report = NULL;
    options.splitter = NULL;
    options.header = false;
    return options;
}

bool row_plan_copy(RowPlan *plan, const RowPlan *lead, uint32_t list, Machine *machine,
                   OutputOptions *options) {
    *options = row_plan_piece_options(lead);
    if (!row_plan_init(plan, lead->tree.program, machine, options, lead->kind)) {
        return false;
    }
    plan->split_list = row_plan_slot_of_list(lead, list);
    plan->watch.found = lead->watch.found;
    return true;
}

uint64_t row_plan_join(RowPlan *lead, RowPlan *copy) {
    uint32_t found = copy->watch.found;
    if (lead->watch.found != lead->record && (found == lead->record || found > lead->watch.found)) {
        lead->watch.found = found;
    }
    uint64_t before = lead->slots[copy->split_list].records;
    lead->slots[copy->split_list].records += copy->slots[copy->split_list].records;
    copy->slots[copy->split_list].records = 0;
    return before;
}
