// The life of a machine, and its main loop.
#include "vm/run/machine.h"

#include "vm/run/instructions.h"
#include "vm/run/keep/merge.h"
#include "vm/run/keep/names.h"
#include "vm/run/pipeline.h"
#include "vm/run/places.h"
#include "vm/run/quick/quick.h"
#include "vm/run/read/parts.h"
#include "vm/run/refill.h"
#include "vm/run/rejects/guard.h"
#include "vm/run/report/report.h"
#include "vm/run/report/trace.h"
#include "vm/run/storage.h"

#include <stdlib.h>

Handler *const instruction_handlers[] = {
    [OP_FORMAT] = run_format,
    [OP_LAYOUT] = run_nothing, // each instruction knows its layout
    [OP_RECORD] = run_record,
    [OP_REPEAT] = run_repeat,
    [OP_LOOP] = run_loop,
    [OP_IF] = run_if,
    [OP_PEEK] = run_peek,
    [OP_CHECK] = run_nothing, // its `end` does the work
    [OP_ELSE] = run_else,
    [OP_END] = run_end,
    [OP_BREAK] = run_break,
    [OP_CALL] = run_call,
    [OP_LINE] = run_line,
    [OP_END_LINE] = run_end_line,
    [OP_COLUMN] = run_column,
    [OP_FIELD] = run_field,
    [OP_CELL] = run_field,
    [OP_MATCH] = run_match,
    [OP_MATCH_CELL] = run_match_cell,
    [OP_MORE] = run_more,
    [OP_AT_END] = run_at_end,
    [OP_TAKE] = run_take,
    [OP_COMPARE] = run_compare,
    [OP_NOT] = run_not,
    [OP_MOVE] = run_move,
    [OP_CLEAR] = run_clear,
    [OP_ADD] = run_arithmetic,
    [OP_SUBTRACT] = run_arithmetic,
    [OP_MULTIPLY] = run_arithmetic,
    [OP_DIVIDE] = run_arithmetic,
    [OP_REMAINDER] = run_arithmetic,
    [OP_NEGATE] = run_arithmetic,
    [OP_ABSOLUTE] = run_arithmetic,
    [OP_LENGTH] = run_length,
    [OP_COUNT] = run_count,
    [OP_SUM] = run_sum,
    [OP_PARTS] = run_parts,
    [OP_PARTS_CELL] = run_parts,
    [OP_REPEAT_BY] = run_repeat_by,
    [OP_CELL_OF] = run_field,
    [OP_SKIP_LINE] = run_skip_line,
    [OP_SKIP_BLANKS] = run_skip_blanks,
    [OP_INDENT] = run_indent,
    [OP_MATCHES] = run_matches,
    [OP_PRESENT] = run_present,
    [OP_FLOAT] = run_float,
    [OP_OPPOSITE] = run_sign,
    [OP_MAGNITUDE] = run_sign,
    [OP_FLOOR] = run_floor,
    [OP_CONCAT] = run_concat,
    [OP_REPLACE] = run_replace,
    [OP_KEEP] = run_keep,
    [OP_FORGET] = run_forget,
    [OP_INDEX] = run_index,
    [OP_DELIMIT] = run_delimit,
    [OP_PUT] = run_put,
    [OP_NAME] = run_name,
    [OP_APPEND] = run_append,
    [OP_GLUE] = run_glue,
    [OP_MERGE] = run_merge,
};

// False when out of memory.
static bool make_tables(Machine *machine) {
    const Program *program = machine->program;
    machine->lookaheads = calloc(program->layout_count, sizeof *machine->lookaheads);
    machine->layouts = malloc(program->layout_count * sizeof *machine->layouts);
    machine->constants = calloc(2 * program->string_count + 1, sizeof *machine->constants);
    if (!machine->lookaheads || !machine->layouts || !machine->constants) {
        return false;
    }
    memcpy(machine->layouts, program->layouts, program->layout_count * sizeof *machine->layouts);
    if (program->version == 1) {
        return true;
    }
    machine->delimiters = calloc(program->layout_count, sizeof *machine->delimiters);
    machine->far_places = malloc(EVENT_BATCH_CAPACITY * sizeof *machine->far_places);
    return machine->delimiters && machine->far_places && parts_prepare(machine);
}

static void free_tables(Machine *machine) {
    for (size_t i = 0; machine->delimiters && i < machine->program->layout_count; i++) {
        buffer_free(&machine->delimiters[i]);
    }
    parts_free(machine);
    free(machine->far_places);
    free(machine->delimiters);
    free(machine->constants);
    free(machine->layouts);
    free(machine->lookaheads);
}

static void free_kept(Machine *machine) {
    merges_free(machine);
    namings_free(machine);
    stores_drop(machine, 0, machine->store_capacity);
    free(machine->stores);
    free(machine->glues);
}

Machine *machine_new(const Program *program, Stream *stream, const MachineOptions *options) {
    Machine *machine = calloc(1, sizeof *machine);
    if (!machine) {
        return NULL;
    }
    machine->program = program;
    machine->options = *options;
    machine->instruction = program->code;
    // Reports and the trace go to callbacks, which must be called in step with the output.
    bool watched = options->trace || options->observer;
    machine->may_run_ahead = options->run_ahead && !options->keep_going && !options->guarded && !watched;
    machine->events = machine->own_events;
    machine->cursor = cursor_before(0, 1);
    machine->first_line = (Landmark){0, 1, 1};
    machine->window_moves = 1; // so that no zeroed Lookahead holds
    machine->window = (Window){.stream = stream,
                               .kernel = scan_kernel_choose(),
                               .read_size = options->read_size,
                               .max_line = options->max_line};
    window_configure(&machine->window, &program->file);
    bool wants_quick = !options->general_only && !watched;
    if (!make_tables(machine) || (wants_quick && !quick_prepare(machine)) ||
        (options->trace && !trace_begin(machine)) || (options->guarded && !guard_begin(machine))) {
        machine_free(machine);
        return NULL;
    }
    if (!machine->window.kernel) {
        machine_abort(machine, diagnostic_printf(BELLOWS_USAGE, NULL,
                                                 "BELLOWS_KERNEL names no kernel that this processor runs"));
    }
    return machine;
}

