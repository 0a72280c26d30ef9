#include "tools/infer/read/origin.h"

#include "common/diagnostic/diagnostic.h"
#include "tools/infer/work.h"

#include <errno.h>
#include <unistd.h>

enum { MOST_KEPT = 32 << 20, PIECE = 16 << 10 };

static bellows_error *keep_all(Origin *origin, bellows_read_fn *read, void *context) {
    char piece[PIECE];
    for (size_t length = 1; length > 0;) {
        int problem = read(context, piece, sizeof piece, &length);
        if (problem) {
            return diagnostic_system(origin->name, "read", problem == INPUT_FILE_SHRANK ? EIO : problem);
        }
        if (origin->kept.length < MOST_KEPT) {
            buffer_add(&origin->kept, piece, length);
            problem = origin->kept.failed ? ENOMEM : 0;
        } else {
            problem = spool_append(&origin->spool, (Slice){piece, length});
        }
        if (problem) {
            return diagnostic_system(spool_folder(), "write a temporary file", problem);
        }
    }
    origin->bytes = buffer_slice(&origin->kept);
    return NULL;
}

bellows_error *origin_open(Origin *origin, const bellows_example *example) {
    origin->name = example->name ? example->name : example->path ? example->path : "<data>";
    if (example->read) {
        return keep_all(origin, example->read, example->context);
    }
    if (!example->path) {
        origin->bytes = (Slice){example->bytes, example->length};
        return NULL;
    }
    bellows_error *error = input_file_open(&origin->file, example->path);
    origin->in_file = !error && origin->file.size > 0;
    return error || origin->in_file ? error : keep_all(origin, input_file_read, &origin->file);
}

void origin_rewind(Origin *origin) {
    origin->offset = 0;
}

int origin_read(void *context, void *buffer, size_t capacity, size_t *length) {
    Origin *origin = context;
    int problem = 0;
    *length = 0;
    if (origin->in_file) {
        bool placed = origin->offset > 0 || lseek(origin->file.fd, 0, SEEK_SET) == 0;
        problem = placed ? input_file_read(&origin->file, buffer, capacity, length) : errno;
    } else if (origin->offset < origin->bytes.length) {
        *length = lesser(capacity, origin->bytes.length - (size_t)origin->offset);
        memcpy(buffer, origin->bytes.data + origin->offset, *length);
    } else if (origin->offset - origin->bytes.length < origin->spool.length) {
        uint64_t at = origin->offset - origin->bytes.length;
        *length = origin->spool.length - at < capacity ? (size_t)(origin->spool.length - at) : capacity;
        problem = spool_read(&origin->spool, at, buffer, *length);
    }
    origin->offset += *length;
    return problem;
}

void origin_close(Origin *origin) {
    input_file_close(&origin->file);
    buffer_free(&origin->kept);
    spool_close(&origin->spool);
}
