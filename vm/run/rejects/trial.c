#include "vm/run/rejects/trial.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/run/instructions.h"
#include "vm/run/rejects/guard.h"
#include "vm/run/rejects/outline.h"
#include "vm/run/report/report.h"

enum {
    LEAST_LIMIT =
        16 << 20, // on what a trial holds, so that a small max-line does not refuse ordinary records
    // Failed trials may read the input so many times over. Then one is set aside as far as it looked.
    MOST_READINGS = 16,
    FREE_BYTES = 1 << 20,
};

static Border border_of(const Cursor *cursor) {
    return (Border){cursor->line.next_offset, cursor->line.next_number};
}

void trial_begin(Trial *trial, Machine *machine, size_t events) {
    if (!checkpoint_take(&trial->checkpoint, machine)) {
        fail_no_memory(machine);
        return;
    }
    machine->on_trial = true;
    machine->last_fetched = 0;
    trial->events = events;
    trial->kind = trial->damage.is_open ? TRIAL_UNSTARTED : TRIAL_PLAIN;
}

static void accept(Trial *trial, Machine *machine) {
    checkpoint_release(&trial->checkpoint, machine);
    machine->on_trial = false;
    if (trial->damage.is_open) {
        trial->damage.is_open = false;
        entry_give(&trial->entry, machine);
    }
}

static void accept_and_leave(Trial *trial, Machine *machine) {
    accept(trial, machine);
    trial->loop = NULL;
}

static Outcome undo(Trial *trial, Machine *machine, size_t *events) {
    *events = trial->events;
    machine->event_count = 0;
    return checkpoint_restore(&trial->checkpoint, machine) ? GOOD : fail_no_memory(machine);
}

static void move_to(const Trial *trial, Machine *machine, Border border) {
    machine->cursor = cursor_before(border.offset, border.number);
    machine->loops[trial->loop->loops].pass_start = cursor_progress(&machine->cursor);
}

static Outcome set_aside(Trial *trial, Machine *machine, const Stretch *stretch) {
    TRY(entry_add(&trial->entry, machine, border_of(&machine->cursor), stretch));
    if (stretch->is_invalid) {
        window_pass_refused_line(&machine->window);
    }
    move_to(trial, machine, stretch->end);
    return GOOD;
}

static Outcome find_first_line(const Trial *trial, Machine *machine, bool alone, Stretch *stretch) {
    return passing_find_line(machine, outline_first_line(machine->program, trial->loop), alone, stretch);
}

static uint64_t size_limit(const Machine *machine) {
    return machine->options.max_line > LEAST_LIMIT ? machine->options.max_line : LEAST_LIMIT;
}

static bool window_is_full(const Trial *trial, const Machine *machine) {
    const Window *window = &machine->window;
    return window->base + window->limit - trial->checkpoint.cursor.line.next_offset > size_limit(machine);
}

// Ends a trial that has been undone. If that starved, the pass will start again from where it did.
static void conclude(Trial *trial, Machine *machine, Outcome outcome) {
    machine->on_trial = false;
    machine->starved = outcome == STARVED;
    machine->window.stays = false;
    if (outcome == STARVED) {
        machine->cursor = trial->checkpoint.cursor;
    }
}

static void give_up_step(Trial *trial, Machine *machine, size_t *events) {
    trial->cleared = trial->checkpoint.cursor.line.next_number;
    conclude(trial, machine, undo(trial, machine, events));
}

// ---- Failure ----

// A line that fails at its first item is taken for a further piece of a record of several lines.
static bool joins_damage(const Trial *trial, const Machine *machine, const Stretch *stretch,
                         const Cursor *reached) {
    const Damage *damage = &trial->damage;
    if (!damage->is_open || outline_has_one_line(machine->program, trial->loop)) {
        return false;
    }
    return stretch->start.offset <= damage->read_up_to || trial->kind == TRIAL_PIECE ||
           trial->kind == TRIAL_FOLLOWER ||
           cursor_progress(reached) <= progress_at(stretch->start.offset, AFTER_START);
}

static void keep_time_linear(Trial *trial, const Machine *machine, Stretch *stretch, uint64_t reach) {
    trial->read_again += reach > stretch->end.offset ? reach - stretch->end.offset : 0;
    if (trial->read_again > MOST_READINGS * reach + FREE_BYTES) {
        passing_extend(&machine->window, stretch, reach);
    }
}

