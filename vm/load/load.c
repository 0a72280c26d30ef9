// The library's functions that load and free a program.
#include "common/diagnostic/diagnostic.h"
#include "vm/load/loader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { LEAST_READ = 4096 };

static bellows_program *fail(bellows_error *error, bellows_error **out) {
    diagnostic_give(error, out);
    return NULL;
}

bellows_program *bellows_load_memory(const void *bytes, size_t length, const char *name,
                                     bellows_error **error) {
    Loader loader = {.name = name, .program = calloc(1, sizeof(Program))};
    if (!loader.program) {
        return fail(diagnostic_no_memory(), error);
    }
    bool loaded = load_envelope(&loader, (Slice){bytes, length}) && load_text(&loader) &&
                  load_patterns(&loader) && load_file_options(&loader) && load_lists(&loader) &&
                  load_layouts(&loader) && load_shape(&loader) && load_code(&loader) &&
                  verify_code(&loader) && load_source_places(&loader);
    free(loader.string_traits);
    free(loader.list_traits);
    free(loader.namesakes);
    free(loader.has_members);
    if (!loaded) {
        bellows_program_free(loader.program);
        return fail(loader.error, error);
    }
    if (error) {
        *error = NULL;
    }
    return loader.program;
}

// A device may have no end, so reading stops as soon as there is enough to refuse.
static bellows_error *read_file(int fd, const char *path, Buffer *bytes) {
    while (bytes->length <= MAX_FILE_SIZE) {
        if (!buffer_reserve(bytes, LEAST_READ)) {
            return diagnostic_no_memory();
        }
        ssize_t count = read(fd, bytes->data + bytes->length, bytes->capacity - bytes->length - 1);
        if (count == 0) {
            break;
        }
        if (count > 0) {
            bytes->length += (size_t)count;
        } else if (errno != EINTR) {
            return diagnostic_system(path, "read", errno);
        }
    }
    return NULL;
}

bellows_program *bellows_load_path(const char *path, bellows_error **error) {
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        return fail(diagnostic_system(path, "open", errno), error);
    }
    Buffer bytes = {0};
    bellows_error *failure = read_file(fd, path, &bytes);
    close(fd);
    Program *program =
        failure ? fail(failure, error) : bellows_load_memory(bytes.data, bytes.length, path, error);
    buffer_free(&bytes);
    return program;
}

void bellows_program_free(bellows_program *program) {
    if (!program) {
        return;
    }
    for (size_t i = 0; i < program->node_count; i++) {
        free((void *)program->nodes[i].reading);
    }
    free(program->strings);
    free(program->lists);
    free(program->layouts);
    free(program->nodes);
    free(program->code);
    free(program->text_storage);
    free(program->literal_storage);
    free(program->comment_storage);
    free(program->mark_storage);
    free(program->patterns);
    free(program->pattern_storage);
    free(program);
}
