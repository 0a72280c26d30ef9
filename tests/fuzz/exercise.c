// Puts a loaded program through all that a user can ask of it.
#include "common/bellows_arrow.h"
#include "common/bytecode/container.h"
#include "common/text/utf8.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/random.h"
#include "vm/api/reader.h"
#include "vm/scan/scan.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MOST_EVENTS = 4000, MOST_BATCHES = 200, LARGE_READ = 4096, SMALL_READ = 70, SMALL_LINE_LIMIT = 200 };

// One way to read. No member but the last three may change the result.
typedef struct {
    const bellows_program *program;
    Slice data;
    const ScanKernel *kernel;
    bool general_only;
    size_t read_size;
    bool two_threads;  // for an output, from the first move of the window on
    size_t piece_size; // or 0 for no pieces
    bool keep_going;
    size_t max_line; // or 0
    const char *select;
} Way;

static void expect_safe_report(void *context, const bellows_error *error) {
    (void)context;
    expect_printable(slice_of(error->text));
}

static Reader *open_reader(const Way *way) {
    setenv("BELLOWS_KERNEL", way->kernel->name, 1);
    Reader *reader = bellows_open_memory(way->program, way->data.data, way->data.length, "data.txt");
    reader->machine_options.general_only = way->general_only;
    reader->machine_options.read_size = way->read_size;
    reader->machine_options.keep_going = way->keep_going;
    reader->machine_options.bytes_before_thread = 1;
    reader->read_ahead = way->two_threads;
    reader->split.threads = way->piece_size > 0 ? 2 : 1;
    reader->split.piece_size = way->piece_size;
    if (way->max_line) {
        reader->machine_options.max_line = way->max_line;
    }
    if (way->select) {
        bellows_set(reader, "select", way->select);
    }
    bellows_set(reader, "max-depth", "40");
    bellows_set(reader, "batch-rows", "3");
    bellows_on_report(reader, expect_safe_report, NULL);
    return reader;
}

// Adds the error, if any, to `verdict`. False if the run was cut short because its output grew large.
static bool close_reader(Reader *reader, Buffer *verdict) {
    const bellows_error *error = bellows_last_error(reader);
    bool ran_on = !error || error->system_error != ENOSPC;
    if (error) {
        expect_safe_report(NULL, error);
        expect(error->status != BELLOWS_BAD_BYTECODE && error->status != BELLOWS_OK,
               "a run's error has a fitting status", slice_of(error->text));
        buffer_add_string(verdict, error->text);
    }
    bellows_close(reader);
    return ran_on;
}

// Notes the events with their places, and the error. False if there were too many to wait for the end.
static bool transcribe(const Way *way, Buffer *out) {
    Reader *reader = open_reader(way);
    const bellows_event *event = NULL;
    size_t count = 0;
    size_t depth = 0;
    for (; count < MOST_EVENTS && bellows_next(reader, &event) == BELLOWS_OK && event; count++) {
        expect(depth > 0 || count == 0, "all events are inside the root", buffer_slice(out));
        depth += (size_t)(event->kind == BELLOWS_BEGIN) - (event->kind == BELLOWS_END);
        buffer_printf(out, "%" PRIu64 ":%" PRIu64 " %c%s", event->line, event->column, "< >"[event->kind],
                      event -> key);
        if (event->text) {
            Slice text = {event->text, event->length};
            expect(utf8_valid_length(text) == text.length, "a value is UTF-8", text);
            buffer_add_byte(out, '=');
            buffer_add_slice(out, text);
        }
        buffer_add_byte(out, '\n');
    }
    bool ended = count < MOST_EVENTS;
    expect(!ended || depth == 0 || bellows_last_error(reader), "a run that succeeds is balanced",
           buffer_slice(out));
    close_reader(reader, out);
    return ended;
}

static void expect_transcript(const char *promise, const Way *way, const Buffer *expected) {
    Buffer transcript = {0};
    transcribe(way, &transcript);
    expect_same(promise, expected, &transcript);
    buffer_free(&transcript);
}

typedef struct {
    const char *name;
    void (*judge)(Slice output);
    bool whole_after_mismatch;
} Format;

// Every input is written as JSON, which is the strictest about a value that was wrongly taken for plain.
static const Format json = {"json", expect_json, false};
static const Format other_formats[] = {
    {"xml", expect_xml, false},
    {"jsonl", expect_json_lines, true},
    {"csv", expect_csv, true},
};

// Adds the output to `out`, and the error to `verdict`. False as for close_reader.
static bool convert(const Way *way, const Format *format, Buffer *out, Buffer *verdict) {
    Reader *reader = open_reader(way);
    bellows_status status = bellows_write(reader, format->name, collect, out);
    if (status == BELLOWS_OK || (status == BELLOWS_MISMATCH && format->whole_after_mismatch)) {
        format->judge(buffer_slice(out));
    }
    return close_reader(reader, verdict);
}

static void expect_verdict(const Way *way, const Buffer *expected) {
    Buffer verdict = {0};
    Reader *reader = open_reader(way);
    bellows_check(reader);
    close_reader(reader, &verdict);
    expect_same("a check gives the verdict that XML output would", expected, &verdict);
    buffer_free(&verdict);
}

