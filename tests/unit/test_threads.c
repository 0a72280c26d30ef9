// One program, read in every way by many threads at once. CI also runs this under ThreadSanitizer.
#include "common/bellows_arrow.h"
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/stock.h"

#include <inttypes.h>
#include <pthread.h>

#define ZLIB_CONST
#include <zlib.h>

enum { THREADS = 6, SHORT_LINES = 500, LONG_LINES = 3000 };

typedef struct {
    const bellows_program *program;
    Slice data, long_packed_data;
    Buffer seen; // all that it was given
} Task;

static bellows_reader *open_data(const Task *task, Slice data) {
    bellows_reader *reader = bellows_open_memory(task->program, data.data, data.length, "data");
    bellows_set(reader, "encoding", "latin1");
    bellows_set(reader, "read-ahead", "on");
    return reader;
}

static void close_data(Task *task, bellows_reader *reader) {
    const bellows_error *error = bellows_last_error(reader);
    buffer_add_string(&task->seen, error ? error->text : "done\n");
    bellows_close(reader);
}

static void take_events(Task *task, Slice data, uint64_t last_line) {
    bellows_reader *reader = open_data(task, data);
    const bellows_event *event = NULL;
    double sum = 0;
    while (bellows_next(reader, &event) == BELLOWS_OK && event && event->line <= last_line) {
        sum += event->number;
    }
    buffer_printf(&task->seen, "sum %.1f\n", sum);
    close_data(task, reader);
}

static void take_batches(Task *task) {
    bellows_reader *reader = open_data(task, task->data);
    bellows_set(reader, "batch-rows", "100");
    struct ArrowArrayStream stream;
    if (bellows_arrow_stream(reader, &stream) == BELLOWS_OK) {
        for (struct ArrowArray batch; stream.get_next(&stream, &batch) == 0 && batch.release;) {
            buffer_printf(&task->seen, "%" PRId64 " rows\n", batch.length);
            batch.release(&batch);
        }
        stream.release(&stream);
    }
    close_data(task, reader);
}

static void *read_in_every_way(void *context) {
    static const char *const formats[] = {"xml", "json", "jsonl", "csv"};
    static const char *const views[] = {"xsd", "json-schema", "outline", "source", "disassembly"};
    Task *task = context;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        bellows_reader *reader = open_data(task, task->data);
        bellows_write(reader, formats[i], stock_collect, &task->seen);
        close_data(task, reader);
    }
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        bellows_inspect(task->program, views[i], stock_collect, &task->seen, NULL);
    }
    take_batches(task);
    take_events(task, task->long_packed_data, UINT64_MAX);
    take_events(task, task->long_packed_data, LONG_LINES / 2); // closed while its second thread is at work
    return NULL;
}

// The last line does not conform.
static Buffer make_data(int lines, int name_length) {
    Buffer data = {0};
    for (int i = 0; i < lines; i++) {
        buffer_printf(&data, "\xE9%0*d %d 0.5 1\n", name_length, i, i);
    }
    buffer_add_string(&data, "bolt two\n");
    return data;
}

static Buffer make_long_packed_data(void) {
    Buffer text = make_data(LONG_LINES, 1000);
    Buffer packed = {0};
    assert_true(buffer_reserve(&packed, text.length));
    z_stream deflater = {.next_in = (const Bytef *)text.data,
                         .avail_in = (uInt)text.length,
                         .next_out = (Bytef *)packed.data,
                         .avail_out = (uInt)text.length};
    assert_int_equal(deflateInit2(&deflater, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY), Z_OK);
    assert_int_equal(deflate(&deflater, Z_FINISH), Z_STREAM_END);
    packed.length = deflater.total_out;
    deflateEnd(&deflater);
    buffer_free(&text);
    return packed;
}

static void threads_get_what_one_alone_gets(void **state) {
    (void)state;
    bellows_program *program = stock_program();
    Buffer data = make_data(SHORT_LINES, 3);
    Buffer packed = make_long_packed_data();
    Task alone = {program, buffer_slice(&data), buffer_slice(&packed), {0}};

    // The threads go first, so that they would race for anything that is prepared on first use.
    Task tasks[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        tasks[i] = alone;
        assert_int_equal(pthread_create(&threads[i], NULL, read_in_every_way, &tasks[i]), 0);
    }
    read_in_every_way(&alone);
    assert_non_null(strstr(buffer_string(&alone.seen), "100 rows\n"));
    assert_non_null(strstr(buffer_string(&alone.seen), "sum 1500.0\ndata:3001:6: error: expected Integer"));
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        assert_true(slice_equal(buffer_slice(&tasks[i].seen), buffer_slice(&alone.seen)));
        buffer_free(&tasks[i].seen);
    }
    buffer_free(&alone.seen);
    buffer_free(&data);
    buffer_free(&packed);
    bellows_program_free(program);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(threads_get_what_one_alone_gets)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
