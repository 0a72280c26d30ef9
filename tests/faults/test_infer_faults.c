// Each allocation and read of an inference fails in turn. It must then say so, or give just what it gives
// when nothing fails; and it must leave nothing allocated.
#include "common/text/slice.h"
#include "tests/faults/faults.h"
#include "tests/support/cmocka_all.h"
#include "tools/infer/bellows_infer.h"

#include <errno.h>

enum { CAPACITY = 4096, READ_SIZE = 16 };

// The second has a Float where the first has Integers, so the description is widened.
static const char first[] = "a title\nday,rain\n2024-03-01,1\n2024-03-02,0\n2024-03-03,12\n";
static const char second[] = "another\nday,rain\n2024-04-01,0.5\n2024-04-02,NA\n";

typedef struct {
    char text[CAPACITY];
    size_t errors;
} Outcome;

static int read_slice(void *context, void *buffer, size_t capacity, size_t *length) {
    Slice *rest = context;
    *length = rest->length < READ_SIZE ? rest->length : READ_SIZE;
    assert_true(capacity >= *length);
    memcpy(buffer, rest->data, *length);
    *rest = slice_from(*rest, *length);
    return faults_strike(FAULT_READ) ? EIO : 0;
}

static int keep_text(void *context, const void *bytes, size_t length) {
    assert_true(length < CAPACITY);
    memcpy(((Outcome *)context)->text, bytes, length);
    return 0;
}

static void count_errors(void *context, const bellows_error *error) {
    ((Outcome *)context)->errors += error->severity == BELLOWS_ERROR;
}

static bellows_status infer(Outcome *outcome) {
    Slice rest = slice_of(second);
    bellows_example examples[] = {{.bytes = first, .length = strlen(first)},
                                  {.read = read_slice, .context = &rest}};
    *outcome = (Outcome){0};
    return bellows_infer(examples, COUNT_OF(examples), NULL, keep_text, count_errors, outcome);
}

static void fail_each(Fault fault, bellows_status failure) {
    Outcome expected;
    Outcome outcome;
    assert_int_equal(infer(&expected), BELLOWS_OK);
    assert_non_null(strstr(expected.text, "Float null='NA'"));
    long turn = 1;
    for (bool struck = true; struck; turn++) {
        long blocks = faults_live_blocks();
        faults_arm(fault, turn);
        bellows_status status = infer(&outcome);
        struck = faults_struck();
        faults_arm(FAULT_NONE, 0);
        assert_int_equal(faults_live_blocks(), blocks);
        assert_true(status == BELLOWS_OK || (struck && status == failure));
        assert_string_equal(outcome.text, status == BELLOWS_OK ? expected.text : "");
        assert_int_equal(outcome.errors, status != BELLOWS_OK);
    }
    assert_true(turn > 3);
}

static void test_failing_allocations(void **state) {
    (void)state;
    fail_each(FAULT_ALLOCATION, BELLOWS_NO_MEMORY);
    fail_each(FAULT_EXHAUSTION, BELLOWS_NO_MEMORY);
}

static void test_failing_reads(void **state) {
    (void)state;
    fail_each(FAULT_READ, BELLOWS_IO);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_failing_allocations),
                                       cmocka_unit_test(test_failing_reads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
