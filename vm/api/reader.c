// A reader's life: opening, starting, errors and closing.
#include "vm/api/reader.h"

#include "common/diagnostic/diagnostic.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_BATCH_ROWS = 65536 };

const char *bellows_version(void) {
    return BELLOWS_VERSION;
}

void bellows_error_free(bellows_error *error) {
    diagnostic_free(error);
}

bellows_reader *bellows_open_callback(const bellows_program *program, bellows_read_fn *read, void *context,
                                      const char *name) {
    name = name ? name : "<input>";
    size_t name_size = strlen(name) + 1;
    Reader *reader = malloc(sizeof *reader + name_size);
    if (!reader) {
        return NULL;
    }
    *reader = (Reader){
        .program = program,
        .input_kind = INPUT_CALLBACK,
        .read = read,
        .read_context = context,
        .encoding = program->encoding,
        .machine_options = {.name = reader->name,
                            .max_depth = DEFAULT_MAX_DEPTH,
                            .max_line = DEFAULT_MAX_LINE,
                            .read_size = DEFAULT_READ_SIZE,
                            .bytes_before_thread = DEFAULT_BYTES_BEFORE_THREAD,
                            .max_errors = DEFAULT_MAX_ERRORS},
        .output_options = {.input_name = reader->name,
                           .header = true,

                           .batch_rows = DEFAULT_BATCH_ROWS},
    };
    memcpy(reader->name, name, name_size);
    return reader;
}

bellows_reader *bellows_open_fd(const bellows_program *program, int fd, const char *name) {
    Reader *reader = bellows_open_callback(program, input_file_read, NULL, name);
    if (reader) {
        reader->input_kind = INPUT_DESCRIPTOR;
        reader->file.fd = fd;
        reader->read_context = &reader->file;
    }
    return reader;
}

bellows_reader *bellows_open_path(const bellows_program *program, const char *path) {
    Reader *reader = bellows_open_fd(program, -1, path);
    if (reader) {
        reader->input_kind = INPUT_PATH;
    }
    return reader;
}

static int read_memory(void *context, void *buffer, size_t capacity, size_t *length) {
    Slice *rest = context;
    *length = capacity < rest->length ? capacity : rest->length;
    if (*length > 0) {
        memcpy(buffer, rest->data, *length);
        *rest = slice_from(*rest, *length);
    }
    return 0;
}

bellows_reader *bellows_open_memory(const bellows_program *program, const void *bytes, size_t length,
                                    const char *name) {
    Reader *reader = bellows_open_callback(program, read_memory, NULL, name);
    if (reader) {
        reader->input_kind = INPUT_MEMORY;
        reader->memory = reader->whole_memory = (Slice){bytes, length};
        reader->read_context = &reader->memory;
    }
    return reader;
}

static int read_memory_at(void *context, uint64_t offset, void *buffer, size_t capacity, size_t *length) {
    Slice whole = ((const Reader *)context)->whole_memory;
    Slice rest = slice_from(whole, offset < whole.length ? (size_t)offset : whole.length);
    return read_memory(&rest, buffer, capacity, length);
}

static int seek_memory(void *context, uint64_t offset) {
    Reader *reader = context;
    reader->memory = slice_from(reader->whole_memory, (size_t)offset);
    return 0;
}

static int read_file_at(void *context, uint64_t offset, void *buffer, size_t capacity, size_t *length) {
    const Reader *reader = context;
    return input_file_read_at(&reader->file, (uint64_t)reader->file_start + offset, buffer, capacity, length);
}

static int seek_file(void *context, uint64_t offset) {
    const Reader *reader = context;
    return lseek(reader->file.fd, reader->file_start + (off_t)offset, SEEK_SET) < 0 ? errno : 0;
}

void bellows_on_random_access(bellows_reader *reader, bellows_read_at_fn *read_at, bellows_seek_fn *seek,
                              uint64_t size) {
    if (reader->input_kind == INPUT_CALLBACK && reader->state == READER_UNUSED) {
        reader->split.input = (RandomAccess){seek ? read_at : NULL, seek, reader->read_context, size};
    }
}

