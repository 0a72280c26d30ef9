// A word cut into the parts of a number, for the files of this folder.
#ifndef COMMON_NUMBER_PARTS_H
#define COMMON_NUMBER_PARTS_H

#include "common/number/number.h"

enum { FORTRAN_EXPONENT_DIGITS = 3 };

// The parts of a word, in order. Those that it lacks are empty.
typedef struct {
    Slice sign, whole, point, fraction, letter, exponent_sign, exponent, rest;
} Parts;

static inline Slice take(Slice *text, size_t length) {
    Slice taken = slice_part(*text, 0, length);
    *text = slice_from(*text, length);
    return taken;
}

static inline Slice take_either(Slice *text, char a, char b) {
    return take(text, text->length > 0 && (to_lower(text->data[0]) == a || to_lower(text->data[0]) == b));
}

static inline Slice take_digits(Slice *text) {
    size_t length = 0;
    while (length < text->length && is_digit(text->data[length])) {
        length++;
    }
    return take(text, length);
}

static inline Parts split(Slice word) {
    Parts parts;
    parts.sign = take_either(&word, '+', '-');
    parts.whole = take_digits(&word);
    parts.point = take_either(&word, '.', ',');
    parts.fraction = take_digits(&word);
    parts.letter = take_either(&word, 'e', 'd');
    parts.exponent_sign = take_either(&word, '+', '-');
    parts.exponent = take_digits(&word);
    parts.rest = word;
    return parts;
}

static inline bool is_minus(Slice sign) {
    return sign.length > 0 && sign.data[0] == '-';
}

static inline bool has_digits(const Parts *parts) {
    return parts->whole.length > 0 || parts->fraction.length > 0;
}

// Of an accepted word without digits.
static inline bool is_nan(const Parts *parts) {
    return to_lower(parts->rest.data[0]) == 'n';
}

static inline Slice without_leading_zeros(Slice digits) {
    while (digits.length > 0 && digits.data[0] == '0') {
        digits = slice_from(digits, 1);
    }
    return digits;
}

static inline bool exponent_is_right(const Parts *parts) {
    if (parts->letter.length > 0) {
        return parts->exponent.length > 0;
    }
    return parts->exponent_sign.length == 0 ||
           (parts->point.length > 0 && parts->exponent.length == FORTRAN_EXPONENT_DIGITS);
}

static inline NumberKind kind_with_digits(const Parts *parts, char point) {
    if (parts->rest.length > 0) {
        return NUMBER_NONE;
    }
    if (parts->point.length + parts->letter.length + parts->exponent_sign.length == 0) {
        return NUMBER_INTEGER;
    }
    bool point_is_right = parts->point.length == 0 || parts->point.data[0] == point;
    return point_is_right && exponent_is_right(parts) ? NUMBER_FLOAT : NUMBER_NONE;
}

// Settles most words without cutting them up: digits with at most a minus and a point, and what starts as no
// number does.
static inline bool kind_is_obvious(Slice word, char point, NumberKind *kind) {
    size_t first = word.length > 0 && word.data[0] == '-';
    size_t at = first;
    *kind = NUMBER_NONE;
    while (at < word.length && is_digit(word.data[at])) {
        at++;
    }
    if (at == word.length) {
        *kind = at > first ? NUMBER_INTEGER : NUMBER_NONE;
        return true;
    }
    char next = (char)(word.data[at] | ('a' ^ 'A'));
    if (word.data[at] != point || at == first) {
        return next != '+' && next != '-' && next != point &&
               (at > first ? next != 'e' && next != 'd' : next != 'n' && next != 'i');
    }
    for (at++; at < word.length && is_digit(word.data[at]);) {
        at++;
    }
    *kind = NUMBER_FLOAT;
    return at == word.length;
}

static inline bool is_letter_e(Slice letter) {
    return letter.length > 0 && to_lower(letter.data[0]) == 'e';
}

// As XML and JSON have it.
static inline Slice exponent_letter(Slice letter) {
    return is_letter_e(letter) ? letter : slice_of("E");
}

#endif
