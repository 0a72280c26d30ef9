// The instructions that work on text.
#define _GNU_SOURCE // NOLINT: for memmem, which takes linear time
#include "vm/run/compute/texts.h"

#include "common/text/utf8.h"
#include "vm/run/instructions.h"
#include "vm/run/keep/blocks.h"
#include "vm/run/keep/glue.h"
#include "vm/run/read/parts.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

enum { MAX_DELIMITER = 255 };

Outcome own_composed(Machine *machine, Value *value) {
    value->text = buffer_slice(&machine->composed);
    return machine->composed.failed ? fail_no_memory(machine) : storage_own(machine, value);
}

static Outcome spell_as_xml(Machine *machine, Value *number) {
    NumberSpelling spelling;
    number_spell_xml(number->text, &spelling);
    if (spelling.count == 1 && slice_equal(spelling.pieces[0], number->text)) {
        return GOOD;
    }
    Buffer *out = begin_composing(machine);
    for (size_t i = 0; i < spelling.count; i++) {
        buffer_add_slice(out, spelling.pieces[i]);
    }
    return own_composed(machine, number);
}

Outcome text_of_number(Machine *machine, const Value *number, Slice *text) {
    if (number->kind == VALUE_INTEGER) {
        *text = storage_spell(machine, number->integer);
        return text->data ? GOOD : fail_no_memory(machine);
    }
    Value spelled = {.text = number->text};
    if (spelled.text.length == 0) {
        number_add_double(begin_composing(machine), number->real);
        TRY(own_composed(machine, &spelled));
    }
    if (number->kind == VALUE_FLOAT && !number->untyped && number_plain_kind(spelled.text) == NUMBER_NONE) {
        TRY(spell_as_xml(machine, &spelled));
    }
    *text = spelled.text;
    return GOOD;
}

static Value string_in_block(const Block *block, size_t characters) {
    return (Value){.kind = VALUE_STRING,
                   .ascii = characters == block->used,
                   .counted = true,
                   .home = HOME_BLOCK,
                   .integer = (int64_t)characters,
                   .text = block_slice(block)};
}

// Where it can, it adds to the first text's own block, so that a text which grows in a loop is not copied.
static Outcome concat_long(Machine *machine, const Value *first, Slice head, Slice tail, Value *out) {
    bool in_place = first->home == HOME_BLOCK && first->kind == VALUE_STRING && block_of(first)->extensible &&
                    block_of(first)->used == head.length;
    size_t characters = (in_place ? value_length(first) : utf8_count(head)) + utf8_count(tail);
    Block *block = in_place ? block_of(first) : block_new(machine, head, tail.length);
    if (block) {
        block->shared = true;
        block = block_append(machine, block, tail);
    }
    if (!block) {
        return fail_no_memory(machine);
    }
    block->extensible = true;
    *out = string_in_block(block, characters);
    return GOOD;
}

Outcome run_concat(Machine *machine, const Instruction *instruction) {
    const Value *a = operand_at(machine, instruction->b);
    const Value *b = operand_at(machine, instruction->c);
    Value *out = &machine->registers[instruction->a];
    if (a->kind == VALUE_SPOILED || b->kind == VALUE_SPOILED) {
        value_copy(out, a->kind == VALUE_SPOILED ? a : b);
        return GOOD;
    }
    Slice head;
    Slice tail;
    TRY(text_of_value(machine, a, &head));
    TRY(text_of_value(machine, b, &tail));
    if ((uint64_t)head.length + tail.length > machine->options.max_line) {
        return fail_long_text(machine, "computed text");
    }
    const Place *place = a->place.line ? &a->place : &b->place;
    if (head.length + tail.length > LONG_TEXT) {
        Value result;
        TRY(concat_long(machine, a, head, tail, &result));
        result.place = *place;
        *out = result;
        return GOOD;
    }
    Slice both = storage_append(machine, head, tail);
    TRY(both.data ? GOOD : fail_no_memory(machine));
    value_set(out, VALUE_STRING, 0, both, place);
    out->home = HOME_SCRATCH;
    return GOOD;
}

