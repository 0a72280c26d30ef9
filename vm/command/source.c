#include "vm/command/source.h"

#include "vm/command/options.h"

#include <errno.h>
#include <unistd.h>

const char *input_name(const char *path) {
    return is_standard_stream(path) ? "<stdin>" : path;
}

bellows_error *source_begin(Source *source, bool is_look) {
    source->is_look = is_look;
    source->position = 0;
    if (source->is_open) {
        return backlog_error(&source->kept);
    }
    bellows_error *error = is_standard_stream(source->path)
                               ? input_file_borrow(&source->file, STDIN_FILENO, input_name(source->path))
                               : input_file_open(&source->file, source->path);
    source->is_open = !error && fstat(source->file.fd, &source->facts) == 0;
    source->start = source->is_open && source_is_regular(source) ? lseek(source->file.fd, 0, SEEK_CUR) : 0;
    return error;
}

void source_end(Source *source) {
    bool comes_again = source->is_look && source->is_open;
    if (comes_again && source_is_regular(source)) {
        (void)lseek(source->file.fd, source->start, SEEK_SET);
    }
    if (!comes_again || source_is_regular(source)) { // there may be more files than descriptors
        source_free(source);
    }
}

void source_free(Source *source) {
    input_file_close(&source->file);
    backlog_drain(&source->kept, NULL, NULL);
    *source = (Source){.path = source->path};
}

int source_read(void *context, void *buffer, size_t capacity, size_t *length) {
    Source *source = context;
    if (source_is_regular(source)) {
        int failure = input_file_read(&source->file, buffer, capacity, length);
        source->position += failure ? 0 : *length;
        return failure;
    }
    int failure = backlog_read(&source->kept, source->position, buffer, capacity, length);
    if (!failure && *length == 0 && !source->ended) {
        failure = input_file_read(&source->file, buffer, capacity, length);
        source->ended = !failure && *length == 0;
        failure = !failure && source->is_look ? backlog_write(&source->kept, buffer, *length) : failure;
    }
    source->position += failure ? 0 : *length;
    return failure;
}

int source_rewind(void *context) {
    Source *source = context;
    struct stat facts;
    if (fstat(source->file.fd, &facts) != 0 || lseek(source->file.fd, source->start, SEEK_SET) < 0) {
        return errno;
    }
    source->position = 0;
    return facts.st_size == source->facts.st_size && facts.st_mtime == source->facts.st_mtime ? 0 : ESTALE;
}

int source_read_at(void *context, uint64_t offset, void *buffer, size_t capacity, size_t *length) {
    const Source *source = context;
    return input_file_read_at(&source->file, (uint64_t)source->start + offset, buffer, capacity, length);
}

int source_seek(void *context, uint64_t offset) {
    Source *source = context;
    source->position = offset;
    return lseek(source->file.fd, source->start + (off_t)offset, SEEK_SET) < 0 ? errno : 0;
}
