#include "vm/command/table_writer.h"

#include "common/cli/console.h"
#include "vm/command/executable.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static size_t screen_width(int fd) {
    const char *wanted = getenv("COLUMNS");
    long columns = wanted ? strtol(wanted, NULL, 10) : 0;
    struct winsize size;
    if (columns <= 0 && ioctl(fd, TIOCGWINSZ, &size) == 0) {
        columns = size.ws_col;
    }
    return columns > 0 ? (size_t)columns : SIZE_MAX;
}

bellows_error *table_writer_check(const Options *options) {
    const TableFormat *format = options->output ? options->output->table : NULL;
    if (!format || !format->check) {
        return NULL;
    }
    Buffer folder = {0};
    bellows_error *error = executable_add_folder(&folder, options->command);
    error = error ? error : format->check(buffer_string(&folder));
    buffer_free(&folder);
    return console_name(error, COMMAND);
}

static bellows_error *start(TableWriter *writer, struct ArrowSchema *schema) {
    if (output_has(writer->options->output, IS_BINARY) && isatty(writer->destination->file.fd)) {
        return diagnostic_new(
            &(bellows_error){.status = BELLOWS_USAGE,
                             .message = "this output is binary, and not for a terminal",
                             .hint = "name a file with -o, or look at the rows with --to table"});
    }
    writer->schema = *schema;
    schema->release = NULL;
    bellows_error *error = executable_add_folder(&writer->folder, writer->options->command);
    writer->target =
        (TableTarget){destination_write, writer->destination, screen_width(writer->destination->file.fd),
                      buffer_string(&writer->folder)};
    return error ? error
                 : writer->options->output->table->open(&writer->state, &writer->schema, &writer->target);
}

static bool are_same(const struct ArrowSchema *a, const struct ArrowSchema *b) {
    bool same = a->n_children == b->n_children && strcmp(a->format, b->format) == 0;
    for (int64_t i = 0; same && i < a->n_children; i++) {
        same = strcmp(a->children[i]->name, b->children[i]->name) == 0 &&
               are_same(a->children[i], b->children[i]);
    }
    return same;
}

bool table_writer_take(TableWriter *writer, struct ArrowSchema *schema, const struct ArrowArray *batch) {
    if (writer->error) {
        return false;
    }
    if (batch) {
        writer->error = writer->options->output->table->add(writer->state, batch);
    } else if (!writer->schema.release) {
        writer->error = start(writer, schema);
    } else if (!are_same(&writer->schema, schema)) {
        writer->error = diagnostic_printf(BELLOWS_IO, NULL, "the files give different columns");
    }
    return !writer->error;
}

bellows_error *table_writer_close(TableWriter *writer, bool whole) {
    bellows_error *error = writer->error;
    if (writer->state) {
        const TableFormat *format = writer->options->output->table;
        error = error ? error : format->finish(writer->state, whole);
        format->free(writer->state);
    }
    if (writer->schema.release) {
        writer->schema.release(&writer->schema);
    }
    buffer_free(&writer->folder);
    if (destination_has_failed(writer->destination)) {
        diagnostic_free(error);
        return NULL;
    }
    return console_name(error, writer->destination->name);
}
