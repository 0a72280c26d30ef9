#include "common/number/padded.h"
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void assert_kinds(const char *const *words, size_t count, char point, NumberKind kind) {
    for (size_t i = 0; i < count; i++) {
        if (number_kind(slice_of(words[i]), point) != kind) {
            fail_msg("'%s' is not of kind %d", words[i], (int)kind);
        }
    }
}

static void tells_numbers_from_other_words(void **state) {
    (void)state;
    const char *integers[] = {"0", "-0", "+7", "007", "123456789012345678901234567890"};
    const char *floats[] = {"1.",      ".5",     "-1.5e3", "1E+3", "1.e5", "1.5D+03",  "1d3",
                            "1.5-103", "1.+103", "nan",    "-NaN", "+INF", "-Infinity"};
    const char *others[] = {"",    "-",     ".",     "-.",     "e5",       ".e5",  "1e",   "1e+",
                            "1,5", "1.2.3", "1-103", "1.5-10", "1.5-1034", "1.5-", "--1",  "0x10",
                            "1 2", "1e5.0", "infi",  "nanx",   "in",       ".inf", "1inf", "1f"};
    assert_kinds(integers, COUNT_OF(integers), '.', NUMBER_INTEGER);
    assert_kinds(floats, COUNT_OF(floats), '.', NUMBER_FLOAT);
    assert_kinds(others, COUNT_OF(others), '.', NUMBER_NONE);
    assert_int_equal(number_kind(slice_of("1,5"), ','), NUMBER_FLOAT);
    assert_int_equal(number_kind(slice_of("1.5"), ','), NUMBER_NONE);
    assert_int_equal(number_kind((Slice){"inf\0", 4}, '.'), NUMBER_NONE);
}

static void integers_fit_up_to_64_bits(void **state) {
    (void)state;
    int64_t value = 1;
    assert_true(number_to_integer(slice_of("-0"), &value) && value == 0);
    assert_true(number_to_integer(slice_of("+9223372036854775807"), &value) && value == INT64_MAX);
    assert_true(number_to_integer(slice_of("-9223372036854775808"), &value) && value == INT64_MIN);
    assert_true(number_to_integer(slice_of("-0000000000000000000000000042"), &value) && value == -42);
    assert_false(number_to_integer(slice_of("9223372036854775808"), &value));
    assert_false(number_to_integer(slice_of("-9223372036854775809"), &value));
    assert_false(number_to_integer(slice_of("18446744073709551617"), &value));
}

static void orders_integers_of_any_length(void **state) {
    (void)state;
    const char *ascending[] = {"-100000000000000000000000", "-12", "-011", "-0", "+2", "10", "0011",
                               "100000000000000000000000"};
    for (size_t i = 0; i < COUNT_OF(ascending); i++) {
        for (size_t j = 0; j < COUNT_OF(ascending); j++) {
            int order = number_compare_integers(slice_of(ascending[i]), slice_of(ascending[j]));
            assert_int_equal((order > 0) - (order < 0), (i > j) - (i < j));
        }
    }
    assert_int_equal(number_compare_integers(slice_of("-0"), slice_of("+00")), 0);
    assert_true(number_compare_integers(slice_of("0"), slice_of("-1")) > 0);
}

static void assert_converts(const char *word, double expected) {
    double value = number_to_double(slice_of(word));
    if (value != expected || !signbit(value) != !signbit(expected)) {
        fail_msg("'%.80s' gave %a, not %a", word, value, expected);
    }
    const char *paddings[] = {"12345678", ".2345678", "        "};
    for (size_t i = 0; i < COUNT_OF(paddings); i++) {
        Buffer padded = {0};
        buffer_printf(&padded, "%s%s", word, paddings[i]);
        value = number_to_double_padded((Slice){buffer_string(&padded), strlen(word)});
        assert_memory_equal(&value, &expected, sizeof value);
        buffer_free(&padded);
    }
}

