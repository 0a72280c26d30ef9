#include "vm/output/arrow/table.h"

#include "common/diagnostic/diagnostic.h"

#include <stdlib.h>

static ArrowType type_of(const Slot *slot) {
    static const ArrowType of_value[] = {[HOLDS_BOOL] = ARROW_BOOL,
                                         [HOLDS_INTEGER] = ARROW_INT64,
                                         [HOLDS_FLOAT] = ARROW_DOUBLE,
                                         [HOLDS_STRING] = ARROW_STRING};
    if (slot->kind == SLOT_VALUE) {
        return of_value[slot->type];
    }
    return slot_is_array(slot) ? ARROW_LIST : ARROW_STRUCT;
}

static bool init_slot(ArrowTable *table, const RowPlan *plan, uint32_t index, Column *column, Slice name,
                      const Column *parent) {
    const Slot *slot = &plan->tree.slots[index];
    uint32_t end = slot->first_child + slot->child_count;
    size_t count = 0;
    for (uint32_t child = slot->first_child; child < end; child++) {
        count += plan->slots[child].role != ROLE_NONE;
    }
    table->slots[index].column = column;
    table->slots[index].size = sizeof(int64_t);
    bool made = column_init(column, type_of(slot), name, count, parent);
    Column *next = column->children;
    for (uint32_t child = slot->first_child; child < end && made; child++) {
        if (plan->slots[child].role != ROLE_NONE) {
            const Slot *member = &plan->tree.slots[child];
            Buffer key = {0};
            add_numbered_name(&key, slot_is_array(slot) ? slice_of("item") : member->node->key,
                              member->key_number);
            made = !key.failed && init_slot(table, plan, child, next++, buffer_slice(&key), column);
            table->slots[index].size += slot_is_array(slot) ? 0 : table->slots[child].size;
            buffer_free(&key);
        }
    }
    return made;
}

static bool init_column(ArrowTable *table, const RowPlan *plan, uint32_t index, Column *parent) {
    const RowColumn *planned = &plan->columns[index];
    Column *column = &parent->children[index];
    Slice name = row_column_name(plan, index);
    if (planned->kind == COLUMN_MEMBER) {
        return init_slot(table, plan, planned->slot, column, name, parent);
    }
    return column_init(column, planned->kind == COLUMN_FILE ? ARROW_STRING : ARROW_INT64, name, 0, parent);
}

static bool init_columns(ArrowTable *table, const RowPlan *plan) {
    bool made = table->slots &&
                column_init(&table->rows, ARROW_STRUCT, slice_of(""), plan->column_count, NULL) &&
                column_init(&table->context, ARROW_STRUCT, slice_of(""), plan->first_own_column, NULL);
    for (uint32_t i = 0; i < plan->column_count && made; i++) {
        // A slot's events go to the column that was made for it last.
        bool is_own = i >= plan->first_own_column;
        made = init_column(table, plan, i, &table->rows) &&
               (is_own || init_column(table, plan, i, &table->context));
        table->slots[plan->record].size += is_own ? table->slots[plan->columns[i].slot].size : 0;
    }
    for (size_t i = 0; i < plan->tree.count && made; i++) {
        table->slots[i].role = plan->slots[i].role;
    }
    return made;
}

// The first recursive call in the row, or 0.
static size_t find_recursion(const RowPlan *plan) {
    for (size_t i = 1; i < plan->tree.count; i++) {
        if (plan->tree.slots[i].kind == SLOT_RECURSION && plan->slots[i].role == ROLE_OWN) {
            return i;
        }
    }
    return 0;
}

bellows_error *arrow_table_init(ArrowTable *table, const RowPlan *plan) {
    *table = (ArrowTable){.slots = calloc(plan->tree.count, sizeof *table->slots)};
    const Slot *slots = plan->tree.slots;
    size_t recursion = find_recursion(plan);
    if (recursion != 0) {
        return diagnostic_printf(
            BELLOWS_USAGE, NULL,
            "a row of \"%s\" is recursive through \"%s\", and no Arrow type can hold that; "
            "read it as JSON or as events",
            slots[plan->record].node->name.data, slots[recursion].node->name.data);
    }
    return init_columns(table, plan) ? NULL : diagnostic_no_memory();
}

void arrow_table_free(ArrowTable *table) {
    column_free(&table->rows);
    column_free(&table->context);
    free(table->slots);
}
