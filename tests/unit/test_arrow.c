// The Arrow stream, read as a consumer would and printed as text.
#include "common/bellows.h"
#include "common/bellows_arrow.h"
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"

#include <errno.h>

typedef struct {
    bellows_program *program;
    bellows_reader *reader;
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
} Run;

static int load(void *context, const void *bytes, size_t length) {
    *(bellows_program **)context = bellows_load_memory(bytes, length, "fmt.bbc", NULL);
    return 0;
}

static void open_reader(Run *run, const char *source, const char *data) {
    *run = (Run){0};
    bellows_compile(source, strlen(source), "fmt.bel", BELLOWS_BYTECODE, load, NULL, &run->program);
    assert_non_null(run->program);
    run->reader = bellows_open_memory(run->program, data, strlen(data), "data.txt");
}

// `option` may be NULL.
static void start(Run *run, const char *source, const char *data, const char *option, const char *value) {
    open_reader(run, source, data);
    assert_true(!option || bellows_set(run->reader, option, value) == BELLOWS_OK);
    assert_int_equal(bellows_arrow_stream(run->reader, &run->stream), BELLOWS_OK);
    assert_int_equal(run->stream.get_schema(&run->stream, &run->schema), 0);
}

static void finish(Run *run) {
    if (run->stream.release) {
        run->schema.release(&run->schema);
        run->stream.release(&run->stream);
    }
    bellows_close(run->reader);
    bellows_program_free(run->program);
}

static void print_type(Buffer *out, const struct ArrowSchema *schema) {
    buffer_printf(out, "%s:%s", schema->name, schema->format);
    for (int64_t i = 0; i < schema->n_children; i++) {
        buffer_add_string(out, i == 0 ? "<" : " ");
        print_type(out, schema->children[i]);
    }
    buffer_add_string(out, schema->n_children > 0 ? ">" : "");
}

static bool bit_at(const void *bits, int64_t index) {
    return ((const uint8_t *)bits)[index / 8] >> index % 8 & 1;
}

static void print_item(Buffer *out, const struct ArrowSchema *schema, const struct ArrowArray *array,
                       int64_t index) {
    assert_in_range(index, 0, array->length - 1);
    const int32_t *offsets = array->n_buffers > 1 ? array->buffers[1] : NULL;
    if (array->null_count > 0 && !bit_at(array->buffers[0], index)) {
        buffer_add_string(out, "~");
    } else if (!offsets) {
        for (int64_t i = 0; i < array->n_children; i++) {
            buffer_add_string(out, i == 0 ? "{" : " ");
            print_item(out, schema->children[i], array->children[i], index);
        }
        buffer_add_string(out, "}");
    } else if (strcmp(schema->format, "+l") == 0) {
        buffer_add_string(out, "[");
        for (int64_t i = offsets[index]; i < offsets[index + 1]; i++) {
            buffer_add_string(out, i > offsets[index] ? " " : "");
            print_item(out, schema->children[0], array->children[0], i);
        }
        buffer_add_string(out, "]");
    } else if (schema->format[0] == 'u') {
        buffer_add(out, (const char *)array->buffers[2] + offsets[index],
                   (size_t)(offsets[index + 1] - offsets[index]));
    } else if (schema->format[0] == 'g') {
        buffer_printf(out, "%g", ((const double *)array->buffers[1])[index]);
    } else if (schema->format[0] == 'l') {
        buffer_printf(out, "%lld", (long long)((const int64_t *)array->buffers[1])[index]);
    } else {
        buffer_add_string(out, bit_at(array->buffers[1], index) ? "yes" : "no");
    }
}

static void assert_type(const Run *run, const char *expected) {
    Buffer text = {0};
    print_type(&text, &run->schema);
    assert_string_equal(buffer_string(&text), expected);
    buffer_free(&text);
}

// "" for the end of the stream.
static void assert_batch(Run *run, const char *expected) {
    struct ArrowArray batch;
    assert_int_equal(run->stream.get_next(&run->stream, &batch), 0);
    Buffer text = {0};
    if (batch.release) {
        assert_true(batch.length > 0);
        for (int64_t i = 0; i < batch.length; i++) {
            print_item(&text, &run->schema, &batch, i);
        }
        batch.release(&batch);
    }
    assert_string_equal(buffer_string(&text), expected);
    buffer_free(&text);
}

static const char FRAMES[] = "format f null='-'\n"
                             "  each frame end=EOF\n"
                             "    on::NumBool? [cell(a::Integer b...)]\n"
                             "    each atom end='.'\n"
                             "      name x::Float? [tag(n::Integer? v::NumBool?...)]\n"
                             "    chae\n"
                             "  chae\n"
                             "tamrof\n";
static const char FRAMES_DATA[] = "1 5 p q\nH 1.5\nO - - 1 - 0\nC 2D1\n.\n0 6\n.\n-\nN -.5 7\n.\n";

