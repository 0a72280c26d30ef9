// Tells the machine which lists hold the rows, so that it can set aside those that do not conform.
#include "common/diagnostic/diagnostic.h"
#include "vm/api/reader.h"
#include "vm/output/rows/select.h"
#include "vm/run/rejects/lists.h"

#include <stdlib.h>

void bellows_on_reject(bellows_reader *reader, bellows_reject_fn *reject, void *context) {
    reader->machine_options.reject = reject;
    reader->machine_options.reject_context = context;
}

static const Instruction *loop_of(const SlotTree *tree, uint32_t site) {
    return &tree->program->code[tree->program->nodes[tree->sites[site].node].instruction];
}

static bool has_own_lines(const SlotTree *tree, const Slot *slot) {
    for (uint32_t site = slot->first_site; slot->kind == SLOT_LIST && site != NO_SITE;
         site = tree->sites[site].next) {
        if (!list_lies_in_line(tree->program, loop_of(tree, site))) {
            return true;
        }
    }
    return false;
}

static bool is_around(const SlotTree *tree, uint32_t outer, uint32_t slot) {
    while (slot > outer) {
        slot = tree->slots[slot].parent;
    }
    return slot == outer;
}

// Rows that share a line go with the record around them. A list beside the rows is guarded too, unless its
// loss could change how they are read.
static void mark_lists(const SlotTree *tree, uint32_t row, bool *guarded) {
    uint32_t rows = row;
    while (rows != 0 && !has_own_lines(tree, &tree->slots[rows])) {
        rows = tree->slots[rows].parent;
    }
    for (uint32_t site = 0; site < tree->site_count; site++) {
        uint32_t slot = tree->sites[site].slot;
        const Node *node = &tree->program->nodes[tree->sites[site].node];
        if (node->kind != NODE_LIST || node->hidden || rows == 0 || tree->slots[slot].kind != SLOT_LIST ||
            guarded[tree->sites[site].node]) {
            continue;
        }
        const Instruction *loop = loop_of(tree, site);
        guarded[tree->sites[site].node] =
            slot == rows ||
            (!is_around(tree, slot, rows) && !is_around(tree, rows, slot) && !tree->slots[slot].in_named &&
             !list_lies_in_line(tree->program, loop) && !list_is_depended_on(tree->program, loop));
    }
}

static bellows_error *check_options(const MachineOptions *options, TableKind kind) {
    if (kind == TABLE_NONE) {
        return diagnostic_printf(BELLOWS_USAGE, NULL, "only rows can be set aside: read jsonl, csv or Arrow");
    }
    if (options->keep_going || options->trace) {
        return diagnostic_printf(BELLOWS_USAGE, NULL, "rows cannot be set aside with %s",
                                 options->keep_going ? "keep-going" : "a trace");
    }
    return NULL;
}

bellows_error *reader_prepare_rejects(Reader *reader, TableKind kind) {
    if (!reader->machine_options.reject) {
        return NULL;
    }
    SlotTree tree = {0};
    uint32_t row = 0;
    bellows_error *error = check_options(&reader->machine_options, kind);
    error = error ? error : slot_tree_build(&tree, reader->program);
    error = error ? error : select_record_by(&tree, &reader->output_options, &row);
    if (!error) {
        reader->machine_options.guarded = reader->guarded = calloc(reader->program->node_count, sizeof(bool));
        error = reader->guarded ? NULL : diagnostic_no_memory();
    }
    if (reader->guarded) {
        mark_lists(&tree, row, reader->guarded);
    }
    slot_tree_free(&tree);
    return error;
}