// Takes over the error if it gives GOOD. NO_MATCH if it must end the run.
static Outcome recover(Trial *trial, Machine *machine, size_t *events, bellows_error *error) {
    Cursor reached = *oldest_cursor(machine);
    const Instruction *list = outline_inner_list(machine, trial->loop);
    TRY(undo(trial, machine, events));
    Stretch stretch;
    Outcome outcome = find_first_line(trial, machine, false, &stretch);
    if (outcome == STARVED && window_is_full(trial, machine)) {
        outcome = find_first_line(trial, machine, true, &stretch);
    }
    TRY(outcome);
    if (trial->kind == TRIAL_FOLLOWER && error->line < stretch.start.number) {
        return NO_MATCH;
    }
    Damage *damage = &trial->damage;
    if (joins_damage(trial, machine, &stretch, &reached)) {
        diagnostic_free(error);
        damage->list = list ? list : damage->list;
    } else {
        *damage = (Damage){true, stretch.start, reached.line.offset, list};
        outcome = entry_begin(&trial->entry, machine, error);
    }
    uint64_t reach =
        machine->last_fetched > reached.line.offset ? machine->last_fetched : reached.line.offset;
    keep_time_linear(trial, machine, &stretch, reach);
    if (outcome == GOOD) {
        set_aside(trial, machine, &stretch);
    }
    return GOOD;
}

// Without damage before it, a line is at fault only if nothing but the end of the file may follow the loop.
static bool may_recover(const Trial *trial, const Machine *machine) {
    const Instruction *code = machine->program->code;
    return machine->error && machine->error->status == BELLOWS_MISMATCH &&
           (trial->kind != TRIAL_FOLLOWER || trial->damage.is_open ||
            machine->instruction == &code[code->target]);
}

static void handle_stop(Trial *trial, Machine *machine, size_t *events) {
    if (!may_recover(trial, machine)) {
        accept(trial, machine);
        return;
    }
    bellows_error *error = machine->error;
    machine->error = NULL;
    machine->stopped = false;
    if (trial->kind == TRIAL_IN_STEP) {
        diagnostic_free(error);
        give_up_step(trial, machine, events);
        return;
    }
    Outcome outcome = recover(trial, machine, events, error);
    conclude(trial, machine, outcome);
    if (outcome == NO_MATCH) {
        fail_with(machine, error);
    } else if (outcome != GOOD) {
        diagnostic_free(error);
    }
}

void trial_settle(Trial *trial, Machine *machine, size_t *events) {
    if (machine->starved && machine->window.stays) { // it only asks for a collection
        machine->starved = machine->window.stays = false;
    }
    uint64_t held = (uint64_t)(*events - trial->events) * sizeof(Event) + machine->uncollected;
    if (!machine->stopped &&
        (held / 4 > size_limit(machine) || (machine->starved && window_is_full(trial, machine)))) {
        Place start = place_of_cursor(&trial->checkpoint.cursor);
        fail_too_long(machine, &start, "record");
    }
    if (machine->stopped) {
        handle_stop(trial, machine, events);
    } else if (machine->starved) {
        conclude(trial, machine, undo(trial, machine, events) == GOOD ? STARVED : STOPPED);
    }
}

// ---- Success ----

// Adds the lines up to `end` to the damaged record, which ends with them.
static void set_rest_aside(Trial *trial, Machine *machine, size_t *events, Border end) {
    Stretch stretch = {border_of(&trial->checkpoint.cursor), end, false};
    if (undo(trial, machine, events) == GOOD) {
        set_aside(trial, machine, &stretch);
    }
    accept(trial, machine);
}

// Sets the next line aside if the damaged record had read it.
static Outcome set_read_line_aside(Trial *trial, Machine *machine, size_t *events) {
    TRY(undo(trial, machine, events));
    Stretch stretch;
    Outcome outcome = find_first_line(trial, machine, window_is_full(trial, machine), &stretch);
    if (outcome == GOOD && stretch.start.offset < trial->damage.read_up_to) {
        return set_aside(trial, machine, &stretch);
    }
    trial->damage.read_up_to = outcome == STARVED ? trial->damage.read_up_to : 0;
    return outcome;
}

// The line at which the record after the damaged one would start, if that was as long as is usual.
static uint64_t line_in_step(const Trial *trial, uint64_t lines) {
    return trial->damage.first.number + (trial->usual_lines > 0 ? trial->usual_lines : lines);
}

// Where lines look alike, a record also reads from the middle of a damaged one. If this one overlaps the line
// in step, a record that reads from there is preferred.
static bool may_be_out_of_step(const Trial *trial, const Machine *machine, uint64_t lines) {
    uint64_t start = trial->checkpoint.cursor.line.next_number;
    uint64_t line = line_in_step(trial, lines);
    return trial->damage.is_open && trial->cleared != start && start < line && line < start + lines &&
           !machine->cursor.open && outline_has_fixed_lines(machine->program, trial->loop);
}

static Outcome try_in_step(Trial *trial, Machine *machine, size_t *events, uint64_t line) {
    TRY(undo(trial, machine, events));
    Stretch overlap = {.end = border_of(&machine->cursor)};
    while (overlap.end.number < line) {
        passing_extend(&machine->window, &overlap, overlap.end.offset + 1);
    }
    trial->in_step = overlap.end;
    trial_begin(trial, machine, *events);
    trial->kind = TRIAL_IN_STEP;
    move_to(trial, machine, trial->in_step);
    return GOOD;
}

