// A second thread, and a ring of buffers through which one of the two threads passes bytes to the other.
#ifndef VM_INPUT_THREAD_RING_H
#define VM_INPUT_THREAD_RING_H

#include "common/text/slice.h"

enum { RING_PIECE_SIZE = 256 << 10, RING_PIECE_COUNT = 8 };

typedef struct ThreadRing ThreadRing;
typedef void ThreadRingWork(ThreadRing *ring, void *context);

// Calls `work` on a new thread, and closes the ring when it returns. NULL if that cannot be had.
ThreadRing *thread_ring_start(ThreadRingWork *work, void *context);
// Closes the ring, and waits for `work` to return. The pieces stay valid.
void thread_ring_stop(ThreadRing *ring);
// Stops the ring and frees it. It may be NULL.
void thread_ring_finish(ThreadRing *ring);

// For the giver: waits for an empty piece. NULL once the ring is closed.
char *thread_ring_claim(ThreadRing *ring);
// For the giver: hands over the first `length` bytes of the piece that it claimed.
void thread_ring_pass(ThreadRing *ring, size_t length);
// For the taker: gives the last piece back, and waits for the next. False once the ring is closed and empty.
bool thread_ring_take(ThreadRing *ring, Slice *piece);

#endif
