// Most events of a row need the same small thing each time. A lane says what, so that their slot is not
// looked up. Whatever a lane declines, arrow.c does in full.
#ifndef VM_OUTPUT_ARROW_LANES_H
#define VM_OUTPUT_ARROW_LANES_H

#include "common/number/padded.h"
#include "vm/hot.h"
#include "vm/output/arrow/table.h"

typedef enum {
    LANE_CLOSED,
    LANE_NOTHING,
    LANE_STRING,
    LANE_INTEGER,
    LANE_FLOAT,
    LANE_AUTO_INTEGER, // these two take only the values that surely fit the surveyed type
    LANE_AUTO_FLOAT,
    LANE_STRUCT,
    LANE_LIST,
    LANE_LIST_END,
} LaneAction;

typedef struct {
    Column *column;
    uint32_t size; // as in its slot
    LaneAction action;
} Lane;

// One for each event code, or NULL if memory ran out.
Lane *lanes_new(const ArrowTable *table, const RowPlan *plan);

HOT bool add_integer_by_lane(Column *column, const Event *event) {
    int64_t integer;
    if (UNLIKELY(!column_is_ready(column) || !number_to_integer_padded(event_text(event), &integer))) {
        return false;
    }
    column_put_int64(column, integer);
    return true;
}

HOT bool add_float_by_lane(Column *column, const Event *event) {
    if (UNLIKELY(!column_is_ready(column))) {
        return false;
    }
    column_put_double(column, number_to_double_padded(event_text(event)));
    return true;
}

// Changes nothing if it returns false.
HOT bool lane_take(const Lane *lane, const Event *event) {
    Column *column = lane->column;
    switch (lane->action) {
    case LANE_NOTHING:
        return true;
    case LANE_STRING:
        return LIKELY(column_is_ready(column)) && column_add_padded_string(column, event_text(event)) == 0;
    case LANE_INTEGER:
        return add_integer_by_lane(column, event);
    case LANE_FLOAT:
        return add_float_by_lane(column, event);
    case LANE_AUTO_INTEGER:
        return holds_at_a_glance(event) == HOLDS_INTEGER && add_integer_by_lane(column, event);
    case LANE_AUTO_FLOAT:
        return holds_at_a_glance(event) != 0 && add_float_by_lane(column, event);
    case LANE_STRUCT:
        if (UNLIKELY(!column_is_ready(column))) {
            return false;
        }
        column->length++;
        return true;
    case LANE_LIST:
        return column_is_ready(column);
    case LANE_LIST_END:
        return column_add_list(column) == 0;
    default:
        return false;
    }
}

#endif
