#include "vm/output/arrow/table.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/arrow/picks.h"

#include <stdlib.h>

typedef struct {
    ArrowTable *table;
    const RowPlan *plan;
    bool *is_kept; // by slot. Parquet refuses a struct with no members, so one that holds nothing is left out
} Builder;

// The first type that takes all of a column's values is the column's.
static const struct {
    ArrowType type;
    Holds accepts;
} value_types[] = {{ARROW_BOOL, HOLDS_BOOL},
                   {ARROW_INT64, HOLDS_BOOL | HOLDS_INTEGER | HOLDS_LONG_INTEGER},
                   {ARROW_DOUBLE, HOLDS_BOOL | HOLDS_INTEGER | HOLDS_FLOAT},
                   {ARROW_DATE, HOLDS_DATE},
                   {ARROW_TIME, HOLDS_TIME},
                   {ARROW_TIMESTAMP, HOLDS_DATETIME},
                   {ARROW_STRING, HOLDS_ANY}};

// The values that would have given a surveyed column the same type, had the survey seen them. 0 for all.
static Holds same_type_values(const Slot *slot, size_t choice) {
    if (slot->is_unseen && slot->holds != HOLDS_DATETIME) {
        return slot->holds == 0 ? HOLDS_INTEGER | HOLDS_LONG_INTEGER : HOLDS_PLACE;
    }
    return value_types[choice].type != ARROW_STRING ? value_types[choice].accepts : 0;
}

static bool init_value(Builder *builder, uint32_t index, Column *column, Slice name, const Column *parent) {
    const Slot *slot = &builder->plan->tree.slots[index];
    Holds holds = slot->holds != 0 || !slot->is_surveyed ? slot->holds : HOLDS_INTEGER;
    size_t choice = 0;
    while (holds & ~value_types[choice].accepts) {
        choice++;
    }
    ArrowType type = holds == HOLDS_ZONED ? ARROW_UTC_TIMESTAMP : value_types[choice].type;
    builder->table->slots[index].accepts = slot->is_surveyed ? same_type_values(slot, choice) : 0;
    return column_init(column, type, name, 0, parent);
}

static void find_kept(Builder *builder) {
    const RowPlan *plan = builder->plan;
    for (size_t i = plan->tree.count - 1; i > 0; i--) {
        const Slot *slot = &plan->tree.slots[i];
        builder->is_kept[i] =
            plan->slots[i].role != ROLE_NONE && (builder->is_kept[i] || slot->kind != SLOT_RECORD);
        builder->is_kept[slot->parent] |= builder->is_kept[i];
    }
}

// Arrow's names end at a NUL.
static void add_name(NameList *names, Slice name, uint32_t number) {
    for (const char *nul; (nul = memchr(name.data, 0, name.length));) {
        buffer_add(&names->text, name.data, (size_t)(nul - name.data));
        buffer_add_string(&names->text, "\\x00");
        name = slice_from(name, (size_t)(nul - name.data) + 1);
    }
    add_numbered_name(&names->text, name, number);
    name_list_end(names);
}

static bool init_slot(Builder *builder, uint32_t index, Column *column, Slice name, const Column *parent);

static bool init_struct(Builder *builder, uint32_t index, Column *column, Slice name, const Column *parent) {
    const Slot *slots = builder->plan->tree.slots;
    uint32_t first = slots[index].first_child;
    uint32_t end = first + slots[index].child_count;
    NameList names = {0};
    for (uint32_t child = first; child < end; child++) {
        if (builder->is_kept[child]) {
            add_name(&names, slots[child].name, slots[child].key_number);
        }
    }
    if (slots[index].node->named) {
        name_list_make_distinct(&names, 0);
    }
    bool made = !names.text.failed && column_init(column, ARROW_STRUCT, name, names.count, parent);
    for (uint32_t child = first, member = 0; child < end && made; child++) {
        if (builder->is_kept[child]) {
            made = init_slot(builder, child, &column->children[member], name_list_at(&names, member), column);
            builder->table->slots[index].size += builder->table->slots[child].size;
            member++;
        }
    }
    name_list_free(&names);
    return made;
}

