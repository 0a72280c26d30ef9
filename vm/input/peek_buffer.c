#include "vm/input/peek_buffer.h"

// What is read to find a signature has to be copied once more, so it is kept short.
enum { SNIFF_SIZE = 4096 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

PeekBuffer peek_buffer_make(Pull *pull, void *stage, char *storage, size_t capacity) {
    return (PeekBuffer){
        .pull = pull, .stage = stage, .storage = storage, .capacity = capacity, .pending = {storage, 0}};
}

static StreamStatus pull(PeekBuffer *peek_buffer, char *out, size_t capacity, size_t *length) {
    *length = 0;
    if (peek_buffer->status == STREAM_OK) {
        peek_buffer->status = peek_buffer->pull(peek_buffer->stage, out, capacity, length);
    }
    size_t noted = smaller(*length, sizeof peek_buffer->head - peek_buffer->head_length);
    memcpy(peek_buffer->head + peek_buffer->head_length, out, noted);
    peek_buffer->head_length += noted;
    return peek_buffer->status;
}

StreamStatus peek_buffer_more(PeekBuffer *peek_buffer, size_t most) {
    size_t kept = peek_buffer->pending.length;
    size_t added = 0;
    memmove(peek_buffer->storage, peek_buffer->pending.data, kept);
    StreamStatus status =
        pull(peek_buffer, peek_buffer->storage + kept, smaller(most, peek_buffer->capacity - kept), &added);
    peek_buffer->pending = (Slice){peek_buffer->storage, kept + added};
    return status;
}

bool peek_buffer_starts_with(PeekBuffer *peek_buffer, Slice signature) {
    while (memcmp(peek_buffer->pending.data, signature.data,
                  smaller(peek_buffer->pending.length, signature.length)) == 0) {
        if (peek_buffer->pending.length >= signature.length) {
            return true;
        }
        if (peek_buffer_more(peek_buffer, SNIFF_SIZE) != STREAM_OK) {
            break;
        }
    }
    return false;
}

StreamStatus peek_buffer_read(PeekBuffer *peek_buffer, char *out, size_t capacity, size_t *length) {
    if (peek_buffer->pending.length == 0) {
        return pull(peek_buffer, out, capacity, length);
    }
    *length = smaller(capacity, peek_buffer->pending.length);
    memcpy(out, peek_buffer->pending.data, *length);
    peek_buffer_take(peek_buffer, *length);
    return STREAM_OK;
}
