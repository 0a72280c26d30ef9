#include "vm/output/survey/pieces.h"

#include "vm/output/rows/pieces.h"
#include "vm/output/survey/surveyor.h"

#include <stdlib.h>

typedef struct {
    Surveyor surveyor;
    size_t known_entries;
} SurveyCopy;

static void close_copy(void *context) {
    SurveyCopy *copy = context;
    surveyor_free(&copy->surveyor);
    free(copy);
}

static bool copy_names(NameTable *names, const NameTable *known) {
    for (uint32_t i = 1; i < known->count; i++) {
        if (name_table_find_or_add(names, name_table_key(known, i)) != i) {
            return false;
        }
        names->entries[i].holds = known->entries[i].holds;
    }
    return true;
}

static void *open_copy(void *context, uint32_t list, Machine *machine) {
    const Surveyor *lead = context;
    const RowPlan *plan = &lead->plan;
    (void)machine;
    // A finding that waits for a row is kept by the next one that the lead sees.
    if (!row_plan_may_split(plan, list) ||
        (lead->kept < lead->finding_count &&
         plan->slots[row_plan_slot_of_list(plan, list)].role != ROLE_NONE)) {
        return NULL;
    }
    SurveyCopy *copy = malloc(sizeof *copy);
    if (!copy) {
        return NULL;
    }
    Surveyor *surveyor = &copy->surveyor;
    surveyor->error = surveyor_init(surveyor, plan->tree.program, plan->options, plan->kind);
    if (surveyor->error || !copy_names(&surveyor->questions.names, &lead->questions.names)) {
        close_copy(copy);
        return NULL;
    }
    surveyor->name_count = lead->name_count;
    copy->known_entries = lead->questions.names.count;
    return copy;
}

static void take_events(void *context, EventBatch batch) {
    surveyor_take(&((SurveyCopy *)context)->surveyor, batch);
}

static bool found_nothing(void *context) {
    const SurveyCopy *copy = context;
    const Surveyor *surveyor = &copy->surveyor;
    return !surveyor->error && surveyor->finding_count == 0 &&
           surveyor->questions.names.count == copy->known_entries;
}

const PieceOutput survey_pieces = {TEXT_PIECE_SIZE, open_copy, take_events, found_nothing, NULL,
                                   close_copy,      NULL};
