// An input that is split among threads gives what one thread gives. CI also runs this under ThreadSanitizer.
#include "common/bellows_arrow.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/stock.h"
#include "vm/api/reader.h"

#include <inttypes.h>

enum { RECORDS = 1200 };

typedef void AddRecord(Buffer *data, int number);

static void print_report(void *context, const bellows_error *error) {
    (void)context;
    print_error("%s", error->text);
}

static bellows_program *compile(const char *source) {
    Buffer code = {0};
    assert_int_equal(bellows_compile(source, strlen(source), "test.bel", BELLOWS_BYTECODE, stock_collect,
                                     print_report, &code),
                     BELLOWS_OK);
    bellows_program *program = bellows_load_memory(code.data, code.length, "test.bbc", NULL);
    buffer_free(&code);
    return program;
}

static void note_report(void *context, const bellows_error *error) {
    buffer_add_string(context, error->text);
}

// The values of the columns of numbers, which do not depend on where batches end.
static void note_table(bellows_reader *reader, Buffer *seen) {
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    assert_int_equal(bellows_arrow_stream(reader, &stream), BELLOWS_OK);
    assert_int_equal(stream.get_schema(&stream, &schema), 0);
    for (struct ArrowArray batch; stream.get_next(&stream, &batch) == 0 && batch.release;
         batch.release(&batch)) {
        for (int64_t row = 0; row < batch.length; row++) {
            for (int64_t i = 0; i < batch.n_children; i++) {
                const char *type = schema.children[i]->format;
                const uint8_t *validity = batch.children[i]->buffers[0];
                bool is_number =
                    (*type == 'l' || *type == 'g') && (!validity || validity[row / 8] >> row % 8 & 1);
                buffer_printf(seen, "%s%" PRId64 " ", type,
                              is_number ? ((const int64_t *)batch.children[i]->buffers[1])[row] : 0);
            }
        }
    }
    schema.release(&schema);
    stream.release(&stream);
}

// Returns how many pieces counted.
static uint64_t read_as(const bellows_program *program, const Buffer *data, const char *format,
                        const char *threads, Buffer *seen) {
    Reader *reader = bellows_open_memory(program, data->data, data->length, "data");
    Buffer reports = {0};
    bellows_set(reader, "threads", threads);
    bellows_set(reader, "piece-size", "333");
    bellows_set(reader, "batch-rows", "7");
    bellows_on_report(reader, note_report, &reports);
    if (strcmp(format, "check") == 0) {
        bellows_check(reader);
    } else if (strcmp(format, "arrow") == 0) {
        note_table(reader, seen);
    } else {
        bellows_write(reader, format, stock_collect, seen);
    }
    buffer_add_string(seen, buffer_string(&reports));
    buffer_add_string(seen, bellows_last_error(reader) ? bellows_last_error(reader)->text : "conforms");
    uint64_t joined = splitter_joined(reader->output_options.splitter);
    bellows_close(reader);
    buffer_free(&reports);
    return joined;
}

static void expect_same(const char *source, const char *head, AddRecord *add_record, const char *tail,
                        bool splits, const char *verdict) {
    static const char *const formats[] = {"check", "xml", "json", "jsonl", "csv", "arrow"};
    bellows_program *program = compile(source);
    Buffer data = {0};
    buffer_add_string(&data, head);
    for (int i = 0; i < RECORDS; i++) {
        add_record(&data, i);
    }
    buffer_add_string(&data, tail);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Buffer one = {0};
        Buffer many = {0};
        assert_int_equal(read_as(program, &data, formats[i], "1", &one), 0);
        uint64_t joined = read_as(program, &data, formats[i], "3", &many);
        if (!strstr(buffer_string(&one), verdict) || strcmp(buffer_string(&one), buffer_string(&many)) != 0 ||
            (joined > 3) != splits) {
            fail_msg("%s, %" PRIu64 " pieces:\n%s\n%s", formats[i], joined,
                     one.data + (one.length > 400 ? one.length - 400 : 0),
                     many.data + (many.length > 400 ? many.length - 400 : 0));
        }
        buffer_free(&one);
        buffer_free(&many);
    }
    buffer_free(&data);
    bellows_program_free(program);
}

static void add_pair(Buffer *data, int number) {
    buffer_printf(data, "%d %d.1%s", number, number * 7919 % 1000, number % 3 ? "\r\n" : "\r");
    buffer_add_string(data, number % 17 == 0   ? "\n\n# 1 2\r\n"
                            : number % 29 == 0 ? "/*\n3 4\n5 6\n*/\n"
                                               : "");
}