static void compare_outputs(const Way *plain, const Way *fast, const Format *format) {
    Buffer outputs[2] = {0};
    Buffer verdicts[2] = {0};
    if (convert(plain, format, &outputs[0], &verdicts[0]) &&
        convert(fast, format, &outputs[1], &verdicts[1])) {
        expect_same("every way to read gives the same output", &outputs[0], &outputs[1]);
        expect_same("every way to read gives the same verdict", &verdicts[0], &verdicts[1]);
        if (format->judge == expect_xml) {
            expect_verdict(fast, &verdicts[0]);
        }
    }
    for (size_t i = 0; i < 2; i++) {
        buffer_free(&outputs[i]);
        buffer_free(&verdicts[i]);
    }
}

static int collect_reject(void *context, const bellows_reject *reject) {
    expect_json_lines(slice_of(reject->json));
    return collect(context, reject->json, strlen(reject->json));
}

// Adds the rows to `out`, and then the rest. False as for close_reader.
static bool set_rows_aside(Way way, Buffer *out) {
    Buffer rest = {0};
    way.keep_going = false;
    Reader *reader = open_reader(&way);
    bellows_on_reject(reader, collect_reject, &rest);
    bellows_write(reader, "jsonl", collect, out);
    bool ran_on = close_reader(reader, &rest);
    buffer_add_slice(out, buffer_slice(&rest));
    buffer_free(&rest);
    return ran_on;
}

static void compare_rejects(const Way *plain, const Way *fast) {
    Buffer outputs[2] = {0};
    if (set_rows_aside(*plain, &outputs[0]) && set_rows_aside(*fast, &outputs[1])) {
        expect_same("every way to read sets the same rows aside", &outputs[0], &outputs[1]);
    }
    buffer_free(&outputs[0]);
    buffer_free(&outputs[1]);
}

static void read_arrow(const Way *way) {
    Reader *reader = open_reader(way);
    struct ArrowArrayStream stream;
    if (bellows_arrow_stream(reader, &stream) == BELLOWS_OK) {
        struct ArrowSchema schema;
        if (stream.get_schema(&stream, &schema) == 0) {
            struct ArrowArray batch;
            for (int i = 0; i < MOST_BATCHES && stream.get_next(&stream, &batch) == 0 && batch.release; i++) {
                expect(batch.n_children == schema.n_children, "a batch has the schema's columns", way->data);
                batch.release(&batch);
            }
            schema.release(&schema);
        }
        stream.release(&stream);
    }
    bellows_close(reader);
}

static void read_with_trace(const Way *way) {
    Buffer trace = {0};
    Reader *reader = open_reader(way);
    bellows_on_trace(reader, collect, &trace);
    bellows_check(reader);
    bellows_close(reader);
    expect_printable(buffer_slice(&trace));
    buffer_free(&trace);
}

static const ScanKernel *some_vector_kernel(uint64_t *random) {
    size_t count = 1;
    while (scan_kernel_at(count)) {
        count++;
    }
    return scan_kernel_at(count == 1 ? 0 : 1 + random_below(random, count - 1));
}

static const char *some_record(const Program *program, uint64_t *random) {
    for (size_t i = random_below(random, program->node_count); i < program->node_count; i++) {
        if (program->nodes[i].kind == NODE_RECORD || program->nodes[i].kind == NODE_CALL) {
            return program->nodes[i].name.data;
        }
    }
    return NULL;
}

// The choices follow from the input, so that a finding can be repeated.
void exercise_runs(const bellows_program *program, Slice data) {
    uint64_t random = container_checksum(data) + program->code_length;
    Way plain = {program, data, scan_kernel_at(0), .general_only = true, .read_size = LARGE_READ};
    plain.keep_going = random_below(&random, 4) == 0;
    plain.max_line = random_below(&random, 8) == 0 ? 1 + random_below(&random, SMALL_LINE_LIMIT) : 0;
    plain.select = some_record(program, &random);
    Buffer expected = {0};
    bool ended = transcribe(&plain, &expected);

    Way fast = plain;
    fast.general_only = false;
    fast.kernel = some_vector_kernel(&random);
    expect_transcript(
        "a vector kernel and the quick tier agree with the portable kernel and the general tier", &fast,
        &expected);
    Way piecemeal = fast;
    piecemeal.read_size = 1 + random_below(&random, 1 + random_below(&random, SMALL_READ));
    piecemeal.two_threads = random_below(&random, 2);
    expect_transcript("every read size gives the same events", &piecemeal, &expected);
    buffer_free(&expected);
    if (!ended) {
        return;
    }

    compare_rejects(&plain, piecemeal.read_size % 2 ? &fast : &piecemeal);
    Way split = fast;
    split.piece_size = 1 + data.length / 16 + random_below(&random, 8);
    compare_outputs(&plain, random_below(&random, 4) ? &fast : &split, &json);
    size_t choice = random_below(&random, COUNT_OF(other_formats) + 1);
    if (choice < COUNT_OF(other_formats)) {
        const Way *ways[] = {&fast, &piecemeal, &split};
        compare_outputs(&plain, ways[random_below(&random, COUNT_OF(ways))], &other_formats[choice]);
    } else {
        read_arrow(random_below(&random, 2) ? &fast : &split);
        read_with_trace(&piecemeal);
    }
}

void exercise_views(const bellows_program *program) {
    static const Format views[] = {
        {.name = "xsd", .judge = expect_xml},
        {.name = "json-schema", .judge = expect_json},
        {.name = "outline", .judge = expect_printable},
        {.name = "disassembly", .judge = expect_printable},
    };
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        Buffer out = {0};
        expect(bellows_inspect(program, views[i].name, collect, &out, NULL) == BELLOWS_OK,
               "every program has this view", slice_of(views[i].name));
        views[i].judge(buffer_slice(&out));
        buffer_free(&out);
    }
}