static void converts_every_spelling(void **state) {
    (void)state;
    assert_converts("-0", -0.0);
    assert_converts("1,5", 1.5);
    assert_converts("-0.0", -0.0);
    assert_converts("+1.5", 1.5);
    assert_converts("12", 12.0);
    assert_converts("1.5-103", 1.5e-103);
    assert_converts("9007199254740993", 0x1p53);
    assert_converts("4503599627370496.5", 0x1p52);
    assert_converts("4503599627370496.501", 0x1p52 + 1);
    assert_converts("-.75D+02", -75.0);
    assert_converts("0,4821-117", 0.4821e-117);
    assert_converts("-Infinity", -INFINITY);
    assert_converts("1e99999999999999999999999", INFINITY);
    assert_converts("0e99999999999999999999999", 0.0);
    assert_converts("-1e-99999999999999999999999", -0.0);
    assert_converts("4.9406564584124654e-324", 0x1p-1074);
    assert_converts("1.7976931348623157e308", 0x1.fffffffffffffp1023);
    assert_true(isnan(number_to_double(slice_of("-nan"))));
}

static void assert_converts_with_zeros(const char *before, int zeros, const char *after, double expected) {
    Buffer word = {0};
    buffer_printf(&word, "%s%0*d%s", before, zeros, 0, after);
    assert_converts(buffer_string(&word), expected);
    buffer_free(&word);
}

static void far_digits_still_count(void **state) {
    (void)state;
    assert_converts_with_zeros("9007199254740993.", 5000, "", 0x1p53);
    assert_converts_with_zeros("9007199254740993.", 5000, "1", 0x1p53 + 2);
    assert_converts_with_zeros("9007199254740993", 5000, "1e-5001", 0x1p53 + 2);
    assert_converts_with_zeros("0.", 50000, "25e50001", 2.5);
    assert_converts_with_zeros("1", 50000, "e-50000", 1.0);
}

static void add_digits(Buffer *word, uint64_t *seed, size_t count) {
    for (size_t i = 0; i < count; i++) {
        buffer_add_byte(word, (char)('0' + random_below(seed, 10)));
    }
}

static void agrees_with_strtod(void **state) {
    (void)state;
    uint64_t seed = 2007;
    Buffer word = {0};
    for (int i = 0; i < 100000; i++) {
        size_t most_digits = i % 100 == 0 ? 900 : 12;
        word.length = 0;
        buffer_add_string(&word, random_below(&seed, 2) ? "-" : "");
        add_digits(&word, &seed, 1 + random_below(&seed, most_digits));
        buffer_add_byte(&word, '.');
        add_digits(&word, &seed, random_below(&seed, most_digits));
        if (random_below(&seed, 2)) {
            int range = random_below(&seed, 2) ? 30 : 400;
            buffer_printf(&word, "e%d", (int)random_below(&seed, 2 * (size_t)range) - range);
        }
        assert_converts(buffer_string(&word), strtod(buffer_string(&word), NULL));
    }
    buffer_free(&word);
}

static void reads_long_fractions(void **state) {
    (void)state;
    uint64_t seed = 17;
    Buffer word = {0};
    for (int i = 0; i < 30000; i++) {
        word.length = 0;
        buffer_add_string(&word, random_below(&seed, 2) ? "-" : "");
        add_digits(&word, &seed, 1 + random_below(&seed, i % 2 ? 8 : 1));
        buffer_add_byte(&word, '.');
        add_digits(&word, &seed, 8 + random_below(&seed, 14));
        assert_converts(buffer_string(&word), strtod(buffer_string(&word), NULL));
    }
    buffer_free(&word);
}

// Those with a halfway point's digits are the hardest to round.
static void reads_what_programs_print(void **state) {
    (void)state;
    uint64_t seed = 1991;
    for (int i = 0; i < 50000; i++) {
        uint64_t odd = UINT64_C(1) << 53 | (uint64_t)random_below(&seed, 1 << 26) << 27 |
                       random_below(&seed, 1 << 27) | 1;
        long double halfway = ldexpl((long double)odd, (int)random_below(&seed, 320) - 230);
        char word[64];
        (void)snprintf(word, sizeof word, i % 2 ? "%.*Le" : "%.*Lg", 13 + i % 7, halfway);
        assert_converts(word, strtod(word, NULL));
    }
}

