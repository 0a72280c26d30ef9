#include "vm/output/arrow/picks.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/survey/survey.h"

#include <stdlib.h>

// The columns that can be picked, level by level.
typedef struct {
    NameList paths;
    Column **columns;
    size_t capacity;
} Choices;

static void add_members(Choices *choices, const Column *parent, Slice path) {
    NameList *paths = &choices->paths;
    for (size_t i = 0;
         i < parent->child_count && !paths->text.failed && paths->text.length <= MOST_HEADER_BYTES; i++) {
        Column **columns = (Column **)array_grow((void *)choices->columns, &choices->capacity,
                                                 paths->count + 1, sizeof(Column *));
        if (!columns) {
            paths->text.failed = true;
            return;
        }
        choices->columns = columns;
        columns[paths->count] = &parent->children[i];
        buffer_add_slice(&paths->text, path);
        name_list_add(paths, slice_of(parent->children[i].name));
    }
}

static void find_choices(Choices *choices, const Column *rows) {
    Buffer path = {0};
    add_members(choices, rows, slice_of(""));
    for (size_t i = 0; i < choices->paths.count; i++) {
        if (choices->columns[i]->type == ARROW_STRUCT) {
            path.length = 0;
            buffer_add_slice(&path, name_list_at(&choices->paths, i));
            buffer_add_byte(&path, '.');
            add_members(choices, choices->columns[i], buffer_slice(&path));
        }
    }
    choices->paths.text.failed |= path.failed;
    buffer_free(&path);
}

// False if any of it was picked before.
static bool mark_picked(Column *column) {
    bool is_new = !column->is_picked;
    column->is_picked = true;
    for (size_t i = 0; i < column->child_count; i++) {
        is_new &= mark_picked(&column->children[i]);
    }
    return is_new;
}

static bellows_error *pick(ArrowTable *table, Column *column, Slice path) {
    if (!mark_picked(column)) {
        return name_list_refuse_twice(path);
    }
    table->picks.columns[table->picks.count++] = column;
    free(column->name);
    column->name = strndup(path.data, path.length);
    return column->name ? NULL : diagnostic_no_memory();
}

// A struct around a pick keeps its events, for they keep its members level with the rows.
static bool mark_around_picks(Column *column) {
    for (size_t i = 0; i < column->child_count; i++) {
        column->is_picked |= mark_around_picks(&column->children[i]);
    }
    return column->is_picked;
}

static void copy_marks(Column *column, const Column *source) {
    column->is_picked = source->is_picked;
    for (size_t i = 0; i < column->child_count; i++) {
        copy_marks(&column->children[i], &source->children[i]);
    }
}

bellows_error *arrow_table_pick(ArrowTable *table, const RowPlan *plan) {
    const NameList *picks = &plan->picks;
    uint32_t *found = calloc(picks->count, sizeof *found);
    table->picks.columns = (Column **)calloc(picks->count, sizeof(Column *));
    if (!found || !table->picks.columns) {
        free(found);
        return diagnostic_no_memory();
    }
    Choices choices = {0};
    find_choices(&choices, &table->rows);
    bellows_error *error = name_list_find(picks, &choices.paths, choices.paths.count, found);
    for (size_t i = 0; i < picks->count && !error && choices.columns; i++) {
        error = pick(table, choices.columns[found[i]], name_list_at(picks, i));
    }
    mark_around_picks(&table->rows);
    copy_marks(&table->context, &table->rows);
    for (size_t i = 0; i < plan->tree.count; i++) {
        ArrowSlot *slot = &table->slots[i];
        slot->role = slot->column && !slot->column->is_picked ? ROLE_NONE : slot->role;
    }
    name_list_free(&choices.paths);
    free((void *)choices.columns);
    free(found);
    return error;
}
