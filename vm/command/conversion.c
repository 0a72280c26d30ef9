#include "vm/command/conversion.h"

#include "common/cli/console.h"
#include "vm/command/destination.h"
#include "vm/command/table_writer.h"
#include "vm/command/targets.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Task *task;
    const Options *options;
    const Listener *listener;
    Source *source;
    Destination *own_file; // with --output-dir
    TableWriter own_table;
    uint64_t told; // how far the listener knows the input to have been read
    bool output_failed;
    uint64_t rejects;
    bellows_error **warnings; // at most one for each field
    size_t warning_count, warning_capacity;
    Outcome outcome;
} Conversion;

static int pass_reject(void *context, const bellows_reject *reject) {
    Conversion *conversion = context;
    const Listener *listener = conversion->listener;
    int failure = listener->reject(listener->context, reject->json, strlen(reject->json));
    conversion->output_failed |= failure != 0;
    conversion->rejects++;
    return failure;
}

// Returns NULL, or what to put before the reader's message to make it about the command line.
static const char *configure(bellows_reader *reader, const Options *options) {
    // The library has these under the same names.
    static const Option passed_on[] = {OPTION_ENCODING,   OPTION_MAX_DEPTH,  OPTION_MAX_LINE,
                                       OPTION_KEEP_GOING, OPTION_MAX_ERRORS, OPTION_SELECT,
                                       OPTION_COLUMNS,    OPTION_RAW_CELLS};
    for (size_t i = 0; i < COUNT_OF(passed_on); i++) {
        const char *value = options->given[passed_on[i]];
        if (value && bellows_set(reader, option_name(passed_on[i]), value) != BELLOWS_OK) {
            return "--";
        }
    }
    const char *read_size = getenv("BELLOWS_READ_SIZE");
    if (read_size && *read_size && bellows_set(reader, "read-size", read_size) != BELLOWS_OK) {
        return "BELLOWS_READ_SIZE: ";
    }
    if (options->given[OPTION_REJECTS]) {
        bellows_on_reject(reader, pass_reject, NULL); // a survey does not call it
    }
    const char *piece_size = getenv("BELLOWS_PIECE_SIZE");
    if (piece_size && *piece_size && bellows_set(reader, "piece-size", piece_size) != BELLOWS_OK) {
        return "BELLOWS_PIECE_SIZE: ";
    }
    char threads[24];
    snprintf(threads, sizeof threads, "%zu", options->threads);
    bellows_set(reader, "threads", threads);
    bellows_set(reader, "dashes", "on");
    bellows_set(reader, "file-column", options_join_inputs(options) ? "on" : "off");
    return NULL;
}

bellows_error *conversion_check_options(const Task *task) {
    bellows_reader *reader = bellows_open_memory(task->program, "", 0, NULL);
    if (!reader) {
        return diagnostic_no_memory();
    }
    bellows_error *error = NULL;
    const char *prefix = configure(reader, task->options);
    if (prefix) {
        const bellows_error *cause = bellows_last_error(reader);
        error = cause->status == BELLOWS_USAGE ? console_usage_error(COMMAND, "%s%s", prefix, cause->message)
                                               : diagnostic_no_memory();
    }
    bellows_close(reader);
    return error;
}

static bellows_reader *configured(bellows_reader *reader, const Task *task) {
    if (reader && configure(reader, task->options)) { // the options were checked before
        bellows_close(reader);
        return NULL;
    }
    return reader;
}

bellows_reader *conversion_open_reader(const Task *task, Source *source) {
    if (!source) {
        return configured(bellows_open_memory(task->program, "", 0, NULL), task);
    }
    bellows_reader *reader =
        bellows_open_callback(task->program, source_read, source, input_name(source->path));
    if (reader && source_is_regular(source)) {
        bellows_on_rewind(reader, source_rewind);
        bellows_on_random_access(reader, source_read_at, source_seek, (uint64_t)source->file.size);
    }
    return configured(reader, task);
}

// Reports and frees the error, if there is one.
static bool fails(Conversion *conversion, bellows_error *error) {
    if (!error) {
        return false;
    }
    conversion->outcome = (Outcome){error->status, false};
    conversion->listener->report(conversion->listener->context, error);
    diagnostic_free(error);
    return true;
}

