#include "vm/split/piece.h"

#include <errno.h>
#include <stdlib.h>

enum {
    LARGEST_PREMISE = 4 << 20,
    SMALL_READ = 4 << 10,
    LEAST_OVERRUN = 256 << 10, // how far past its stop a piece may read, beside a few passes
};

bool job_begin(Job *job, Machine *lead) {
    job->start = seam_offset(lead);
    job->program = *lead->program;
    job->program.code = loop_plan_code(&job->plan, lead->program);
    job->options = lead->options;
    job->options.run_ahead = false;
    job->cut_numbers = lead->cut_numbers;
    if (lead->kept_bytes > LARGEST_PREMISE) {
        return false;
    }
    premise_take(&job->premise, lead, &job->plan);
    guess_prepare(job);
    return job->program.code && !job->premise.failed && job->premise.length <= LARGEST_PREMISE;
}

void job_free(Job *job) {
    free(job->program.code);
    buffer_free(&job->premise);
}

// The end of the input is for the lead to meet, so here it is a failure.
static int read_piece(void *context, void *buffer, size_t capacity, size_t *length) {
    PieceReader *reader = context;
    const Job *job = reader->job;
    if (reader->position >= reader->limit) {
        return ECANCELED;
    }
    uint64_t most = reader->position < reader->pause ? reader->pause - reader->position : SMALL_READ;
    int failure = job->input.read_at(job->input.context, reader->position + job->mark_length, buffer,
                                     most < capacity ? (size_t)most : capacity, length);
    reader->position += failure ? 0 : *length;
    return failure || *length > 0 ? failure : ECANCELED;
}

static void note_warning(void *context, const bellows_error *warning) {
    (void)warning;
    ((PieceReader *)context)->has_warned = true;
}

static bool copy_warned_nodes(Machine *machine, const bool *cut_numbers) {
    size_t size = machine->program->node_count * sizeof *cut_numbers;
    machine->cut_numbers = malloc(size);
    return machine->cut_numbers && memcpy(machine->cut_numbers, cut_numbers, size);
}

bool piece_reader_init(PieceReader *reader, Job *job, bool is_trial) {
    *reader = (PieceReader){.job = job};
    MachineOptions options = job->options;
    options.report = options.report && !is_trial ? note_warning : NULL;
    options.report_context = reader;
    options.general_only |= is_trial;
    options.verdict_only |= is_trial;
    // With an encoding, a line that would take the fallback is an error.
    reader->stream = stream_new(read_piece, reader, options.name, encoding_find(slice_of("UTF-8")));
    reader->machine = reader->stream ? machine_new(&job->program, reader->stream, &options) : NULL;
    if (!reader->machine) {
        return false;
    }
    reader->machine->kept_bytes = options.max_line / 2; // for what the lead may have
    return !job->cut_numbers || copy_warned_nodes(reader->machine, job->cut_numbers);
}

void piece_reader_free(PieceReader *reader) {
    machine_free(reader->machine);
    stream_free(reader->stream);
}

bool piece_read(PieceReader *reader, uint64_t start, uint64_t stop, const PieceOutput *output, void *copy) {
    Job *job = reader->job;
    Machine *machine = reader->machine;
    reader->position = start;
    reader->pause = stop - 1;
    reader->limit = stop + 4 * job->pass_bytes + LEAST_OVERRUN;
    piece_begin(machine, &job->plan, buffer_slice(&job->premise), start);
    while (!is_at_seam(machine, &job->plan) || seam_offset(machine) < stop) {
        EventBatch batch;
        if (!run_towards(machine, &job->plan, stop, &batch) || !piece_is_in_loop(machine, &job->plan) ||
            reader->has_warned || atomic_load_explicit(&job->is_cancelled, memory_order_relaxed)) {
            return false;
        }
        if (output && batch.count > 0) {
            output->take(copy, batch);
        }
    }
    return (!output || !output->end || output->end(copy)) && !machine->stopped;
}
