#include "vm/run/keep/blocks.h"

#include <stdlib.h>

static Block *resize(Machine *machine, Block *block, uint64_t capacity) {
    uint64_t size = sizeof(Block) + capacity + STRING_PADDING;
    block = size <= PTRDIFF_MAX ? realloc(block, (size_t)size) : NULL;
    if (block) {
        block->capacity = (size_t)capacity;
        machine->uncollected += size;
    }
    return block;
}

static void add_text(Block *block, Slice text) {
    if (text.length > 0) {
        memcpy(block->text + block->used, text.data, text.length);
        block->used += text.length;
    }
    memset(block->text + block->used, 0, STRING_PADDING);
}

Block *block_new(Machine *machine, Slice text, size_t spare) {
    Block **blocks =
        array_grow(machine->blocks, &machine->block_capacity, machine->block_count + 1, sizeof(Block *));
    machine->blocks = blocks ? blocks : machine->blocks;
    Block *block = blocks ? resize(machine, NULL, (uint64_t)text.length + spare) : NULL;
    if (block) {
        block->index = machine->block_count++;
        block->used = 0;
        block->reached = block->extensible = block->shared = false;
        add_text(block, text);
        blocks[block->index] = block;
    }
    return block;
}

Block *block_append(Machine *machine, Block *block, Slice text) {
    if (text.length > block->capacity - block->used) {
        size_t spare = text.length + block->used / 2;
        block = block->shared ? block_new(machine, block_slice(block), spare)
                              : resize(machine, block, (uint64_t)block->used + spare);
        if (!block) {
            return NULL;
        }
        machine->blocks[block->index] = block;
    }
    add_text(block, text);
    return block;
}

void blocks_sweep(Machine *machine) {
    size_t kept = 0;
    for (size_t i = 0; i < machine->block_count; i++) {
        Block *block = machine->blocks[i];
        if (block->reached) {
            block->reached = false;
            block->index = kept++;
            machine->blocks[block->index] = block;
        } else {
            free(block);
        }
    }
    machine->block_count = kept;
}
