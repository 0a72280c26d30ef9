// Errors for values that were read well, but cannot be used.
#include "vm/run/report/report.h"

#include "common/text/utf8.h"
#include "vm/run/instructions.h"
#include "vm/run/places.h"
#include "vm/run/report/draft.h"
#include "vm/run/report/hints.h"
#include "vm/spelling.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

// The decimal point of printf follows the locale, so it is put right.
static void add_double(Buffer *out, double value) {
    char digits[64];
    (void)snprintf(digits, sizeof digits, "%.15g", value);
    bool pointed = false;
    for (const char *c = digits; *c; c++) {
        bool plain = is_digit(*c) || is_letter(*c) || *c == '-' || *c == '+';
        if (plain || !pointed) {
            buffer_add_byte(out, (char)(plain ? *c : '.'));
        }
        pointed |= !plain;
    }
}

static void add_value(Buffer *out, const Value *value) {
    if (value->kind == VALUE_STRING) {
        add_quoted(out, value->text);
    } else if (value->kind <= VALUE_SPOILED) {
        buffer_add_string(out, "a missing value");
    } else if (value->text.length > 0) {
        diagnostic_add_visible(out, value->text, VALUE_SHOWN);
    } else if (value->kind == VALUE_INTEGER) {
        buffer_printf(out, "%" PRId64, value->integer);
    } else {
        add_double(out, isnan(value->real) ? fabs(value->real) : value->real);
    }
}

// The comparison that the check is, if it is just one.
static const Instruction *deciding_compare(const Machine *machine, const Instruction *check) {
    for (const Instruction *at = check; at < machine->instruction; at++) {
        if (at->opcode == OP_PEEK || at->opcode == OP_AT_END || at->opcode == OP_IF ||
            at->opcode == OP_PRESENT || at->opcode == OP_NOT) {
            return NULL;
        }
    }
    const Instruction *compare = machine->last_compare;
    return compare && compare > check && compare < machine->instruction ? compare : NULL;
}

static void note_no_match(const Machine *machine, Buffer *out, const Instruction *matches) {
    const Pattern *pattern = &machine->program->patterns[matches->b];
    Value value = operand_value(machine, matches->a);
    add_value(out, &value);
    buffer_add_string(out, " does not match ");
    add_pattern(out, pattern);
    size_t length = value.kind == VALUE_STRING ? pattern_longest(pattern, value.text, 0, NULL) : 0;
    if (length > 0) {
        buffer_printf(out, " from its character %zu on: ", utf8_count(slice_part(value.text, 0, length)) + 1);
        add_quoted(out, slice_from(value.text, length));
    }
}

static bool differ_only_in_type(const Value *a, const Value *b) {
    return value_is_number(a) && value_is_number(b) && (a->kind == VALUE_FLOAT) != (b->kind == VALUE_FLOAT) &&
           value_same_number(a, b);
}

Outcome fail_check(Machine *machine, const Instruction *check) {
    if (pass_in_silence(machine)) {
        return GOOD;
    }
    enum { MOST_WORDED = 400 };
    Draft draft = draft_at_last_item(machine);
    draft.instruction = check;
    draft.no_excerpt &= check[1].opcode != OP_PEEK; // which has looked at that line
    Slice message = machine->program->strings[check->a];
    buffer_add_string(&draft.message, message.length > 0 ? "check failed: " : "check failed");
    diagnostic_add_visible(&draft.message, message, MOST_WORDED);
    const Instruction *compare = deciding_compare(machine, check);
    if (compare && compare->opcode == OP_MATCHES) {
        note_no_match(machine, &draft.note, compare);
    } else if (compare) {
        Value left = operand_value(machine, compare->b);
        Value right = operand_value(machine, compare->c);
        buffer_add_string(&draft.note, "with the values read, the test is ");
        add_value(&draft.note, &left);
        buffer_printf(&draft.note, " %s ", relation_sign((Relation)compare->a));
        add_value(&draft.note, &right);
        if (differ_only_in_type(&left, &right) && compare->a == RELATION_EQUAL) {
            buffer_add_string(&draft.hint,
                              "an Integer never equals a Float; give both one type, or use <= and >=");
        }
    }
    return draft_fail_or_pass(machine, &draft);
}