static bool init_slot(Builder *builder, uint32_t index, Column *column, Slice name, const Column *parent) {
    const Slot *slot = &builder->plan->tree.slots[index];
    ArrowSlot *entry = &builder->table->slots[index];
    *entry = (ArrowSlot){.column = column, .role = builder->plan->slots[index].role, .size = sizeof(int64_t)};
    if (!builder->is_kept[index]) {
        return column_init(column, ARROW_NULL, name, 0,
                           parent); // an element, which counts though it holds nothing
    }
    if (slot->wraps && slot->child_count == 1) {
        entry->wraps = true;
        bool made = init_slot(builder, slot->first_child, column, name, parent);
        entry->size = builder->table->slots[slot->first_child].size;
        return made;
    }
    if (slot_is_array(slot)) {
        return column_init(column, ARROW_LIST, name, 1, parent) &&
               init_slot(builder, slot->first_child, column->children, slice_of("item"), column);
    }
    return (slot->kind == SLOT_VALUE ? init_value : init_struct)(builder, index, column, name, parent);
}

static bool has_column(const Builder *builder, uint32_t index) {
    const RowColumn *planned = &builder->plan->columns[index];
    return planned->kind != COLUMN_MEMBER || builder->is_kept[planned->slot];
}

static bool init_column(Builder *builder, uint32_t index, Column *parent, size_t member, Slice name) {
    const RowColumn *planned = &builder->plan->columns[index];
    Column *column = &parent->children[member];
    if (planned->kind == COLUMN_MEMBER) {
        return init_slot(builder, planned->slot, column, name, parent);
    }
    return column_init(column, planned->kind == COLUMN_FILE ? ARROW_STRING : ARROW_INT64, name, 0, parent);
}

// Returns how many of them stand before the row's own.
static size_t name_columns(const Builder *builder, NameList *names) {
    const RowPlan *plan = builder->plan;
    size_t outer = 0;
    for (uint32_t i = 0; i < plan->column_count; i++) {
        if (has_column(builder, i)) {
            add_name(names, row_column_name(plan, i), 1);
            outer += i < plan->first_own_column;
        }
    }
    if (plan->spread != 0) {
        name_list_make_distinct(names, outer);
    }
    return outer;
}

static bool init_columns(Builder *builder) {
    ArrowTable *table = builder->table;
    const RowPlan *plan = builder->plan;
    NameList names = {0};
    size_t outer = name_columns(builder, &names);
    bool made = !names.text.failed && (names.ends || names.count == 0) &&
                column_init(&table->rows, ARROW_STRUCT, slice_of(""), names.count, NULL) &&
                column_init(&table->context, ARROW_STRUCT, slice_of(""), outer, NULL);
    for (uint32_t i = 0, member = 0; member < names.count && made; i++) {
        if (!has_column(builder, i)) {
            continue;
        }
        // A slot's events go to the column that was made for it last.
        Slice name = name_list_at(&names, member);
        made = init_column(builder, i, &table->rows, member, name) &&
               (member >= outer || init_column(builder, i, &table->context, member, name));
        table->outer_columns[i] = member < outer ? &table->context.children[member] : NULL;
        table->slots[plan->record].size += member++ < outer ? 0 : table->slots[plan->columns[i].slot].size;
    }
    for (size_t i = 0; i < plan->tree.count; i++) {
        Role role = plan->slots[i].role;
        table->slots[i].role = role == ROLE_OWN || role == ROLE_CONTEXT ? table->slots[i].role : role;
    }
    name_list_free(&names);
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
    *table = (ArrowTable){.slots = calloc(plan->tree.count, sizeof *table->slots),
                          .outer_columns = (Column **)calloc(plan->column_count + 1, sizeof(Column *))};
    const Slot *slots = plan->tree.slots;
    size_t recursion = find_recursion(plan);
    if (recursion != 0) {
        return diagnostic_printf(
            BELLOWS_USAGE, NULL,
            "a row of \"%s\" is recursive through \"%s\", and no Arrow type can hold that; "
            "read it as JSON or as events",
            slots[plan->record].node->name.data, slots[recursion].node->name.data);
    }
    Builder builder = {table, plan, calloc(plan->tree.count, sizeof(bool))};
    bool made = table->slots && table->outer_columns && builder.is_kept;
    if (made) {
        find_kept(&builder);
        made = init_columns(&builder);
    }
    free(builder.is_kept);
    if (!made) {
        return diagnostic_no_memory();
    }
    return plan->picks.count > 0 ? arrow_table_pick(table, plan) : NULL;
}

void arrow_table_free(ArrowTable *table) {
    column_free(&table->rows);
    column_free(&table->context);
    free((void *)table->outer_columns);
    free((void *)table->picks.columns);
    free(table->slots);
}
