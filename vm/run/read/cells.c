#include "vm/run/read/cells.h"

#include "vm/run/places.h"
#include "vm/run/report/report.h"

#include <stdlib.h>

// The last instruction before this one that neither computes nor closes a block.
static const Instruction *step_before(const Instruction *at) {
    enum { MOST_STEPS = 16 };
    for (int i = 0; i < MOST_STEPS; i++) {
        at--; // a `format` stops this
        OpcodeRole role = opcode_info(at->opcode)->role;
        if (role != ROLE_COMPUTE && role != ROLE_OUTPUT && at->opcode != OP_END) {
            break;
        }
    }
    return at;
}

static bool is_cell(const Instruction *instruction) {
    return instruction->opcode == OP_CELL || instruction->opcode == OP_CELL_OF;
}

CellHabit cell_habit(const Program *program, const Instruction *cell) {
    const Instruction *before = step_before(cell);
    if (!is_cell(before) && before->opcode != OP_MATCH_CELL && before->opcode != OP_FIELD &&
        before->opcode != OP_MATCH) {
        return CELL_MOVES_ON;
    }
    if (cell->opcode == OP_MATCH_CELL) {
        return program_literal(program, cell->b).text.length == 0 ? CELL_TRAILING_FILLER : CELL_MOVES_ON;
    }
    const Node *node = &program->nodes[cell->a];
    if (!is_cell(cell) || node->kind > NODE_RAW) {
        return CELL_MOVES_ON;
    }
    if (slice_equal(node->name, slice_of("_"))) {
        return CELL_TRAILING_FILLER;
    }
    return node->optional ? CELL_MOVES_ON : CELL_TRAILING_TEXT;
}

// Text needs both signs, for a record may run over padded lines, and a file may be cut short.
bool cell_stays(const Machine *machine, const Cursor *cursor, size_t width, bool file_ends) {
    Slice rest = cursor_rest(cursor);
    bool is_written_out = rest.length >= width && slice_trim(slice_part(rest, 0, width)).length == 0;
    if (!is_written_out && !file_ends) {
        return false;
    }
    CellHabit habit = cell_habit(machine->program, machine->instruction);
    return habit == CELL_TRAILING_FILLER || (habit == CELL_TRAILING_TEXT && is_written_out && file_ends);
}

static bool is_watched(const Machine *machine, const Instruction *item) {
    return is_cell(item) && node_is_number(&machine->program->nodes[item->a]) &&
           !(machine->cut_numbers && machine->cut_numbers[item->a]);
}

bool column_is_watched(const Machine *machine, const Instruction *column) {
    return is_watched(machine, column + 1) || is_watched(machine, step_before(column));
}

// `outside` is the character next to `edge` that is passed over.
static Outcome warn_if_cut(Machine *machine, const Instruction *cell, const Line *line, size_t edge,
                           size_t outside) {
    if (!number_runs_over(line->text, edge) || !is_watched(machine, cell)) {
        return GOOD;
    }
    char mark = line->text.data[outside];
    if ((mark == '.' || mark == ',') && mark != current_layout(machine)->point) {
        return GOOD;
    }
    if (!machine->cut_numbers) {
        machine->cut_numbers = calloc(machine->program->node_count, sizeof *machine->cut_numbers);
    }
    if (!machine->cut_numbers) {
        return fail_no_memory(machine);
    }
    machine->cut_numbers[cell->a] = true;
    return warn_of_cut_number(machine, cell, line, outside);
}

Outcome warn_of_cut_numbers(Machine *machine, const Cursor *cursor, size_t from) {
    const Instruction *column = machine->instruction;
    size_t to = cursor_index(cursor);
    if (from >= to || machine->peek_depth > 0) {
        return GOOD;
    }
    TRY(warn_if_cut(machine, step_before(column), &cursor->line, from, from));
    return warn_if_cut(machine, column + 1, &cursor->line, to, to - 1);
}
