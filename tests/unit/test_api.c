#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/stock.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

static const char good[] = "nut 1 0.5 1\n";
static const char good_row[] = "{\"name\":\"nut\",\"amount\":1,\"price\":0.5,\"sold\":true}\n";

static bellows_reader *open_text(void **state, const char *text) {
    return bellows_open_memory(*state, text, strlen(text), "data");
}

// Closes the reader.
static void expect_output(bellows_reader *reader, const char *format, bellows_status status,
                          const char *text) {
    Buffer out = {0};
    assert_int_equal(bellows_write(reader, format, stock_collect, &out), status);
    assert_int_equal(bellows_last_error(reader) != NULL, status != BELLOWS_OK);
    assert_string_equal(buffer_string(&out), text);
    buffer_free(&out);
    bellows_close(reader);
}

static void expect_refusal(bellows_reader *reader, bellows_status status, const char *message) {
    assert_int_equal(status, BELLOWS_USAGE);
    assert_string_equal(bellows_last_error(reader)->message, message);
}

static int read_bytewise(void *context, void *buffer, size_t capacity, size_t *length) {
    const char **rest = context;
    assert_true(capacity > 0);
    *length = **rest != '\0';
    memcpy(buffer, *rest, *length);
    *rest += *length;
    return 0;
}

static void every_kind_of_input_gives_the_same(void **state) {
    char path[] = "test_api.XXXXXX";
    int fd = mkstemp(path);
    assert_int_equal(pwrite(fd, good, strlen(good), 0), strlen(good));
    expect_output(bellows_open_path(*state, path), "jsonl", BELLOWS_OK, good_row);
    unlink(path);
    expect_output(bellows_open_fd(*state, fd, NULL), "jsonl", BELLOWS_OK, good_row);
    assert_int_equal(close(fd), 0); // it stayed the caller's
    expect_output(open_text(state, good), "jsonl", BELLOWS_OK, good_row);
    const char *rest = good;
    expect_output(bellows_open_callback(*state, read_bytewise, &rest, NULL), "jsonl", BELLOWS_OK, good_row);
    expect_output(bellows_open_memory(*state, NULL, 0, NULL), "json", BELLOWS_OK, "{\"items\":[]}\n");
}

static void a_missing_file_fails_every_read(void **state) {
    bellows_reader *reader = bellows_open_path(*state, "no/such/file");
    assert_null(bellows_last_error(reader));
    const bellows_event *event = NULL;
    for (int i = 0; i < 2; i++) {
        assert_int_equal(bellows_next(reader, &event), BELLOWS_IO);
        assert_int_equal(bellows_last_error(reader)->system_error, ENOENT);
        assert_string_equal(bellows_last_error(reader)->file, "no/such/file");
    }
    bellows_close(reader);
}

static void add_event(Buffer *out, const bellows_event *event) {
    static const char *const types[] = {"record", "list", "string", "integer", "float", "bool"};
    if (event->kind != BELLOWS_VALUE) {
        buffer_printf(out, "%s %s %s\n", event->kind == BELLOWS_BEGIN ? "begin" : "end", types[event->type],
                      event->name);
    } else if (!event->text) {
        buffer_printf(out, "no %s %s\n", types[event->type], event->key);
    } else {
        buffer_printf(out, "%" PRIu64 ":%" PRIu64 " %s %s %.*s = %" PRId64 " %g%s\n", event->line,
                      event->column, types[event->type], event->key, (int)event->length, event->text,
                      event->integer, event->number, event->overflow ? " overflow" : "");
    }
}

