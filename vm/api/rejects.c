// Tells the machine which lists hold the rows, so that it can set aside those that do not conform.
#include "common/diagnostic/diagnostic.h"
#include "vm/api/reader.h"
#include "vm/output/rows/select.h"

#include <stdlib.h>

void bellows_on_reject(bellows_reader *reader, bellows_reject_fn *reject, void *context) {
    reader->machine_options.reject = reject;
    reader->machine_options.reject_context = context;
}

// A row that is a group or a call goes with the record around it.
static void mark_lists(const SlotTree *tree, uint32_t row, bool *guarded) {
    const Slot *list = &tree->slots[row];
    while (list != tree->slots && list->kind != SLOT_LIST) {
        list = &tree->slots[list->parent];
    }
    for (uint32_t site = list->first_site; list->kind == SLOT_LIST && site != NO_SITE;
         site = tree->sites[site].next) {
        guarded[tree->sites[site].node] = true;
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
    if (!error) {
        mark_lists(&tree, row, reader->guarded);
    }
    slot_tree_free(&tree);
    return error;
}
