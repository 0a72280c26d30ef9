// From a spelling to its value.
#include "common/number/number.h"
#include "common/number/padded.h"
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

#ifdef __SIZEOF_INT128__
// The first 64 bits of each power of ten from LEAST_SCALE on, rounded down.
enum { LEAST_SCALE = -64 };
static const uint64_t LEADING_BITS[] = {
    0xA87FEA27A539E9A5, 0xD29FE4B18E88640E, 0x83A3EEEEF9153E89, 0xA48CEAAAB75A8E2B, 0xCDB02555653131B6,
    0x808E17555F3EBF11, 0xA0B19D2AB70E6ED6, 0xC8DE047564D20A8B, 0xFB158592BE068D2E, 0x9CED737BB6C4183D,
    0xC428D05AA4751E4C, 0xF53304714D9265DF, 0x993FE2C6D07B7FAB, 0xBF8FDB78849A5F96, 0xEF73D256A5C0F77C,
    0x95A8637627989AAD, 0xBB127C53B17EC159, 0xE9D71B689DDE71AF, 0x9226712162AB070D, 0xB6B00D69BB55C8D1,
    0xE45C10C42A2B3B05, 0x8EB98A7A9A5B04E3, 0xB267ED1940F1C61C, 0xDF01E85F912E37A3, 0x8B61313BBABCE2C6,
    0xAE397D8AA96C1B77, 0xD9C7DCED53C72255, 0x881CEA14545C7575, 0xAA242499697392D2, 0xD4AD2DBFC3D07787,
    0x84EC3C97DA624AB4, 0xA6274BBDD0FADD61, 0xCFB11EAD453994BA, 0x81CEB32C4B43FCF4, 0xA2425FF75E14FC31,
    0xCAD2F7F5359A3B3E, 0xFD87B5F28300CA0D, 0x9E74D1B791E07E48, 0xC612062576589DDA, 0xF79687AED3EEC551,
    0x9ABE14CD44753B52, 0xC16D9A0095928A27, 0xF1C90080BAF72CB1, 0x971DA05074DA7BEE, 0xBCE5086492111AEA,
    0xEC1E4A7DB69561A5, 0x9392EE8E921D5D07, 0xB877AA3236A4B449, 0xE69594BEC44DE15B, 0x901D7CF73AB0ACD9,
    0xB424DC35095CD80F, 0xE12E13424BB40E13, 0x8CBCCC096F5088CB, 0xAFEBFF0BCB24AAFE, 0xDBE6FECEBDEDD5BE,
    0x89705F4136B4A597, 0xABCC77118461CEFC, 0xD6BF94D5E57A42BC, 0x8637BD05AF6C69B5, 0xA7C5AC471B478423,
    0xD1B71758E219652B, 0x83126E978D4FDF3B, 0xA3D70A3D70A3D70A, 0xCCCCCCCCCCCCCCCC, 0x8000000000000000,
    0xA000000000000000, 0xC800000000000000, 0xFA00000000000000, 0x9C40000000000000, 0xC350000000000000,
    0xF424000000000000, 0x9896800000000000, 0xBEBC200000000000, 0xEE6B280000000000, 0x9502F90000000000,
    0xBA43B74000000000, 0xE8D4A51000000000, 0x9184E72A00000000, 0xB5E620F480000000, 0xE35FA931A0000000,
    0x8E1BC9BF04000000, 0xB1A2BC2EC5000000, 0xDE0B6B3A76400000, 0x8AC7230489E80000, 0xAD78EBC5AC620000,
    0xD8D726B7177A8000, 0x878678326EAC9000, 0xA968163F0A57B400, 0xD3C21BCECCEDA100, 0x84595161401484A0,
    0xA56FA5B99019A5C8, 0xCECB8F27F4200F3A, 0x813F3978F8940984, 0xA18F07D736B90BE5, 0xC9F2C9CD04674EDE,
    0xFC6F7C4045812296};
#endif

// For the 17 digits that programs print, after Eisel and Lemire. The product's high half is too small by less
// than 2, which settles the rounding unless it is next to a halfway point.
static inline bool convert_by_table(uint64_t digits, int64_t scale, double *value) {
#ifdef __SIZEOF_INT128__
    enum { FRACTION_BITS = DBL_MANT_DIG - 1, BIAS = DBL_MAX_EXP - 1, LOG2_OF_TEN = 217706, ONE = 1 << 16 };
    if (digits == 0 || scale < LEAST_SCALE || scale >= LEAST_SCALE + (int64_t)COUNT_OF(LEADING_BITS)) {
        return false;
    }
    int zeros = __builtin_clzll(digits);
    uint64_t high = (uint64_t)((__uint128_t)(digits << zeros) * LEADING_BITS[scale - LEAST_SCALE] >> 64);
    unsigned dropped = 64 - DBL_MANT_DIG - 1 + (unsigned)(high >> 63);
    uint64_t half = UINT64_C(1) << (dropped - 1);
    if (half - (high & (2 * half - 1)) <= 1) {
        return false;
    }
    uint64_t exponent =
        (uint64_t)(scale * LOG2_OF_TEN + (int64_t)BIAS * ONE) / ONE + dropped - (unsigned)zeros;
    uint64_t bits = ((exponent + FRACTION_BITS) << FRACTION_BITS) + ((high + half) >> dropped);
    memcpy(value, &bits, sizeof bits);
    return true;
#else
    (void)digits, (void)scale, (void)value;
    return false;
#endif
}

