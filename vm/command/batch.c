#include "vm/command/batch.h"

#include "common/cli/console.h"
#include "vm/command/results.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    // How many finished files may wait behind a slow one. Each may hold two descriptors.
    MOST_WAITING = 32,
    MOST_HELD_NOTICES = 16,
};

typedef struct Batch Batch;

typedef struct {
    Batch *batch;
    size_t index;
    bool has_turn;
    bool finished;
    Outcome outcome;

    // Held back until it has the turn. Notices stay apart, so that the results can drop repeated ones.
    Backlog output, rejects, messages;
    bellows_error *notices[MOST_HELD_NOTICES];
    size_t notice_count;
} Job;

struct Batch {
    const Task *task;
    const Options *options;
    Results results; // belongs to the job whose turn it is

    pthread_mutex_t lock;
    pthread_cond_t turn_moved;
    Job *jobs; // a ring
    size_t job_capacity;
    size_t next; // the first file that no thread has taken
    atomic_size_t turn;
    atomic_bool stopped;
};

// Passes on what the job held back, or drops it if the batch has stopped.
static void release(Job *job) {
    Results *results = &job->batch->results;
    bool wanted = !job->batch->stopped;
    for (size_t i = 0; i < job->notice_count; i++) {
        if (wanted) {
            results_report(results, job->notices[i]);
        }
        diagnostic_free(job->notices[i]);
    }
    job->notice_count = 0;
    backlog_drain(&job->output, wanted ? results_write_output : NULL, results);
    backlog_drain(&job->rejects, wanted ? destination_write : NULL, &results->rejects);
    backlog_drain(&job->messages, wanted ? results_write_message : NULL, results);
}

static bool has_turn(Job *job) {
    if (!job->has_turn && job->batch->turn == job->index && !job->batch->stopped) {
        release(job);
        job->has_turn = true;
    }
    return job->has_turn;
}

static int write_output(void *context, const void *bytes, size_t length) {
    Job *job = context;
    if (!has_turn(job) || job->output.failure) {
        return backlog_write(&job->output, bytes, length);
    }
    return results_write_output(&job->batch->results, bytes, length);
}

// Batches are not held back: a job makes its first, and then waits.
static bool write_table(void *context, struct ArrowSchema *schema, const struct ArrowArray *rows) {
    Job *job = context;
    Batch *batch = job->batch;
    pthread_mutex_lock(&batch->lock);
    while (batch->turn != job->index) {
        pthread_cond_wait(&batch->turn_moved, &batch->lock);
    }
    pthread_mutex_unlock(&batch->lock);
    return has_turn(job) && table_writer_take(&batch->results.table, schema, rows);
}

static int write_message(void *context, const void *bytes, size_t length) {
    Job *job = context;
    return has_turn(job) ? results_write_message(&job->batch->results, bytes, length)
                         : backlog_write(&job->messages, bytes, length);
}

static int write_reject(void *context, const void *bytes, size_t length) {
    Job *job = context;
    return has_turn(job) && !job->rejects.failure
               ? destination_write(&job->batch->results.rejects, bytes, length)
               : backlog_write(&job->rejects, bytes, length);
}

static void report(void *context, const bellows_error *error) {
    Job *job = context;
    if (has_turn(job)) {
        results_report(&job->batch->results, error);
    } else if (error->severity == BELLOWS_NOTICE && job->notice_count < MOST_HELD_NOTICES) {
        job->notices[job->notice_count++] = diagnostic_new(error);
    } else {
        Buffer rendered = {0};
        diagnostic_render(&rendered, error, job->batch->options->style);
        Slice text = rendered.failed ? slice_of(error->text) : buffer_slice(&rendered);
        backlog_write(&job->messages, text.data, text.length);
        buffer_free(&rendered);
    }
}

static int advance(void *context, size_t bytes) {
    Job *job = context;
    progress_add(&job->batch->results.progress, bytes);
    return job->batch->stopped ? ECANCELED : 0;
}

static void read_again(void *context, uint64_t bytes) {
    Job *job = context;
    progress_expect(&job->batch->results.progress, bytes);
}

static void deliver(Job *job) {
    Batch *batch = job->batch;
    release(job);
    if (batch->stopped) {
        return;
    }
    bellows_error *error = backlog_error(job->output.failure    ? &job->output
                                         : job->rejects.failure ? &job->rejects
                                                                : &job->messages);
    if (error) {
        results_report(&batch->results, error);
        job->outcome = (Outcome){error->status, false};
        diagnostic_free(error);
    }
    // After a backlog has failed, the output may end inside a row, so nothing may follow it.
    bool more = results_end_file(&batch->results, batch->options->inputs[job->index], job->outcome);
    batch->stopped = !more || job->output.failure || job->rejects.failure;
}

static Job *job_at(Batch *batch, size_t index) {
    return &batch->jobs[index % batch->job_capacity];
}

// With the lock held. NULL when nothing is left.
static Job *take_job(Batch *batch) {
    while (batch->next - batch->turn == batch->job_capacity) {
        pthread_cond_wait(&batch->turn_moved, &batch->lock);
    }
    if (batch->stopped || batch->next == batch->options->input_count) {
        return NULL;
    }
    Job *job = job_at(batch, batch->next);
    *job = (Job){.batch = batch, .index = batch->next++};
    return job;
}

static void *work(void *context) {
    Batch *batch = context;
    pthread_mutex_lock(&batch->lock);
    for (Job *job = NULL; (job = take_job(batch));) {
        pthread_mutex_unlock(&batch->lock);
        Listener listener = {write_output, write_table, write_message, write_reject,
                             report,       advance,     read_again,    job};
        job->outcome = convert(batch->task, &batch->task->sources[job->index], &listener);
        pthread_mutex_lock(&batch->lock);

        job->finished = true;
        while (batch->turn < batch->next && job_at(batch, batch->turn)->finished) {
            deliver(job_at(batch, batch->turn));
            batch->turn++;
        }
        pthread_cond_broadcast(&batch->turn_moved);
    }
    pthread_mutex_unlock(&batch->lock);
    return NULL;
}

// This thread is one of the workers, so if others cannot be had the work still gets done.
static void work_together(Batch *batch, size_t workers) {
    pthread_t threads[MOST_JOBS];
    size_t started = 0;
    while (started + 1 < workers && pthread_create(&threads[started], NULL, work, batch) == 0) {
        started++;
    }
    work(batch);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
}

int batch_run(Task *task) {
    const Options *options = task->options;
    size_t workers = options->jobs < options->input_count ? options->jobs : options->input_count;
    Batch batch = {.task = task,
                   .options = options,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .turn_moved = PTHREAD_COND_INITIALIZER,
                   .job_capacity = workers > 1 ? workers + MOST_WAITING : 1};
    batch.jobs = calloc(batch.job_capacity, sizeof *batch.jobs);
    bellows_error *error = batch.jobs ? results_open(&batch.results, options) : diagnostic_no_memory();
    if (!error) {
        work_together(&batch, workers);
    }
    free(batch.jobs);
    return error ? console_fail(error, options->style)
                 : results_close(&batch.results, buffer_string(&task->gallery_name));
}