// Text that is read twice counts once.
static int tell_progress(Conversion *conversion) {
    uint64_t position = conversion->source->position;
    uint64_t more = position > conversion->told ? position - conversion->told : 0;
    conversion->told += more;
    return conversion->listener->advance(conversion->listener->context, (size_t)more);
}

static int read_input(void *context, void *buffer, size_t capacity, size_t *length) {
    Conversion *conversion = context;
    int failure = source_read(conversion->source, buffer, capacity, length);
    return failure ? failure : tell_progress(conversion);
}

static int read_input_at(void *context, uint64_t offset, void *buffer, size_t capacity, size_t *length) {
    return source_read_at(((Conversion *)context)->source, offset, buffer, capacity, length);
}

static int seek_input(void *context, uint64_t offset) {
    Conversion *conversion = context;
    int failure = source_seek(conversion->source, offset);
    return failure ? failure : tell_progress(conversion);
}

static int rewind_input(void *context) {
    Conversion *conversion = context;
    conversion->listener->read_again(conversion->listener->context, (uint64_t)conversion->source->file.size);
    conversion->told = 0;
    return source_rewind(conversion->source);
}

static int write_output(void *context, const void *bytes, size_t length) {
    Conversion *conversion = context;
    int failure = conversion->own_file
                      ? destination_write(conversion->own_file, bytes, length)
                      : conversion->listener->output(conversion->listener->context, bytes, length);
    conversion->output_failed |= failure != 0;
    return failure;
}

// What is about no file is about the command line, and gets the command's name.
static void report_from_reader(void *context, const bellows_error *error) {
    const Listener *listener = ((Conversion *)context)->listener;
    bellows_error named = *error;
    named.file = error->file ? error->file : COMMAND;
    listener->report(listener->context, &named);
}

// A file's warnings wait for its end, so that an error comes first. A pipe may never end.
static void report_or_hold(void *context, const bellows_error *message) {
    Conversion *conversion = context;
    bellows_error **warnings = NULL;
    if (message->severity == BELLOWS_WARNING && source_is_regular(conversion->source)) {
        warnings = (bellows_error **)array_grow((void *)conversion->warnings, &conversion->warning_capacity,
                                                conversion->warning_count + 1, sizeof(bellows_error *));
    }
    if (warnings) {
        conversion->warnings = warnings;
        warnings[conversion->warning_count++] = diagnostic_new(message);
    } else {
        report_from_reader(conversion, message);
    }
}

static void report_held(Conversion *conversion) {
    for (size_t i = 0; i < conversion->warning_count; i++) {
        report_from_reader(conversion, conversion->warnings[i]);
        diagnostic_free(conversion->warnings[i]);
    }
    free((void *)conversion->warnings);
}

static bool pass_table(Conversion *conversion, struct ArrowSchema *schema, const struct ArrowArray *batch) {
    const Listener *listener = conversion->listener;
    conversion->output_failed |= conversion->own_file
                                     ? !table_writer_take(&conversion->own_table, schema, batch)
                                     : !listener->table(listener->context, schema, batch);
    return !conversion->output_failed;
}

static bool next_batch(struct ArrowArrayStream *stream, struct ArrowArray *batch) {
    return stream->get_next(stream, batch) == 0 && batch->release;
}

static bellows_status write_table(Conversion *conversion, bellows_reader *reader) {
    struct ArrowArrayStream stream;
    bellows_status status = bellows_arrow_stream(reader, &stream);
    if (status != BELLOWS_OK) {
        return status;
    }
    struct ArrowSchema schema = {0};
    bool has_schema = stream.get_schema(&stream, &schema) == 0;
    struct ArrowArray batch;
    bool has_batch = has_schema && next_batch(&stream, &batch); // before the schema, which may wait its turn
    bool goes_on = has_schema && pass_table(conversion, &schema, NULL);
    while (has_batch) {
        goes_on = goes_on && pass_table(conversion, NULL, &batch);
        batch.release(&batch);
        has_batch = goes_on && next_batch(&stream, &batch);
    }
    if (schema.release) {
        schema.release(&schema);
    }
    stream.release(&stream);
    if (!has_schema) {
        fails(conversion, diagnostic_no_memory());
        return BELLOWS_NO_MEMORY;
    }
    const bellows_error *error = bellows_last_error(reader);
    return conversion->output_failed ? BELLOWS_IO : error ? error->status : BELLOWS_OK;
}