static void events_have_types_values_and_places(void **state) {
    bellows_reader *reader = open_text(state, "é -07 1.5D+03 1\n\nb 9223372036854775808\n");
    Buffer seen = {0};
    const bellows_event *event = NULL;
    while (bellows_next(reader, &event) == BELLOWS_OK && event) {
        add_event(&seen, event);
    }
    assert_string_equal(buffer_string(&seen), "begin record stock\n"
                                              "begin list items\n"
                                              "begin record item\n"
                                              "1:1 string name é = 0 0\n"
                                              "1:3 integer amount -07 = -7 0\n"
                                              "1:7 float price 1.5D+03 = 0 1500\n"
                                              "1:15 bool sold 1 = 1 0\n"
                                              "end record item\n"
                                              "begin record item\n"
                                              "3:1 string name b = 0 0\n"
                                              "3:3 integer amount 9223372036854775808 = 0 0 overflow\n"
                                              "no float price\n"
                                              "no bool sold\n"
                                              "end record item\n"
                                              "end list items\n"
                                              "end record stock\n");
    assert_int_equal(bellows_next(reader, &event), BELLOWS_OK);
    assert_null(event);
    buffer_free(&seen);
    bellows_close(reader);
}

static void an_error_comes_after_the_events_before_it(void **state) {
    bellows_reader *reader = open_text(state, "nut 1\nbolt two\n");
    const bellows_event *event = NULL;
    int records = 0;
    while (bellows_next(reader, &event) == BELLOWS_OK) {
        assert_null(bellows_last_error(reader));
        records += event->kind == BELLOWS_END;
    }
    assert_null(event);
    assert_int_equal(records, 1);
    assert_int_equal(bellows_next(reader, &event), BELLOWS_MISMATCH);

    const bellows_error *error = bellows_last_error(reader);
    assert_true(error->line == 2 && error->column == 6 && error->source_line == 3);
    assert_string_equal(error->field, "amount");
    assert_string_equal(error->expected, "Integer");
    assert_string_equal(error->found, "two");
    assert_string_equal(error->excerpt, "bolt two");
    assert_string_equal(error->path, "/stock/items/item[2]");
    bellows_close(reader);
}

static int read_for_ever(void *context, void *buffer, size_t capacity, size_t *length) {
    size_t *given = context;
    for (*length = 0; *length < capacity; ++*length) {
        ((char *)buffer)[*length] = good[(*given)++ % strlen(good)];
    }
    return 0;
}

static void a_reader_can_stop_early(void **state) {
    size_t given = 0;
    bellows_reader *reader = bellows_open_callback(*state, read_for_ever, &given, NULL);
    const bellows_event *event = NULL;
    for (int i = 0; i < 1000; i++) {
        assert_int_equal(bellows_next(reader, &event), BELLOWS_OK);
    }
    bellows_close(reader);
    assert_in_range(given, 1, 1 << 20);
    bellows_close(open_text(state, good));
    bellows_close(NULL);
}

static int refuse_to_write(void *context, const void *bytes, size_t length) {
    (void)bytes, (void)length;
    ++*(int *)context;
    return ENOSPC;
}

static void a_failed_write_ends_the_run(void **state) {
    static const char *const formats[] = {"xml", "json", "jsonl", "csv"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        size_t given = 0;
        int calls = 0;
        bellows_reader *reader = bellows_open_callback(*state, read_for_ever, &given, NULL);
        assert_int_equal(bellows_write(reader, formats[i], refuse_to_write, &calls), BELLOWS_IO);
        assert_int_equal(bellows_last_error(reader)->system_error, ENOSPC);
        assert_int_equal(calls, 1);
        bellows_close(reader);
    }
}

static void a_wrong_call_leaves_the_reader_usable(void **state) {
    bellows_reader *reader = open_text(state, good);
    expect_refusal(reader, bellows_set(reader, "speed", "9"), "there is no option \"speed\"");
    expect_refusal(reader, bellows_set(reader, "select", NULL), "an option needs a name and a value");
    expect_refusal(reader, bellows_set(reader, "header", "no"), "header takes on or off, not \"no\"");
    expect_refusal(reader, bellows_set(reader, "batch-rows", "1.0"),
                   "batch-rows takes a whole number from 1 to 2147483647, not \"1.0\"");
    expect_refusal(reader, bellows_write(reader, "yaml", stock_collect, NULL),
                   "the format is xml, json, jsonl or csv, not \"yaml\"");
    expect_output(reader, "jsonl", BELLOWS_OK, good_row);
}

