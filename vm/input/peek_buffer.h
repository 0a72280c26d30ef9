// What lies between two stages of a stream: a small buffer in front of the earlier one, so that the later
// one can look at bytes before it takes them.
#ifndef VM_INPUT_PEEK_BUFFER_H
#define VM_INPUT_PEEK_BUFFER_H

#include "vm/input/stream.h"

enum { DEFAULT_PEEK_BUFFER_SIZE = 64 << 10, PEEK_BUFFER_HEAD = 264 };

// A stage gives its bytes as stream_read does.
typedef StreamStatus Pull(void *stage, char *out, size_t capacity, size_t *length);

typedef struct {
    Pull *pull;
    void *stage;
    StreamStatus status; // once it is not STREAM_OK, the stage is not asked again
    char *storage;
    size_t capacity;
    Slice pending; // pulled, and not yet taken
    size_t head_length;
    char head[PEEK_BUFFER_HEAD]; // the first bytes that were pulled
} PeekBuffer;

PeekBuffer peek_buffer_make(Pull *pull, void *stage, char *storage, size_t capacity);

// Adds at least one byte to `pending`, and at most `most`. There must be room.
StreamStatus peek_buffer_more(PeekBuffer *peek_buffer, size_t most);

static inline void peek_buffer_take(PeekBuffer *peek_buffer, size_t length) {
    peek_buffer->pending = slice_from(peek_buffer->pending, length);
}

// Whether the bytes start with `signature`. It waits for more only while they still may.
bool peek_buffer_starts_with(PeekBuffer *peek_buffer, Slice signature);

// Gives what is pending; after that the stage writes straight to `out`.
StreamStatus peek_buffer_read(PeekBuffer *peek_buffer, char *out, size_t capacity, size_t *length);

#endif
