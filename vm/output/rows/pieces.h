// What the outputs with rows share when an input is split. See vm/split/split.h.
#ifndef VM_OUTPUT_ROWS_PIECES_H
#define VM_OUTPUT_ROWS_PIECES_H

#include "vm/output/rows/rows.h"

static inline uint32_t row_plan_slot_of_list(const RowPlan *plan, uint32_t list) {
    return plan->tree.sites[list].slot;
}

// Whether the records of this list of the root hold whole rows, or nothing that a row has.
bool row_plan_may_split(const RowPlan *lead, uint32_t list);
// The lead's options, with no notices and no header.
OutputOptions row_plan_piece_options(const RowPlan *lead);
// As row_plan_init, for the pieces of that list. `options` must last as long as the plan.
bool row_plan_copy(RowPlan *plan, const RowPlan *lead, uint32_t list, Machine *machine,
                   OutputOptions *options);
// After a piece. Returns how many records the list had before it.
uint64_t row_plan_join(RowPlan *lead, RowPlan *copy);

// Whether a record's number counts from the start of the piece.
static inline bool row_plan_numbers_in_piece(const RowPlan *plan, uint32_t slot) {
    return plan->split_list != 0 && plan->tree.slots[slot].parent == plan->split_list;
}

#endif
