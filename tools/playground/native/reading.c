// The ways in which the page reads its data.
#include "common/diagnostic/diagnostic.h"
#include "tools/playground/native/host.h"
#include "tools/playground/native/page.h"
#include "vm/api/reader.h"
#include "vm/input/window.h"

// `context` says whether this is the first of two passes. That one would fail altogether on a system error,
// but keeps the columns that it has found if the file turns out to be short.
static int read_in_pass(void *context, void *buffer, size_t capacity, size_t *length) {
    const bool *surveys = context;
    int failure = read_from_page(NULL, buffer, capacity, length);
    return failure && surveys && *surveys ? INPUT_FILE_SHRANK : failure;
}

static int start_second_pass(void *context) {
    *(bool *)context = false;
    host_rewind();
    return 0;
}

// NULL, after a report, if it cannot be opened.
static Reader *open_reader(const Program *program, const char *name, const char *encoding, bool *surveys) {
    Reader *reader = bellows_open_callback(program, read_in_pass, surveys, name);
    if (!reader) {
        send_error(diagnostic_no_memory());
    } else if (*encoding && bellows_set(reader, "encoding", encoding) != BELLOWS_OK) {
        report_to_page(NULL, bellows_last_error(reader));
        bellows_close(reader);
        reader = NULL;
    }
    return reader;
}

static void close_reader(Reader *reader) {
    report_to_page(NULL, bellows_last_error(reader));
    bellows_close(reader);
}

static Stream *open_stream(const Program *program, const char *name, const char *encoding) {
    const Encoding *chosen = *encoding ? encoding_find(slice_of(encoding)) : NULL;
    Stream *stream = stream_new(read_from_page, NULL, name, chosen || !program ? chosen : program->encoding);
    if (!stream) {
        send_error(diagnostic_no_memory());
    }
    return stream;
}

void page_decode(const Program *program, const char *name, const char *encoding) {
    Stream *stream = open_stream(program, name, encoding);
    char text[16 << 10];
    size_t length;
    StreamStatus status = STREAM_END;
    while (stream && (status = stream_read(stream, text, sizeof text, &length)) == STREAM_OK &&
           host_write(text, length)) {
    }
    if (status == STREAM_FAILED) {
        send_error(stream_take_error(stream));
    } else if (status == STREAM_UNDECODABLE) {
        send_error(
            diagnostic_printf(BELLOWS_MISMATCH, name, "the text is not %s", stream_encoding_name(stream)));
    }
    stream_free(stream);
}

void page_lines(const Program *program, const char *name, const char *encoding) {
    if (!has_own_newline(&program->file) && !program->file.fallback) {
        return;
    }
    Window window = {.stream = open_stream(program, name, encoding),
                     .kernel = scan_kernel_choose(),
                     .read_size = DEFAULT_READ_SIZE,
                     .max_line = DEFAULT_MAX_LINE};
    if (!window.stream) {
        return;
    }
    window_configure(&window, &program->file);
    bool wants_more = true;
    while (wants_more && (window.state == WINDOW_MORE || window.state == WINDOW_FALLS_BACK)) {
        uint64_t sent = window.base + window.limit;
        window.state = WINDOW_MORE;
        window_advance(&window, sent);
        size_t from = (size_t)(sent - window.base);
        wants_more = host_write(window.text + from, window.limit - from);
    }
    window_free(&window);
    stream_free(window.stream);
}

// Unlike bellows_check, it lets characters pass that only XML refuses.
static void read_through(Reader *reader) {
    reader->machine_options.verdict_only = true;
    if (reader_start(reader, READER_SPENT, TABLE_NONE)) {
        EventBatch ignored;
        while (machine_next(reader->machine, &ignored)) {
        }
    }
}

typedef struct {
    const Program *program;
    size_t count;
    Buffer marks;
} Marking;

static void add_mark(void *context, const Seen *seen) {
    enum { MOST_MARKS = 1 << 19 };
    Marking *marking = context;
    if (seen->kind != SEEN_SKIPPED && seen->length > 0 && marking->count++ < MOST_MARKS) {
        uint32_t mark[] = {(uint32_t)(seen->instruction - marking->program->code), (uint32_t)seen->offset,
                           (uint32_t)seen->length};
        buffer_add(&marking->marks, mark, sizeof mark);
    }
}

void page_mark(const Program *program, const char *name, const char *encoding) {
    Reader *reader = open_reader(program, name, encoding, NULL);
    if (!reader) {
        return;
    }
    Marking marking = {.program = program};
    reader->machine_options.observer = add_mark;
    reader->machine_options.observer_context = &marking;
    read_through(reader);
    send_buffer(&marking.marks);
    close_reader(reader);
}

void page_convert(const Program *program, const char *name, const char *encoding, const char *format,
                  const char *record, bool raw_cells) {
    bool surveys = false;
    Reader *reader = open_reader(program, name, encoding, &surveys);
    if (!reader) {
        return;
    }
    bellows_on_report(reader, report_to_page, NULL);
    bool ready = bellows_set(reader, "raw-cells", raw_cells ? "on" : "off") == BELLOWS_OK &&
                 (!*record || bellows_set(reader, "select", record) == BELLOWS_OK);
    if (ready && *format) {
        surveys = bellows_needs_survey(reader, format);
        bellows_on_rewind(reader, start_second_pass);
        bellows_write(reader, format, write_to_page, NULL);
    } else if (ready) {
        read_through(reader);
    }
    close_reader(reader);
}
