#include "vm/output/rows/rows.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "vm/output/rows/select.h"
#include "vm/output/survey/widening.h"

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

static uint32_t find_spread(const RowPlan *plan) {
    const Slot *slots = plan->tree.slots;
    uint32_t slot = plan->record;
    while (slots[slot].wraps && slots[slot].child_count == 1) {
        slot = slots[slot].first_child;
    }
    return slots[slot].kind == SLOT_NAMED ? slot : 0;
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
    plan->spread = find_spread(plan);
    free(before_rows);
    return true;
}

// A `$` is named after its record.
static Slice own_name(const RowPlan *plan, uint32_t slot) {
    const Slot *record = &plan->tree.slots[plan->record];
    return record->wraps && plan->spread == 0 ? record->node->name : plan->tree.slots[slot].name;
}

// The row's own members keep their names, and inner records come before outer ones. So a name that is taken
// by any of them, up to but not including `outer`, gets a number.
static uint32_t number_for(const RowPlan *plan, Slice name, const Slot *outer) {
    const SlotTree *tree = &plan->tree;
    const Slot *record = &tree->slots[plan->record];
    uint32_t number = 1;
    for (uint32_t i = 0; i < record->child_count && plan->spread == 0; i++) {
        number += slice_equal(own_name(plan, record->first_child + i), name);
    }
    while (record != tree->slots && (record = &tree->slots[slot_owner(tree, record)]) != outer) {
        number += slice_equal(record->node->name, name);
    }
    return number;
}

// Its name is what was added to `names` since the column before.
static void add_column(RowPlan *plan, RowColumnKind kind, uint32_t slot) {
    name_list_end(&plan->names);
    plan->columns[plan->column_count++] = (RowColumn){kind, slot};
}

static void add_member(RowPlan *plan, uint32_t slot, Slice name) {
    plan->slots[slot].first_column = plan->column_count;
    plan->slots[slot].column_count = 1;
    add_numbered_name(&plan->names.text, name, plan->tree.slots[slot].key_number);
    add_column(plan, COLUMN_MEMBER, slot);
}

static void add_context(RowPlan *plan, uint32_t slot) {
    const Slot *record = &plan->tree.slots[slot];
    uint32_t number = number_for(plan, record->node->name, record);
    plan->slots[slot].first_column = plan->column_count;
    if (slot_is_element(&plan->tree, record)) {
        add_numbered_name(&plan->names.text, record->node->name, number);
        add_column(plan, COLUMN_NUMBER, slot);
    }
    for (uint32_t child = record->first_child; child < record->first_child + record->child_count; child++) {
        if (plan->slots[child].role == ROLE_CONTEXT) {
            add_numbered_name(&plan->names.text, record->node->name, number);
            buffer_add_byte(&plan->names.text, '.');
            add_member(plan, child, plan->tree.slots[child].name);
        }
    }
    plan->slots[slot].column_count = plan->column_count - plan->slots[slot].first_column;
}

static void add_columns(RowPlan *plan, bool with_file) {
    if (with_file) {
        add_numbered_name(&plan->names.text, slice_of("file"), number_for(plan, slice_of("file"), NULL));
        add_column(plan, COLUMN_FILE, 0);
    }
    for (uint32_t slot = 0; slot < plan->record; slot++) {
        if (plan->slots[slot].role == ROLE_AROUND) {
            add_context(plan, slot);
        }
    }
    plan->first_own_column = plan->column_count;
    const Slot *record = &plan->tree.slots[plan->spread != 0 ? plan->spread : plan->record];
    for (uint32_t i = 0; i < record->child_count && record->kind == SLOT_RECORD; i++) {
        add_member(plan, record->first_child + i, own_name(plan, record->first_child + i));
    }
    for (uint32_t slot = plan->spread; slot != 0 && slot != plan->record;
         slot = plan->tree.slots[slot].parent) {
        plan->slots[slot].role = ROLE_NONE;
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
    plan->columns = calloc(plan->tree.count + 1, sizeof *plan->columns);
    if (!plan->columns) {
        return false;
    }
    add_columns(plan, file_name != NULL);
    copy_file_name(&plan->file_name, slice_of(file_name ? file_name : ""));
    return !plan->names.text.failed && !plan->file_name.failed;
}

bellows_error *row_plan_assign_roles(RowPlan *plan, const Program *program, const OutputOptions *options,
                                     TableKind kind) {
    *plan = (RowPlan){.kind = kind, .options = options};
    plan->cursor.tree = plan->watch.cursor.tree = &plan->tree;
    bellows_error *error = slot_tree_build(&plan->tree, program);
    error = error ? error : select_record_by(&plan->tree, options, &plan->record);
    error = error ? error : name_list_parse(&plan->picks, options);
    if (error) {
        return error;
    }
    plan->slots = calloc(plan->tree.count, sizeof *plan->slots);
    return plan->slots && assign_roles(plan) ? NULL : diagnostic_no_memory();
}

bool row_plan_init(RowPlan *plan, const Program *program, Machine *machine, const OutputOptions *options,
                   TableKind kind) {
    bellows_error *error = row_plan_assign_roles(plan, program, options, kind);
    plan->machine = machine;
    if (!error && kind != TABLE_JSONL && program->version > 1) {
        error = row_plan_widen(plan, options->survey);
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
    widening_free(plan->widening);
    free(plan->slots);
    free(plan->columns);
    name_list_free(&plan->picks);
    name_list_free(&plan->names);
    buffer_free(&plan->file_name);
}
