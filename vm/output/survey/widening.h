// Widens a row plan by a survey. A named list becomes a record, with a copy of its element for each name, and
// each value whose type was open gets one. The copies are added to the end of the tree, so the outputs lay
// them out like any other slots. During the run, each event is led to its copy.
#ifndef VM_OUTPUT_SURVEY_WIDENING_H
#define VM_OUTPUT_SURVEY_WIDENING_H

#include "vm/output/survey/questions.h"

struct Widening {
    Questions questions; // each entry's `note` is where its places start, or 0 if it has none
    uint32_t *places;    // for the slots of an owner, by rank: their copies. The first ones are `nowhere`
    size_t place_count, place_capacity;
    uint32_t *bases;  // by owner: where the places of its latest name start
    uint32_t nowhere; // a slot of ROLE_NONE

    // The survey does not know what stands in a row that is not whole, or beside no row. But a whole row with
    // such a stray value means that the input is not the one surveyed.
    uint32_t stray; // the outermost open record that has one, or NO_ENTRY
    bool has_failed;
};

// Sets the plan's `widening`, if it has questions for the data. Without a survey, the names are those that
// are picked. Returns an error, or NULL.
bellows_error *row_plan_widen(RowPlan *plan, const Survey *survey);
void widening_free(Widening *widening);

// Notes that the slot has a value which its column cannot take.
void row_plan_note_stray(RowPlan *plan, uint32_t slot);

// The rare halves of the functions below.
void row_plan_follow_unknown(RowPlan *plan, uint32_t slot);
uint32_t row_plan_follow_stray(RowPlan *plan, uint32_t slot, const Event *event);

HOT void row_plan_follow_name(RowPlan *plan, uint32_t slot, const Event *event) {
    Widening *widening = plan->widening;
    Question *of = widening->questions.of;
    NameKey key = {of[of[slot].owner].scope, slot, event_text(event)};
    of[slot].scope = name_table_follow(&widening->questions.names, key);
    if (UNLIKELY(of[slot].scope == NO_ENTRY)) {
        row_plan_follow_unknown(plan, slot);
    } else {
        widening->bases[slot] = widening->questions.names.entries[of[slot].scope].note;
    }
}

// The slot of the run's next event. As with slot_cursor_follow, events of other nodes than calls may be left
// out; but not names that make columns, nor the ends of rows and of the records around them.
HOT uint32_t row_plan_follow(RowPlan *plan, const Event *event) {
    uint32_t slot = slot_cursor_follow(&plan->cursor, event);
    const Widening *widening = plan->widening;
    if (!widening) {
        return slot;
    }
    const Question *question = &widening->questions.of[slot];
    if (question->asks == ASKS_NAMES && event_kind(event) == EVENT_VALUE) {
        row_plan_follow_name(plan, slot, event);
        return widening->nowhere;
    }
    if (question->owner != 0) {
        return widening->places[widening->bases[question->owner] + question->rank];
    }
    return LIKELY(widening->stray == NO_ENTRY) ? slot : row_plan_follow_stray(plan, slot, event);
}

#endif
