#include "vm/run/rejects/checkpoint.h"

#include "vm/run/compute/texts.h"
#include "vm/run/frames.h"
#include "vm/run/keep/merge.h"
#include "vm/run/keep/names.h"
#include "vm/run/read/lines.h"

#include <stdlib.h>

static bool save(Buffer *copy, const void *bytes, size_t length) {
    copy->length = 0;
    buffer_add(copy, bytes, length);
    return !copy->failed;
}

static void put_back(void *bytes, const Buffer *copy) {
    if (copy->length > 0) {
        memcpy(bytes, copy->data, copy->length);
    }
}

static bool mark_stores(Checkpoint *checkpoint, const Machine *machine) {
    size_t count = machine->store_capacity;
    count = count < machine->register_count ? count : machine->register_count;
    if (count > checkpoint->store_capacity) {
        StoreMark *marks = array_grow(checkpoint->stores, &checkpoint->store_capacity, count, sizeof *marks);
        if (!marks) {
            return false;
        }
        checkpoint->stores = marks;
    }
    for (size_t slot = 0; slot < count; slot++) {
        Store *store = machine->stores[slot];
        checkpoint->stores[slot].store = store;
        if (store) {
            store->users++;
            checkpoint->stores[slot] = (StoreMark){store, store->count, store->text.length,
                                                   store->names.count, store->names.text.length};
        }
    }
    checkpoint->store_count = count;
    return true;
}

static bool save_delimiters(Checkpoint *checkpoint, const Machine *machine) {
    if (checkpoint->delimiters.length > 0 && checkpoint->delimiter_changes == machine->delimiter_changes) {
        return true;
    }
    checkpoint->delimiter_changes = machine->delimiter_changes;
    checkpoint->delimiters.length = 0;
    for (size_t i = 0; machine->delimiters && i < machine->program->layout_count; i++) {
        buffer_add_byte(&checkpoint->delimiters, (char)machine->delimiters[i].length);
        buffer_add_slice(&checkpoint->delimiters, buffer_slice(&machine->delimiters[i]));
    }
    return !checkpoint->delimiters.failed;
}

bool checkpoint_take(Checkpoint *checkpoint, const Machine *machine) {
    checkpoint->instruction = machine->instruction;
    checkpoint->flag = machine->flag;
    checkpoint->cursor = machine->cursor;
    checkpoint->last_item = machine->last_item;
    checkpoint->furthest = machine->furthest;
    checkpoint->idle_passes = machine->idle_passes;
    checkpoint->empty_text_line = machine->empty_text_line;
    checkpoint->kept_values = machine->kept_values;
    checkpoint->kept_bytes = machine->kept_bytes;
    checkpoint->frame_count = machine->frame_count;
    checkpoint->naming_count = machine->naming_count;
    checkpoint->far_count = machine->far_count;
    checkpoint->joined_lines = machine->joined_lines;
    const Instruction *format = machine->frames[machine->frame_count - 1].format;
    return save(&checkpoint->registers, machine->registers, format->b * sizeof(Value)) &&
           save(&checkpoint->loops, machine->loops, format->loops * sizeof(Loop)) &&
           save_delimiters(checkpoint, machine) && mark_stores(checkpoint, machine);
}

// Names are worked out when they are first wanted. They may stay, unless they come from values that go.
static bool restore_names(Machine *machine, const StoreMark *mark, bool values_go) {
    Store *store = mark->store;
    NameSet *names = &store->names;
    if (values_go && names->count > mark->count) {
        name_set_clear(names);
        store->lent = (LentNames){0};
    }
    while (names->count < mark->name_count) {
        Value kept = names->count < store->count ? store_value(store, names->count) : (Value){0};
        Slice wanted;
        if (text_of_value(machine, &kept, &wanted) != GOOD || !name_set_add(names, wanted)) {
            return false;
        }
    }
    machine->kept_bytes +=
        (uint64_t)(names->count - mark->name_count) * KEPT_OVERHEAD + names->text.length - mark->name_length;
    return true;
}

static bool restore_stores(Checkpoint *checkpoint, Machine *machine) {
    stores_drop(machine, 0, machine->store_capacity);
    machine->kept_values = checkpoint->kept_values;
    machine->kept_bytes = checkpoint->kept_bytes;
    bool restored = true;
    for (size_t slot = 0; slot < checkpoint->store_count; slot++) {
        const StoreMark *mark = &checkpoint->stores[slot];
        machine->stores[slot] = mark->store;
        if (mark->store) {
            bool values_go = mark->store->count > mark->count;
            mark->store->count = mark->count;
            mark->store->text.length = mark->text_length;
            restored &= restore_names(machine, mark, values_go);
        }
    }
    checkpoint->store_count = 0;
    return restored;
}

static bool restore_delimiters(const Checkpoint *checkpoint, Machine *machine) {
    if (checkpoint->delimiter_changes == machine->delimiter_changes) {
        return true;
    }
    bool restored = true;
    Slice rest = buffer_slice(&checkpoint->delimiters);
    for (size_t i = 0; rest.length > 0; i++) {
        size_t length = (unsigned char)rest.data[0];
        Buffer *copy = &machine->delimiters[i];
        if (length > 0) { // one that had not been set will be, before it is used
            restored &= save(copy, rest.data + 1, length);
            machine->layouts[i].delimiter = (Slice){buffer_string(copy), copy->length};
        }
        rest = slice_from(rest, 1 + length);
    }
    machine->delimiter_changes++;
    return restored;
}

static void close_blocks(const Checkpoint *checkpoint, Machine *machine) {
    machine->peek_depth = machine->part_depth = machine->hidden_calls = machine->glue_count = 0;
    while (machine->naming_count > checkpoint->naming_count) {
        naming_end(machine);
    }
    merges_free(machine);
    machine->merges = NULL;
    machine->merge = NULL;
    machine->frame_count = checkpoint->frame_count;
    enter_last_frame(machine);
}

bool checkpoint_restore(Checkpoint *checkpoint, Machine *machine) {
    close_blocks(checkpoint, machine);
    put_back(machine->registers, &checkpoint->registers);
    put_back(machine->loops, &checkpoint->loops);
    machine->instruction = checkpoint->instruction;
    machine->last_compare = NULL;
    machine->flag = checkpoint->flag;
    machine->cursor = checkpoint->cursor;
    machine->last_item = checkpoint->last_item;
    machine->furthest = checkpoint->furthest;
    machine->idle_passes = checkpoint->idle_passes;
    machine->empty_text_line = checkpoint->empty_text_line;
    machine->far_count = checkpoint->far_count;

    forget_joined_lines(machine, checkpoint->joined_lines);
    machine->window_moves++; // so that no Lookahead points into those
    pattern_memo_forget(&machine->memo);
    return restore_stores(checkpoint, machine) && restore_delimiters(checkpoint, machine);
}

void checkpoint_release(Checkpoint *checkpoint, Machine *machine) {
    for (size_t slot = 0; slot < checkpoint->store_count; slot++) {
        store_release(machine, checkpoint->stores[slot].store);
    }
    checkpoint->store_count = 0;
}

void checkpoint_free(Checkpoint *checkpoint) {
    buffer_free(&checkpoint->registers);
    buffer_free(&checkpoint->loops);
    buffer_free(&checkpoint->delimiters);
    free(checkpoint->stores);
}
