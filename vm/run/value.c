#include "vm/run/value.h"

#include "common/number/number.h"
#include "common/text/utf8.h"

#include <math.h>

Value value_of_text(Slice text, NodeKind kind, char point) {
    if (kind >= NODE_DATE) {
        return (Value){.kind = VALUE_MOMENT, .integer = kind - NODE_DATE, .text = text};
    }
    Value value = {.kind = VALUE_STRING, .untyped = kind == NODE_UNTYPED || kind == NODE_AUTO, .text = text};
    NumberKind number = value.untyped ? number_kind(text, point) : NUMBER_NONE;
    if (kind == NODE_INTEGER || kind == NODE_NUMBOOL || number == NUMBER_INTEGER) {
        value.kind = number_to_integer(text, &value.integer) ? VALUE_INTEGER : VALUE_HUGE_INTEGER;
    } else if (kind == NODE_FLOAT || number == NUMBER_FLOAT) {
        value.kind = VALUE_FLOAT;
    }
    if (value.kind == VALUE_FLOAT || value.kind == VALUE_HUGE_INTEGER) {
        value.real = number_to_double(text);
    }
    return value;
}

bool value_as_count(const Value *value, uint64_t *count) {
    if (value->kind == VALUE_INTEGER && value->integer >= 0) {
        *count = (uint64_t)value->integer;
        return true;
    }
    bool whole = value->kind == VALUE_FLOAT && value->real >= 0 && value->real < -(double)INT64_MIN &&
                 value->real == floor(value->real);
    *count = whole ? (uint64_t)value->real : 0;
    return whole;
}

size_t value_length(const Value *value) {
    if (value->counted) {
        return (size_t)value->integer;
    }
    return value->ascii ? value->text.length : utf8_count(value->text);
}

static Order reversed(Order order) {
    return order == ORDER_NONE ? order : (Order)(ORDER_GREATER - order);
}

static Order order_doubles(double a, double b) {
    return isnan(a) || isnan(b) ? ORDER_NONE : (Order)((a >= b) + (a > b));
}

// Exact, also where the Integer has more digits than a double.
static Order order_integer_and_other(int64_t integer, const Value *other) {
    if (other->kind == VALUE_HUGE_INTEGER) {
        return order_doubles(0, other->real);
    }
    Order order = order_doubles((double)integer, other->real);
    if (order != ORDER_EQUAL) {
        return order;
    }
    return other->real >= -(double)INT64_MIN ? ORDER_LESS : order_integers(integer, (int64_t)other->real);
}

static Order order_numbers(const Value *a, const Value *b) {
    if (a->kind == VALUE_INTEGER) {
        return b->kind == VALUE_INTEGER ? order_integers(a->integer, b->integer)
                                        : order_integer_and_other(a->integer, b);
    }
    if (b->kind == VALUE_INTEGER) {
        return reversed(order_integer_and_other(b->integer, a));
    }
    if (a->kind == VALUE_HUGE_INTEGER && b->kind == VALUE_HUGE_INTEGER) {
        return order_integers(number_compare_integers(a->text, b->text), 0);
    }
    return order_doubles(a->real, b->real);
}

bool value_same_number(const Value *a, const Value *b) {
    return order_numbers(a, b) == ORDER_EQUAL;
}

static Order order_strings(Slice a, Slice b, bool ignore_case) {
    for (size_t i = 0; i < a.length && i < b.length; i++) {
        unsigned char left = (unsigned char)(ignore_case ? to_lower(a.data[i]) : a.data[i]);
        unsigned char right = (unsigned char)(ignore_case ? to_lower(b.data[i]) : b.data[i]);
        if (left != right) {
            return order_integers(left, right);
        }
    }
    return order_integers((int64_t)a.length, (int64_t)b.length);
}

static bool as_moment(const Value *value, MomentKind kind, Moment *moment) {
    bool may_be = value->kind == VALUE_MOMENT ? value->integer == kind : value_serves_as_string(value);
    return may_be && moment_from_iso(kind, value->text, moment);
}

// One of them is a moment. False if only one has a zone.
static bool order_moments(const Value *a, const Value *b, Order *order) {
    MomentKind kind = (MomentKind)(a->kind == VALUE_MOMENT ? a : b)->integer;
    Moment left;
    Moment right;
    int sign = 0;
    if (!as_moment(a, kind, &left) || !as_moment(b, kind, &right)) {
        return true;
    }
    bool comparable = moment_compare(&left, &right, &sign);
    *order = order_integers(sign, 0);
    return comparable;
}

bool value_compare(const Value *a, Relation relation, const Value *b, bool ignore_case, bool *holds) {
    bool equality = relation == RELATION_EQUAL || relation == RELATION_NOT_EQUAL;
    Order order = ORDER_NONE;
    if (value_is_number(a) && value_is_number(b)) {
        bool same_type = (a->kind == VALUE_FLOAT) == (b->kind == VALUE_FLOAT);
        order = same_type || !equality ? order_numbers(a, b) : ORDER_NONE;
    } else if (a->kind == VALUE_MOMENT || b->kind == VALUE_MOMENT) {
        if (!order_moments(a, b, &order)) {
            return false;
        }
    } else if (value_serves_as_string(a) && value_serves_as_string(b)) {
        order = order_strings(a->text, b->text, ignore_case);
    } else if (!equality && a->kind != VALUE_MISSING && b->kind != VALUE_MISSING) {
        return false;
    }
    *holds = order_satisfies(order, relation);
    return true;
}
