// What a register holds, and how two such values compare.
#ifndef VM_RUN_VALUE_H
#define VM_RUN_VALUE_H

#include "vm/run/cursor.h"

typedef enum {
    VALUE_MISSING,
    VALUE_SPOILED, // wrong, and passed over by keep-going
    VALUE_STRING,
    VALUE_MOMENT, // its text is in ISO 8601, and `integer` is its MomentKind
    VALUE_INTEGER,
    VALUE_HUGE_INTEGER, // past 64 bits
    VALUE_FLOAT,
} ValueKind;

// What keeps a value's text.
enum {
    HOME_PLACE, // whatever keeps its place; or the program, if it has none
    HOME_SCRATCH,
    HOME_BLOCK,
};

// A zeroed Value is missing.
typedef struct {
    ValueKind kind;
    bool untyped; // a string, or the number of `kind`, as the other operand wants
    bool ascii;   // known to be, so that its length need not be counted
    bool counted; // a string whose length in characters is `integer`
    uint8_t home;
    union {
        int64_t integer;
        double real; // of a Float or a huge Integer
    };
    Slice text; // as spelled; empty for a computed number
    Place place;
} Value;

// These three go by members, for a wide load would stall on the stores just before it. `from` may be `to`.
static inline void place_copy(Place *to, const Place *from) {
    to->offset = from->offset;
    to->line = from->line;
    to->length = from->length;
    to->padding = from->padding;
    to->pin = from->pin;
}

// `bits` are those of its number.
static inline void value_set(Value *to, ValueKind kind, int64_t bits, Slice text, const Place *place) {
    to->kind = kind;
    to->untyped = to->ascii = to->counted = false;
    to->home = HOME_PLACE;
    to->integer = bits;
    to->text.data = text.data;
    to->text.length = text.length;
    place_copy(&to->place, place);
}

static inline void value_copy(Value *to, const Value *from) {
    to->kind = from->kind;
    to->untyped = from->untyped;
    to->ascii = from->ascii;
    to->counted = from->counted;
    to->home = from->home;
    to->integer = from->integer;
    to->text.data = from->text.data;
    to->text.length = from->text.length;
    place_copy(&to->place, &from->place);
}

static inline bool value_is_number(const Value *value) {
    return value->kind >= VALUE_INTEGER;
}

static inline bool value_serves_as_string(const Value *value) {
    return value->kind == VALUE_STRING || value->untyped;
}

static inline double value_as_double(const Value *number) {
    return number->kind == VALUE_INTEGER ? (double)number->integer : number->real;
}

// `text` must be right for a field of this kind, with this decimal mark.
Value value_of_text(Slice text, NodeKind kind, char point);
// False unless it is a whole number from 0 to INT64_MAX.
bool value_as_count(const Value *value, uint64_t *count);
// In characters, as spelled.
size_t value_length(const Value *value);
// By value alone, whatever their types.
bool value_same_number(const Value *a, const Value *b);

typedef enum { ORDER_LESS, ORDER_EQUAL, ORDER_GREATER, ORDER_NONE } Order;

static inline bool order_satisfies(Order order, Relation relation) {
    static const unsigned char orders[] = {
        [RELATION_EQUAL] = 1 << ORDER_EQUAL,
        [RELATION_NOT_EQUAL] = 1 << ORDER_LESS | 1 << ORDER_GREATER | 1 << ORDER_NONE,
        [RELATION_LESS] = 1 << ORDER_LESS,
        [RELATION_LESS_OR_EQUAL] = 1 << ORDER_LESS | 1 << ORDER_EQUAL,
        [RELATION_GREATER] = 1 << ORDER_GREATER,
        [RELATION_GREATER_OR_EQUAL] = 1 << ORDER_GREATER | 1 << ORDER_EQUAL,
    };
    return orders[relation] >> order & 1;
}

static inline Order order_integers(int64_t a, int64_t b) {
    return (Order)((a >= b) + (a > b));
}

// False if the relation would order a number and a string, or if of two times only one has a zone.
bool value_compare(const Value *a, Relation relation, const Value *b, bool ignore_case, bool *holds);

#endif
