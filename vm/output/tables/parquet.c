// Parquet: Arrow's stream format goes through belvm-parquet, a script that pip installs beside belvm.
#include "vm/output/tables/filter.h"
#include "vm/output/tables/table_format.h"

#include <stdlib.h>
#include <unistd.h>

#define SCRIPT "%sbelvm-parquet"

static const TableFormat *const stream = &arrow_stream_table_format;

typedef struct {
    Filter filter;
    TableTarget to_filter;
    void *stream;
} Parquet;

static bellows_error *check(const char *folder) {
    Buffer path = {0};
    buffer_printf(&path, SCRIPT, folder);
    bellows_error *error = path.failed ? diagnostic_no_memory() : NULL;
    if (!error && access(buffer_string(&path), X_OK) != 0) {
        error = diagnostic_new(&(bellows_error){.status = BELLOWS_USAGE,
                                                .message = "this belvm cannot write Parquet",
                                                .hint = "the one that pip installs can, with the Python "
                                                        "package bellows-vm[arrow]; or use --to arrow"});
    }
    buffer_free(&path);
    return error || !stream->check ? error : stream->check(folder);
}

// If the script has stopped taking the stream, its reason is the better one.
static bellows_error *explained(Parquet *parquet, bellows_error *error) {
    bool has_stopped = error && (parquet->filter.has_ended || error->system_error != 0);
    bellows_error *reason = has_stopped ? filter_finish(&parquet->filter) : NULL;
    if (reason) {
        diagnostic_free(error);
    }
    return reason ? reason : error;
}

static bellows_error *open_parquet(void **state, const struct ArrowSchema *schema,
                                   const TableTarget *target) {
    Buffer path = {0};
    buffer_printf(&path, SCRIPT, target->folder);
    Parquet *parquet = *state = path.failed ? NULL : calloc(1, sizeof *parquet);
    bellows_error *error =
        parquet ? filter_start(&parquet->filter, buffer_string(&path), target->write, target->context)
                : diagnostic_no_memory();
    buffer_free(&path);
    if (!parquet || error) {
        return error;
    }
    parquet->to_filter = (TableTarget){.write = filter_feed, .context = &parquet->filter};
    return explained(parquet, stream->open(&parquet->stream, schema, &parquet->to_filter));
}

static bellows_error *add(void *state, const struct ArrowArray *batch) {
    Parquet *parquet = state;
    return explained(parquet, stream->add(parquet->stream, batch));
}

static bellows_error *finish(void *state, bool whole) {
    Parquet *parquet = state;
    if (!whole) {
        return NULL;
    }
    bellows_error *error = stream->finish(parquet->stream, true);
    return error ? explained(parquet, error) : filter_finish(&parquet->filter);
}

static void free_parquet(void *state) {
    Parquet *parquet = state;
    if (parquet->stream) {
        stream->free(parquet->stream);
    }
    filter_free(&parquet->filter);
    free(parquet);
}

const TableFormat parquet_table_format = {check, open_parquet, add, finish, free_parquet};