// Exact. Ten is five times two, and only the fives need arithmetic.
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
    return convert_by_doubles(digits, scale, value) || convert_by_table(digits, scale, value) ||
           convert_by_integers(digits, scale, value);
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

static const uint64_t SCALES[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
static const double SIGNS[] = {1, -1};

// Appends the digits from `at` on, eight at a time, and returns where they end.
static inline const char *append_padded(uint64_t *digits, const char *at, const char *end) {
    for (;; at += 8) {
        uint64_t word = load_digits(at);
        uint64_t others = not_digits(word);
        size_t count = others ? (size_t)__builtin_ctzll(others) / 8 : 8;
        count = count < (size_t)(end - at) ? count : (size_t)(end - at);
        if (count < 8) {
            *digits = count > 0 ? *digits * SCALES[count] + value_of_digits(word, count) : *digits;
            return at + count;
        }
        *digits = *digits * SCALES[8] + value_of_digits(word, 8);
    }
}

// An exponent with a letter and up to three digits.
static inline bool add_exponent(int64_t *scale, const char *at, const char *end) {
    if (end - at < 2 || !is_letter(*at)) {
        return false;
    }
    const char *digits = at + 1 + !is_digit(at[1]);
    size_t count = (size_t)(end - digits);
    if (count > FORTRAN_EXPONENT_DIGITS) {
        return false;
    }
    int64_t exponent = (int64_t)value_of_digits(load_digits(digits), count);
    *scale += at[1] == '-' ? -exponent : exponent;
    return true;
}

// As value_of_digits, but there may be none.
static inline uint64_t append_few(uint64_t digits, uint64_t word, size_t count) {
    return digits * SCALES[count] + value_of_digits(word << (32 - 4 * count) << (32 - 4 * count), 8);
}

// For 9 to 19 places, as programs print doubles. Returns false if they are not all digits.
static inline bool append_long_fraction(uint64_t *digits, const char *fraction, size_t places) {
    size_t first = places > 16 ? places - 16 : 0;
    uint64_t words[] = {load_digits(fraction), load_digits(fraction + first),
                        load_digits(fraction + places - 8)};
    *digits = append_few(append_few(*digits, words[0], first), words[1], places - 8 - first);
    *digits = append_few(*digits, words[2], 8);
    return !not_digits(words[0] | words[1] | words[2]);
}

static __attribute__((noinline)) double convert_padded(Slice number) {
    size_t negative = number.data[0] == '-';
    const char *first = number.data + negative;
    const char *end = number.data + number.length;
    uint64_t digits = 0;
    const char *at = append_padded(&digits, first, end);
    size_t count = (size_t)(at - first);
    int64_t scale = 0;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        const char *significant = fraction;
        while (digits == 0 && significant < end && *significant == '0') {
            significant++;
        }
        count = count == 1 && digits == 0 ? 0 : count;
        at = append_padded(&digits, significant, end);
        count += (size_t)(at - significant);
        scale = fraction - at;
    }
    double value;
    if (at > first && count <= UINT64_DIGITS && (at == end || add_exponent(&scale, at, end)) &&
        (convert_by_doubles(digits, scale, &value) || convert_by_table(digits, scale, &value))) {
        return value * SIGNS[negative];
    }
    return number_to_double(number);
}

// The usual Float has up to 7 digits, a mark and up to 8 digits. It takes no branch that depends on its
// length or its sign, which no processor could predict.
double number_to_double_padded(Slice number) {
    size_t negative = number.data[0] == '-';
    const char *text = number.data + negative;
    uint64_t whole = load_digits(text);
    size_t mark = (size_t)__builtin_ctzll(not_digits(whole) | UINT64_C(1) << 63) / 8;
    size_t places = number.length - negative - mark - 1;
    if (mark == 0 || text[mark] != '.') {
        return convert_padded(number);
    }
    if (ROUNDS_ONCE && places - 1 < 8) {
        uint64_t fraction = load_digits(text + mark + 1);
        if (!(not_digits(fraction) << (64 - 8 * places))) {
            uint64_t digits =
                value_of_digits(whole, mark) * SCALES[places] + value_of_digits(fraction, places);
            return (double)(int64_t)digits / POWERS_OF_TEN[places] * SIGNS[negative];
        }
    } else if (places - 9 <= UINT64_DIGITS - 9) {
        uint64_t digits = value_of_digits(whole, mark);
        double value;
        if ((digits == 0 || mark + places <= UINT64_DIGITS) &&
            append_long_fraction(&digits, text + mark + 1, places) &&
            convert_by_table(digits, -(int64_t)places, &value)) {
            return value * SIGNS[negative];
        }
    }
    return convert_padded(number);
}
