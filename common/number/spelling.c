// Reads the spellings that a description can ask for, and Auto.
#include "common/number/spelling.h"
#include "common/number/parts.h"

enum { GROUP_DIGITS = 3 };

// A word cut up by a Spelling.
typedef struct {
    bool negative;
    Slice whole; // with its thousands marks
    size_t whole_digits;
    Slice point, fraction, letter, exponent_sign, exponent;
    Slice punched; // an overpunched digit, which ends the fraction if there is a point, and else the whole
} Amount;

static bool take_overpunch(Slice *word, Amount *amount) {
    static const char digits[] = "0123456789";
    char last = word->data[word->length - 1];
    bool plus = last == '{' || (last >= 'A' && last <= 'I');
    amount->negative = last == '}' || (last >= 'J' && last <= 'R');
    if (!plus && !amount->negative) {
        return false;
    }
    amount->punched = (Slice){&digits[is_letter(last) ? 1 + (last - 'A') % 9 : 0], 1};
    word->length--;
    return true;
}

// Takes one sign at most, so that a second makes the word no number.
static void take_sign(unsigned flags, Slice *word, Amount *amount) {
    char last = word->data[word->length - 1];
    if ((flags & SPELLING_PARENS) && word->data[0] == '(' && last == ')') {
        amount->negative = true;
        *word = slice_part(*word, 1, word->length - 1);
    } else if ((flags & SPELLING_TRAILING_SIGN) && (last == '-' || last == '+')) {
        amount->negative = last == '-';
        word->length--;
    } else if (!(flags & SPELLING_OVERPUNCH) || !take_overpunch(word, amount)) {
        amount->negative = is_minus(take_either(word, '+', '-'));
    }
}

static bool take_whole(Slice mark, Slice *word, Amount *amount) {
    Slice start = *word;
    size_t digits = take_digits(word).length;
    bool may_group = digits > 0 && digits <= GROUP_DIGITS && start.data[0] != '0';
    while (may_group && slice_starts_with(*word, mark)) {
        take(word, mark.length);
        size_t group = take_digits(word).length;
        if (group + (word->length == 0 ? amount->punched.length : 0) != GROUP_DIGITS) {
            return false;
        }
        digits += group;
    }
    amount->whole = slice_part(start, 0, start.length - word->length);
    amount->whole_digits = digits;
    return true;
}

static bool take_exponent(unsigned flags, Slice *word, Amount *amount) {
    Parts parts = {.point = amount->point};
    amount->letter = parts.letter = take_either(word, 'e', 'd');
    amount->exponent_sign = parts.exponent_sign = take_either(word, '+', '-');
    amount->exponent = parts.exponent = take_digits(word);
    if (amount->exponent.length == 0) {
        return exponent_is_right(&parts);
    }
    return amount->punched.length == 0 && (exponent_is_right(&parts) || (flags & SPELLING_BARE_EXPONENT));
}

static bool cut_up(const Spelling *spelling, Slice word, char point, NumberKind type, Amount *amount) {
    take_sign(spelling->flags, &word, amount);
    if (!take_whole(spelling->thousands, &word, amount)) {
        return false;
    }
    if (type == NUMBER_FLOAT) {
        amount->point = take_either(&word, point, point);
        amount->fraction = take_digits(&word);
        if (!take_exponent(spelling->flags, &word, amount)) {
            return false;
        }
    }
    return word.length == 0 && amount->whole_digits + amount->fraction.length + amount->punched.length > 0;
}

// Writes digits in turn, without leading zeros, and with a point before the last few.
typedef struct {
    Buffer *out;
    size_t left, places;
    bool begun;
} DigitWriter;

static void write_digits(DigitWriter *writer, Slice digits) {
    for (size_t i = 0; i < digits.length; i++, writer->left--) {
        if (writer->left == writer->places) {
            buffer_add_byte(writer->out, '.');
        }
        writer->begun = writer->begun || digits.data[i] != '0' || writer->left <= writer->places + 1;
        if (writer->begun) {
            buffer_add_byte(writer->out, digits.data[i]);
        }
    }
}

static void add_amount(Buffer *out, const Amount *amount, size_t mark_length, size_t scale) {
    size_t digits = amount->whole_digits + amount->fraction.length + amount->punched.length;
    size_t places = amount->point.length > 0 ? digits - amount->whole_digits : scale;
    DigitWriter writer = {.out = out, .left = digits > places ? digits : places + 1, .places = places};
    if (amount->negative) {
        buffer_add_byte(out, '-');
    }
    while (writer.left > digits) {
        write_digits(&writer, slice_of("0"));
    }
    Slice whole = amount->whole;
    write_digits(&writer, take_digits(&whole));
    while (whole.length > 0) {
        take(&whole, mark_length);
        write_digits(&writer, take_digits(&whole));
    }
    write_digits(&writer, amount->fraction);
    write_digits(&writer, amount->punched);
    if (amount->exponent.length > 0) {
        buffer_add_slice(out, exponent_letter(amount->letter));
        buffer_add_slice(out, amount->exponent_sign);
        buffer_add_slice(out, amount->exponent);
    }
}

static bool takes_scale(Slice number) {
    Parts parts = split(number);
    return has_digits(&parts) && parts.point.length == 0;
}

Spelled number_respell(const Spelling *spelling, Slice word, char point, NumberKind type, Buffer *out) {
    size_t scale = type == NUMBER_FLOAT ? spelling->scale : 0;
    NumberKind plain = number_kind(word, point);
    if ((plain == NUMBER_INTEGER || plain == type) && !(scale > 0 && takes_scale(word))) {
        return SPELLED_PLAIN;
    }
    Amount amount = {0};
    if (word.length == 0 || !cut_up(spelling, word, point, type, &amount)) {
        return SPELLED_WRONG;
    }
    if (out) {
        add_amount(out, &amount, spelling->thousands.length, scale);
    }
    return SPELLED_ANEW;
}

NumberKind number_auto_kind(Slice word, char point) {
    NumberKind kind;
    if (kind_is_obvious(word, point, &kind) && kind == NUMBER_NONE) {
        return kind;
    }
    Parts parts = split(word);
    if (!has_digits(&parts)) {
        Slice name = slice_from(word, parts.sign.length);
        bool special = slice_equal(name, slice_of("nan")) || slice_equal(name, slice_of("NaN")) ||
                       slice_equal(name, slice_of("inf"));
        return special ? NUMBER_FLOAT : NUMBER_NONE;
    }
    bool is_padded = parts.whole.length > 1 && parts.whole.data[0] == '0';
    bool is_fortran = parts.exponent.length > 0 && !is_letter_e(parts.letter);
    return is_padded || is_fortran ? NUMBER_NONE : kind_with_digits(&parts, point);
}