static Outcome compose_replaced(Machine *machine, Slice text, Slice old, Slice new) {
    Buffer *out = begin_composing(machine);
    for (bool more = true; more && !out->failed;) {
        const char *found = old.length > 0 ? memmem(text.data, text.length, old.data, old.length) : NULL;
        more = found != NULL;
        size_t kept = more ? (size_t)(found - text.data) : text.length;
        size_t added = more ? new.length : 0;
        if ((uint64_t)out->length + kept + added > machine->options.max_line) {
            return fail_long_text(machine, "computed text");
        }
        buffer_add(out, text.data, kept);
        buffer_add(out, new.data, added);
        text = slice_from(text, kept + (more ? old.length : 0));
    }
    return GOOD;
}

// The common case, which needs no copy: a string lacks the first byte of a constant.
static bool has_nothing_to_replace(const Machine *machine, const Instruction *instruction) {
    const Value *target = &machine->registers[instruction->a];
    if (target->kind != VALUE_STRING || target->text.length == 0 || tag_of(instruction->b) != SOURCE_STRING ||
        tag_of(instruction->c) != SOURCE_STRING) {
        return false;
    }
    Slice old = machine->program->strings[index_of(instruction->b)];
    return target->home != HOME_BLOCK && target->text.length <= machine->options.max_line &&
           !memchr(target->text.data, old.data[0], target->text.length);
}

Outcome run_replace(Machine *machine, const Instruction *instruction) {
    Value *target = &machine->registers[instruction->a];
    if (has_nothing_to_replace(machine, instruction)) {
        target->untyped = false;
        return GOOD;
    }
    const Value operands[] = {*target, operand_value(machine, instruction->b),
                              operand_value(machine, instruction->c)};
    Slice texts[COUNT_OF(operands)];
    for (size_t i = 0; i < COUNT_OF(operands); i++) {
        if (operands[i].kind == VALUE_SPOILED || target->kind == VALUE_MISSING) {
            *target = operands[i];
            return GOOD;
        }
        TRY(text_of_value(machine, &operands[i], &texts[i]));
    }
    Value result = {.kind = VALUE_STRING, .place = target->place};
    TRY(compose_replaced(machine, texts[0], texts[1], texts[2]));
    TRY(own_composed(machine, &result));
    *target = result;
    return GOOD;
}

Outcome run_matches(Machine *machine, const Instruction *instruction) {
    const Value *value = operand_at(machine, instruction->a);
    if (value->kind == VALUE_SPOILED) {
        return test_spoiled(machine, value);
    }
    Slice text;
    TRY(text_of_value(machine, value, &text));
    machine->last_compare = instruction;
    machine->flag = value->kind != VALUE_MISSING && glue_matches(machine, instruction->b, text);
    return GOOD;
}

static bool may_delimit(Slice text) {
    return text.length > 0 && text.length <= MAX_DELIMITER && !memchr(text.data, '\n', text.length) &&
           !memchr(text.data, '\r', text.length);
}

Outcome run_delimit(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->b);
    Slice text;
    TRY(text_of_value(machine, &value, &text));
    if (value.kind == VALUE_SPOILED || !may_delimit(text)) {
        return fail_operand(machine, &value, "a delimiter of 1 to 255 bytes, with no line end");
    }
    Layout *layout = &machine->layouts[instruction->a];
    if (slice_equal(text, layout->delimiter)) {
        return GOOD;
    }
    Buffer *copy = &machine->delimiters[instruction->a];
    copy->length = 0;
    buffer_add_slice(copy, text);
    layout->delimiter = (Slice){buffer_string(copy), copy->length};
    // What was worked out under the old one no longer holds.
    machine->delimiter_changes++;
    machine->lookaheads[instruction->a].window_moves = 0;
    machine->fillers = (Fillers){0};
    for (size_t i = 0; i < machine->part_depth; i++) {
        machine->parts[i].fillers = (Fillers){0};
    }
    return copy->failed ? fail_no_memory(machine) : GOOD;
}
