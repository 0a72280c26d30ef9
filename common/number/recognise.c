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
