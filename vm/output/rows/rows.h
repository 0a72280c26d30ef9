// The plan that JSON Lines, CSV and Arrow share: what each slot is to a row, and the row's columns.
//
// The columns are the input's name, if it is asked for; then for each record around the row, from the root
// in, its number and the fields that were read before the row; then the members of the row's own record.
#ifndef VM_OUTPUT_ROWS_ROWS_H
#define VM_OUTPUT_ROWS_ROWS_H

#include "vm/output/rows/name_list.h"
#include "vm/output/rows/slots.h"

typedef enum {
    ROLE_NONE,    // no row has it
    ROLE_COUNTER, // a list or repeat that the rows lie in
    ROLE_AROUND,  // a record that the rows lie in
    ROLE_CONTEXT, // a field of such a record, or a part of one
    ROLE_ROW,
    ROLE_OWN, // all that is in the row's record
} Role;

typedef struct {
    Role role;
    uint32_t first_column, column_count; // a member has one; a record around the rows, its number and fields

    // While the rows are written:
    uint64_t records; // of a ROLE_COUNTER: how many it has had
    uint64_t mark;    // of a ROLE_AROUND: where the text of its columns starts
} RowSlot;

typedef enum { COLUMN_FILE, COLUMN_NUMBER, COLUMN_MEMBER } RowColumnKind;

typedef struct {
    RowColumnKind kind;
    uint32_t slot;
} RowColumn;

typedef struct Widening Widening;

typedef struct {
    TableKind kind;
    const OutputOptions *options;
    Machine *machine;
    SlotTree tree;
    uint32_t record;    // that makes a row
    uint32_t spread;    // the named list that is the row's `$`, so that its names are the row's columns; or 0
    Widening *widening; // NULL if the columns follow from the description alone
    NameList picks;     // from the option `columns`
    RowSlot *slots;
    RowColumn *columns;
    uint32_t column_count, first_own_column;
    NameList names;
    Buffer file_name; // as valid UTF-8

    // While the rows are written. With the `records` and `mark` of the slots, and the writer's own text of
    // the context, this is all that a row depends on.
    uint32_t split_list; // in a plan for pieces, the slot of the list that they are of; otherwise 0
    SlotCursor cursor;
    struct {
        SlotCursor cursor;
        uint32_t found; // the row's record once one has begun; until then the innermost other, or 0
    } watch;
} RowPlan;

// Aborts the machine if it fails. Free the plan in either case, and do not move it.
bool row_plan_init(RowPlan *plan, const Program *program, Machine *machine, const OutputOptions *options,
                   TableKind kind);
// Only the first half: no columns, and nothing from the data. Returns an error, or NULL.
bellows_error *row_plan_assign_roles(RowPlan *plan, const Program *program, const OutputOptions *options,
                                     TableKind kind);
void row_plan_free(RowPlan *plan);

// No output needs to escape any of its characters, unless it is one of the names of `spread`.
static inline Slice row_column_name(const RowPlan *plan, uint32_t column) {
    return name_list_at(&plan->names, column);
}

// Takes the BEGIN of a ROLE_COUNTER or ROLE_AROUND. Returns the record's number, or 0 if it has none.
static inline uint64_t row_plan_count(RowPlan *plan, uint32_t slot) {
    const Slot *entry = &plan->tree.slots[slot];
    plan->slots[slot].records = 0;
    return slot_is_element(&plan->tree, entry) ? ++plan->slots[entry->parent].records : 0;
}

#endif
