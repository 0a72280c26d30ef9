// CSV that goes by the option `columns` makes no first pass, so only the end of the input can prove a pick
// wrong.
#ifndef VM_OUTPUT_CSV_PICK_CHECK_H
#define VM_OUTPUT_CSV_PICK_CHECK_H

#include "vm/output/survey/surveyor.h"

typedef struct {
    Surveyor surveyor;
    bool is_on; // some pick has not been seen
} PickCheck;

// Aborts the machine if it fails. Free it in either case; a zeroed one may be freed too.
bool pick_check_init(PickCheck *check, const RowPlan *plan);
void pick_check_free(PickCheck *check);

void pick_check_take(PickCheck *check, EventBatch batch);
// Aborts the machine if the whole input lacks a pick.
void pick_check_finish(PickCheck *check, const RowPlan *plan);

#endif
