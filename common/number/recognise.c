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

static size_t digits_end(Slice word, size_t at) {
    while (at < word.length && is_digit(word.data[at])) {
        at++;
    }
    return at;
}

NumberKind number_plain_kind(Slice word) {
    size_t first = word.length > 0 && word.data[0] == '-';
    size_t at = digits_end(word, first);
    if (at == first || (word.data[first] == '0' && at > first + 1)) {
        return NUMBER_NONE;
    }
    if (at == word.length) {
        return NUMBER_INTEGER;
    }
    if (word.data[at] == '.') {
        first = at + 1;
        at = digits_end(word, first);
    }
    if (at > first && at + 1 < word.length && to_lower(word.data[at]) == 'e') {
        first = at + (word.data[at + 1] == '+' || word.data[at + 1] == '-' ? 2 : 1);
        at = digits_end(word, first);
    }
    return at > first && at == word.length ? NUMBER_FLOAT : NUMBER_NONE;
}