static void find_random_access(Reader *reader) {
    if (reader->input_kind == INPUT_MEMORY) {
        reader->split.input = (RandomAccess){read_memory_at, seek_memory, reader, reader->memory.length};
    } else if (reader->file.size > 0) {
        reader->file_start = lseek(reader->file.fd, 0, SEEK_CUR);
        if (reader->file_start >= 0 && reader->file_start < reader->file.size) {
            uint64_t size = (uint64_t)(reader->file.size - reader->file_start);
            reader->split.input = (RandomAccess){read_file_at, seek_file, reader, size};
        }
    }
}

void bellows_close(bellows_reader *reader) {
    if (!reader) {
        return;
    }
    reader_free_machine(reader);
    replay_close(&reader->replay);
    bellows_survey_free(reader->survey);
    buffer_free(&reader->data_name);
    input_file_close(&reader->file);
    diagnostic_free(reader->call_error);
    diagnostic_free(reader->start_error);
    free(reader->select);
    free(reader->columns);
    free(reader->guarded);
    free(reader);
}

void reader_begin_call(Reader *reader) {
    if (reader->call_error) {
        diagnostic_free(reader->call_error);
        reader->call_error = NULL;
    }
}

bellows_status reader_refuse(Reader *reader, bellows_error *error) {
    reader->call_error = error;
    return error->status;
}

bellows_error *reader_make_machine(Reader *reader, const MachineOptions *options) {
    reader->stream = stream_new(reader->read, reader->read_context, reader->name, reader->encoding);
    if (reader->stream && reader->read_ahead && !reader->replay.keeps) {
        stream_allow_thread(reader->stream);
    }
    if (reader->stream) {
        reader->machine = machine_new(reader->program, reader->stream, options);
    }
    if (reader->machine && reader->state == READER_SPENT && reader->read != replay_read) {
        reader->output_options.splitter = splitter_new(reader->machine, &reader->split);
    }
    return reader->machine ? NULL : diagnostic_no_memory();
}

void reader_free_machine(Reader *reader) {
    reader->joined_pieces += splitter_joined(reader->output_options.splitter);
    splitter_free(reader->output_options.splitter);
    reader->output_options.splitter = NULL;
    machine_free(reader->machine);
    stream_free(reader->stream);
    reader->machine = NULL;
    reader->stream = NULL;
}

bool reader_open_input(Reader *reader, ReaderState state) {
    if (reader->state != READER_UNUSED) {
        reader_refuse(reader, diagnostic_printf(BELLOWS_USAGE, reader->name,
                                                "a reader makes one pass; open another to read again"));
        return false;
    }
    reader->state = state;
    if (reader->input_kind == INPUT_PATH) {
        reader->start_error = input_file_open(&reader->file, reader->name);
    } else if (reader->input_kind == INPUT_DESCRIPTOR) {
        reader->start_error = input_file_borrow(&reader->file, reader->file.fd, reader->name);
    }
    if (!reader->start_error) {
        find_random_access(reader);
    }
    return !reader->start_error;
}

bool reader_start(Reader *reader, ReaderState state, TableKind table) {
    if (!reader_open_input(reader, state)) {
        return false;
    }
    bellows_error *error = reader_prepare_rejects(reader, table);
    error = error ? error : reader_survey_if_needed(reader, table);
    reader->start_error = error ? error : reader_make_machine(reader, &reader->machine_options);
    return !reader->start_error;
}

const bellows_error *bellows_last_error(const bellows_reader *reader) {
    if (reader->call_error) {
        return reader->call_error;
    }
    if (!reader->machine) {
        return reader->start_error;
    }
    // The machine runs ahead of bellows_next, and may know of an error that the caller has not reached.
    return reader->state == READER_GIVING_EVENTS ? NULL : machine_error(reader->machine);
}

bellows_status reader_status(const Reader *reader) {
    const bellows_error *error = bellows_last_error(reader);
    return error ? error->status : BELLOWS_OK;
}
