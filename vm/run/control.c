// Blocks, loops and calls.
#include "vm/run/instructions.h"

#include "vm/run/events.h"
#include "vm/run/frames.h"
#include "vm/run/keep/merge.h"
#include "vm/run/keep/names.h"
#include "vm/run/read/parts.h"
#include "vm/run/report/report.h"

static void jump_past(Machine *machine, uint32_t target) {
    machine->next = &machine->program->code[target] + 1;
}

static Outcome mark_loop(Machine *machine, const Instruction *loop, EventKind kind) {
    if (loop->a == NO_NODE || !is_output(machine, loop->a)) {
        return GOOD;
    }
    TRY(emit_mark(machine, loop->a, kind));
    if (!machine->program->nodes[loop->a].named) {
        return GOOD;
    }
    if (kind == EVENT_BEGIN) {
        return naming_begin(machine, loop);
    }
    naming_end(machine);
    return GOOD;
}

// What a peek passes is not read, so it must not count as progress.
static uint64_t progress_made(const Machine *machine) {
    return cursor_progress(oldest_cursor(machine));
}

static Outcome note_pass(Machine *machine) {
    return count_pass(machine, progress_made(machine)) ? GOOD : fail_idle(machine);
}

static bool make_room_for_frame(Machine *machine, const Instruction *format) {
    Frame *frames =
        array_grow(machine->frames, &machine->frame_capacity, machine->frame_count + 1, sizeof *frames);
    machine->frames = frames ? frames : machine->frames;
    Value *registers = array_grow(machine->all_registers, &machine->register_capacity,
                                  machine->register_count + format->b + 1, sizeof *registers);
    machine->all_registers = registers ? registers : machine->all_registers;
    Loop *loops = array_grow(machine->all_loops, &machine->loop_capacity,
                             machine->loop_count + format->loops + 1, sizeof *loops);
    machine->all_loops = loops ? loops : machine->all_loops;
    return frames && registers && loops;
}

static Outcome push_frame(Machine *machine, const Instruction *call, const Instruction *format) {
    if (frames_are_too_deep(machine)) {
        return fail_too_deep(machine);
    }
    if (frame_is_too_large(machine, format)) {
        return fail_too_many_slots(machine);
    }
    if (!make_room_for_frame(machine, format)) {
        return fail_no_memory(machine);
    }
    frame_push(machine, call, format);
    machine->next = format + 1;
    return GOOD;
}

// Only the root's runs: a call jumps past the `format`.
Outcome run_format(Machine *machine, const Instruction *instruction) {
    // Wait for the first bytes, so that a file which cannot be read gives no output.
    if (!machine->window.text && machine->window.state == WINDOW_MORE) {
        return STARVED;
    }
    if (machine->window.limit == 0 && machine->window.state >= WINDOW_STREAM_FAILED) {
        return fail_window(machine, 1);
    }
    TRY(push_frame(machine, NULL, instruction));
    return emit_mark(machine, instruction->a, EVENT_BEGIN);
}

Outcome run_call(Machine *machine, const Instruction *instruction) {
    TRY(note_pass(machine));
    TRY(push_frame(machine, instruction, &machine->program->code[instruction->target]));
    TRY(emit_mark(machine, instruction->a, EVENT_BEGIN));
    machine->hidden_calls += machine->program->nodes[instruction->a].hidden;
    return GOOD;
}

static Outcome end_format(Machine *machine, const Instruction *format) {
    const Instruction *call = machine->frames[machine->frame_count - 1].call;
    if (!call) {
        TRY(read_to_the_end(machine));
        TRY(emit_mark(machine, format->a, EVENT_END));
        return machine->passed_errors > 0 ? fail_for_passed_errors(machine) : STOPPED;
    }
    frame_pop(machine);
    machine->hidden_calls -= machine->program->nodes[call->a].hidden;
    TRY(emit_mark(machine, call->a, EVENT_END));
    machine->next = call + 1;
    return GOOD;
}

Outcome run_nothing(Machine *machine, const Instruction *instruction) {
    (void)machine;
    (void)instruction;
    return GOOD;
}

void count_record(Machine *machine, const Instruction *opener) {
    const Instruction *loop = loop_of_record(machine->program, opener);
    if (loop) {
        machine->loops[loop->loops].records++;
    }
}

