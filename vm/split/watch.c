#include "vm/split/watch.h"

enum { LEAST_PIECES = 3, LONGEST_PASS_IN_PIECES = 6 };

static bool opens_loop(const Instruction *at) {
    return at->opcode == OP_LOOP || at->opcode == OP_REPEAT || at->opcode == OP_REPEAT_BY;
}

void watch_look(Watch *watch, const Machine *machine) {
    const Instruction *code = machine->program->code;
    const Instruction *open[MOST_WATCHED_LOOPS + 1] = {0};
    for (const Instruction *at = &code[root_instruction(machine)]; at != code;) {
        at = &code[at->block];
        if (opens_loop(at) && at->loops < MOST_WATCHED_LOOPS) {
            open[at->loops] = at;
        }
    }
    const Line *line = &oldest_cursor(machine)->line;
    bool in_same_pass = true;
    size_t depth = 0;
    for (; open[depth]; depth++) {
        Sighting *seen = &watch->loops[depth];
        uint64_t records = machine->all_loops[depth].records;
        bool is_same = in_same_pass && depth < watch->count && seen->opener == open[depth] &&
                       records >= seen->last_records;
        in_same_pass = is_same && records == seen->last_records;
        if (!is_same) {
            *seen = (Sighting){open[depth], line->offset, line->number, records, records, false};
        }
        seen->last_records = records;
    }
    watch->count = depth;
}

static uint64_t bytes_to_come(const Sighting *seen, const Machine *machine, uint64_t piece_size, Job *job) {
    const Line *line = &oldest_cursor(machine)->line;
    uint64_t passes = seen->last_records - seen->records;
    uint64_t bytes = line->offset - seen->offset;
    if (passes == 0 || bytes < passes || bytes / passes > LONGEST_PASS_IN_PIECES * piece_size) {
        return 0;
    }
    job->pass_bytes = bytes / passes;
    job->pass_lines = (line->number - seen->line + passes / 2) / passes;
    job->piece_size = job->pass_bytes > piece_size ? job->pass_bytes : piece_size;
    uint64_t read = line->offset + job->mark_length;
    uint64_t rest = job->input.size > read ? job->input.size - read : 0;
    if (seen->opener->opcode == OP_REPEAT) {
        uint64_t left = machine->all_loops[seen->opener->loops].passes_left;
        rest = left < rest / (job->pass_bytes + 1) ? left * (job->pass_bytes + 1) : rest;
    } else if (bytes < piece_size / 2) {
        return 0;
    }
    return rest >= LEAST_PIECES * job->piece_size ? rest : 0;
}

uint64_t watch_choose(Watch *watch, const Machine *machine, uint64_t piece_size, Job *job) {
    for (size_t depth = watch->count; depth-- > 0;) {
        Sighting *seen = &watch->loops[depth];
        uint64_t bytes = seen->is_refused ? 0 : bytes_to_come(seen, machine, piece_size, job);
        if (bytes > 0) {
            if (loop_plan_make(&job->plan, machine->program,
                               (uint32_t)(seen->opener - machine->program->code))) {
                return bytes;
            }
            seen->is_refused = true;
        }
    }
    return 0;
}

bool watch_is_in_vain(const Watch *watch, const Machine *machine) {
    const Program *program = machine->program;
    if (watch->count == 0 || !watch->loops[0].is_refused) {
        return false;
    }
    size_t refused = 0;
    for (size_t depth = 0; depth < watch->count; depth++) {
        refused += watch->loops[depth].is_refused && opens_list(program, watch->loops[depth].opener);
    }
    size_t lists = 0;
    for (const Instruction *at = watch->loops[0].opener; at < &program->code[program->code[0].target]; at++) {
        lists += opens_list(program, at);
    }
    return lists == refused;
}
