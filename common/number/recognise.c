// Which words are numbers.
#include "common/number/number.h"
#include "common/number/parts.h"

static bool spells(Slice word, const char *lower_case) {
    size_t length = 0;
    while (length < word.length && lower_case[length] && to_lower(word.data[length]) == lower_case[length]) {
        length++;
    }
    return length == word.length && !lower_case[length];
}

static __attribute__((noinline)) NumberKind kind_by_parts(Slice word, char point) {
    Parts parts = split(word);
    if (!has_digits(&parts)) {
        Slice name = slice_from(word, parts.sign.length);
        return spells(name, "nan") || spells(name, "inf") || spells(name, "infinity") ? NUMBER_FLOAT
                                                                                      : NUMBER_NONE;
    }
    return kind_with_digits(&parts, point);
}

NumberKind number_kind(Slice word, char point) {
    NumberKind kind;
    return kind_is_obvious(word, point, &kind) ? kind : kind_by_parts(word, point);
}

NumberKind number_plain_kind(Slice word) {
    take_either(&word, '-', '-');
    Slice digits = take_digits(&word);
    if (digits.length == 0 || (digits.data[0] == '0' && digits.length > 1)) {
        return NUMBER_NONE;
    }
    if (word.length == 0) {
        return NUMBER_INTEGER;
    }
    if (take_either(&word, '.', '.').length > 0) {
        digits = take_digits(&word);
    }
    if (digits.length > 0 && take_either(&word, 'e', 'e').length > 0) {
        take_either(&word, '+', '-');
        digits = take_digits(&word);
    }
    return digits.length > 0 && word.length == 0 ? NUMBER_FLOAT : NUMBER_NONE;
}
