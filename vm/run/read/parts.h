// Fields with parts. While one is open, the cursor's line is the field's text. No instruction can leave that
// line, so the window does not move.
#ifndef VM_RUN_READ_PARTS_H
#define VM_RUN_READ_PARTS_H

#include "vm/run/state.h"

struct Part {
    const Node *node;
    Line outer;   // that the field is in, or begins in
    size_t start; // of its text there
    Cursor after; // the field
    PatternMemo memo;
    Fillers fillers;

    // If quotes made its text differ from the line's:
    Block *copy;
    size_t quote_at; // in the outer line
    size_t mapped;   // how much of the copy is from that line
    uint32_t *skips; // for each byte of the line that the copy lacks, where in the copy it would be
    size_t skip_count, skip_capacity;
};

// False when out of memory.
bool parts_prepare(Machine *machine);
void parts_free(Machine *machine);

// Its `start` and `after` are still to be set.
static inline void part_begin(Part *part, const Node *node, const Line *outer) {
    part->node = node;
    part->outer = *outer;
    pattern_memo_forget(&part->memo);
    part->fillers = (Fillers){0};
    part->copy = NULL;
}

Outcome end_parts(Machine *machine, const Instruction *opener);

// Where a byte of the part's text is in its outer line.
size_t part_outer_index(const Part *part, size_t at);

static inline const Line *whole_line(const Line *line) {
    while (line->part) {
        line = &line->part->outer;
    }
    return line;
}

#endif
