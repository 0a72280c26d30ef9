// The lead's side: it watches, steps to a seam, and then joins pieces until one does not count.
#include "vm/split/split.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/split/crew.h"
#include "vm/split/route.h"
#include "vm/split/watch.h"

#include <stdlib.h>

enum {
    LEAST_GAIN = 2,       // pieces; after a job with fewer, the lead waits twice as long for the next
    MOST_ALONE = 8 << 20, // bytes in a row without a piece, before the lead may run ahead of its output
};

typedef enum { WATCHING, STEPPING, JOINING, FOLLOWING, RETIRED } Phase;

struct Splitter {
    Machine *machine;
    SplitOptions options;
    const PieceOutput *output;
    void *lead;
    Phase phase;
    Watch watch;
    Job job;
    uint64_t piece_count, give_up_at;
    Crew *crew;
    Route route;
    Buffer premise; // that holds now
    uint64_t joined, joined_before;
    uint64_t last_gain, wait, wait_until;
};

Splitter *splitter_new(Machine *machine, const SplitOptions *options) {
    const MachineOptions *own = &machine->options;
    uint64_t least_size = options->piece_size ? options->piece_size : TEXT_PIECE_SIZE;
    if ((options->threads < 2 && !options->is_part) || !options->input.read_at ||
        options->input.size < 3 * least_size || own->keep_going || own->guarded || own->trace ||
        own->observer || has_own_newline(&machine->program->file) ||
        !flag_stays_in_passes(machine->program)) {
        return NULL;
    }
    Splitter *splitter = calloc(1, sizeof *splitter);
    if (splitter) {
        splitter->machine = machine;
        splitter->options = *options;
        splitter->route = (Route){.rest = options->route, .limit = options->from};
        if (options->is_part) {
            splitter->phase = route_advance(&splitter->route, machine->program) ? FOLLOWING : RETIRED;
        }
        machine->may_run_ahead = false;
        if (least_size < machine->window.read_size) { // the lead is watched at each read
            machine->window.read_size = machine->options.read_size = (size_t)least_size;
        }
    }
    return splitter;
}

static void end_job(Splitter *splitter) {
    crew_stop(splitter->crew);
    splitter->crew = NULL;
    job_free(&splitter->job);
    splitter->job = (Job){0};
}

void splitter_free(Splitter *splitter) {
    if (splitter) {
        end_job(splitter);
        buffer_free(&splitter->premise);
        free(splitter);
    }
}

Splitter *splitter_use(Splitter *splitter, const PieceOutput *output, void *lead) {
    if (splitter) {
        splitter->output = output;
        splitter->lead = lead;
    }
    return splitter;
}

uint64_t splitter_joined(const Splitter *splitter) {
    return splitter ? splitter->joined : 0;
}

static uint64_t piece_size(const Splitter *splitter) {
    size_t usual = splitter->output ? splitter->output->piece_size : TABLE_PIECE_SIZE;
    return splitter->options.piece_size ? splitter->options.piece_size : usual;
}

static void go_on_alone(Splitter *splitter) {
    uint64_t offset = seam_offset(splitter->machine);
    bool has_gained = splitter->joined - splitter->joined_before >= LEAST_GAIN;
    splitter->last_gain = has_gained ? offset : splitter->last_gain;
    splitter->wait = (has_gained ? 0 : 2 * splitter->wait) + piece_size(splitter);
    splitter->wait_until = offset + splitter->wait;
    splitter->joined_before = splitter->joined;
    splitter->phase = WATCHING;
    end_job(splitter);
}

// After a line in the fallback, offsets no longer tell where the file stands.
static bool offsets_are_the_files(Splitter *splitter) {
    const Window *window = &splitter->machine->window;
    return !window->has_fallen_back && stream_is_plain(window->stream, &splitter->job.mark_length);
}

static bool is_better_alone(const Splitter *splitter, uint64_t offset) {
    return offset > splitter->last_gain + MOST_ALONE || watch_is_in_vain(&splitter->watch, splitter->machine);
}

static void watch(Splitter *splitter) {
    Machine *machine = splitter->machine;
    uint64_t offset = seam_offset(machine);
    if (!offsets_are_the_files(splitter) ||
        (machine->options.run_ahead && is_better_alone(splitter, offset))) {
        splitter->phase = RETIRED;
        machine->may_run_ahead = machine->options.run_ahead;
        return;
    }
    watch_look(&splitter->watch, machine);
    Job *job = &splitter->job;
    job->input = splitter->options.input;
    uint64_t bytes = offset < splitter->wait_until
                         ? 0
                         : watch_choose(&splitter->watch, machine, piece_size(splitter), job);
    if (bytes > 0) {
        splitter->phase = STEPPING;
        splitter->piece_count = bytes / job->piece_size;
        splitter->give_up_at = offset + 4 * job->pass_bytes + DEFAULT_READ_SIZE;
    }
}

