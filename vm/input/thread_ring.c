#include "vm/input/thread_ring.h"

#include <pthread.h>
#include <stdlib.h>

struct ThreadRing {
    ThreadRingWork *work;
    void *context;
    pthread_t thread;
    bool joined;

    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool closed;
    size_t passed, taken, given_back; // pieces so far
    size_t lengths[RING_PIECE_COUNT];
    _Alignas(max_align_t) char pieces[][RING_PIECE_SIZE];
};

// Only one thread can be waiting: the ring is never both full and empty. Waking it takes the other one
// several microseconds, so it is left to sleep until half the ring is ready for it.
static void unlock_and_tell(ThreadRing *ring, size_t ready) {
    pthread_mutex_unlock(&ring->lock);
    if (ready >= RING_PIECE_COUNT / 2) {
        pthread_cond_signal(&ring->changed);
    }
}

static void close_ring(ThreadRing *ring) {
    pthread_mutex_lock(&ring->lock);
    ring->closed = true;
    unlock_and_tell(ring, RING_PIECE_COUNT);
}

static void *run_work(void *context) {
    ThreadRing *ring = context;
    ring->work(ring, ring->context);
    close_ring(ring);
    return NULL;
}

ThreadRing *thread_ring_start(ThreadRingWork *work, void *context) {
    ThreadRing *ring = malloc(sizeof *ring + RING_PIECE_COUNT * sizeof *ring->pieces);
    if (!ring) {
        return NULL;
    }
    *ring = (ThreadRing){.work = work,
                         .context = context,
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .changed = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&ring->thread, NULL, run_work, ring) != 0) {
        free(ring);
        return NULL;
    }
    return ring;
}

void thread_ring_stop(ThreadRing *ring) {
    if (!ring->joined) {
        close_ring(ring);
        pthread_join(ring->thread, NULL);
        ring->joined = true;
    }
}

void thread_ring_finish(ThreadRing *ring) {
    if (ring) {
        thread_ring_stop(ring);
        pthread_cond_destroy(&ring->changed);
        pthread_mutex_destroy(&ring->lock);
        free(ring);
    }
}

char *thread_ring_claim(ThreadRing *ring) {
    pthread_mutex_lock(&ring->lock);
    while (!ring->closed && ring->passed - ring->given_back == RING_PIECE_COUNT) {
        pthread_cond_wait(&ring->changed, &ring->lock);
    }
    char *piece = ring->closed ? NULL : ring->pieces[ring->passed % RING_PIECE_COUNT];
    pthread_mutex_unlock(&ring->lock);
    return piece;
}

void thread_ring_pass(ThreadRing *ring, size_t length) {
    pthread_mutex_lock(&ring->lock);
    ring->lengths[ring->passed++ % RING_PIECE_COUNT] = length;
    unlock_and_tell(ring, ring->passed - ring->taken);
}

bool thread_ring_take(ThreadRing *ring, Slice *piece) {
    pthread_mutex_lock(&ring->lock);
    ring->given_back = ring->taken;
    while (!ring->closed && ring->taken == ring->passed) {
        pthread_cond_wait(&ring->changed, &ring->lock);
    }
    bool found = ring->taken != ring->passed;
    if (found) {
        size_t index = ring->taken++ % RING_PIECE_COUNT;
        *piece = (Slice){ring->pieces[index], ring->lengths[index]};
    }
    unlock_and_tell(ring, RING_PIECE_COUNT - (ring->passed - ring->given_back));
    return found;
}
