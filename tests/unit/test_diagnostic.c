#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/random.h"

#include <errno.h>

static const bellows_error full = {
    .status = BELLOWS_MISMATCH,
    .file = "data.txt",
    .line = 6,
    .column = 7,
    .message = "expected Float for more2, found \"42.O00\"",
    .field = "more2",
    .expected = "Float",
    .found = "42.O00",
    .excerpt = "0.000 42.O00 1.000 2.000",
    .caret_offset = 6,
    .caret_width = 6,
    .path = "/mytimefile/items/item[2]",
    .record = 2,
    .record_count = 3,
    .counted_line = 3,
    .counted_column = 1,
    .source_file = "fmt.bel",
    .source_line = 8,
    .source_column = 13,
    .note = "a\tnote",
    .hint = "a hint",
};

// Frees the error.
static void expect_text(bellows_error *error, const char *text) {
    assert_string_equal(error->text, text);
    diagnostic_free(error);
}

static void expect_rendering(const bellows_error *error, DiagnosticStyle style, const char *text) {
    Buffer out = {0};
    diagnostic_render(&out, error, style);
    assert_string_equal(buffer_string(&out), text);
    buffer_free(&out);
}

static void expect_excerpt(Slice line, size_t at, size_t length, const char *shown) {
    Excerpt excerpt;
    excerpt_make(&excerpt, line, at, length);
    bellows_error draft = {.line = 123456, .message = "m"};
    excerpt_attach(&excerpt, &draft);
    bellows_error *error = diagnostic_new(&draft);
    assert_string_equal(strchr(error->text, '\n') + 1, shown);
    diagnostic_free(error);
}

static void every_part_has_its_line(void **state) {
    (void)state;
    expect_text(diagnostic_new(&full),
                "data.txt:6:7: error: expected Float for more2, found \"42.O00\"\n"
                "    6 | 0.000 42.O00 1.000 2.000\n"
                "      |       ^~~~~~\n"
                "  in /mytimefile/items/item[2], record 2 of 3 (counted at data.txt:3:1)\n"
                "  described at fmt.bel:8:13\n"
                "  note: a\\tnote\n"
                "  hint: a hint\n");
}

static void absent_parts_are_left_out(void **state) {
    (void)state;
    expect_text(diagnostic_printf(BELLOWS_USAGE, NULL, "%d files", 2), "error: 2 files\n");
    expect_text(diagnostic_system("f", "open", ENOENT), "f: error: cannot open: No such file or directory\n");
    expect_text(diagnostic_system("f", "open", ENOMEM), "error: out of memory\n");
    expect_text(diagnostic_new(&(bellows_error){.severity = BELLOWS_NOTICE, .message = "m", .path = "/f"}),
                "notice: m\n  in /f\n");
}

static void json_takes_one_line(void **state) {
    (void)state;
    expect_rendering(&full, DIAGNOSTIC_JSON,
                     "{\"severity\":\"error\",\"file\":\"data.txt\",\"line\":6,\"column\":7,"
                     "\"message\":\"expected Float for more2, found \\\"42.O00\\\"\",\"field\":\"more2\","
                     "\"expected\":\"Float\",\"found\":\"42.O00\",\"excerpt\":\"0.000 42.O00 1.000 2.000\","
                     "\"caret_offset\":6,\"caret_width\":6,\"path\":\"/mytimefile/items/item[2]\","
                     "\"record\":2,\"record_count\":3,\"counted_line\":3,\"counted_column\":1,"
                     "\"source_file\":\"fmt.bel\",\"source_line\":8,\"source_column\":13,"
                     "\"note\":\"a\\\\tnote\",\"hint\":\"a hint\"}\n");
}

static void color_marks_place_and_severity(void **state) {
    (void)state;
    expect_rendering(&(bellows_error){.severity = BELLOWS_WARNING, .file = "f", .message = "m"},
                     DIAGNOSTIC_COLOR, "\033[1mf: \033[1;35mwarning:\033[0m m\n");
}