static void reads_padded_integers(void **state) {
    (void)state;
    const char digits[] = "-98765432109876543210987654321";
    for (size_t first = 0; first < 2; first++) {
        for (size_t end = 2; end < sizeof digits - 8; end++) {
            Slice word = slice_part(slice_of(digits), first, end);
            int64_t values[2] = {0};
            assert_int_equal(number_to_integer_padded(word, &values[0]), number_to_integer(word, &values[1]));
            assert_int_equal(values[0], values[1]);
        }
    }
}

static void spells_eight_digits(void **state) {
    (void)state;
    uint64_t seed = 8;
    for (uint32_t i = 0; i < 100000; i++) {
        uint32_t value = i < 20000   ? i
                         : i < 40000 ? NINE_DIGITS - (i - 19999)
                                     : (uint32_t)random_below(&seed, NINE_DIGITS);
        char expected[16];
        char found[8];
        int length = snprintf(expected, sizeof expected, "%u", (unsigned)value);
        assert_int_equal(spell_eight_digits(found, value), length);
        assert_memory_equal(found, expected, (size_t)length);
    }
}

static void tells_plain_numbers(void **state) {
    (void)state;
    const char *integers[] = {"0", "-0", "7", "-120"};
    const char *floats[] = {"0.5", "-1.25", "1e5", "2.5E-3", "0e+0"};
    const char *others[] = {"",   "-",   "+1",   "007", "1.",      ".5",  "1,5",
                            "1e", "1e+", "1.e5", "1d5", "1.5-103", "nan", "1 "};
    for (size_t i = 0; i < COUNT_OF(integers); i++) {
        assert_int_equal(number_plain_kind(slice_of(integers[i])), NUMBER_INTEGER);
    }
    for (size_t i = 0; i < COUNT_OF(floats); i++) {
        assert_int_equal(number_plain_kind(slice_of(floats[i])), NUMBER_FLOAT);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_int_equal(number_plain_kind(slice_of(others[i])), NUMBER_NONE);
    }
}

static void assert_spelled(void (*spell)(Slice, NumberSpelling *), const char *word, const char *expected) {
    NumberSpelling spelling;
    spell(slice_of(word), &spelling);
    Buffer text = {0};
    for (size_t i = 0; i < spelling.count; i++) {
        buffer_add_slice(&text, spelling.pieces[i]);
    }
    assert_string_equal(buffer_string(&text), expected);
    assert_int_equal(spelling.special, !strpbrk(word, "0123456789"));
    buffer_free(&text);
}

static void respells_for_xml_and_json(void **state) {
    (void)state;
    const char *table[][3] = {
        {"1.", "1.", "1"},
        {"-.5", "-.5", "-0.5"},
        {"+01.50e+3", "+01.50e+3", "1.50e+3"},
        {"-000", "-000", "-0"},
        {"1.e5", "1.e5", "1e5"},
        {"-,75d+02", "-.75E+02", "-0.75E+02"},
        {"-007,5-103", "-007.5E-103", "-7.5E-103"},
        {"-nan", "NaN", "NaN"},
        {"+inf", "INF", "Infinity"},
        {"-INFINITY", "-INF", "-Infinity"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        assert_spelled(number_spell_xml, table[i][0], table[i][1]);
        assert_spelled(number_spell_json, table[i][0], table[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tells_numbers_from_other_words),
        cmocka_unit_test(integers_fit_up_to_64_bits),
        cmocka_unit_test(orders_integers_of_any_length),
        cmocka_unit_test(converts_every_spelling),
        cmocka_unit_test(far_digits_still_count),
        cmocka_unit_test(agrees_with_strtod),
        cmocka_unit_test(respells_for_xml_and_json),
        cmocka_unit_test(reads_what_programs_print),
        cmocka_unit_test(reads_long_fractions),
        cmocka_unit_test(reads_padded_integers),
        cmocka_unit_test(spells_eight_digits),
        cmocka_unit_test(tells_plain_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
