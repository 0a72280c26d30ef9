#include "vm/split/crew.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

struct Crew {
    Job *job;
    const PieceOutput *output;
    pthread_t threads[MOST_THREADS];
    size_t thread_count;

    pthread_mutex_t lock; // for these three, and each piece's `is_done`
    pthread_cond_t has_room, has_piece;
    uint64_t claimed, given_back, end;

    bool has_lent;
    size_t capacity;
    Piece pieces[]; // a ring
};

static bool read_numbered(Crew *crew, Piece *piece, uint64_t number) {
    Job *job = crew->job;
    uint64_t from = job->start + number * job->piece_size;
    uint64_t start = number == 0 ? from : guess_seam(job, &piece->trial, from);
    uint64_t stop = start == NO_SEAM ? NO_SEAM : guess_seam(job, &piece->trial, from + job->piece_size);
    if (stop == NO_SEAM || !piece_read(&piece->reader, start, stop, crew->output, piece->copy)) {
        return false;
    }
    leap_take(&piece->leap, piece->reader.machine, &job->plan, start);
    return !piece->leap.failed;
}

static void *work(void *context) {
    Crew *crew = context;
    pthread_mutex_lock(&crew->lock);
    while (crew->claimed < crew->end) {
        if (crew->claimed == crew->given_back + crew->capacity) {
            pthread_cond_wait(&crew->has_room, &crew->lock);
            continue;
        }
        uint64_t number = crew->claimed++;
        Piece *piece = &crew->pieces[number % crew->capacity];
        pthread_mutex_unlock(&crew->lock);
        piece->is_good = read_numbered(crew, piece, number);
        pthread_mutex_lock(&crew->lock);
        piece->is_done = true;
        crew->end = piece->is_good ? crew->end : crew->claimed;
        pthread_cond_signal(&crew->has_piece);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static bool open_pieces(Crew *crew, void *lead) {
    Job *job = crew->job;
    for (Piece *piece = crew->pieces; piece < crew->pieces + crew->capacity; piece++) {
        if (!piece_reader_init(&piece->reader, job, false)) {
            return false;
        }
        Machine *machine = piece->reader.machine;
        piece->copy =
            crew->output ? crew->output->open(lead, job->program.code[job->plan.opener].a, machine) : NULL;
        if ((crew->output && !piece->copy) || machine->stopped) {
            return false;
        }
    }
    return true;
}

// Signals are for the caller's threads.
static void start_threads(Crew *crew, size_t count) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (crew->thread_count < count &&
           pthread_create(&crew->threads[crew->thread_count], NULL, work, crew) == 0) {
        crew->thread_count++;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

Crew *crew_start(Job *job, size_t threads, uint64_t piece_count, const PieceOutput *output, void *lead) {
    size_t capacity = piece_count < 2 * threads ? (size_t)piece_count : 2 * threads;
    Crew *crew = calloc(1, sizeof *crew + capacity * sizeof(Piece));
    if (!crew) {
        return NULL;
    }
    *crew = (Crew){.job = job,
                   .output = output,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .has_room = PTHREAD_COND_INITIALIZER,
                   .has_piece = PTHREAD_COND_INITIALIZER,
                   .end = piece_count,
                   .capacity = capacity};
    if (open_pieces(crew, lead)) {
        start_threads(crew, threads < capacity ? threads : capacity);
    }
    if (crew->thread_count == 0) {
        crew_stop(crew);
        return NULL;
    }
    return crew;
}

Piece *crew_next(Crew *crew) {
    pthread_mutex_lock(&crew->lock);
    if (crew->has_lent) {
        crew->pieces[crew->given_back++ % crew->capacity].is_done = false;
        pthread_cond_signal(&crew->has_room);
    }
    Piece *piece = &crew->pieces[crew->given_back % crew->capacity];
    while (crew->given_back < crew->end && !piece->is_done) {
        pthread_cond_wait(&crew->has_piece, &crew->lock);
    }
    crew->has_lent = piece->is_done && piece->is_good;
    pthread_mutex_unlock(&crew->lock);
    return crew->has_lent ? piece : NULL;
}

void crew_stop(Crew *crew) {
    if (!crew) {
        return;
    }
    atomic_store(&crew->job->is_cancelled, true);
    pthread_mutex_lock(&crew->lock);
    crew->end = crew->claimed;
    pthread_cond_broadcast(&crew->has_room);
    pthread_mutex_unlock(&crew->lock);
    for (size_t i = 0; i < crew->thread_count; i++) {
        pthread_join(crew->threads[i], NULL);
    }
    for (Piece *piece = crew->pieces; piece < crew->pieces + crew->capacity; piece++) {
        if (piece->copy) {
            crew->output->close(piece->copy);
        }
        piece_reader_free(&piece->reader);
        piece_reader_free(&piece->trial);
        buffer_free(&piece->leap);
    }
    pthread_cond_destroy(&crew->has_room);
    pthread_cond_destroy(&crew->has_piece);
    pthread_mutex_destroy(&crew->lock);
    free(crew);
}
