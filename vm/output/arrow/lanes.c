#include "vm/output/arrow/lanes.h"

#include "vm/output/survey/widening.h"

#include <stdlib.h>

static LaneAction action_for_value(const ArrowSlot *slot) {
    bool takes_all = slot->accepts == 0;
    if (!takes_all && !(slot->accepts & HOLDS_INTEGER)) {
        return LANE_CLOSED;
    }
    switch (slot->column->type) {
    case ARROW_STRING:
        return takes_all ? LANE_STRING : LANE_CLOSED;
    case ARROW_INT64:
        return takes_all ? LANE_INTEGER : LANE_AUTO_INTEGER;
    case ARROW_DOUBLE:
        return takes_all ? LANE_FLOAT : LANE_AUTO_FLOAT;
    default:
        return LANE_CLOSED;
    }
}

static LaneAction action_for(const ArrowSlot *slot, EventKind kind) {
    const Column *column = slot->column;
    if (kind == EVENT_VALUE) {
        return action_for_value(slot);
    }
    if (kind == EVENT_MISSING) {
        return column->outer_length != &column->length ? LANE_NOTHING : LANE_CLOSED; // a member may lag
    }
    if (column->type == ARROW_STRUCT) {
        return kind == EVENT_BEGIN ? LANE_STRUCT : LANE_NOTHING;
    }
    if (column->type == ARROW_LIST) {
        return kind == EVENT_BEGIN ? LANE_LIST : LANE_LIST_END;
    }
    return LANE_CLOSED;
}

static bool follows_names(const RowPlan *plan, uint32_t slot) {
    const Question *question = plan->widening ? &plan->widening->questions.of[slot] : NULL;
    return question && (question->asks == ASKS_NAMES || question->owner != 0);
}

Lane *lanes_new(const ArrowTable *table, const RowPlan *plan) {
    const SlotTree *tree = &plan->tree;
    Lane *lanes = calloc(tree->program->node_count * EVENT_KINDS, sizeof *lanes);
    for (size_t i = 0; lanes && !tree->has_calls && i < tree->site_count; i++) {
        const Site *site = &tree->sites[i];
        if (tree->program->nodes[site->node].hidden || follows_names(plan, site->slot)) {
            continue;
        }
        const ArrowSlot *slot = &table->slots[site->slot];
        for (EventKind kind = 0; kind < EVENT_KINDS; kind++) {
            Lane *lane = &lanes[event_code(site->node, kind)];
            if (slot->role == ROLE_NONE) {
                lane->action = LANE_NOTHING;
            } else if (slot->role == ROLE_OWN && !slot->wraps) {
                *lane = (Lane){slot->column, slot->size, action_for(slot, kind)};
            }
        }
    }
    return lanes;
}