static void rows_carry_their_context_across_batches(void **state) {
    (void)state;
    Run run;
    start(&run, FRAMES, FRAMES_DATA, "batch-rows", "2");
    assert_type(
        &run, ":+s<frame:l frame.on:b frame.cell:+s<a:l b:+l<item:u>> name:u x:g tag:+s<n:l v:+l<item:b>>>");
    assert_batch(&run, "{1 yes {5 [p q]} H 1.5 ~}{1 yes {5 [p q]} O ~ {~ [yes ~ no]}}");
    assert_batch(&run, "{1 yes {5 [p q]} C 20 ~}{3 ~ ~ N -0.5 {7 []}}");
    assert_batch(&run, "");
    assert_batch(&run, "");
    finish(&run);
}

static void inner_records_are_lists_of_structs(void **state) {
    (void)state;
    Run run;
    start(&run, FRAMES, FRAMES_DATA, "select", "frame");
    assert_batch(
        &run,
        "{yes {5 [p q]} [{H 1.5 ~} {O ~ {~ [yes ~ no]}} {C 20 ~}]}{no {6 []} []}{~ ~ [{N -0.5 {7 []}}]}");
    finish(&run);
}

static void arms_share_a_column_of_the_widest_type(void **state) {
    (void)state;
    Run run;
    start(&run,
          "format f\n each r end=EOF\n if next(Integer)\n a::Integer b::NumBool c::Float\n"
          " else\n a::Float b::Integer c\n fi\n chae\ntamrof\n",
          "1 1 1.50\n2.5 7 x\n", "file-column", "on");
    assert_type(&run, ":+s<file:u a:g b:l c:u>");
    assert_batch(&run, "{data.txt 1 1 1.50}{data.txt 2.5 7 x}");
    finish(&run);
}

static const char LISTS[] = "format f\n each r end=EOF\n name v::Integer...\n chae\ntamrof\n";

static void assert_fails_after_one_row(const char *data, const char *message) {
    Run run;
    start(&run, LISTS, data, NULL, NULL);
    assert_batch(&run, "{a [-9223372036854775808]}");
    for (int call = 0; call < 2; call++) {
        struct ArrowArray batch;
        assert_int_equal(run.stream.get_next(&run.stream, &batch), EINVAL);
        assert_non_null(strstr(run.stream.get_last_error(&run.stream), message));
    }
    finish(&run);
}

static void whole_rows_come_before_an_error(void **state) {
    (void)state;
    assert_fails_after_one_row("a -9223372036854775808\nb 1 x\nc\n", "data.txt:2:5: error: expected Integer");
    assert_fails_after_one_row("a -9223372036854775808\nb 1 9223372036854775808\nc x\n",
                               "data.txt:2:5: error: expected an Integer that fits in 64 bits");
}

static void a_recursive_row_is_refused(void **state) {
    (void)state;
    Run run;
    open_reader(&run, "format f\n n\n each r num=n\n <f>\n chae\ntamrof\n", "0\n");
    assert_int_equal(bellows_arrow_stream(run.reader, &run.stream), BELLOWS_USAGE);
    assert_non_null(strstr(bellows_last_error(run.reader)->message, "is recursive through \"f\""));
    finish(&run);
}

static void a_long_context_makes_short_batches(void **state) {
    (void)state;
    Buffer data = {0};
    buffer_printf(&data, "%0*d\n", 1 << 20, 0);
    for (int i = 0; i < 40; i++) {
        buffer_add_string(&data, "x\n");
    }
    Run run;
    start(&run, "format f\n title\n each r end=EOF\n v\n chae\ntamrof\n", buffer_string(&data), NULL, NULL);
    const int64_t lengths[] = {16, 16, 8};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        struct ArrowArray batch;
        assert_int_equal(run.stream.get_next(&run.stream, &batch), 0);
        assert_int_equal(batch.length, lengths[i]);
        batch.release(&batch);
    }
    finish(&run);
    buffer_free(&data);
}

static void a_column_outlives_its_batch_and_the_reader(void **state) {
    (void)state;
    Run run;
    start(&run, LISTS, "first 1\n", NULL, NULL);
    struct ArrowArray batch;
    assert_int_equal(run.stream.get_next(&run.stream, &batch), 0);
    struct ArrowArray name = *batch.children[0];
    batch.children[0]->release = NULL;
    batch.release(&batch);
    finish(&run);
    assert_memory_equal(name.buffers[2], "first", strlen("first"));
    name.release(&name);
    assert_null(name.release);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_carry_their_context_across_batches),
        cmocka_unit_test(inner_records_are_lists_of_structs),
        cmocka_unit_test(arms_share_a_column_of_the_widest_type),
        cmocka_unit_test(whole_rows_come_before_an_error),
        cmocka_unit_test(a_recursive_row_is_refused),
        cmocka_unit_test(a_long_context_makes_short_batches),
        cmocka_unit_test(a_column_outlives_its_batch_and_the_reader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
