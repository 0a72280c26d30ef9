// The quick tier's computed fields, where the value's text can stay as it is. compute/put.c has them in full.
#ifndef VM_RUN_QUICK_PUTS_H
#define VM_RUN_QUICK_PUTS_H

#include "vm/run/quick/registers.h"

// A computed field has the place of the last item.
HOT bool put_computed(QuickState *quick, const Step *step, uint32_t code, Slice text) {
    const Place *place = &quick->machine->last_item;
    if (step->event_size == 0) {
        return true;
    }
    if (UNLIKELY(place->line == 0 || place_is_far(quick->machine, place))) {
        return false;
    }
    put_event(quick, step, code, text, (size_t)(place->offset - quick->base));
    return true;
}

HOT const Step *do_put_constant(QuickState *quick, const Step *step) {
    return LIKELY(put_computed(quick, step, step->code, step->literal.text)) ? surely(step->next) : NULL;
}

HOT const Step *put_nothing(QuickState *quick, const Step *step) {
    const Place *place = &quick->machine->last_item;
    if (!(step->optional || step->kind == NODE_AUTO) || place->line == 0 ||
        !put_computed(quick, step, recode(step->code, EVENT_MISSING), (Slice){no_text, 0})) {
        return NULL;
    }
    if (step->binding != BIND_NOTHING) {
        value_set(&quick->registers[step->target], VALUE_MISSING, 0, (Slice){no_text, 0}, place);
    }
    return step->next;
}

// Outputs the value's own text.
HOT bool put_own_text(QuickState *quick, const Step *step, const Value *value, uint32_t flags) {
    Slice text = value->text.length > 0 ? value->text : (Slice){no_text, 0};
    if ((step->binding != BIND_NOTHING && value->home == HOME_PLACE && !may_copy(value)) ||
        !put_computed(quick, step, step->code | flags, text)) {
        return false;
    }
    if (value->home == HOME_BLOCK) {
        block_of(value)->shared = true;
    }
    return true;
}

// Gives the field's register that text, as a value of another kind.
HOT void bind_anew(QuickState *quick, const Step *step, const Value *value, ValueKind kind, int64_t bits) {
    Value *field = &quick->registers[step->target];
    uint8_t home = value->home;
    value_set(field, kind, bits, value->text, &value->place);
    field->home = home;
    field->untyped = step->kind == NODE_UNTYPED || step->kind == NODE_AUTO;
}

HOT const Step *put_string(QuickState *quick, const Step *step, const Value *value) {
    bool binds = step->binding != BIND_NOTHING;
    bool stays_the_same = step->kind != NODE_AUTO && !value->untyped;
    bool may_become_number = !stays_the_same && step->kind == NODE_UNTYPED && value->text.length > 0 &&
                             may_start_number(value->text.data[0]);
    if ((binds && may_become_number) ||
        (step->checks_xml && utf8_xml_length(value->text) < value->text.length) ||
        !put_own_text(quick, step, value, EVENT_NEEDS_CARE)) {
        return NULL;
    }
    if (binds && stays_the_same) {
        value_copy(&quick->registers[step->target], value);
    } else if (binds) {
        bind_anew(quick, step, value, VALUE_STRING, 0);
    }
    return step->next;
}

// Its text is plain, and of this kind.
HOT const Step *put_number(QuickState *quick, const Step *step, const Value *value, NumberKind kind) {
    bool is_float = kind == NUMBER_FLOAT || step->kind == NODE_FLOAT;
    Value number = {.integer = value->integer};
    if (step->binding != BIND_NOTHING && is_float) {
        number.real = number_to_double_padded(value->text);
    } else if (step->binding != BIND_NOTHING && value->kind != VALUE_INTEGER &&
               !number_to_integer_padded(value->text, &number.integer)) {
        return NULL;
    }
    uint32_t flags = step->kind != NODE_AUTO ? 0 : is_float ? EVENT_AUTO_FLOAT : EVENT_AUTO_INTEGER;
    if ((is_float && step->kind == NODE_INTEGER) || !put_own_text(quick, step, value, flags)) {
        return NULL;
    }
    if (step->binding != BIND_NOTHING) {
        bind_anew(quick, step, value, is_float ? VALUE_FLOAT : VALUE_INTEGER, number.integer);
    }
    return step->next;
}

HOT const Step *put_computed_integer(QuickState *quick, const Step *step, const Value *value) {
    Slice text = storage_spell(quick->machine, value->integer);
    if (UNLIKELY(!text.data || storage_is_due(quick->machine))) {
        return NULL;
    }
    Value spelled;
    value_set(&spelled, VALUE_INTEGER, value->integer, text, &value->place);
    spelled.home = HOME_SCRATCH;
    return put_number(quick, step, &spelled, NUMBER_INTEGER);
}

// Whether a string may be a null, or a number in a spelling of its own.
HOT bool may_mean_more(const QuickState *quick, const Step *step, const Value *string) {
    return step->checks_nulls &&
           (spelling_of(step->node) ||
            (step->optional && is_null(quick->machine, step->node, string->text, step->point)));
}

// For a node of a string, an Integer, a Float or Auto.
APART const Step *do_put(QuickState *quick, const Step *step) {
    const Value *value = value_of(quick, &step->left);
    if (value->kind <= VALUE_SPOILED) {
        return value->kind == VALUE_MISSING ? put_nothing(quick, step) : NULL;
    }
    bool is_string = value_serves_as_string(value);
    if (is_string && UNLIKELY(may_mean_more(quick, step, value))) {
        return NULL;
    }
    if (step->kind <= NODE_RAW) {
        return is_string ? put_string(quick, step, value) : NULL;
    }
    if (!is_string && is_silent(step) &&
        (value->kind == VALUE_INTEGER || (value->kind == VALUE_FLOAT && step->kind != NODE_INTEGER))) {
        return step->next;
    }
    if (value->text.length == 0) {
        return value->kind == VALUE_INTEGER ? put_computed_integer(quick, step, value) : NULL;
    }
    if (is_string && step->kind == NODE_AUTO && !may_start_number(value->text.data[0])) {
        return put_string(quick, step, value);
    }
    NumberKind kind = number_plain_kind(value->text);
    bool is_number = kind == NUMBER_INTEGER || (kind == NUMBER_FLOAT && (!is_string || step->point == '.'));
    return is_number ? put_number(quick, step, value, kind) : NULL;
}

#endif