static void start_at_seam(Splitter *splitter) {
    Machine *machine = splitter->machine;
    Job *job = &splitter->job;
    if (is_at_seam(machine, &job->plan)) {
        if (offsets_are_the_files(splitter) && job_begin(job, machine)) {
            splitter->crew = crew_start(job, splitter->options.threads, splitter->piece_count,
                                        splitter->output, splitter->lead);
        }
        splitter->phase = JOINING;
    } else if (!is_in_loop(machine, &job->plan) || seam_offset(machine) > splitter->give_up_at) {
        go_on_alone(splitter);
    }
}

static bool run_lead(Splitter *splitter, EventBatch *batch) {
    Machine *machine = splitter->machine;
    return splitter->phase == STEPPING ? machine_step_in_pass(machine, splitter->job.plan.opener, batch)
                                       : run_in_window(machine, batch);
}

static bool premise_holds(Splitter *splitter, const LoopPlan *plan, Slice premise) {
    premise_take(&splitter->premise, splitter->machine, plan);
    return !splitter->premise.failed && slice_equal(buffer_slice(&splitter->premise), premise);
}

static void follow_with_source(Splitter *splitter) {
    Machine *machine = splitter->machine;
    const RandomAccess *input = &splitter->options.input;
    int failure = input->seek(input->context, seam_offset(machine) + splitter->job.mark_length);
    if (failure && !machine->stopped) {
        machine_abort(machine, diagnostic_system(machine->options.name, "read", failure));
    }
    splitter->joined++;
}

static bool join_piece(Splitter *splitter) {
    const Job *job = &splitter->job;
    bool holds = splitter->crew && !splitter->machine->stopped &&
                 premise_holds(splitter, &job->plan, buffer_slice(&job->premise));
    Piece *piece = holds ? crew_next(splitter->crew) : NULL;
    if (!piece || !leap_make(splitter->machine, &job->plan, buffer_slice(&piece->leap))) {
        return false;
    }
    if (splitter->output && splitter->output->join) {
        splitter->output->join(splitter->lead, piece->copy);
    }
    follow_with_source(splitter);
    return true;
}

// ---- One part of an input ----

void splitter_scout(Splitter *splitter, Buffer *route) {
    Machine *machine = splitter->machine;
    Job *job = &splitter->job;
    splitter->phase = WATCHING;
    for (EventBatch ignored;
         splitter->phase != RETIRED && !machine->stopped && seam_offset(machine) < MOST_ALONE;) {
        if (splitter->phase == WATCHING && machine->starved && machine->frame_count > 0) {
            watch(splitter);
        }
        if (splitter->phase == STEPPING && is_at_seam(machine, &job->plan)) {
            if (offsets_are_the_files(splitter) && job_begin(job, machine)) {
                route_scout(route, job, splitter->options.from, splitter->options.to);
            }
            return;
        }
        run_lead(splitter, &ignored);
    }
}

static void try_leap(Splitter *splitter) {
    Machine *machine = splitter->machine;
    const Route *route = &splitter->route;
    const PieceOutput *output = splitter->output;
    const Instruction *opener = &machine->program->code[route->plan.opener];
    const Loop *loop = &machine->all_loops[opener->loops];
    uint64_t records = loop->records;
    if (output && output->skip && output->skip(splitter->lead, opener->a, 0) &&
        offsets_are_the_files(splitter) && premise_holds(splitter, &route->plan, route->premise) &&
        leap_make(machine, &route->plan, route->leap)) {
        output->skip(splitter->lead, opener->a, loop->records - records);
        follow_with_source(splitter);
    }
}

static bool follow_route(Splitter *splitter, EventBatch *batch) {
    Machine *machine = splitter->machine;
    Route *route = &splitter->route;
    while (seam_offset(machine) >= route->start) {
        if (is_at_seam(machine, &route->plan)) {
            try_leap(splitter);
        } else if (seam_offset(machine) == route->start) {
            break;
        }
        if (!route_advance(route, machine->program)) {
            splitter->phase = RETIRED;
            return machine_next(machine, batch);
        }
    }
    return run_towards(machine, &route->plan, route->start, batch);
}

// ---- Either way ----

bool splitter_next(Splitter *splitter, Machine *machine, EventBatch *batch) {
    if (!splitter || splitter->phase == RETIRED) {
        return machine_next(machine, batch);
    }
    if (splitter->phase == FOLLOWING) {
        return follow_route(splitter, batch);
    }
    if (splitter->phase == WATCHING && machine->starved && machine->frame_count > 0 && !machine->stopped) {
        watch(splitter);
    }
    if (splitter->phase == STEPPING) {
        start_at_seam(splitter);
    }
    if (splitter->phase == JOINING) {
        if (join_piece(splitter)) {
            *batch = (EventBatch){machine->events, 0};
            return true;
        }
        go_on_alone(splitter);
    }
    return run_lead(splitter, batch);
}
