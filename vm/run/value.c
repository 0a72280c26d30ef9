#include "vm/run/value.h"

#include "common/number/number.h"

#include <math.h>

Value value_of_text(Slice text, NodeKind kind, char point) {
    Value value = {.kind = VALUE_STRING, .untyped = kind == NODE_UNTYPED, .text = text};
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

double value_as_double(const Value *number) {
    return number->kind == VALUE_INTEGER ? (double)number->integer : number->real;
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

static bool serves_as_string(const Value *value) {
    return value->kind == VALUE_STRING || value->untyped;
}

bool value_compare(const Value *a, Relation relation, const Value *b, bool ignore_case, bool *holds) {
    bool equality = relation == RELATION_EQUAL || relation == RELATION_NOT_EQUAL;
    Order order = ORDER_NONE;
    if (value_is_number(a) && value_is_number(b)) {
        bool same_type = (a->kind == VALUE_FLOAT) == (b->kind == VALUE_FLOAT);
        order = same_type || !equality ? order_numbers(a, b) : ORDER_NONE;
    } else if (serves_as_string(a) && serves_as_string(b)) {
        order = order_strings(a->text, b->text, ignore_case);
    } else if (!equality && a->kind != VALUE_MISSING && b->kind != VALUE_MISSING) {
        return false;
    }
    *holds = order_satisfies(order, relation);
    return true;
}