static Outcome fail_value(Machine *machine, Draft *draft, const Value *value) {
    draft->place = value->place.line ? value->place : place_of_cursor(&machine->cursor);
    draft->no_excerpt = !value->place.line && !machine->cursor.open;
    buffer_printf(&draft->message, "expected %s, found ", buffer_string(&draft->expected));
    add_value(&draft->message, value);
    if (value->kind == VALUE_MISSING) {
        buffer_add_string(&draft->hint, value->place.line
                                            ? "if it may be missing, test it with `if` before it is used"
                                            : "the line or item that has the field was not in the file");
    } else {
        add_value(&draft->found, value);
    }
    return draft_fail(machine, draft);
}

Outcome fail_count(Machine *machine, const Value *count) {
    if (count->kind == VALUE_SPOILED) {
        return fail_spoiled(machine, count);
    }
    const Node *nodes = machine->program->nodes;
    const Node *array = &nodes[machine->instruction->a];
    Draft draft = {0};
    buffer_printf(&draft.expected, "a whole number, %s, as the count of %s",
                  count->kind == VALUE_HUGE_INTEGER ? "within 64 bits" : "0 or more",
                  machine->instruction->a != NO_NODE ? array->name.data : "this loop");
    return fail_value(machine, &draft, count);
}

Outcome fail_width(Machine *machine, const Value *width) {
    if (width->kind == VALUE_SPOILED) {
        return fail_spoiled(machine, width);
    }
    Draft draft = {0};
    buffer_printf(&draft.expected, "a whole number from 0 to %d as the width of %s", MAX_COLUMN,
                  machine->program->nodes[machine->instruction->a].name.data);
    return fail_value(machine, &draft, width);
}

Outcome fail_misfit(Machine *machine, const Slice *text) {
    if (pass_in_silence(machine)) {
        return GOOD;
    }
    const Node *node = &machine->program->nodes[machine->instruction->a];
    Draft draft = draft_at_last_item(machine);
    draft.field = node;
    draft.instead = text ? NULL : "a missing value";
    buffer_add_string(&draft.expected, type_name(node->kind));
    buffer_printf(&draft.note, "%s is computed, and this is the item that was read last", node->name.data);
    if (!text) {
        buffer_add_string(&draft.hint, "give it a default with ??, or test its operands with `if`");
    } else {
        diagnostic_add_visible(&draft.found, *text, VALUE_SHOWN);
    }
    if (text && node_is_moment(node)) {
        add_moment_hint(&draft.hint, node, *text);
    } else if (text && node->kind == NODE_INTEGER && number_kind(*text, '.') == NUMBER_FLOAT) {
        buffer_add_string(&draft.hint, "make it a Float, or drop the fraction with floor()");
    }
    return draft_fail_or_pass(machine, &draft);
}

Outcome fail_one_zone(Machine *machine, const Value *a, const Value *b) {
    Draft draft = draft_at_last_item(machine);
    buffer_add_string(&draft.message, "cannot compare ");
    add_value(&draft.message, a);
    buffer_add_string(&draft.message, " and ");
    add_value(&draft.message, b);
    buffer_add_string(&draft.message, ": only one of them has a zone");
    buffer_add_string(&draft.hint, "give both a zone, such as Z or +01:00, or neither");
    return draft_fail(machine, &draft);
}

Outcome fail_operand(Machine *machine, const Value *value, const char *expected) {
    if (value->kind == VALUE_SPOILED) {
        return fail_spoiled(machine, value);
    }
    Draft draft = {0};
    buffer_add_string(&draft.expected, expected);
    return fail_value(machine, &draft, value);
}

Outcome fail_arithmetic(Machine *machine, const char *message) {
    Draft draft = draft_at_last_item(machine);
    buffer_add_string(&draft.message, message);
    return draft_fail(machine, &draft);
}

Outcome fail_spoiled(Machine *machine, const Value *value) {
    Draft draft = {.place = value->place};
    buffer_add_string(&draft.message, "cannot keep going: how the file goes on depends on this value");
    return draft_fail(machine, &draft);
}

Outcome fail_for_passed_errors(Machine *machine) {
    uint64_t errors = machine->passed_errors;
    Draft draft = {.no_context = true};
    buffer_printf(&draft.message, "%" PRIu64 " %s", errors, errors == 1 ? "error" : "errors");
    if (errors > machine->options.max_errors) {
        buffer_printf(&draft.message, ", of which %" PRIu64 " not shown",
                      errors - machine->options.max_errors);
        buffer_add_string(&draft.hint, "--max-errors shows more");
    }
    return draft_fail(machine, &draft);
}
