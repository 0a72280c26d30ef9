// A search of the code for an instruction that could tell whether blank lines were dropped.
#include "vm/run/refill.h"

enum { MOST_VISITS = 256 };

typedef struct {
    const Machine *machine;
    const Instruction *found[MOST_VISITS];
    size_t count;
} Search;

static bool reach(Search *search, const Instruction *instruction) {
    for (size_t i = 0; i < search->count; i++) {
        if (search->found[i] == instruction) {
            return true;
        }
    }
    if (search->count == MOST_VISITS) {
        return false;
    }
    search->found[search->count++] = instruction;
    return true;
}

static bool is_in_peek(const Program *program, const Instruction *instruction) {
    while (instruction->opcode != OP_FORMAT && instruction->opcode != OP_PEEK) {
        instruction = &program->code[instruction->block];
    }
    return instruction->opcode == OP_PEEK;
}

static bool visit_read(Search *search, const Instruction *instruction) {
    const Program *program = search->machine->program;
    bool reads_content = false;
    switch (instruction->opcode) {
    case OP_LINE:
        if (instruction->a != LINE_NONBLANK) {
            return false;
        }
        reads_content = true;
        break;
    case OP_FIELD:
    case OP_CELL_OF:
    case OP_CELL: {
        const Node *node = &program->nodes[instruction->a];
        if ((node->kind == NODE_TEXT || node->kind == NODE_RAW) && !is_in_peek(program, instruction)) {
            return false;
        }
        reads_content = !node->optional;
        break;
    }
    case OP_SKIP_LINE:
    case OP_SKIP_BLANKS:
        reads_content = true;
        break;
    case OP_MATCH:
        reads_content = program_literal(program, instruction->b).text.length > 0;
        break;
    case OP_TAKE:
        if (tag_of(instruction->a) < SOURCE_STRING ||
            slice_trim(program->strings[index_of(instruction->a)]).length == 0) {
            return false;
        }
        break;
    default:
        break;
    }
    return instruction->layout == search->machine->instruction->layout &&
           ((reads_content && !is_in_peek(program, instruction)) || reach(search, instruction + 1));
}

static bool visit_end(Search *search, const Instruction *end) {
    const Machine *machine = search->machine;
    const Instruction *opener = &machine->program->code[end->block];
    if (opener->opcode == OP_FORMAT) {
        return opener == machine->program->code && machine->frame_count == 1 &&
               end->layout == machine->instruction->layout;
    }
    bool repeats = opener->opcode == OP_LOOP || opener->opcode == OP_REPEAT || opener->opcode == OP_REPEAT_BY;
    return (!repeats || reach(search, opener + 1)) && (opener->opcode == OP_LOOP || reach(search, end + 1));
}

static bool visit(Search *search, const Instruction *instruction) {
    const Instruction *after_target = &search->machine->program->code[instruction->target] + 1;
    switch (instruction->opcode) {
    case OP_END:
        return visit_end(search, instruction);
    case OP_DELIMIT: // it may change which lines are blank
        return false;
    case OP_PARTS:
    case OP_PARTS_CELL: // the block stays inside the field
        return instruction->layout == search->machine->instruction->layout && reach(search, after_target);
    case OP_CALL:
    case OP_ELSE:
        return reach(search, after_target);
    case OP_IF:
    case OP_BREAK:
    case OP_REPEAT:
    case OP_REPEAT_BY:
        return reach(search, after_target) && reach(search, instruction + 1);
    default:
        return opcode_info(instruction->opcode)->role == ROLE_READ ? visit_read(search, instruction)
                                                                   : reach(search, instruction + 1);
    }
}

bool blank_lines_are_ignored(const Machine *machine) {
    Search search = {.machine = machine, .found = {machine->instruction}, .count = 1};
    for (size_t i = 0; i < search.count; i++) {
        if (!visit(&search, search.found[i])) {
            return false;
        }
    }
    return true;
}
