// A machine that runs ahead on a second thread gives what it gives alone. CI also runs this under
// ThreadSanitizer.
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/stock.h"

#include <errno.h>
#include <pthread.h>
#include <time.h>
#include <unistd.h>

enum { RECORDS = 80000, LONGER_THAN_A_PIECE = 300 << 10, LONGER_THAN_A_WINDOW = 2 << 20 };

static const char description[] = "format f delim=',' join='+'\n"
                                  "  each r end=EOF\n"
                                  "    'row' n::Integer name note?\n"
                                  "  chae\n"
                                  "tamrof\n";

static bellows_program *make_program(void) {
    Buffer code = {0};
    assert_int_equal(bellows_compile(description, strlen(description), "f.bel", BELLOWS_BYTECODE,
                                     stock_collect, NULL, &code),
                     BELLOWS_OK);
    bellows_program *program = bellows_load_memory(code.data, code.length, "f.bbc", NULL);
    assert_non_null(program);
    buffer_free(&code);
    return program;
}

// Values from the window, the program, the scratch space and joined lines.
static void add_records(Buffer *data) {
    static const char *const tails[] = {"plain,x", "\"say \"\"hi\"\"\",", "one+\ntwo,<", "\"two\nlines\""};
    for (size_t i = 0; i < RECORDS; i++) {
        buffer_printf(data, "row,%zu,%s\n", i, tails[i < RECORDS / 2 ? 0 : i % COUNT_OF(tails)]);
    }
}

typedef struct {
    Slice rest;
    pthread_t caller;
    bool read_ahead, ended_ahead; // on another thread
} Source;

static int read_source(void *context, void *buffer, size_t capacity, size_t *length) {
    Source *source = context;
    source->ended_ahead = !pthread_equal(pthread_self(), source->caller);
    source->read_ahead |= source->ended_ahead;
    *length = capacity < source->rest.length ? capacity : source->rest.length;
    memcpy(buffer, source->rest.data, *length);
    source->rest = slice_from(source->rest, *length);
    return 0;
}

static Source source_of(const Buffer *data) {
    return (Source){.rest = buffer_slice(data), .caller = pthread_self()};
}

// What is written, and then the error.
static Buffer convert(Source *source, const char *read_ahead, bellows_write_fn *write) {
    bellows_program *program = make_program();
    bellows_reader *reader = bellows_open_callback(program, read_source, source, "data");
    assert_int_equal(bellows_set(reader, "read-ahead", read_ahead), BELLOWS_OK);
    Buffer seen = {0};
    bool failed = bellows_write(reader, "json", write, &seen) != BELLOWS_OK;
    buffer_add_string(&seen, failed ? bellows_last_error(reader)->text : "done");
    bellows_close(reader);
    bellows_program_free(program);
    assert_int_equal(source->read_ahead, strcmp(read_ahead, "on") == 0 && sysconf(_SC_NPROCESSORS_ONLN) > 1);
    return seen;
}

// The second thread gets as far ahead as it can, and must not touch what is still to be written.
static int collect_slowly(void *context, const void *bytes, size_t length) {
    nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    return stock_collect(context, bytes, length);
}

// Returns whether the run came back to the first thread.
static bool expect_the_same(Buffer *data, const char *ending) {
    Source sources[] = {source_of(data), source_of(data)};
    Buffer alone = convert(&sources[0], "off", stock_collect);
    Buffer ahead = convert(&sources[1], "on", collect_slowly);
    assert_non_null(strstr(buffer_string(&alone), ending));
    assert_true(slice_equal(buffer_slice(&alone), buffer_slice(&ahead)));
    buffer_free(&alone);
    buffer_free(&ahead);
    buffer_free(data);
    return !sources[1].ended_ahead;
}

static void every_kind_of_text_crosses_over(void **state) {
    (void)state;
    Buffer data = {0};
    add_records(&data);
    expect_the_same(&data, "\"n\":79999,\"name\":\"two\\nlines\",\"note\":null}]}\ndone");
}

static void all_before_a_mismatch_is_written(void **state) {
    (void)state;
    Buffer data = {0};
    add_records(&data);
    buffer_add_string(&data, "row,x\n");
    expect_the_same(&data, "{\"literal\":\"row\"data:100001:5: error: expected Integer for n");
}

static void a_long_value_brings_the_run_back_to_one_thread(void **state) {
    (void)state;
    // Text with a doubled quote is copied. The window is too large to keep after the other.
    for (int quoted = 0; quoted < 2; quoted++) {
        Buffer data = {0};
        add_records(&data);
        buffer_printf(&data, quoted ? "row,1,\"a\"\"%0*d\"\n" : "row,1,%0*d\n",
                      quoted ? LONGER_THAN_A_PIECE : LONGER_THAN_A_WINDOW, 7);
        add_records(&data);
        assert_true(
            expect_the_same(&data, "007\",\"note\":null},{\"literal\":\"row\",\"n\":0,\"name\":\"plain\""));
    }
}

static int fill_up(void *context, const void *bytes, size_t length) {
    enum { ROOM = 3 << 20 };
    return ((Buffer *)context)->length > ROOM ? ENOSPC : collect_slowly(context, bytes, length);
}

static void a_failed_write_stops_both_threads(void **state) {
    (void)state;
    Buffer data = {0};
    add_records(&data);
    add_records(&data);
    Source source = source_of(&data);
    Buffer seen = convert(&source, "on", fill_up);
    assert_non_null(strstr(buffer_string(&seen), "error: cannot write the output"));
    buffer_free(&seen);
    buffer_free(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_text_crosses_over),
        cmocka_unit_test(all_before_a_mismatch_is_written),
        cmocka_unit_test(a_long_value_brings_the_run_back_to_one_thread),
        cmocka_unit_test(a_failed_write_stops_both_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
