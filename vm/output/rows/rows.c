#include "vm/output/rows/rows.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "vm/output/rows/select.h"

#include <stdlib.h>

static void mark_path(RowPlan *plan) {
    const Slot *slots = plan->tree.slots;
    plan->slots[plan->record].role = ROLE_ROW;
    for (uint32_t slot = plan->record; slot != 0;) {
        slot = slots[slot].parent;
        plan->slots[slot].role = slot_is_array(&slots[slot]) ? ROLE_COUNTER : ROLE_AROUND;
    }
}

static uint32_t instruction_of(const SlotTree *tree, uint32_t site) {
    return tree->program->nodes[tree->sites[site].node].instruction;
}

// For each instruction, whether the way to the rows can come after it with no loop going round. So a field
// in one arm of an `if` is not before the rows of another arm. NULL when out of memory.
static bool *find_before_rows(const RowPlan *plan) {
    const SlotTree *tree = &plan->tree;
    const Program *program = tree->program;
    bool *before = calloc(program->code_length + 1, sizeof *before);
    if (!before) {
        return NULL;
    }
    for (uint32_t slot = plan->record; slot != 0; slot = tree->slots[slot].parent) {
        for (uint32_t site = tree->slots[slot].first_site; site != NO_SITE; site = tree->sites[site].next) {
            before[instruction_of(tree, site)] = true;
        }
    }
    for (size_t i = program->code_length; i-- > 0;) {
        const Instruction *instruction = &program->code[i];
        if (instruction->opcode == OP_ELSE) {
            before[i] = before[instruction->target];
        } else if (instruction->opcode != OP_FORMAT) {
            before[i] |= before[i + 1] || (instruction->opcode == OP_IF && before[instruction->target + 1]);
        }
    }
    return before;
}

static bool is_ever_before(const SlotTree *tree, const Slot *slot, const bool *before_rows) {
    uint32_t site = slot->first_site;
    while (site != NO_SITE && !before_rows[instruction_of(tree, site)]) {
        site = tree->sites[site].next;
    }
    return site != NO_SITE;
}

// Of a slot that is off the path from the root to the rows.
static Role role_of(const RowPlan *plan, const Slot *slot, const bool *before_rows) {
    Role outer = plan->slots[slot->parent].role;
    if (outer == ROLE_ROW || outer == ROLE_OWN) {
        return ROLE_OWN;
    }
    bool is_field = slot->kind != SLOT_LIST && slot->kind != SLOT_RECURSION &&
                    (slot->has_field || slot_is_element(&plan->tree, slot));
    bool is_carried =
        outer == ROLE_CONTEXT || (outer == ROLE_AROUND && is_ever_before(&plan->tree, slot, before_rows));
    return is_field && is_carried ? ROLE_CONTEXT : ROLE_NONE;
}

// A group or a call that had only lists and literals would be an empty object in every row.
static void drop_empty_context(RowPlan *plan) {
    for (size_t i = plan->tree.count - 1; i > 0; i--) {
        const Slot *slot = &plan->tree.slots[i];
        bool is_empty = plan->slots[i].role == ROLE_CONTEXT && slot->kind == SLOT_RECORD &&
                        !slot_is_element(&plan->tree, slot);
        for (uint32_t k = 0; is_empty && k < slot->child_count; k++) {
            is_empty = plan->slots[slot->first_child + k].role == ROLE_NONE;
        }
        plan->slots[i].role = is_empty ? ROLE_NONE : plan->slots[i].role;
    }
}

static bool assign_roles(RowPlan *plan) {
    bool *before_rows = find_before_rows(plan);
    if (!before_rows) {
        return false;
    }
    mark_path(plan);
    for (size_t slot = 1; slot < plan->tree.count; slot++) {
        if (plan->slots[slot].role == ROLE_NONE) {
            plan->slots[slot].role = role_of(plan, &plan->tree.slots[slot], before_rows);
        }
    }
    drop_empty_context(plan);
    free(before_rows);
    return true;
}

