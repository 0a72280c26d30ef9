// A data file, read with read(2) and never mapped, so that one which shrinks gives an error, not a signal.
#ifndef COMMON_FILES_INPUT_FILE_H
#define COMMON_FILES_INPUT_FILE_H

#include "common/bellows.h"

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <unistd.h>

// What input_file_read returns in place of an errno value. The stream knows it.
enum { INPUT_FILE_SHRANK = INT_MIN };

// A zeroed InputFile may be closed.
typedef struct {
    int fd;
    bool owned;
    int64_t size; // of a regular file, at the start; otherwise 0
} InputFile;

// These return NULL, or why the file cannot be read. Close it in either case.
bellows_error *input_file_open(InputFile *file, const char *path);
bellows_error *input_file_borrow(InputFile *file, int fd, const char *name);
void input_file_close(InputFile *file);

// What a read that has met the end returns. Inline, for the Python package reads its files itself. The two
// sizes are compared, not the bytes read with a size: files under /sys hold less than they claim.
static inline int input_file_judge_end(const InputFile *file) {
    struct stat facts;
    return file->size > 0 && fstat(file->fd, &facts) == 0 && facts.st_size < file->size ? INPUT_FILE_SHRANK
                                                                                        : 0;
}

// As a bellows_read_at_fn. Inline for the same reason.
static inline int input_file_read_at(const InputFile *file, uint64_t offset, void *buffer, size_t capacity,
                                     size_t *length) {
    ssize_t count = pread(file->fd, buffer, capacity < INT_MAX ? capacity : INT_MAX, (off_t)offset);
    *length = count < 0 ? 0 : (size_t)count;
    return count < 0 ? errno : 0;
}

// Its context is an InputFile.
bellows_read_fn input_file_read;

#endif
