#include "vm/command/tables.h"

#include "common/text/glyph.h"
#include "vm/command/conversion.h"
#include "vm/output/rows/select.h"
#include "vm/output/tables/cells.h"

static void add_columns(Buffer *out, const struct ArrowSchema *schema) {
    Buffer names = {0};
    Buffer types = {0};
    cells_add_names(&names, schema);
    cells_add_types(&types, schema);
    out->failed |= names.failed || types.failed;
    size_t widest = 0;
    for (size_t at = 0; !out->failed && at < names.length; at += strlen(names.data + at) + 1) {
        size_t width = glyph_columns(slice_of(names.data + at));
        widest = width > widest ? width : widest;
    }
    const char *type = types.data;
    for (size_t at = 0; !out->failed && at < names.length; at += strlen(names.data + at) + 1) {
        const char *name = names.data + at;
        buffer_printf(out, "  %s%*s  %s\n", name, (int)(widest - glyph_columns(slice_of(name))), "", type);
        type = cell_after(type);
    }
    buffer_free(&names);
    buffer_free(&types);
}

static bellows_error *add_columns_of(Buffer *out, bellows_reader *reader, bool has_data) {
    bool awaits_data = !has_data && bellows_needs_survey(reader, "arrow");
    struct ArrowArrayStream stream = {0};
    struct ArrowSchema schema = {0};
    bellows_error *error = NULL;
    bellows_status status = bellows_arrow_stream(reader, &stream);
    if (status == BELLOWS_USAGE) { // another record may still do
        buffer_printf(out, "  (%s)\n", bellows_last_error(reader)->message);
    } else if (status != BELLOWS_OK) {
        error = diagnostic_new(bellows_last_error(reader));
    } else if (stream.get_schema(&stream, &schema) != 0) {
        error = diagnostic_no_memory();
    } else {
        add_columns(out, &schema);
        buffer_add_string(out,
                          awaits_data ? "  (the data settles further columns or types: name a file)\n" : "");
        schema.release(&schema);
    }
    if (stream.release) {
        stream.release(&stream);
    }
    return error;
}

static bellows_error *add_table(Buffer *out, const Task *task, const char *record) {
    Source *source = task->options->input_count > 0 ? task->sources : NULL;
    bellows_error *error = source ? source_begin(source, true) : NULL;
    bellows_reader *reader = error ? NULL : conversion_open_reader(task, source);
    if (reader && bellows_set(reader, "select", record) == BELLOWS_OK) {
        error = add_columns_of(out, reader, source != NULL);
    } else if (!error) {
        error = diagnostic_no_memory();
    }
    bellows_close(reader);
    if (source) {
        source_end(source);
    }
    return error;
}

static bellows_error *add_record(Buffer *out, const Task *task, const SlotTree *tree, uint32_t slot,
                                 const char *remark) {
    Buffer path = {0};
    select_add_path(&path, tree, slot);
    buffer_printf(out, "%s%s\n", buffer_string(&path), remark);
    bellows_error *error = path.failed ? diagnostic_no_memory() : add_table(out, task, buffer_string(&path));
    buffer_free(&path);
    return error;
}

// The default comes first. The root, which makes a single row, is listed only as that.
static bellows_error *add_records(Buffer *out, const Task *task, const SlotTree *tree) {
    uint32_t usual = 0;
    bellows_error *none = select_record(tree, NULL, &usual);
    bool has_default = !none;
    if (none && none->status == BELLOWS_NO_MEMORY) {
        return none;
    }
    diagnostic_free(none);
    bellows_error *error = has_default ? add_record(out, task, tree, usual, " (default)") : NULL;
    for (uint32_t slot = 1; !error && slot < tree->count; slot++) {
        if (select_is_possible(tree, slot) && !(has_default && slot == usual)) {
            error = add_record(out, task, tree, slot, "");
        }
    }
    return error;
}

bellows_error *tables_add(Buffer *out, const Task *task) {
    SlotTree tree = {0};
    bellows_error *error = slot_tree_build(&tree, task->program);
    error = error ? error : add_records(out, task, &tree);
    slot_tree_free(&tree);
    return !error && out->failed ? diagnostic_no_memory() : error;
}