// False if it was not.
static bool stop_running_ahead(Machine *machine) {
    if (!machine->pipeline) {
        return false;
    }
    pipeline_finish(machine->pipeline);
    machine->pipeline = NULL;
    return true;
}

void machine_free(Machine *machine) {
    if (!machine) {
        return;
    }
    stop_running_ahead(machine);
    guard_free(machine);
    storage_free(machine);
    window_free(&machine->window);
    trace_free(machine->trace);
    diagnostic_free(machine->error);
    for (size_t i = 0; i < machine->notice_count; i++) {
        diagnostic_free(machine->notices[i]);
    }
    free((void *)machine->notices);
    free(machine->cut_numbers);
    free(machine->steps);
    free_kept(machine);
    free_tables(machine);
    pattern_memo_free(&machine->memo);
    free(machine->all_loops);
    free(machine->all_registers);
    free(machine->frames);
    free(machine);
}

void run_one_instruction(Machine *machine) {
    const Instruction *instruction = machine->instruction;
    machine->next = instruction + 1;
    Outcome outcome = instruction_handlers[instruction->opcode](machine, instruction);
    if (outcome == NO_MATCH) {
        leave_peek(machine, false);
    }
    if (!is_interruption(outcome)) {
        machine->instruction = machine->next;
    }
    machine->starved = outcome == STARVED;
    machine->stopped |= outcome == STOPPED;
}

static bool batch_is_full(const Machine *machine) {
    return machine->event_count + MAX_EVENTS_AT_ONCE > EVENT_BATCH_CAPACITY;
}

static bool make_batch(Machine *machine) {
    machine->event_count = machine->far_count = 0;
    while (!machine->stopped && !batch_is_full(machine)) {
        if (machine->starved) {
            if (machine->event_count > 0 || !machine->told_of_wait) {
                break;
            }
            refill(machine);
            continue;
        }
        if (UNLIKELY(storage_is_due(machine))) {
            if (machine->event_count > 0) {
                break;
            }
            if (!storage_collect(machine, 0)) {
                fail_no_memory(machine);
                break;
            }
        }
        if (machine->steps) {
            quick_run(machine);
        }
        if (!machine->stopped && !batch_is_full(machine)) {
            run_one_instruction(machine);
        }
    }
    machine->told_of_wait = machine->starved;
    return machine->event_count > 0 || !machine->stopped;
}

static void give_notices(Machine *machine) {
    for (size_t i = 0; i < machine->notice_count; i++) {
        machine->options.report(machine->options.report_context, machine->notices[i]);
        diagnostic_free(machine->notices[i]);
    }
    machine->notice_count = 0;
}

bool machine_next(Machine *machine, EventBatch *batch) {
    if (machine->guard) {
        bool made = guard_next(machine, batch);
        give_notices(machine);
        return made;
    }
    if (machine->may_run_ahead && machine->window.base >= machine->options.bytes_before_thread) {
        machine->may_run_ahead = false;
        machine->event_count = 0;
        machine->pipeline = pipeline_start(machine, make_batch);
    }
    if (machine->pipeline && pipeline_next(machine->pipeline, batch)) {
        return true;
    }
    bool ran_ahead = stop_running_ahead(machine);
    machine->may_run_ahead |= ran_ahead && machine->notice_count > 0 && !machine->stopped;
    bool made = (ran_ahead && machine->event_count > 0) || make_batch(machine);
    give_notices(machine);
    *batch = (EventBatch){machine->events, machine->event_count};
    return made;
}

static bool step(Machine *machine, const Instruction *opener, EventBatch *batch) {
    machine->event_count = machine->far_count = 0;
    if (!machine->stopped && storage_is_due(machine) && !storage_collect(machine, 0)) {
        fail_no_memory(machine);
    }
    if (opener && machine->steps && !machine->stopped && !machine->starved) {
        quick_run_pass(machine, opener);
    }
    if (!machine->stopped && !batch_is_full(machine)) {
        (machine->starved ? refill : run_one_instruction)(machine);
    }
    give_notices(machine);
    *batch = (EventBatch){machine->events, machine->event_count};
    return machine->event_count > 0 || !machine->stopped;
}

bool machine_step(Machine *machine, EventBatch *batch) {
    return step(machine, NULL, batch);
}

bool machine_step_in_pass(Machine *machine, uint32_t opener, EventBatch *batch) {
    return step(machine, &machine->program->code[opener], batch);
}

bool machine_may_block(const Machine *machine) {
    return !machine->pipeline && machine->starved;
}

void machine_locate(Machine *machine, const Event *event, uint64_t *line, uint64_t *column) {
    Place place = place_of_event(machine, event);
    *line = place.line;
    *column = place_column(machine, &place);
}

const bellows_error *machine_error(const Machine *machine) {
    return machine->error;
}

void machine_abort(Machine *machine, bellows_error *error) {
    if (machine->pipeline) {
        pipeline_abandon(machine->pipeline);
    }
    fail_with(machine, error);
}
