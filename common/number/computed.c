// The text of computed numbers, and whether a double keeps a number.
#include "common/number/parts.h"
#include "common/number/spelling.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum {
    DIGITS_ROOM = 24,       // for a uint64_t, or an exponent with its letter and sign
    EXACT_DIGITS = 767,     // no double has more
    MOST_FIVES = 27,        // that a uint64_t holds
    LAST_PLAIN_POINT = 21,  // JavaScript writes 1e+21,
    FIRST_PLAIN_POINT = -5, // and 1e-7
};

static bool is_zero(const Parts *parts) {
    return has_digits(parts) && without_leading_zeros(parts->whole).length == 0 &&
           without_leading_zeros(parts->fraction).length == 0;
}

void number_add_copy(Buffer *out, Slice number) {
    NumberSpelling spelling;
    number_spell_json(number, &spelling);
    for (size_t i = 0; i < spelling.count; i++) {
        buffer_add_slice(out, spelling.pieces[i]);
    }
}

void number_add_abs(Buffer *out, Slice number) {
    take_either(&number, '+', '-');
    number_add_copy(out, number);
}

void number_add_negated(Buffer *out, Slice number) {
    Parts parts = split(number);
    if (!is_minus(parts.sign) && !is_zero(&parts) && (has_digits(&parts) || !is_nan(&parts))) {
        buffer_add_byte(out, '-');
    }
    number_add_abs(out, number);
}

