#include "vm/command/backlog.h"

#include "common/diagnostic/diagnostic.h"

#include <errno.h>

enum { MOST_IN_MEMORY = 64 << 10 };

static int add(Backlog *backlog, Slice bytes) {
    if (backlog->file.length > 0 || bytes.length > MOST_IN_MEMORY - backlog->memory.length) {
        return spool_append(&backlog->file, bytes);
    }
    buffer_add_slice(&backlog->memory, bytes);
    return backlog->memory.failed ? ENOMEM : 0;
}

int backlog_write(void *context, const void *bytes, size_t length) {
    Backlog *backlog = context;
    if (!backlog->failure) {
        backlog->failure = add(backlog, (Slice){bytes, length});
    }
    return backlog->failure;
}

int backlog_read(const Backlog *backlog, uint64_t offset, char *buffer, size_t capacity, size_t *length) {
    size_t in_memory = backlog->memory.length;
    uint64_t end = offset < in_memory ? in_memory : in_memory + backlog->file.length;
    uint64_t left = offset < end ? end - offset : 0;
    *length = left < capacity ? (size_t)left : capacity;
    if (offset < in_memory) {
        memcpy(buffer, backlog->memory.data + offset, *length);
        return 0;
    }
    return spool_read(&backlog->file, offset - in_memory, buffer, *length);
}

static void drain_file(Backlog *backlog, bellows_write_fn *write, void *context) {
    char piece[MOST_IN_MEMORY];
    for (uint64_t offset = 0; offset < backlog->file.length; offset += sizeof piece) {
        uint64_t left = backlog->file.length - offset;
        size_t length = left < sizeof piece ? (size_t)left : sizeof piece;
        backlog->failure = spool_read(&backlog->file, offset, piece, length);
        if (backlog->failure || write(context, piece, length) != 0) {
            return;
        }
    }
}

void backlog_drain(Backlog *backlog, bellows_write_fn *write, void *context) {
    const Buffer *memory = &backlog->memory;
    if (write && !backlog->failure &&
        (memory->length == 0 || write(context, memory->data, memory->length) == 0)) {
        drain_file(backlog, write, context);
    }
    spool_close(&backlog->file);
    buffer_free(&backlog->memory);
}

bellows_error *backlog_error(const Backlog *backlog) {
    return backlog->failure ? diagnostic_system(spool_folder(), "use a temporary file", backlog->failure)
                            : NULL;
}
