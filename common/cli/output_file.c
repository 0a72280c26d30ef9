#include "common/cli/output_file.h"

#include "common/cli/files.h"
#include "common/cli/permissions.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static const mode_t readable = S_IRUSR | S_IRGRP | S_IROTH;
static const mode_t writable = S_IWUSR | S_IWGRP | S_IWOTH;
static const mode_t runnable = S_IXUSR | S_IXGRP | S_IXOTH;

// The descriptor that a path such as /dev/fd/1 stands for, or -1. Replacing the file behind one would cut
// it off from the shell's redirection.
static int named_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        size_t length = strlen(folders[i]);
        if (strncmp(path, folders[i], length) == 0 && is_digit(path[length])) {
            char *end = NULL;
            long fd = strtol(path + length, &end, 10);
            return *end == '\0' && fd < INT_MAX ? (int)fd : -1;
        }
    }
    return -1;
}

static Slice folder_of(const char *path) {
    return (Slice){path, (size_t)(path_base(path) - path)};
}

int output_file_follow_links(Buffer *path) {
    for (int links = 0; links < MOST_LINKS; links++) {
        if (path->failed) {
            return ENOMEM;
        }
        const char *name = buffer_string(path);
        char next[PATH_MAX];
        ssize_t length = named_descriptor(name) < 0 ? readlink(name, next, sizeof next) : -1;
        if (length <= 0) {
            return 0;
        }
        path->length = next[0] == '/' ? 0 : folder_of(name).length;
        buffer_add(path, next, (size_t)length);
    }
    return ELOOP;
}

static int use_descriptor(OutputFile *file, int fd) {
    file->fd = fd;
    return fd < 0 ? errno : 0;
}

static int open_replacement(OutputFile *file, const struct stat *older, bool executable) {
    const char *target = buffer_string(&file->target);
    if (access(target, W_OK) != 0) {
        return errno;
    }
    int failure = temporary_create(folder_of(target), S_IRUSR | S_IWUSR, &file->temporary, &file->fd);
    if (!failure && (failure = permissions_pass_on(target, older, file->fd, executable))) {
        close(file->fd);
        temporary_remove(file->temporary);
    }
    return failure;
}

static int open_target(OutputFile *file, bool executable) {
    const char *target = buffer_string(&file->target);
    int descriptor = named_descriptor(target);
    if (descriptor >= 0) {
        return use_descriptor(file, dup(descriptor));
    }
    struct stat older;
    if (stat(target, &older) == 0) {
        return S_ISREG(older.st_mode) ? open_replacement(file, &older, executable)
                                      : use_descriptor(file, open(target, O_WRONLY | O_NOCTTY | O_CLOEXEC));
    }
    if (errno != ENOENT || *path_base(target) == '\0') {
        return errno;
    }
    mode_t mode = readable | writable | (executable ? runnable : 0);
    return temporary_create(folder_of(target), mode, &file->temporary, &file->fd);
}

int output_file_open(OutputFile *file, const char *path, bool executable) {
    *file = (OutputFile){.fd = -1};
    if (strcmp(path, "-") == 0) {
        return use_descriptor(file, dup(STDOUT_FILENO));
    }
    buffer_add_string(&file->target, path);
    int failure = output_file_follow_links(&file->target);
    if (!failure) {
        failure = open_target(file, executable);
    }
    if (failure) {
        buffer_free(&file->target);
    }
    return failure;
}

int output_file_commit(OutputFile *file) {
    // Otherwise a crash could leave the name on an empty file. EINVAL says that there is no such service.
    int failure = file->temporary && fsync(file->fd) != 0 && errno != EINVAL ? errno : 0;
    // A network file system may report a full disk only now.
    if (close(file->fd) != 0 && errno != EINTR && !failure) {
        failure = errno;
    }
    if (file->temporary && failure) {
        temporary_remove(file->temporary);
    } else if (file->temporary) {
        failure = temporary_rename(file->temporary, buffer_string(&file->target));
    }
    buffer_free(&file->target);
    return failure;
}

void output_file_discard(OutputFile *file) {
    close(file->fd);
    if (file->temporary) {
        temporary_remove(file->temporary);
    }
    buffer_free(&file->target);
}

int output_file_save(const char *path, Slice contents, bool executable) {
    OutputFile file;
    int failure = output_file_open(&file, path, executable);
    if (failure) {
        return failure;
    }
    failure = write_all(file.fd, contents.data, contents.length);
    if (failure) {
        output_file_discard(&file);
        return failure;
    }
    return output_file_commit(&file);
}
