// Which words are numbers.
#include "common/number/number.h"
#include "common/number/parts.h"

enum { FORTRAN_EXPONENT_DIGITS = 3 };

static bool spells(Slice word, const char *lower_case) {
    size_t length = 0;
    while (length < word.length && lower_case[length] && to_lower(word.data[length]) == lower_case[length]) {
        length++;
    }
    return length == word.length && !lower_case[length];
}

static bool exponent_is_right(const Parts *parts) {
    if (parts->letter.length > 0) {
        return parts->exponent.length > 0;
    }
    return parts->exponent_sign.length == 0 ||
           (parts->point.length > 0 && parts->exponent.length == FORTRAN_EXPONENT_DIGITS);
}

NumberKind number_kind(Slice word, char point) {
    Parts parts = split(word);
    if (!has_digits(&parts)) {
        Slice name = slice_from(word, parts.sign.length);
        return spells(name, "nan") || spells(name, "inf") || spells(name, "infinity") ? NUMBER_FLOAT
                                                                                      : NUMBER_NONE;
    }
    if (parts.sign.length + parts.whole.length == word.length) {
        return NUMBER_INTEGER;
    }
    bool point_is_right = parts.point.length == 0 || parts.point.data[0] == point;
    return parts.rest.length == 0 && point_is_right && exponent_is_right(&parts) ? NUMBER_FLOAT : NUMBER_NONE;
}
