#include "vm/run/rejects/guard.h"

#include "vm/run/quick/quick.h"
#include "vm/run/refill.h"
#include "vm/run/rejects/outline.h"
#include "vm/run/rejects/trial.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <stdlib.h>

struct Guard {
    Trial trial;
    Event *events;
    size_t given, count, capacity;
    size_t far_capacity;            // of the machine's far places
    const bellows_error *own_error; // that comes after the events; any other is an output's
};

bool guard_begin(Machine *machine) {
    machine->guard = calloc(1, sizeof(Guard));
    return machine->guard != NULL;
}

void guard_free(Machine *machine) {
    if (machine->guard) {
        trial_free(&machine->guard->trial, machine);
        free(machine->guard->events);
        free(machine->guard);
    }
}

bool guard_watches(const Machine *machine, const Instruction *instruction) {
    const bool *guarded = machine->options.guarded;
    const Instruction *loop = guarded ? outline_loop_of(machine->program, instruction) : NULL;
    return loop && guarded[loop->a];
}

// Lets the machine make a batch after the events that are held.
static bool make_room(Guard *guard, Machine *machine) {
    Event *events =
        array_grow(guard->events, &guard->capacity, guard->count + EVENT_BATCH_CAPACITY, sizeof *events);
    guard->events = events ? events : guard->events;
    FarPlace *places = array_grow(machine->far_places, &guard->far_capacity,
                                  machine->far_count + EVENT_BATCH_CAPACITY, sizeof *places);
    machine->far_places = places ? places : machine->far_places;
    machine->events = events ? events + guard->count : machine->own_events;
    return events && places;
}

static void run_on(Guard *guard, Machine *machine) {
    Trial *trial = &guard->trial;
    if (!make_room(guard, machine)) {
        fail_no_memory(machine);
    } else if (machine->steps && !trial_is_wary(trial, machine)) {
        quick_run(machine);
    }
    if (!machine->stopped && machine->event_count + MAX_EVENTS_AT_ONCE <= EVENT_BATCH_CAPACITY) {
        trial_step(trial, machine, &guard->count);
    }
    guard->count += machine->event_count;
    machine->event_count = 0;
    if (machine->on_trial) {
        trial_settle(trial, machine, &guard->count);
    }
}

// Text may move only between trials, and when no event waits. False if the batch must be given first.
static bool tend_storage(const Guard *guard, Machine *machine) {
    if (guard->count > 0 || (machine->starved && !machine->told_of_wait)) {
        return false;
    }
    if (machine->starved) {
        refill(machine);
    } else if (!storage_collect(machine, 0)) {
        fail_no_memory(machine);
    }
    return true;
}

static void make_events(Guard *guard, Machine *machine) {
    guard->given = guard->count = machine->far_count = 0;
    while (!machine->stopped && (machine->on_trial || guard->count < EVENT_BATCH_CAPACITY)) {
        if (!machine->on_trial && (machine->starved || storage_is_due(machine))) {
            if (!tend_storage(guard, machine)) {
                break;
            }
        } else if (!machine->on_trial && guard->trial.loop) {
            trial_begin(&guard->trial, machine, guard->count);
        } else {
            run_on(guard, machine);
        }
    }
    machine->told_of_wait = machine->starved;
    if (machine->stopped) {
        entry_give(&guard->trial.entry, machine);
    }
    guard->own_error = machine->error;
}

bool guard_next(Machine *machine, EventBatch *batch) {
    Guard *guard = machine->guard;
    if (machine->error != guard->own_error) {
        guard->given = guard->count;
    } else if (guard->given == guard->count && !machine->stopped) {
        make_events(guard, machine);
    }
    size_t count = guard->count - guard->given;
    count = count < EVENT_BATCH_CAPACITY ? count : EVENT_BATCH_CAPACITY;
    *batch = (EventBatch){count > 0 ? guard->events + guard->given : machine->own_events, count};
    guard->given += count;
    return count > 0 || !machine->stopped;
}
