#include "common/files/input_file.h"

#include "common/diagnostic/diagnostic.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

bellows_error *input_file_borrow(InputFile *file, int fd, const char *name) {
    *file = (InputFile){.fd = fd};
    struct stat facts;
    if (fstat(fd, &facts) != 0) {
        return diagnostic_system(name, "read", errno);
    }
    if (S_ISDIR(facts.st_mode)) {
        return diagnostic_new(&(bellows_error){.status = BELLOWS_IO,
                                               .system_error = EISDIR,
                                               .file = name,
                                               .message = "this is a folder, not a file",
                                               .hint = "name the files in it"});
    }
    file->size = S_ISREG(facts.st_mode) ? facts.st_size : 0;
    return NULL;
}

bellows_error *input_file_open(InputFile *file, const char *path) {
    *file = (InputFile){0};
    int fd = -1;
    do {
        fd = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    } while (fd < 0 && errno == EINTR);
    if (fd < 0) {
        return diagnostic_system(path, "open", errno);
    }
    bellows_error *error = input_file_borrow(file, fd, path);
    file->owned = true;
    return error;
}

void input_file_close(InputFile *file) {
    if (file->owned) {
        close(file->fd);
        file->owned = false;
    }
}

int input_file_read(void *context, void *buffer, size_t capacity, size_t *length) {
    const InputFile *file = context;
    for (;;) {
        ssize_t count = read(file->fd, buffer, capacity < INT_MAX ? capacity : INT_MAX);
        if (count >= 0) {
            *length = (size_t)count;
            return count == 0 ? input_file_judge_end(file) : 0;
        }
        if (errno == EAGAIN) { // the descriptor is non-blocking
            poll(&(struct pollfd){.fd = file->fd, .events = POLLIN}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
}
