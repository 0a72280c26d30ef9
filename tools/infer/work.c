#include "tools/infer/work.h"

#include <stdio.h>
#include <stdlib.h>

enum { CHUNK_BYTES = 256 * 1024, FIRST_ROOM = 4 };

struct WorkChunk {
    struct WorkChunk *next;
    size_t used, size;
    max_align_t bytes[];
};

struct WorkBuffer {
    struct WorkBuffer *next;
    Buffer buffer;
};

struct CensusEntry {
    Slice text;
    size_t number;
    bool taken;
};

void work_give_up(Work *work) {
    longjmp(work->give_up, 1);
}

// A large chunk goes second, so that the first is still filled up.
static struct WorkChunk *add_chunk(Work *work, size_t size) {
    struct WorkChunk *chunk = calloc(1, sizeof *chunk + size);
    if (!chunk) {
        work_give_up(work);
    }
    struct WorkChunk **place = size > CHUNK_BYTES && work->chunks ? &work->chunks->next : &work->chunks;
    chunk->size = size;
    chunk->next = *place;
    *place = chunk;
    return chunk;
}

void *work_array(Work *work, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size) {
        work_give_up(work);
    }
    size_t step = _Alignof(max_align_t);
    size_t bytes = (count * size + step - 1) / step * step;
    struct WorkChunk *chunk = work->chunks;
    if (!chunk || chunk->size - chunk->used < bytes) {
        chunk = add_chunk(work, greater(bytes, CHUNK_BYTES));
    }
    chunk->used += bytes;
    return (char *)chunk->bytes + chunk->used - bytes;
}

void *work_room(Work *work, void *items, size_t count, size_t size) {
    if (count == 0) {
        return work_array(work, FIRST_ROOM, size);
    }
    bool full = count >= FIRST_ROOM && (count & (count - 1)) == 0;
    return full ? memcpy(work_array(work, count * 2, size), items, count * size) : items;
}

const char *work_format(Work *work, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = MAKE(work, char, size);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

Buffer *work_buffer(Work *work) {
    struct WorkBuffer *owned = MAKE(work, struct WorkBuffer, 1);
    owned->next = work->buffers;
    work->buffers = owned;
    return &owned->buffer;
}

Slice work_contents(Work *work, Buffer *buffer) {
    const char *text = buffer_string(buffer);
    if (buffer->failed) {
        work_give_up(work);
    }
    return (Slice){text, buffer->length};
}

void work_free(Work *work) {
    for (struct WorkBuffer *owned = work->buffers; owned; owned = owned->next) {
        buffer_free(&owned->buffer);
    }
    while (work->chunks) {
        struct WorkChunk *chunk = work->chunks;
        work->chunks = chunk->next;
        free(chunk);
    }
    work->buffers = NULL;
}

static struct CensusEntry *entry_for(const Census *census, Slice text) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < text.length; i++) {
        hash = (hash ^ (unsigned char)text.data[i]) * 16777619U;
    }
    for (size_t at = hash;; at++) {
        struct CensusEntry *entry = &census->entries[at & (census->capacity - 1)];
        if (!entry->taken || slice_equal(entry->text, text)) {
            return entry;
        }
    }
}

size_t *census_of(Work *work, Census *census, Slice text) {
    if (census->count * 2 >= census->capacity) {
        Census old = *census;
        census->capacity = greater(16, old.capacity * 2);
        census->entries = MAKE(work, struct CensusEntry, census->capacity);
        for (size_t i = 0; i < old.capacity; i++) {
            if (old.entries[i].taken) {
                *entry_for(census, old.entries[i].text) = old.entries[i];
            }
        }
    }
    struct CensusEntry *entry = entry_for(census, text);
    census->count += !entry->taken;
    entry->taken = true;
    entry->text = text;
    return &entry->number;
}