static void a_reader_makes_one_pass(void **state) {
    static const char spent[] = "a reader makes one pass; open another to read again";
    bellows_reader *reader = open_text(state, good);
    const bellows_event *event = NULL;
    assert_int_equal(bellows_check(reader), BELLOWS_OK);
    expect_refusal(reader, bellows_check(reader), spent);
    expect_refusal(reader, bellows_next(reader, &event), spent);
    expect_refusal(reader, bellows_set(reader, "header", "on"), "header must be set before the first read");
    expect_output(reader, "xml", BELLOWS_USAGE, "");
}

static void options_shape_the_rows(void **state) {
    char select[] = "item";
    bellows_reader *reader = open_text(state, "=\xE9 1\n");
    assert_int_equal(bellows_set(reader, "select", select), BELLOWS_OK);
    select[0] = '\0'; // it was copied
    assert_int_equal(bellows_set(reader, "encoding", "latin1"), BELLOWS_OK);
    assert_int_equal(bellows_set(reader, "header", "off"), BELLOWS_OK);
    assert_int_equal(bellows_set(reader, "raw-cells", "on"), BELLOWS_OK);
    assert_int_equal(bellows_set(reader, "file-column", "on"), BELLOWS_OK);
    expect_output(reader, "csv", BELLOWS_OK, "data,=é,1,,\r\n");
}

static void add_line_number(void *context, const bellows_error *error) {
    buffer_printf(context, "%" PRIu64 " ", error->line);
}

static void keep_going_reports_and_then_counts(void **state) {
    bellows_reader *reader = open_text(state, "a x\nb 1\nc y\nd z\n");
    Buffer lines = {0};
    Buffer trace = {0};
    bellows_set(reader, "keep-going", "on");
    bellows_set(reader, "max-errors", "2");
    bellows_on_report(reader, add_line_number, &lines);
    bellows_on_trace(reader, stock_collect, &trace);
    assert_int_equal(bellows_check(reader), BELLOWS_MISMATCH);
    assert_int_equal(bellows_last_error(reader)->line, 0);
    assert_string_equal(buffer_string(&lines), "1 3 ");
    assert_non_null(strstr(buffer_string(&trace), "d z"));
    buffer_free(&lines);
    buffer_free(&trace);
    bellows_close(reader);
}

static void inspect_writes_a_view_or_says_why_not(void **state) {
    Buffer out = {0};
    bellows_error *error = NULL;
    assert_int_equal(bellows_inspect(*state, "source", stock_collect, &out, &error), BELLOWS_OK);
    assert_null(error);
    assert_true(slice_starts_with(buffer_slice(&out), slice_of("format stock\n")));
    assert_int_equal(bellows_inspect(*state, "dtd", stock_collect, &out, NULL), BELLOWS_USAGE);
    int calls = 0;
    assert_int_equal(bellows_inspect(*state, "xsd", refuse_to_write, &calls, &error), BELLOWS_IO);
    assert_int_equal(error->system_error, ENOSPC);
    bellows_error_free(error);
    buffer_free(&out);
    assert_string_equal(bellows_version(), BELLOWS_VERSION);
}

static int load(void **state) {
    *state = stock_program();
    return 0;
}

static int unload(void **state) {
    bellows_program_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_input_gives_the_same),
        cmocka_unit_test(a_missing_file_fails_every_read),
        cmocka_unit_test(events_have_types_values_and_places),
        cmocka_unit_test(an_error_comes_after_the_events_before_it),
        cmocka_unit_test(a_reader_can_stop_early),
        cmocka_unit_test(a_failed_write_ends_the_run),
        cmocka_unit_test(a_wrong_call_leaves_the_reader_usable),
        cmocka_unit_test(a_reader_makes_one_pass),
        cmocka_unit_test(options_shape_the_rows),
        cmocka_unit_test(keep_going_reports_and_then_counts),
        cmocka_unit_test(inspect_writes_a_view_or_says_why_not),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
