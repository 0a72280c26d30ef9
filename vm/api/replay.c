#include "vm/api/replay.h"

#include <errno.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

int replay_read(void *context, void *buffer, size_t capacity, size_t *length) {
    Replay *replay = context;
    uint64_t left = replay->keeps ? 0 : replay->spool.length - replay->position;
    *length = left < capacity ? (size_t)left : capacity;
    if (left > 0) {
        replay->position += *length;
        return spool_read(&replay->spool, replay->position - *length, buffer, *length);
    }
    int error = replay->has_ended ? 0 : replay->read(replay->context, buffer, capacity, length);
    replay->has_ended = !error && *length == 0;
    if (!error && *length > 0 && replay->keeps) {
        error = replay->spool_error = spool_append(&replay->spool, (Slice){buffer, *length});
    }
    return error;
}

void replay_rewind(Replay *replay) {
    replay->keeps = false;
}

void replay_close(Replay *replay) {
    spool_close(&replay->spool);
}

// The files under /proc have no size, and differ each time that they are read.
bool file_mark_set(FileMark *mark, int fd) {
    mark->offset = lseek(fd, 0, SEEK_CUR);
    return mark->offset >= 0 && fstat(fd, &mark->facts) == 0 && S_ISREG(mark->facts.st_mode) &&
           mark->facts.st_size > 0;
}

int file_mark_return(const FileMark *mark, int fd) {
    struct stat facts;
    if (fstat(fd, &facts) != 0 || lseek(fd, mark->offset, SEEK_SET) < 0) {
        return errno;
    }
    bool is_same = facts.st_size == mark->facts.st_size &&
                   facts.st_mtim.tv_sec == mark->facts.st_mtim.tv_sec &&
                   facts.st_mtim.tv_nsec == mark->facts.st_mtim.tv_nsec;
    return is_same ? 0 : ESTALE;
}
