// Where the text formats put their bytes: a buffer of fixed size in front of a write callback.
//
// A sink can hold its bytes back until they are released, as a row must be until it is whole. What does not
// fit in the buffer then waits in a spool. A sink that never releases serves as a store of any size.
//
// A failure aborts the machine, and from then on the sink drops what it is given. So writers need not check.
#ifndef VM_OUTPUT_SINK_H
#define VM_OUTPUT_SINK_H

#include "common/files/spool.h"
#include "common/number/number.h"
#include "common/text/buffer.h"
#include "vm/split/split.h"

enum {
    SINK_CAPACITY = 192 << 10,
    SINK_MOST_RESERVED = 64 << 10,
    SHORT_TEXT = 32,  // text up to this length is copied as one piece of this size, whatever lies after it
    SHORT_VALUE = 16, // likewise in the hot loops, where each byte that is stored takes time
};

typedef struct {
    char *next, *end; // the room that is left
    char *start;
    char *held;     // the buffer is released up to here, and then the spool is empty
    uint64_t first; // the position of the byte at `start`; the spool has those just before it
    Spool spool;
    bool holds;
    bool failed;
    bellows_write_fn *write;
    void *context;
    Machine *machine;
    Splitter *splitter; // or NULL
    Buffer piece;       // what has been written, if there is no callback
} Sink;

// Positions in a sink count all the bytes that it was given.
typedef struct {
    uint64_t from, to;
} SinkRange;

// These abort the machine if they fail. A zeroed sink may be closed.
bool sink_open(Sink *sink, Machine *machine, bellows_write_fn *write, void *context);
bool sink_open_holding(Sink *sink, Machine *machine, bellows_write_fn *write, void *context);
bool sink_open_store(Sink *sink, Machine *machine);
// Writes what is not held.
void sink_flush(Sink *sink);
// Flushes, and drops what is held.
void sink_close(Sink *sink);

// machine_next, but the output is flushed first if the input may keep us waiting.
bool sink_next_batch(Sink *sink, EventBatch *batch);

// Takes the place of a callback, for the output of a piece. The context is the sink itself.
bellows_write_fn sink_keep_piece;
// Starts a number that counts from the piece's start. No UTF-8 has this byte.
#define PIECE_NUMBER_MARK '\xFF'
// Writes a piece's output, which it takes away. Nothing may be held. `before` is added to the marked numbers.
void sink_join(Sink *sink, Sink *copy, uint64_t before);

void sink_add_number(Sink *sink, const NumberSpelling *spelling);
void sink_add_count(Sink *sink, uint64_t count);
// Adds bytes that another sink holds.
void sink_add_range(Sink *sink, const Sink *store, SinkRange range);
// Takes back the held bytes from `position` on.
void sink_truncate(Sink *sink, uint64_t position);

// The rare halves of the functions below.
void sink_add_in_parts(Sink *sink, Slice text);
void sink_make_room(Sink *sink);
void sink_release_spool(Sink *sink);

// Returns `next`, with room for `length` bytes, at most SINK_MOST_RESERVED. The caller moves `next` on.
static inline char *sink_reserve(Sink *sink, size_t length) {
    if ((size_t)(sink->end - sink->next) < length) {
        sink_make_room(sink);
    }
    return sink->next;
}

static inline void sink_release(Sink *sink) {
    if (sink->spool.length > 0) {
        sink_release_spool(sink);
    }
    sink->held = sink->next;
}

static inline uint64_t sink_position(const Sink *sink) {
    return sink->first + (uint64_t)(sink->next - sink->start);
}

static inline void sink_add(Sink *sink, Slice text) {
    char *out = sink->next;
    if ((size_t)(sink->end - out) < text.length) {
        sink_add_in_parts(sink, text);
        return;
    }
    sink->next = out + text.length;
    memcpy(out, text.data, text.length);
}

static inline void sink_add_byte(Sink *sink, char byte) {
    *sink_reserve(sink, 1) = byte;
    sink->next++;
}

// Copies SHORT_TEXT bytes, of which `length` count. Returns their end.
static inline char *put_short(char *out, const char *text, size_t length) {
    memcpy(out, text, SHORT_TEXT);
    return out + length;
}

// The same for any length: up to SHORT_TEXT bytes after the text are copied too.
static inline char *put_long(char *out, Slice text) {
    size_t done = 0;
    do {
        memcpy(out + done, text.data + done, SHORT_TEXT);
        done += SHORT_TEXT;
    } while (done < text.length);
    return out + text.length;
}

// For text that has SHORT_TEXT readable bytes, however short it is.
static inline void sink_add_padded(Sink *sink, Slice text) {
    if (text.length <= SHORT_TEXT) {
        sink->next = put_short(sink_reserve(sink, SHORT_TEXT), text.data, text.length);
    } else {
        sink_add(sink, text);
    }
}

// Adds all that a store holds.
static inline void sink_add_store(Sink *sink, const Sink *store) {
    if (store->first == 0 && !store->failed) {
        sink_add_padded(sink, (Slice){store->start, (size_t)(store->next - store->start)});
    } else {
        sink_add_range(sink, store, (SinkRange){0, sink_position(store)});
    }
}

#endif
