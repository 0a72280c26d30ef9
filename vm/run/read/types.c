#include "vm/run/read/types.h"

#include "vm/run/compute/texts.h"

Typed judge_number(Machine *machine, NodeKind kind, const Spelling *spelling, Slice text, char point) {
    if (kind == NODE_NUMBOOL) {
        return text.length == 1 && (text.data[0] | 1) == '1' ? TYPED_AS_SPELLED : TYPED_WRONG;
    }
    NumberKind type = kind == NODE_INTEGER ? NUMBER_INTEGER : NUMBER_FLOAT;
    if (spelling) {
        Spelled spelled = number_respell(spelling, text, point, type, begin_composing(machine));
        return spelled == SPELLED_ANEW    ? TYPED_ANEW
               : spelled == SPELLED_PLAIN ? TYPED_AS_SPELLED
                                          : TYPED_WRONG;
    }
    NumberKind found = number_kind(text, point);
    return found == NUMBER_INTEGER || found == type ? TYPED_AS_SPELLED : TYPED_WRONG;
}

TextList forms_of(const Node *node) {
    static const Slice iso = {0};
    return node->reading && node->reading->forms.count > 0 ? node->reading->forms : (TextList){&iso, 1};
}

size_t moment_length_at(const Node *node, Slice line, size_t at, const char **reason) {
    TextList forms = forms_of(node);
    size_t length = 0;
    for (size_t i = 0; i < forms.count && length == 0; i++) {
        Moment moment;
        length = moment_read_at(node_moment_kind(node), forms.texts[i], line, at, &moment, reason);
    }
    return length;
}

static Typed judge_moment(Machine *machine, const Node *node, Slice text) {
    TextList forms = forms_of(node);
    for (size_t i = 0; i < forms.count; i++) {
        Moment moment;
        if (moment_read(node_moment_kind(node), forms.texts[i], text, &moment, NULL)) {
            moment_write(&moment, begin_composing(machine));
            return TYPED_ANEW;
        }
    }
    return TYPED_WRONG;
}

Typed judge_type(Machine *machine, const Node *node, Slice text, char point) {
    if (node_is_number(node)) {
        return judge_number(machine, node->kind, spelling_of(node), text, point);
    }
    return node_is_moment(node) ? judge_moment(machine, node, text) : TYPED_AS_SPELLED;
}

uint32_t value_flags(const Node *node, Slice text, char point) {
    static const uint32_t flags[] = {
        [NUMBER_INTEGER] = EVENT_AUTO_INTEGER, [NUMBER_FLOAT] = EVENT_AUTO_FLOAT};
    return EVENT_NEEDS_CARE | (node->kind == NODE_AUTO ? flags[number_auto_kind(text, point)] : 0);
}

static bool register_spells(const Value *null, Slice text, char point) {
    if (null->untyped || !value_is_number(null)) {
        return null->kind > VALUE_SPOILED && slice_equal(null->text, text);
    }
    Value number = value_of_text(slice_trim(text), NODE_UNTYPED, point);
    return value_is_number(&number) && value_same_number(null, &number);
}

bool is_null(const Machine *machine, const Node *node, Slice text, char point) {
    const LiteralList *nulls = &machine->program->lists[node->nulls];
    for (size_t i = 0; i < nulls->count; i++) {
        if (slice_equal(nulls->literals[i].text, text)) {
            return true;
        }
    }
    for (size_t i = 0; node->reading && i < node->reading->null_register_count; i++) {
        if (register_spells(&machine->registers[node->reading->null_registers[i]], text, point)) {
            return true;
        }
    }
    return false;
}

bool is_null_number(const Machine *machine, const Node *node, Slice number) {
    for (size_t i = 0; i < node->reading->null_register_count; i++) {
        const Value *null = &machine->registers[node->reading->null_registers[i]];
        if (!value_serves_as_string(null) && register_spells(null, number, '.')) {
            return true;
        }
    }
    return false;
}