static const char counted[] = "format f comment='#' comment='/* */'\n n::Integer\n each p num=n\n"
                              "  a::Integer b::Float\n chae\n total = sum(a)\n all = count(b)\ntamrof\n";

static void totals_are_added_in_order(void **state) {
    (void)state;
    expect_same(counted,
                "\xEF\xBB\xBF"
                "1200\n",
                add_pair, "", true, "conforms");
}

static void errors_have_their_lines_and_records(void **state) {
    (void)state;
    expect_same(counted, "1300\n", add_pair, "", true, "1300");
    expect_same(counted, "700\n", add_pair, "", true, "error");
    expect_same(counted, "1300\n", add_pair, "1 x\n", true, "1201");
}

static void add_frame(Buffer *data, int number) {
    buffer_printf(data, "%d\n%s\n", number % 4, number % 5 ? "1" : number == 900 ? "=1+1" : "");
    for (int i = 0; i < number % 4; i++) {
        buffer_printf(data, "%d\n", i);
    }
}

static void records_around_rows_keep_their_numbers(void **state) {
    (void)state;
    expect_same("format f table=atom\n id::Integer\n each frame end=EOF\n  n::Integer\n  title::Text\n"
                "  each atom num=n\n   x::Integer\n  chae\n chae\ntamrof\n",
                "42\n", add_frame, "", true, "conforms");
}

static void add_quoted_row(Buffer *data, int number) {
    if (number % 40 == 0) {
        buffer_printf(data, "%d,\"a\n1,2\n3,4\n5,6\n7,8\n9,\"\n", number);
    } else {
        buffer_printf(data, "%d%s,b\n", number, number == 1000 ? ".5" : "");
    }
}

static void quoted_line_ends_fool_only_the_guess(void **state) {
    (void)state;
    expect_same(
        "format f delim=',' quote='\"'\n #name...\n each row end=EOF\n  $::Auto{by=#name}\n chae\ntamrof\n",
        "x,y\n", add_quoted_row, "", true, "conforms");
}

static void add_read(Buffer *data, int number) {
    buffer_printf(data, "@r%d\nACGT\n+\n@%03d\n", number, number % 1000);
}

static void qualities_may_start_like_titles(void **state) {
    (void)state;
    expect_same(
        "format f\n each read end=EOF\n  \"@\" id\n  bases::Text\n  \"+\"\n  quality::Text\n chae\ntamrof\n",
        "", add_read, "", true, "conforms");
}

static void add_setting(Buffer *data, int number) {
    buffer_printf(data, number % 400 == 399 ? "unit u%d\n" : "%d 12345\n", number);
}

static void a_value_that_is_carried_over_is_never_stale(void **state) {
    (void)state;
    expect_same("format f\n #unit = 'm'\n each item end=EOF\n  if next(\"unit\")\n   \"unit\" #unit\n  else\n"
                "   x::Integer y::Integer\n   unit = #unit\n  fi\n chae\ntamrof\n",
                "", add_setting, "", true, "conforms");
}

static void passes_that_depend_on_their_number_run_in_order(void **state) {
    (void)state;
    expect_same("format f\n each item end=EOF\n  a b\n  number = count(item)\n chae\ntamrof\n", "",
                add_setting, "", false, "conforms");
}

static void add_latin_line(Buffer *data, int number) {
    buffer_printf(data, "%s %d\n", number > 600 && number % 50 == 0 ? "caf\xE9" : "tea", number);
}

static void the_fallback_is_told_of_once(void **state) {
    (void)state;
    expect_same("format f fallback='Windows-1252'\n each item end=EOF\n  a b::Integer\n chae\ntamrof\n", "",
                add_latin_line, "", true, "data:651");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(totals_are_added_in_order),
        cmocka_unit_test(errors_have_their_lines_and_records),
        cmocka_unit_test(records_around_rows_keep_their_numbers),
        cmocka_unit_test(quoted_line_ends_fool_only_the_guess),
        cmocka_unit_test(qualities_may_start_like_titles),
        cmocka_unit_test(a_value_that_is_carried_over_is_never_stale),
        cmocka_unit_test(passes_that_depend_on_their_number_run_in_order),
        cmocka_unit_test(the_fallback_is_told_of_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