static Slice digits_of(uint64_t value, char room[DIGITS_ROOM]) {
    size_t start = DIGITS_ROOM;
    do {
        room[--start] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    return (Slice){room + start, DIGITS_ROOM - start};
}

void number_add_integer(Buffer *out, int64_t value) {
    char room[DIGITS_ROOM];
    if (value < 0) {
        buffer_add_byte(out, '-');
    }
    buffer_add_slice(out, digits_of(value < 0 ? 0 - (uint64_t)value : (uint64_t)value, room));
}

// digits * 10 ^ exponent
typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

// For everyday sizes. Tries ever more decimal places, until a whole number lies nearer to the scaled value
// than to its neighbours. All is exact, in units of 2 ^ -shift.
static bool shortest_by_integers(double value, Decimal *decimal) {
#ifdef __SIZEOF_INT128__
    int twos = 0;
    uint64_t mantissa = (uint64_t)ldexp(frexp(value, &twos), DBL_MANT_DIG);
    // Up to DBL_DIG digits, only one number can fit, so no shorter one is missed.
    int places = DBL_DIG - 1 - (int)floor(twos * 0.30103);
    if (places < 0 || places + 3 > MOST_FIVES) {
        return false;
    }
    uint64_t fives = 1;
    for (int i = 0; i < places; i++) {
        fives *= 5;
    }
    for (; places <= MOST_FIVES; places++, fives *= 5) {
        int shift = DBL_MANT_DIG + 2 - twos - places;
        __uint128_t scaled = (__uint128_t)(4 * mantissa) * fives;
        __uint128_t below = scaled & (((__uint128_t)1 << shift) - 1);
        __uint128_t above = ((__uint128_t)1 << shift) - below;
        // Below a power of two, doubles lie twice as close. A tie goes to the even one.
        bool is_power = mantissa == UINT64_C(1) << (DBL_MANT_DIG - 1);
        bool down = below + mantissa % 2 <= (__uint128_t)fives * (is_power ? 1 : 2);
        bool up = above + mantissa % 2 <= (__uint128_t)fives * 2;
        if (down || up) {
            uint64_t digits = (uint64_t)(scaled >> shift);
            *decimal = (Decimal){digits + (up && (!down || above < below + digits % 2)), -places};
            return true;
        }
    }
#else
    (void)value, (void)decimal;
#endif
    return false;
}

// Rounds to `count` digits, which it leaves in `text` without the locale's mark. Returns the first's
// exponent.
static int round_by_library(double value, size_t count, char text[EXACT_DIGITS + DIGITS_ROOM]) {
    (void)snprintf(text, EXACT_DIGITS + DIGITS_ROOM, "%.*e", (int)count - 1, value);
    const char *letter = strrchr(text, 'e');
    int64_t exponent = 0;
    number_to_integer(slice_of(letter + 1), &exponent);
    memmove(text + 1, letter - (count - 1), count - 1);
    return (int)exponent;
}

static bool reads_back(Decimal decimal, double value) {
    char text[2 * DIGITS_ROOM];
    (void)snprintf(text, sizeof text, "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
    return number_to_double(slice_of(text)) == value;
}

static Decimal shortest_by_library(double value) {
    for (size_t count = value < DBL_MIN ? 1 : DBL_DIG;; count++) {
        char text[EXACT_DIGITS + DIGITS_ROOM];
        int exponent = round_by_library(value, count, text) - (int)count + 1;
        int64_t digits = 0;
        number_to_integer((Slice){text, count}, &digits);
        Decimal nearest = {(uint64_t)digits, exponent};
        if (count == DBL_DECIMAL_DIG || reads_back(nearest, value)) {
            return nearest;
        }
        // There is more room above a power of two than below it.
        Decimal next = {nearest.digits + 1, exponent};
        if (reads_back(next, value)) {
            return next;
        }
    }
}

// Of a finite value above 0.
static Decimal shortest(double value) {
    Decimal decimal;
    if (!shortest_by_integers(value, &decimal)) {
        decimal = shortest_by_library(value);
    }
    for (; decimal.digits % 10 == 0; decimal.digits /= 10) {
        decimal.exponent++;
    }
    return decimal;
}

static void add_with_point(Buffer *out, Slice digits, size_t point) {
    buffer_add_slice(out, take(&digits, point));
    if (digits.length > 0) {
        buffer_add_byte(out, '.');
        buffer_add_slice(out, digits);
    }
}

static void add_decimal(Buffer *out, Decimal decimal) {
    char room[DIGITS_ROOM];
    Slice digits = digits_of(decimal.digits, room);
    int point = (int)digits.length + decimal.exponent;
    if (point < FIRST_PLAIN_POINT || point > LAST_PLAIN_POINT) {
        add_with_point(out, digits, 1);
        buffer_add_string(out, point > 0 ? "e+" : "e");
        number_add_integer(out, point - 1);
    } else if (point <= 0) {
        buffer_add(out, "0.00000", (size_t)(2 - point));
        buffer_add_slice(out, digits);
    } else if (decimal.exponent > 0) {
        buffer_add_slice(out, digits);
        buffer_add(out, "00000000000000000000", (size_t)decimal.exponent);
    } else {
        add_with_point(out, digits, (size_t)point);
    }
}

void number_add_double(Buffer *out, double value) {
    if (value < 0) {
        buffer_add_byte(out, '-');
    }
    if (isfinite(value) && value != 0) {
        add_decimal(out, shortest(fabs(value)));
    } else {
        buffer_add_string(out, value == 0 ? "0" : isnan(value) ? "NaN" : "Infinity");
    }
}

static Slice without_trailing_zeros(Slice digits) {
    while (digits.length > 0 && digits.data[digits.length - 1] == '0') {
        digits.length--;
    }
    return digits;
}

static bool digits_are(Slice digits, Slice head, Slice tail) {
    return digits.length == head.length + tail.length && slice_equal(take(&digits, head.length), head) &&
           slice_equal(digits, tail);
}

bool number_fits_double(Slice number) {
    Parts parts = split(number);
    if (!has_digits(&parts) || is_zero(&parts) ||
        (parts.exponent.length == 0 && parts.whole.length + parts.fraction.length <= DBL_DIG)) {
        return true;
    }
    bool is_integer = kind_with_digits(&parts, '.') == NUMBER_INTEGER;
    Slice head = without_leading_zeros(parts.whole);
    Slice tail =
        without_trailing_zeros(head.length > 0 ? parts.fraction : without_leading_zeros(parts.fraction));
    head = is_integer || tail.length > 0 ? head : without_trailing_zeros(head);
    size_t count = head.length + tail.length;
    double value = fabs(number_to_double(number));
    if (value == 0 || isinf(value) || count > EXACT_DIGITS) {
        return false;
    }
    char text[EXACT_DIGITS + DIGITS_ROOM];
    if ((count <= DBL_DIG && value >= DBL_MIN) ||
        (!is_integer && digits_are(digits_of(shortest(value).digits, text), head, tail))) {
        return true;
    }
    round_by_library(value, count, text);
    return digits_are((Slice){text, count}, head, tail);
}