// The row's own members keep their names, and inner records come before outer ones. So a name that is taken
// by any of them, up to but not including `outer`, gets a number.
static uint32_t number_for(const RowPlan *plan, Slice name, const Slot *outer) {
    const SlotTree *tree = &plan->tree;
    const Slot *record = &tree->slots[plan->record];
    uint32_t number = 1;
    for (uint32_t i = 0; i < record->child_count; i++) {
        number += slice_equal(tree->slots[record->first_child + i].node->key, name);
    }
    while (record != tree->slots && (record = &tree->slots[slot_owner(tree, record)]) != outer) {
        number += slice_equal(record->node->name, name);
    }
    return number;
}

// Its name is what was added to `names` since the column before.
static void add_column(RowPlan *plan, RowColumnKind kind, uint32_t slot) {
    size_t start = plan->column_count > 0 ? plan->columns[plan->column_count - 1].name_end : 0;
    plan->columns[plan->column_count++] = (RowColumn){kind, slot, start, plan->names.length};
}

static void add_member(RowPlan *plan, uint32_t slot) {
    const Slot *member = &plan->tree.slots[slot];
    plan->slots[slot].first_column = plan->column_count;
    plan->slots[slot].column_count = 1;
    add_numbered_name(&plan->names, member->node->key, member->key_number);
    add_column(plan, COLUMN_MEMBER, slot);
}

static void add_context(RowPlan *plan, uint32_t slot) {
    const Slot *record = &plan->tree.slots[slot];
    uint32_t number = number_for(plan, record->node->name, record);
    plan->slots[slot].first_column = plan->column_count;
    if (slot_is_element(&plan->tree, record)) {
        add_numbered_name(&plan->names, record->node->name, number);
        add_column(plan, COLUMN_NUMBER, slot);
    }
    for (uint32_t child = record->first_child; child < record->first_child + record->child_count; child++) {
        if (plan->slots[child].role == ROLE_CONTEXT) {
            add_numbered_name(&plan->names, record->node->name, number);
            buffer_add_byte(&plan->names, '.');
            add_member(plan, child);
        }
    }
    plan->slots[slot].column_count = plan->column_count - plan->slots[slot].first_column;
}

static void add_columns(RowPlan *plan, bool with_file) {
    if (with_file) {
        add_numbered_name(&plan->names, slice_of("file"), number_for(plan, slice_of("file"), NULL));
        add_column(plan, COLUMN_FILE, 0);
    }
    for (uint32_t slot = 0; slot < plan->record; slot++) {
        if (plan->slots[slot].role == ROLE_AROUND) {
            add_context(plan, slot);
        }
    }
    plan->first_own_column = plan->column_count;
    const Slot *record = &plan->tree.slots[plan->record];
    for (uint32_t i = 0; i < record->child_count; i++) {
        add_member(plan, record->first_child + i);
    }
}

// A file's name may be any bytes. Those that are no UTF-8 are spelled out, so that names stay apart.
static void copy_file_name(Buffer *out, Slice name) {
    while (name.length > 0) {
        size_t valid = utf8_valid_length(name);
        buffer_add(out, name.data, valid);
        if (valid < name.length) {
            buffer_printf(out, "\\x%02X", (unsigned char)name.data[valid++]);
        }
        name = slice_from(name, valid);
    }
}

static bool lay_out(RowPlan *plan, const char *file_name) {
    plan->slots = calloc(plan->tree.count, sizeof *plan->slots);
    plan->columns = calloc(plan->tree.count + 1, sizeof *plan->columns);
    if (!plan->slots || !plan->columns || !assign_roles(plan)) {
        return false;
    }
    add_columns(plan, file_name != NULL);
    copy_file_name(&plan->file_name, slice_of(file_name ? file_name : ""));
    return !plan->names.failed && !plan->file_name.failed;
}

bool row_plan_init(RowPlan *plan, const Program *program, Machine *machine, const OutputOptions *options) {
    *plan = (RowPlan){0};
    bellows_error *error = slot_tree_build(&plan->tree, program);
    if (!error) {
        error = select_record(&plan->tree, options->select, &plan->record);
    }
    if (!error && !lay_out(plan, options->file_name)) {
        error = diagnostic_no_memory();
    }
    if (error) {
        machine_abort(machine, error);
    }
    return !error;
}

void row_plan_free(RowPlan *plan) {
    slot_tree_free(&plan->tree);
    free(plan->slots);
    free(plan->columns);
    buffer_free(&plan->names);
    buffer_free(&plan->file_name);
}
