#include "compiler/tree.h"

#include "common/number/number.h"

bool expression_is_end_test(const Expression *next) {
    const Item *item = next->items.first;
    return item_is_bare_name(item) && slice_is(item->text, "EOF") && !item->next;
}

Relation relation_of(Span comparison) {
    bool or_equal = comparison.text.length == 2;
    switch (comparison.text.data[0]) {
    case '<':
        return or_equal ? RELATION_LESS_OR_EQUAL : RELATION_LESS;
    case '>':
        return or_equal ? RELATION_GREATER_OR_EQUAL : RELATION_GREATER;
    case '!':
        return RELATION_NOT_EQUAL;
    default:
        return RELATION_EQUAL;
    }
}

bool expression_is_positive(const Expression *count) {
    int64_t value = 0;
    return count->constant.length > 0 && number_kind(count->constant, '.') == NUMBER_INTEGER &&
           number_to_integer(count->constant, &value) && value > 0;
}

const Qualifier *find_qualifier(const Qualifier *qualifiers, const char *key) {
    while (qualifiers && !slice_is(qualifiers->key.text, key)) {
        qualifiers = qualifiers->next;
    }
    return qualifiers;
}

bool format_reads(const Format *format, ReadRange reads, const Symbol *symbol) {
    for (uint32_t i = reads.from; i < reads.to; i++) {
        if (format->reads[i].symbol == symbol) {
            return true;
        }
    }
    return false;
}
