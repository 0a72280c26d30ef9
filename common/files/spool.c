#include "common/files/spool.h"

#include "common/text/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

const char *spool_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static int open_file(Spool *spool) {
    Buffer path = {0};
    buffer_printf(&path, "%s/bellows-XXXXXX", spool_folder());
    if (path.failed) {
        buffer_free(&path);
        return ENOMEM;
    }
    spool->fd = mkstemp(path.data);
    spool->open = spool->fd >= 0;
    bool ready = spool->open && unlink(path.data) == 0 && fcntl(spool->fd, F_SETFD, FD_CLOEXEC) == 0;
    int error = ready ? 0 : errno;
    buffer_free(&path);
    return error;
}

// Takes the result of a read or a write. Returns 0 if there is reason to go on, or an errno value.
static int count_progress(ssize_t result, size_t *done) {
    if (result > 0) {
        *done += (size_t)result;
        return 0;
    }
    if (result == 0) {
        return EIO;
    }
    return errno == EINTR ? 0 : errno;
}

// A write past `ulimit -f` would end the process by a signal, and signals are not a library's to handle.
static bool is_too_large(uint64_t size) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && size > limit.rlim_cur;
}

int spool_append(Spool *spool, Slice bytes) {
    if (is_too_large(spool->length + bytes.length)) {
        return EFBIG;
    }
    int error = spool->open ? 0 : open_file(spool);
    size_t done = 0;
    while (!error && done < bytes.length) {
        off_t offset = (off_t)(spool->length + done);
        error = count_progress(pwrite(spool->fd, bytes.data + done, bytes.length - done, offset), &done);
    }
    spool->length += done;
    return error;
}

int spool_read(const Spool *spool, uint64_t offset, char *bytes, size_t length) {
    int error = 0;
    size_t done = 0;
    while (!error && done < length) {
        error = count_progress(pread(spool->fd, bytes + done, length - done, (off_t)(offset + done)), &done);
    }
    return error;
}

void spool_close(Spool *spool) {
    if (spool->open) {
        close(spool->fd);
    }
    *spool = (Spool){0};
}
