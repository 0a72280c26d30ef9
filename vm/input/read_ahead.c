#include "vm/input/read_ahead.h"

#include "vm/input/thread_ring.h"

#include <stdlib.h>

enum { BYTES_BEFORE_THREAD = 1 << 20 };

struct ReadAhead {
    PeekBuffer *source;
    uint64_t given;   // without the thread
    ThreadRing *ring; // or NULL
    Slice piece;      // what is left of the one that was taken
    PeekBuffer output;
    char storage[DEFAULT_PEEK_BUFFER_SIZE];
};

static void fill_pieces(ThreadRing *ring, void *context) {
    PeekBuffer *source = context;
    StreamStatus status = STREAM_OK;
    for (char *piece = NULL; status == STREAM_OK && (piece = thread_ring_claim(ring));) {
        size_t filled = 0;
        while (status == STREAM_OK && filled < RING_PIECE_SIZE) {
            size_t length = 0;
            status = peek_buffer_read(source, piece + filled, RING_PIECE_SIZE - filled, &length);
            filled += length;
        }
        if (filled > 0) {
            thread_ring_pass(ring, filled);
        }
    }
}

static StreamStatus read_piece(ReadAhead *ahead, char *out, size_t capacity, size_t *length) {
    if (ahead->piece.length == 0 && !thread_ring_take(ahead->ring, &ahead->piece)) {
        return ahead->source->status;
    }
    *length = capacity < ahead->piece.length ? capacity : ahead->piece.length;
    memcpy(out, ahead->piece.data, *length);
    ahead->piece = slice_from(ahead->piece, *length);
    return STREAM_OK;
}

static StreamStatus read_on(void *stage, char *out, size_t capacity, size_t *length) {
    ReadAhead *ahead = stage;
    if (ahead->ring) {
        return read_piece(ahead, out, capacity, length);
    }
    StreamStatus status = peek_buffer_read(ahead->source, out, capacity, length);
    if (ahead->given < BYTES_BEFORE_THREAD && ahead->given + *length >= BYTES_BEFORE_THREAD) {
        ahead->ring = thread_ring_start(fill_pieces, ahead->source);
    }
    ahead->given += *length;
    return status;
}

ReadAhead *read_ahead_new(PeekBuffer *source) {
    ReadAhead *ahead = malloc(sizeof *ahead);
    if (ahead) {
        ahead->source = source;
        ahead->given = 0;
        ahead->ring = NULL;
        ahead->piece = (Slice){0};
        ahead->output = peek_buffer_make(read_on, ahead, ahead->storage, sizeof ahead->storage);
    }
    return ahead;
}

void read_ahead_free(ReadAhead *ahead) {
    if (ahead) {
        thread_ring_finish(ahead->ring);
        free(ahead);
    }
}

PeekBuffer *read_ahead_output(ReadAhead *ahead) {
    return &ahead->output;
}