static bellows_status write_as_asked(Conversion *conversion, bellows_reader *reader) {
    const Output *output = conversion->options->output;
    if (!output) {
        return bellows_check(reader);
    }
    return output->table ? write_table(conversion, reader)
                         : bellows_write(reader, output->name, write_output, conversion);
}

static void count_rejects(Conversion *conversion) {
    const Options *options = conversion->options;
    const char *path = options->given[OPTION_REJECTS];
    bellows_error *count = diagnostic_printf(BELLOWS_MISMATCH, input_name(conversion->source->path),
                                             "%" PRIu64 " %s set aside in %s", conversion->rejects,
                                             conversion->rejects == 1 ? "record was" : "records were",
                                             is_standard_stream(path) ? "<stdout>" : path);
    report_from_reader(conversion, count);
    Outcome *outcome = &conversion->outcome;
    outcome->status = outcome->status == BELLOWS_OK ? count->status : outcome->status;
    outcome->worth_keeping &= !options->given[OPTION_ALL_OR_NOTHING];
    diagnostic_free(count);
}

static void read_all(Conversion *conversion, bellows_reader *reader) {
    const Options *options = conversion->options;
    const Listener *listener = conversion->listener;
    // A pipe could keep the second thread waiting after the run has failed.
    if (conversion->source->file.size > 0 && options->threads > 1) {
        bellows_set(reader, "read-ahead", "on");
    }
    if (source_is_regular(conversion->source)) {
        bellows_on_rewind(reader, rewind_input);
        bellows_on_random_access(reader, read_input_at, seek_input, (uint64_t)conversion->source->file.size);
    }
    if (conversion->task->survey) {
        bellows_use_survey(reader, conversion->task->survey);
    }
    bellows_on_report(reader, report_or_hold, conversion);
    if (options->given[OPTION_REJECTS]) {
        bellows_on_reject(reader, pass_reject, conversion);
    }
    if (options->given[OPTION_TRACE]) {
        bellows_on_trace(reader, listener->trace, listener->context);
    }
    bellows_status status = write_as_asked(conversion, reader);

    const bellows_error *error = bellows_last_error(reader);
    bool went_on_to_the_end =
        status == BELLOWS_MISMATCH && options->given[OPTION_KEEP_GOING] && error->line == 0;
    conversion->outcome.status = status;
    conversion->outcome.worth_keeping =
        status == BELLOWS_OK || (went_on_to_the_end && !options->given[OPTION_ALL_OR_NOTHING]);
    // The owner of an output reports its failure, for the library does not know its name.
    if (error && !(conversion->output_failed && status != BELLOWS_MISMATCH)) {
        report_from_reader(conversion, error);
    }
    report_held(conversion);
    if (conversion->rejects > 0 && !conversion->output_failed) {
        count_rejects(conversion);
    }
}

static void run_reader(Conversion *conversion) {
    bellows_reader *reader = bellows_open_callback(conversion->task->program, read_input, conversion,
                                                   input_name(conversion->source->path));
    reader = configured(reader, conversion->task);
    if (reader) {
        read_all(conversion, reader);
    } else {
        fails(conversion, diagnostic_no_memory());
    }
    bellows_close(reader);
}

static void run_into_own_file(Conversion *conversion) {
    const Options *options = conversion->options;
    Buffer path = {0};
    target_add_path(&path, options, conversion->source->path);
    Destination file;
    if (!fails(conversion, path.failed ? diagnostic_no_memory()
                                       : destination_open(&file, buffer_string(&path),
                                                          options->given[OPTION_ALL_OR_NOTHING]))) {
        conversion->own_file = &file;
        conversion->own_table = (TableWriter){.options = options, .destination = &file};
        run_reader(conversion);
        fails(conversion, table_writer_close(&conversion->own_table, conversion->outcome.worth_keeping));
        conversion->own_file = NULL;
        fails(conversion, destination_close(&file, conversion->outcome.worth_keeping));
    }
    buffer_free(&path);
}

Outcome convert(const Task *task, Source *source, const Listener *listener) {
    Conversion conversion = {.task = task, .options = task->options, .listener = listener, .source = source};
    if (!fails(&conversion, source_begin(source, false))) {
        (task->options->given[OPTION_OUTPUT_DIR] ? run_into_own_file : run_reader)(&conversion);
    }
    source_end(source);
    return conversion.outcome;
}
