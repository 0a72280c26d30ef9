#include "common/pattern/table.h"
#include "common/text/utf8.h"
#include "compiler/pattern/compile.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/random.h"

#include <stdlib.h>

static Pattern compiled(const char *source, Buffer *table) {
    PatternFault fault;
    Pattern pattern;
    assert_true(pattern_compile(slice_of(source), false, table, &fault));
    assert_true(pattern_load(buffer_slice(table), &pattern));
    assert_true(slice_equal(pattern.source, slice_of(source)));
    return pattern;
}

// Matches at every place in a line of a's. Returns the steps for each byte.
static uint64_t cost_along(const char *source, size_t length) {
    Buffer table = {0};
    Buffer line = {0};
    Pattern pattern = compiled(source, &table);
    PatternMemo memo = {0};
    while (line.length < length) {
        buffer_add_byte(&line, 'a');
    }
    for (size_t at = 0; at < length; at++) {
        assert_true(pattern_longest(&pattern, buffer_slice(&line), at, &memo) > 0);
    }
    uint64_t cost = memo.steps / length;
    assert_in_range(memo.capacity, 0, 16384);
    pattern_memo_free(&memo);
    buffer_free(&line);
    buffer_free(&table);
    return cost;
}

static void matching_along_a_line_is_linear(void **state) {
    (void)state;
    assert_int_equal(cost_along("a", 1000), 1);
    for (size_t length = 5000; length <= 50000; length *= 10) {
        assert_in_range(cost_along("a|a*b", length), 1, 30);
        assert_in_range(cost_along("a+", length), 1, 30);
        // So many states fail at each place that the notes must be thinned.
        assert_in_range(cost_along("a|(a{11})*b", length), 1, 200);
    }
}

static void notes_change_no_result(void **state) {
    (void)state;
    const char *sources[] = {"a|[^c]*b", "([^c]{7})+", "[^b]*c|é+", "(.{3})*b|(..)*c"};
    Buffer tables[COUNT_OF(sources)] = {0};
    Pattern patterns[COUNT_OF(sources)];
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        patterns[i] = compiled(sources[i], &tables[i]);
    }
    uint64_t seed = 1;
    PatternMemo memo = {0};
    Buffer line = {0};
    for (int round = 0; round < 10; round++) {
        for (line.length = 0; line.length < 2000;) {
            size_t pick = random_below(&seed, 400);
            buffer_add_string(&line, pick == 0 ? "b" : pick == 1 ? "c" : pick < 99 ? "é" : "a");
        }
        pattern_memo_forget(&memo);
        for (int i = 0; i < 500; i++) {
            const Pattern *pattern = &patterns[random_below(&seed, COUNT_OF(patterns))];
            size_t at = random_below(&seed, line.length);
            assert_int_equal(pattern_longest(pattern, buffer_slice(&line), at, &memo),
                             pattern_longest(pattern, buffer_slice(&line), at, NULL));
        }
        assert_true(memo.count > 0);
    }
    pattern_memo_free(&memo);
    buffer_free(&line);
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        buffer_free(&tables[i]);
    }
}

static void knows_the_first_bytes(void **state) {
    (void)state;
    Buffer table = {0};
    Pattern pattern = compiled("-?1x|é", &table);
    bool first[256];
    pattern_first_bytes(&pattern, first);
    assert_true(first['-'] && first['1'] && first[0xC3] && !first['x']);
    buffer_free(&table);
}

static void refuses_each_kind_of_bad_table(void **state) {
    (void)state;
    Buffer table = {0};
    Pattern good = compiled("aé", &table);
    size_t ranges = TABLE_HEAD_BYTES + TABLE_ASCII;
    size_t transitions = ranges + good.range_count * TABLE_RANGE_BYTES;
    // It has 3 states, 3 classes and 3 ranges.
    const size_t changes[][2] = {{0, 0},
                                 {1, 16},
                                 {2, 0},
                                 {3, 1},
                                 {4, 0},
                                 {6, 0},
                                 {6, 4},
                                 {8, 0},
                                 {8, 5},
                                 {TABLE_HEAD_BYTES, 3},
                                 {ranges, 0x81},
                                 {ranges + 3, 3},
                                 {ranges + 4, 0x80},
                                 {ranges + 10, 0x11},
                                 {transitions, 4},
                                 {transitions + 17, 1},
                                 {table.length - 1, 'x'}};
    Pattern pattern;
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        char kept = table.data[changes[i][0]];
        table.data[changes[i][0]] = (char)changes[i][1];
        assert_false(pattern_load(buffer_slice(&table), &pattern));
        table.data[changes[i][0]] = kept;
    }
    for (size_t length = 0; length < table.length - good.source.length; length++) {
        assert_false(pattern_load((Slice){table.data, length}, &pattern));
    }
    buffer_free(&table);
}

static void a_damaged_table_that_loads_cuts_no_character(void **state) {
    (void)state;
    Buffer table = {0};
    compiled("(a|é€?|[^b]😀)+", &table);
    Slice text = slice_of("aé€x😀aéb");
    char *copy = malloc(table.length);
    assert_non_null(copy);
    uint64_t seed = 2;
    size_t loaded = 0;
    for (int round = 0; round < 20000; round++) {
        memcpy(copy, table.data, table.length);
        for (int i = 0; i < 3; i++) {
            copy[random_below(&seed, table.length)] = (char)random_below(&seed, 8);
        }
        Pattern pattern;
        if (pattern_load((Slice){copy, table.length}, &pattern)) {
            size_t length = pattern_longest(&pattern, text, 0, NULL);
            assert_in_range(length, 0, text.length);
            assert_false(utf8_is_continuation(text.data[length]));
            loaded++;
        }
    }
    assert_true(loaded > 1000);
    free(copy);
    buffer_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matching_along_a_line_is_linear),
        cmocka_unit_test(notes_change_no_result),
        cmocka_unit_test(knows_the_first_bytes),
        cmocka_unit_test(refuses_each_kind_of_bad_table),
        cmocka_unit_test(a_damaged_table_that_loads_cuts_no_character),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