Outcome run_record(Machine *machine, const Instruction *instruction) {
    count_record(machine, instruction);
    bool waits = machine->program->nodes[instruction->a].names_itself;
    return waits ? GOOD : emit_mark(machine, instruction->a, EVENT_BEGIN);
}

static Outcome begin_repeat(Machine *machine, const Instruction *repeat, uint64_t count, Place origin) {
    note_progress(machine, progress_made(machine));
    machine->loops[repeat->loops] = (Loop){.passes_left = count, .count = count, .origin = origin};
    TRY(mark_loop(machine, repeat, EVENT_BEGIN));
    if (count > 0) {
        return GOOD;
    }
    jump_past(machine, repeat->target);
    return mark_loop(machine, repeat, EVENT_END);
}

Outcome run_repeat(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->b);
    uint64_t count;
    if (!value_as_count(&value, &count)) {
        return fail_count(machine, &value);
    }
    return begin_repeat(machine, instruction, count, value.place);
}

Outcome run_repeat_by(Machine *machine, const Instruction *instruction) {
    const Store *store = store_of(machine, instruction->b);
    return begin_repeat(machine, instruction, store ? store->count : 0, (Place){0});
}

static Outcome end_repeat(Machine *machine, const Instruction *repeat) {
    TRY(note_pass(machine));
    if (--machine->loops[repeat->loops].passes_left > 0) {
        machine->next = repeat + 1;
    } else {
        TRY(mark_loop(machine, repeat, EVENT_END));
    }
    return GOOD;
}

Outcome run_loop(Machine *machine, const Instruction *instruction) {
    machine->loops[instruction->loops] =
        (Loop){.pass_start = cursor_progress(&machine->cursor), .first_line = machine->cursor.line.number};
    TRY(mark_loop(machine, instruction, EVENT_BEGIN));
    return GOOD;
}

static Outcome end_loop(Machine *machine, const Instruction *opener) {
    Loop *loop = &machine->loops[opener->loops];
    uint64_t progress = cursor_progress(&machine->cursor);
    if (progress <= loop->pass_start) {
        return mismatch_unread(machine, opener);
    }
    loop->pass_start = progress;
    machine->next = opener + 1;
    return machine->peek_depth == 1 ? GOOD : note_pass(machine); // one line bounds a loop in one peek
}

Outcome run_break(Machine *machine, const Instruction *instruction) {
    if (machine->flag) {
        const Instruction *code = machine->program->code;
        TRY(mark_loop(machine, &code[code[instruction->target].block], EVENT_END));
        jump_past(machine, instruction->target);
    }
    return GOOD;
}

Outcome run_if(Machine *machine, const Instruction *instruction) {
    if (!machine->flag) {
        jump_past(machine, instruction->target);
    }
    return GOOD;
}

Outcome run_else(Machine *machine, const Instruction *instruction) {
    jump_past(machine, instruction->target);
    return GOOD;
}

Outcome run_peek(Machine *machine, const Instruction *instruction) {
    machine->peeks[machine->peek_depth++] = (Peek){instruction, machine->cursor, machine->part_depth};
    return GOOD;
}

void leave_peek(Machine *machine, bool matched) {
    const Peek *peek = &machine->peeks[--machine->peek_depth];
    machine->cursor = peek->cursor;
    machine->part_depth = peek->part_depth;
    machine->flag = matched;
    jump_past(machine, peek->instruction->target);
}

Outcome run_end(Machine *machine, const Instruction *instruction) {
    const Instruction *opener = &machine->program->code[instruction->block];
    switch (opener->opcode) {
    case OP_FORMAT:
        return end_format(machine, opener);
    case OP_REPEAT:
    case OP_REPEAT_BY:
        return end_repeat(machine, opener);
    case OP_LOOP:
        return end_loop(machine, opener);
    case OP_CHECK:
        return machine->flag ? GOOD : fail_check(machine, opener);
    case OP_RECORD:
        return emit_mark(machine, opener->a, EVENT_END);
    case OP_PEEK:
        leave_peek(machine, true);
        return GOOD;
    case OP_PARTS:
    case OP_PARTS_CELL:
        return end_parts(machine, opener);
    case OP_GLUE:
        machine->glue_count--;
        return GOOD;
    case OP_MERGE:
        return merge_release(machine, opener);
    default:
        return GOOD;
    }
}
