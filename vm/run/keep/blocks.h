// Computed text that is long, or that has outlived a collection. Values point at the start of a block's text,
// and each sees as much as its length says. So a block can grow at its end without a copy.
#ifndef VM_RUN_KEEP_BLOCKS_H
#define VM_RUN_KEEP_BLOCKS_H

#include "vm/run/state.h"

struct Block {
    size_t index; // among the machine's blocks
    size_t used, capacity;
    bool reached;
    bool extensible; // by `concat`; a glue alone extends its block
    bool shared;     // more than its one owner may point into it, so it must not move
    char text[];     // with STRING_PADDING after what is used
};

static inline Slice block_slice(const Block *block) {
    return (Slice){block->text, block->used};
}

// Of a value whose home is HOME_BLOCK.
static inline Block *block_of(const Value *value) {
    return (Block *)(void *)((char *)value->text.data - offsetof(Block, text));
}

// These give NULL when out of memory.
Block *block_new(Machine *machine, Slice text, size_t spare);
// Gives the block that then has the text, which is another if this one was full.
Block *block_append(Machine *machine, Block *block, Slice text);

// Frees those that were not reached.
void blocks_sweep(Machine *machine);

#endif
