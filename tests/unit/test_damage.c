// No damage to one place of a .bbc file goes unnoticed.
#include "common/diagnostic/diagnostic.h"
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"

static const char example[] = "format mytimefile\n'Version 42'\ntitle\nnumitems\neach item num=numitems\n"
                              "begintime endtime moreflag\nif moreflag == 1\nmore1 more2 more3 more4\nfi\n"
                              "chae\nlastupdatedby\ntamrof\n"
                              "type\nnumitems Integer\nmoreflag NumBool\nmore1 Float\nepyt\n";

static Buffer file;

static int keep(void *context, const void *bytes, size_t length) {
    buffer_add(context, bytes, length);
    return 0;
}

static int exit_status_of_loading(size_t length) {
    bellows_error *error = NULL;
    bellows_program_free(bellows_load_memory(file.data, length, NULL, &error));
    int status = diagnostic_exit_status(error ? error->status : BELLOWS_OK);
    bellows_error_free(error);
    return status;
}

static void the_whole_file_loads(void **state) {
    (void)state;
    assert_int_equal(exit_status_of_loading(file.length), 0);
    assert_in_range(file.length, 1, 300);
}

static void every_truncation_is_refused(void **state) {
    (void)state;
    for (size_t length = 0; length < file.length; length++) {
        assert_int_equal(exit_status_of_loading(length), 3);
    }
}

static void every_change_of_one_byte_is_refused(void **state) {
    (void)state;
    for (size_t at = 0; at < file.length; at++) {
        char original = file.data[at];
        for (int change = 1; change <= UINT8_MAX; change++) {
            file.data[at] = (char)(original ^ change);
            assert_int_equal(exit_status_of_loading(file.length), 3);
        }
        file.data[at] = original;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_file_loads),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(every_change_of_one_byte_is_refused),
    };
    bellows_compile(example, sizeof example - 1, "example.bel", BELLOWS_STRIPPED_BYTECODE, keep, NULL, &file);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    buffer_free(&file);
    return failures;
}