static void end_pass(Trial *trial, Machine *machine, size_t *events) {
    Border end = border_of(&machine->cursor);
    uint64_t lines = end.number - trial->checkpoint.cursor.line.next_number;
    if (trial->kind == TRIAL_PIECE) {
        set_rest_aside(trial, machine, events, end);
    } else if (trial->kind == TRIAL_IN_STEP) {
        bool is_long = trial->usual_lines > 0 && end.number - trial->in_step.number > trial->usual_lines;
        is_long ? give_up_step(trial, machine, events)
                : set_rest_aside(trial, machine, events, trial->in_step);
    } else if (may_be_out_of_step(trial, machine, lines)) {
        try_in_step(trial, machine, events, line_in_step(trial, lines));
    } else {
        trial->usual_lines = *events > trial->events ? lines : trial->usual_lines;
        accept(trial, machine);
    }
}

// A `while` ends its loop at any line that is no record, so also at a piece of a damaged one.
static void leave_loop(Trial *trial, Machine *machine, size_t *events, const Instruction *leaver) {
    bool is_while = leaver[-1].opcode == OP_NOT;
    const Damage *damage = &trial->damage;
    if (trial->kind == TRIAL_IN_STEP) {
        give_up_step(trial, machine, events);
    } else if (is_while && damage->is_open && machine->cursor.line.next_offset < damage->read_up_to) {
        conclude(trial, machine, set_read_line_aside(trial, machine, events));
    } else if (is_while && machine->naming_count == 0 &&
               (damage->is_open || (machine->frame_count == 1 && trial->loop->loops == 0))) {
        trial->kind = TRIAL_FOLLOWER;
        trial->follower_line = 0;
    } else {
        accept_and_leave(trial, machine);
    }
}

static bool has_read(const Trial *trial, const Machine *machine) {
    return cursor_progress(oldest_cursor(machine)) > cursor_progress(&trial->checkpoint.cursor);
}

static bool follower_has_read_line(Trial *trial, const Machine *machine) {
    const Cursor *cursor = &machine->cursor;
    if (machine->peek_depth > 0 || machine->part_depth > 0 || !has_read(trial, machine)) {
        return false;
    }
    trial->follower_line = trial->follower_line ? trial->follower_line : cursor->line.number;
    return !cursor->open || cursor->line.number > trial->follower_line;
}

static bool leaves_frame(const Trial *trial, const Machine *machine) {
    const Instruction *format = machine->frames[machine->frame_count - 1].format;
    return machine->frame_count > 1 && machine->frame_count == trial->checkpoint.frame_count &&
           machine->instruction == &machine->program->code[format->target];
}

static void note_start(Trial *trial, Machine *machine, const Instruction *list) {
    const Damage *damage = &trial->damage;
    bool is_piece =
        list && (machine->cursor.line.offset < damage->read_up_to || (damage->list && list >= damage->list));
    if (has_read(trial, machine)) {
        trial->kind = is_piece ? TRIAL_PIECE : TRIAL_PLAIN;
    }
}

// `done` has just opened, ended or left a loop of rows.
static void follow_loop(Trial *trial, Machine *machine, size_t *events, const Instruction *done) {
    const Instruction *loop = outline_loop_of(machine->program, done);
    bool starts_pass = done->opcode != OP_BREAK;
    if (machine->on_trial && trial->kind == TRIAL_FOLLOWER) {
        if (starts_pass && (has_read(trial, machine) || !trial->damage.is_open)) {
            accept_and_leave(trial, machine);
        }
    } else if (machine->on_trial && loop == trial->loop &&
               machine->frame_count == trial->checkpoint.frame_count) {
        if (starts_pass) {
            end_pass(trial, machine, events);
        } else if (machine->flag) {
            leave_loop(trial, machine, events, done);
        }
        return;
    }
    if (starts_pass && !machine->on_trial && checkpoint_is_possible(machine)) {
        trial->usual_lines = loop == trial->usual_loop ? trial->usual_lines : 0;
        trial->loop = trial->usual_loop = loop;
    }
}

void trial_step(Trial *trial, Machine *machine, size_t *events) {
    if (machine->on_trial && trial->kind == TRIAL_FOLLOWER &&
        (follower_has_read_line(trial, machine) || leaves_frame(trial, machine))) {
        accept_and_leave(trial, machine);
        return;
    }
    const Instruction *instruction = machine->instruction;
    bool is_unstarted = machine->on_trial && trial->kind == TRIAL_UNSTARTED;
    const Instruction *list = is_unstarted ? outline_inner_list(machine, trial->loop) : NULL;
    run_one_instruction(machine);
    *events += machine->event_count;
    machine->event_count = 0;
    if (machine->stopped || machine->starved) {
        return;
    }
    if (is_unstarted) {
        note_start(trial, machine, list);
    }
    if (guard_watches(machine, instruction)) {
        follow_loop(trial, machine, events, instruction);
    }
}

void trial_free(Trial *trial, Machine *machine) {
    checkpoint_release(&trial->checkpoint, machine);
    checkpoint_free(&trial->checkpoint);
    entry_free(&trial->entry);
}
