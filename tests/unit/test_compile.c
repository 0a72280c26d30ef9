// bellows_compile as a library call. The language itself is tested by the cases.
#include "common/bellows.h"
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"

#include <errno.h>
#include <stdlib.h>

static const char good[] =
    "format f\n  n 'x' [\"a\" g(b::Float?%4){n}]\n  check next(EOF) or n > 0\ntamrof\n";

typedef struct {
    Buffer product, messages;
    int writes;
    int write_error;
} Caller;

static int keep(void *context, const void *bytes, size_t length) {
    Caller *caller = context;
    caller->writes++;
    buffer_add(&caller->product, bytes, length);
    return caller->write_error;
}

static void note(void *context, const bellows_error *error) {
    Caller *caller = context;
    buffer_printf(&caller->messages, "%d %d %u:%u %s\n", (int)error->status, (int)error->severity,
                  (unsigned)error->line, (unsigned)error->column, error->message);
}

static void expect(Caller caller, const char *source, bellows_product product, bellows_status status,
                   int writes, const char *messages) {
    size_t length = source ? strlen(source) : 1;
    assert_int_equal(bellows_compile(source, length, "f.bel", product, keep, note, &caller), status);
    assert_int_equal(caller.writes, writes);
    assert_string_equal(buffer_string(&caller.messages), messages);
    buffer_free(&caller.product);
    buffer_free(&caller.messages);
}

static void each_product_comes_in_one_call(void **state) {
    (void)state;
    for (int product = BELLOWS_BYTECODE; product <= BELLOWS_TREE_SEXP; product++) {
        expect((Caller){0}, good, (bellows_product)product, BELLOWS_OK, 1, "");
    }
}

static void problems_come_in_source_order_and_stop_the_product(void **state) {
    (void)state;
    expect((Caller){0}, "type\nx Real\nepyt\nformat f\nx{n}\ny(\n", BELLOWS_BYTECODE, BELLOWS_MISMATCH, 0,
           "1 0 2:3 there is no type `Real`\n"
           "1 0 5:3 there is no field `n`\n"
           "1 0 6:3 expected an item, found the end of the line\n");
}

static void a_warning_does_not(void **state) {
    (void)state;
    expect((Caller){0}, "type\nx Float\nepyt\nformat f\nlabel\n", BELLOWS_BYTECODE, BELLOWS_OK, 1,
           "0 1 2:1 `x` has a type, but no line reads it\n");
}

static void a_failed_write_is_reported(void **state) {
    (void)state;
    expect((Caller){.write_error = ENOSPC}, good, BELLOWS_BYTECODE, BELLOWS_IO, 1,
           "4 0 0:0 cannot write the output: No space left on device\n");
}

static void wrong_arguments_are_refused(void **state) {
    (void)state;
    expect((Caller){0}, NULL, BELLOWS_BYTECODE, BELLOWS_USAGE, 0,
           "2 0 0:0 bellows_compile was given no source\n");
    expect((Caller){0}, good, (bellows_product)(BELLOWS_TREE_SEXP + 1), BELLOWS_USAGE, 0,
           "2 0 0:0 bellows_compile was given an unknown product\n");
}

static void the_name_and_the_callbacks_are_optional(void **state) {
    (void)state;
    assert_int_equal(bellows_compile(good, strlen(good), NULL, BELLOWS_BYTECODE, NULL, NULL, NULL),
                     BELLOWS_OK);
    assert_int_equal(bellows_compile(NULL, 0, NULL, BELLOWS_BYTECODE, NULL, NULL, NULL), BELLOWS_MISMATCH);
}

// Each is in an allocation of just its size, so that a sanitizer sees any read past the end.
static void every_prefix_is_refused_or_verifies(void **state) {
    (void)state;
    for (size_t length = 1; length < sizeof good; length++) {
        char *source = malloc(length);
        assert_non_null(source);
        memcpy(source, good, length);
        Caller caller = {0};
        bellows_status status =
            bellows_compile(source, length, "f.bel", BELLOWS_BYTECODE, keep, note, &caller);
        bellows_program *program =
            bellows_load_memory(caller.product.data, caller.product.length, "f.bbc", NULL);
        assert_int_equal(status, program ? BELLOWS_OK : BELLOWS_MISMATCH);
        assert_true(program || caller.messages.length > 0);
        bellows_program_free(program);
        buffer_free(&caller.product);
        buffer_free(&caller.messages);
        free(source);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_product_comes_in_one_call),
        cmocka_unit_test(problems_come_in_source_order_and_stop_the_product),
        cmocka_unit_test(a_warning_does_not),
        cmocka_unit_test(a_failed_write_is_reported),
        cmocka_unit_test(wrong_arguments_are_refused),
        cmocka_unit_test(the_name_and_the_callbacks_are_optional),
        cmocka_unit_test(every_prefix_is_refused_or_verifies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