static void unsafe_characters_are_spelled_out(void **state) {
    (void)state;
    static const char text[] = "\0\033\177\302\233\342\200\256\342\200\254\351é\r\n";
    Buffer out = {0};
    diagnostic_add_visible(&out, (Slice){text, sizeof text - 1}, SIZE_MAX);
    diagnostic_add_visible(&out, slice_of("äöü"), 2);
    diagnostic_add_visible(&out, slice_of("ab"), 2);
    assert_string_equal(buffer_string(&out), "\\x00\\x1B\\x7F\\u009B\\u202E\\u202C\\xE9é\\r\\näö...ab");
    buffer_free(&out);

    bellows_error *error = diagnostic_printf(BELLOWS_IO, "a\nb", "\033[2J");
    assert_string_equal(error->file, "a\\nb");
    expect_text(error, "a\\nb: error: \\x1B[2J\n");
}

static void the_caret_stands_under_its_place(void **state) {
    (void)state;
    expect_excerpt(slice_of("a\tbc"), 2, 2, "123456 | a    bc\n       |      ^~\n");
    expect_excerpt(slice_of("日本 語x"), 7, 3, "123456 | 日本 語x\n       |      ^~\n");
    expect_excerpt(slice_of("e\314\201 x"), 4, 1, "123456 | e\314\201 x\n       |   ^\n");
    expect_excerpt(slice_of("\1 \377"), 2, 1, "123456 | \\x01 \\xFF\n       |      ^~~~\n");
    expect_excerpt(slice_of("ab"), 2, 0, "123456 | ab\n       |   ^\n");
    expect_excerpt(slice_of(""), 5, 5, "123456 |\n       | ^\n");
}

static void a_long_line_is_a_window(void **state) {
    (void)state;
    char line[1000];
    memset(line, 'a', sizeof line);
    line[500] = 'X';
    Excerpt excerpt;
    excerpt_make(&excerpt, (Slice){line, sizeof line}, 500, 400);
    assert_int_equal(strlen(excerpt.text), 106);
    assert_int_equal(excerpt.text[excerpt.caret_offset], 'X');
    assert_int_equal(excerpt.caret_width, 50);
    assert_memory_equal(excerpt.text, "...a", 4);
    assert_string_equal(excerpt.text + 102, "a...");

    excerpt_make(&excerpt, (Slice){line, 100}, 99, 1);
    assert_int_equal(strlen(excerpt.text), 100);
}

static void any_bytes_give_a_safe_excerpt(void **state) {
    (void)state;
    static const char *const pieces[] = {"a", "\t", "\033", "\200", "\360\237", "😀", "é", "\302\205"};
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        Buffer line = {0};
        size_t variety = 1 + random_below(&seed, COUNT_OF(pieces));
        for (size_t count = random_below(&seed, 300); count > 0; count--) {
            buffer_add_string(&line, pieces[(random_below(&seed, variety) + 5) % COUNT_OF(pieces)]);
        }
        Excerpt excerpt;
        excerpt_make(&excerpt, buffer_slice(&line), random_below(&seed, line.length + 1), 7);
        Slice shown = slice_of(excerpt.text);
        assert_int_equal(utf8_valid_length(shown), shown.length);
        assert_null(strpbrk(excerpt.text, "\t\033"));
        assert_in_range(utf8_count(shown), excerpt.caret_offset, 106);
        buffer_free(&line);
    }
}

static void statuses_map_to_four_exits(void **state) {
    (void)state;
    static const int exits[] = {0, 1, 2, 3, 2, 2};
    for (int status = BELLOWS_OK; status <= BELLOWS_NO_MEMORY; status++) {
        assert_int_equal(diagnostic_exit_status((bellows_status)status), exits[status]);
    }
    assert_int_equal(diagnostic_give(diagnostic_new(&full), NULL), BELLOWS_MISMATCH);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_part_has_its_line),
        cmocka_unit_test(absent_parts_are_left_out),
        cmocka_unit_test(json_takes_one_line),
        cmocka_unit_test(color_marks_place_and_severity),
        cmocka_unit_test(unsafe_characters_are_spelled_out),
        cmocka_unit_test(the_caret_stands_under_its_place),
        cmocka_unit_test(a_long_line_is_a_window),
        cmocka_unit_test(any_bytes_give_a_safe_excerpt),
        cmocka_unit_test(statuses_map_to_four_exits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
