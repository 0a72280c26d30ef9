// From a spelling to its value.
#include "common/number/number.h"
#include "common/number/parts.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    UINT64_DIGITS = 19, // this many always fit
    UINT64_POWERS_OF_FIVE = 27,
    DECIDING_DIGITS = 768, // no halfway point between two doubles has more
    EXPONENT_BEYOND_DOUBLE = 9999,
};

static uint64_t append_digits(uint64_t value, Slice digits) {
    for (size_t i = 0; i < digits.length; i++) {
        value = value * 10 + (uint64_t)(digits.data[i] - '0');
    }
    return value;
}

bool number_to_integer(Slice integer, int64_t *value) {
    bool negative = is_minus(take_either(&integer, '+', '-'));
    if (integer.length > UINT64_DIGITS) {
        integer = without_leading_zeros(integer);
    }
    if (integer.length > UINT64_DIGITS) {
        return false;
    }
    uint64_t magnitude = append_digits(0, integer);
    if (magnitude > (uint64_t)INT64_MAX + negative) {
        return false;
    }
    *value = negative && magnitude > 0 ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude;
    return true;
}

int number_compare_integers(Slice a, Slice b) {
    int a_sign = is_minus(take_either(&a, '+', '-')) ? -1 : 1;
    int b_sign = is_minus(take_either(&b, '+', '-')) ? -1 : 1;
    a = without_leading_zeros(a);
    b = without_leading_zeros(b);
    if (a.length == 0 && b.length == 0) {
        return 0;
    }
    if (a_sign != b_sign) {
        return a_sign;
    }
    if (a.length != b.length) {
        return a.length > b.length ? a_sign : -a_sign;
    }
    int order = memcmp(a.data, b.data, a.length);
    return a_sign * ((order > 0) - (order < 0));
}

// The power of ten by which the digits, read without their point, are multiplied.
static int64_t scale_of(const Parts *parts) {
    Slice digits = without_leading_zeros(parts->exponent);
    // No word is long enough for its digits to make up for a larger exponent.
    int64_t exponent = digits.length < UINT64_DIGITS ? (int64_t)append_digits(0, digits) : INT64_MAX / 2;
    return (is_minus(parts->exponent_sign) ? -exponent : exponent) - (int64_t)parts->fraction.length;
}

// Those that a double holds exactly.
static const double POWERS_OF_TEN[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                       1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
static const bool ROUNDS_ONCE = FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 1;

// If the digits and the power of ten are both exact doubles, one operation rounds correctly.
static bool convert_by_doubles(uint64_t digits, int64_t scale, double *value) {
    if (!ROUNDS_ONCE || digits > UINT64_C(1) << DBL_MANT_DIG ||
        llabs(scale) >= (int64_t)COUNT_OF(POWERS_OF_TEN)) {
        return false;
    }
    double exact = (double)(int64_t)digits;
    *value = scale < 0 ? exact / POWERS_OF_TEN[-scale] : exact * POWERS_OF_TEN[scale];
    return true;
}

// For the 17 digits that programs print. Ten is five times two, and only the fives need arithmetic.
static bool convert_by_integers(uint64_t digits, int64_t scale, double *value) {
#ifdef __SIZEOF_INT128__
    if (digits == 0 || llabs(scale) > UINT64_POWERS_OF_FIVE) {
        return false;
    }
    uint64_t fives = 1;
    for (int64_t i = llabs(scale); i > 0; i--) {
        fives *= 5;
    }
    int shift = scale < 0 ? 64 + __builtin_clzll(digits) : 0;
    __uint128_t wide = (__uint128_t)digits << shift;
    __uint128_t result = scale < 0 ? wide / fives : wide * fives;
    // A quotient has over 64 bits, so its last can stand for the remainder.
    result |= scale < 0 && result * fives != wide;
    *value = ldexp((double)result, (int)scale - shift);
    return true;
#else
    (void)digits, (void)scale, (void)value;
    return false;
#endif
}

static bool convert_quickly(const Parts *parts, int64_t scale, double *value) {
    Slice whole = without_leading_zeros(parts->whole);
    Slice fraction = whole.length > 0 ? parts->fraction : without_leading_zeros(parts->fraction);
    if (whole.length + fraction.length > UINT64_DIGITS) {
        return false;
    }
    uint64_t digits = append_digits(append_digits(0, whole), fraction);
    return convert_by_doubles(digits, scale, value) || convert_by_integers(digits, scale, value);
}

// strtod gets digits and an exponent but no decimal mark, which is all that a locale could change.
static double convert_by_library(const Parts *parts, int64_t scale) {
    Slice whole = without_leading_zeros(parts->whole);
    Slice runs[] = {whole, whole.length > 0 ? parts->fraction : without_leading_zeros(parts->fraction)};
    char text[DECIDING_DIGITS + sizeof "01e-9999"] = "0";
    size_t kept = 0;
    bool more = false;
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        size_t room = DECIDING_DIGITS - kept;
        Slice head = take(&runs[i], runs[i].length < room ? runs[i].length : room);
        memcpy(text + 1 + kept, head.data, head.length);
        kept += head.length;
        scale += (int64_t)runs[i].length;
        more = more || without_leading_zeros(runs[i]).length > 0;
    }
    // One digit stands for all that were cut.
    text[1 + kept] = more ? '1' : '0';
    scale--;
    int exponent = llabs(scale) < EXPONENT_BEYOND_DOUBLE ? (int)llabs(scale) : EXPONENT_BEYOND_DOUBLE;
    (void)snprintf(text + 2 + kept, sizeof text - 2 - kept, "e%d", scale < 0 ? -exponent : exponent);
    return strtod(text, NULL);
}

double number_to_double(Slice number) {
    Parts parts = split(number);
    double value = INFINITY;
    if (has_digits(&parts)) {
        int64_t scale = scale_of(&parts);
        if (!convert_quickly(&parts, scale, &value)) {
            value = convert_by_library(&parts, scale);
        }
    } else if (is_nan(&parts)) {
        return NAN;
    }
    return is_minus(parts.sign) ? -value : value;
}

#define IN_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

// Eight characters with the first in the lowest byte, and with each digit as its value.
static inline uint64_t load_digits(const char *text) {
    uint64_t word;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word ^ IN_EACH_BYTE('0');
}

// Adds up neighbours, then pairs, then fours.
static inline uint64_t value_of_digits(uint64_t word) {
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (word * 10000 + (word >> 32)) & UINT32_MAX;
}

// The usual Float has up to 7 digits, a mark and up to 8 digits. It takes no branch that depends on its
// length or its sign, which no processor could predict.
double number_to_double_padded(Slice number) {
    static const uint64_t scales[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    static const double signs[] = {1, -1};
    size_t negative = number.data[0] == '-';
    const char *text = number.data + negative;
    uint64_t whole = load_digits(text);
    // Of a number's characters, only the digits now have nothing in their high halves.
    size_t mark = (size_t)__builtin_ctzll((whole & IN_EACH_BYTE(0xF0)) | UINT64_C(1) << 63) / 8;
    size_t places = number.length - negative - mark - 1;
    if (ROUNDS_ONCE && mark > 0 && places - 1 < 8 && text[mark] == '.') {
        uint64_t fraction = load_digits(text + mark + 1) << (64 - 8 * places);
        if (!(fraction & IN_EACH_BYTE(0xF0))) {
            uint64_t digits =
                value_of_digits(whole << (64 - 8 * mark)) * scales[places] + value_of_digits(fraction);
            return (double)(int64_t)digits / POWERS_OF_TEN[places] * signs[negative];
        }
    }
    return number_to_double(number);
}
