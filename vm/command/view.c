#include "vm/command/view.h"

#include "common/cli/console.h"
#include "vm/command/destination.h"
#include "vm/command/tables.h"

#include <errno.h>
#include <sys/stat.h>

static int collect(void *context, const void *bytes, size_t length) {
    Buffer *buffer = context;
    buffer_add(buffer, bytes, length);
    return buffer->failed ? ENOMEM : 0;
}

bellows_error *view_add(Buffer *out, const bellows_program *program, const char *view) {
    bellows_error *error = NULL;
    bellows_inspect(program, view, collect, out, &error);
    return error;
}

static bool may_reach_a_terminal(int fd) {
    struct stat facts;
    return fstat(fd, &facts) != 0 || !S_ISREG(facts.st_mode);
}

static bellows_error *write_view(Slice text, const Options *options) {
    Destination destination;
    bellows_error *error = destination_open(&destination, options->given[OPTION_OUTPUT], false);
    if (error) {
        return error;
    }
    // The other views are safe as they are. A file gets the source exactly, so that it compiles the same.
    destination.spells_out = options->given[OPTION_SOURCE] && may_reach_a_terminal(destination.file.fd);
    destination_write(&destination, text.data, text.length);
    return destination_close(&destination, true);
}

bellows_error *view_show(Task *task) {
    const Options *options = task->options;
    Buffer text = {0};
    bellows_error *error = options->given[OPTION_TABLES] ? tables_add(&text, task)
                                                         : view_add(&text, task->program, options->view);
    error =
        error ? console_name(error, buffer_string(&task->path)) : write_view(buffer_slice(&text), options);
    buffer_free(&text);
    return error;
}
