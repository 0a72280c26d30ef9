// Making a program, and looking into it.
#include "tools/playground/native/host.h"
#include "tools/playground/native/page.h"
#include "vm/output/rows/select.h"

#include <inttypes.h>

void page_compile(const char *source, size_t length, const char *name) {
    bellows_compile(source, length, name, BELLOWS_BYTECODE, write_to_page, report_to_page, NULL);
}

Program *page_load(const void *bytes, size_t length, const char *name) {
    bellows_error *error = NULL;
    Program *program = bellows_load_memory(bytes, length, name, &error);
    send_error(error);
    return program;
}

void page_free(Program *program) {
    bellows_program_free(program);
}

void page_source(const Program *program) {
    host_write(program->source.data, program->source.length);
}

static size_t count_values(const SlotTree *tree, const Slot *record) {
    size_t count = 0;
    for (uint32_t i = 0; i < record->child_count; i++) {
        count += tree->slots[record->first_child + i].kind != SLOT_LIST;
    }
    return count;
}

// Where the VM would ask which record is meant, the page starts with the repeated one that has the most
// fields.
static uint32_t likeliest_record(const SlotTree *tree) {
    uint32_t record = 0;
    bellows_error *doubt = select_record(tree, NULL, &record);
    if (!doubt) {
        return record;
    }
    bellows_error_free(doubt);
    size_t most = 0;
    record = 0;
    for (uint32_t slot = 1; slot < tree->count; slot++) {
        const Slot *entry = &tree->slots[slot];
        if (slot_is_element(tree, entry) && select_is_possible(tree, slot) &&
            count_values(tree, entry) > most) {
            most = count_values(tree, entry);
            record = slot;
        }
    }
    return record;
}

static void add_records(Buffer *out, const SlotTree *tree) {
    enum { MOST_OFFERED = 200 };
    uint32_t likeliest = likeliest_record(tree);
    select_add_path(out, tree, likeliest);
    // The root, which makes a single row, comes last.
    for (size_t i = 1, offered = 0; i <= tree->count; i++) {
        uint32_t slot = (uint32_t)(i % tree->count);
        if (slot == 0 || slot == likeliest || (select_is_possible(tree, slot) && offered++ < MOST_OFFERED)) {
            buffer_add_byte(out, '\n');
            select_add_path(out, tree, slot);
        }
    }
}

void page_records(const Program *program) {
    SlotTree tree = {0};
    Buffer out = {0};
    bellows_error *error = slot_tree_build(&tree, program);
    if (!error) {
        add_records(&out, &tree);
    }
    send_error(error);
    send_buffer(&out);
    slot_tree_free(&tree);
}

void page_items(const Program *program) {
    Buffer out = {0};
    for (size_t i = 0; i < program->code_length; i++) {
        const Instruction *instruction = &program->code[i];
        const Node *node = instruction->a < program->node_count ? &program->nodes[instruction->a] : NULL;
        bool is_field = node && node->instruction == i && node_is_field(node);
        buffer_printf(&out, "%" PRIu32 " %" PRIu32 " %s\n", instruction->source_line,
                      instruction->source_column, is_field ? node->name.data : "");
    }
    send_buffer(&out);
}
