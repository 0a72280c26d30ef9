#include "vm/run/keep/glue.h"

#include "common/text/utf8.h"
#include "vm/run/compute/texts.h"
#include "vm/run/instructions.h"
#include "vm/run/keep/blocks.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

Outcome run_glue(Machine *machine, const Instruction *instruction) {
    Glue *glues = array_grow(machine->glues, &machine->glue_capacity, machine->glue_count + 1, sizeof *glues);
    if (!glues) {
        return fail_no_memory(machine);
    }
    machine->glues = glues;
    Value *target = &machine->registers[instruction->a];
    glues[machine->glue_count++] = (Glue){.target = (size_t)(target - machine->all_registers),
                                          .between = machine->program->strings[instruction->b]};
    *target = (Value){.kind = VALUE_STRING, .ascii = true, .text = {no_text, 0}};
    return GOOD;
}

// False when out of memory. The text lasts until the next collection.
static bool extend(Machine *machine, Glue *glue, Slice text) {
    if (!glue->block && glue->text.length + text.length <= LONG_TEXT) {
        Slice longer = glue->text.length == 0 ? text : storage_append(machine, glue->text, text);
        glue->text = longer.data ? longer : glue->text;
        return longer.data != NULL;
    }
    Block *block =
        glue->block ? glue->block : block_new(machine, glue->text, text.length + 3 * glue->text.length);
    block = block ? block_append(machine, block, text) : NULL;
    if (block) {
        glue->block = block;
        glue->text = block_slice(block);
    }
    return block != NULL;
}

static bool has_room(const Machine *machine, const Glue *glue, size_t length) {
    return length <= machine->options.max_line - glue->text.length;
}

static void count_piece(Machine *machine, Glue *glue, size_t characters) {
    glue->begun = true;
    glue->characters += characters;
    machine->all_registers[glue->target] = (Value){.kind = VALUE_STRING,
                                                   .ascii = glue->characters == glue->text.length,
                                                   .counted = true,
                                                   .home = glue->block ? HOME_BLOCK : HOME_SCRATCH,
                                                   .integer = (int64_t)glue->characters,
                                                   .text = glue->text};
}

static Outcome add_piece(Machine *machine, Glue *glue, Slice text, size_t characters) {
    if (!has_room(machine, glue, text.length)) {
        return fail_long_text(machine, "glued text");
    }
    if (!extend(machine, glue, text)) {
        return fail_no_memory(machine);
    }
    count_piece(machine, glue, characters);
    return GOOD;
}

bool glue_add_ascii(Machine *machine, Slice text) {
    Glue *glue = &machine->glues[machine->glue_count - 1];
    if ((glue->begun && glue->between.length > 0) || text.length == 0 ||
        !has_room(machine, glue, text.length) || storage_is_due(machine) || !extend(machine, glue, text)) {
        return false;
    }
    count_piece(machine, glue, text.length);
    return true;
}

bool glue_matches(Machine *machine, uint32_t pattern, Slice text) {
    enum { MOST_SEARCHED = 4 };
    const Pattern *table = &machine->program->patterns[pattern];
    for (size_t i = 1; i <= machine->glue_count && i <= MOST_SEARCHED; i++) {
        Glue *glue = &machine->glues[machine->glue_count - i];
        if (glue->text.data == text.data && glue->text.length == text.length) {
            return pattern_matches_on(table, text, &glue->tests[pattern % COUNT_OF(glue->tests)]);
        }
    }
    return pattern_matches(table, text);
}

Outcome run_append(Machine *machine, const Instruction *instruction) {
    const Value *value = operand_at(machine, instruction->a);
    if (machine->glue_count == 0 || value->kind <= VALUE_SPOILED) {
        return GOOD;
    }
    Glue *glue = &machine->glues[machine->glue_count - 1];
    if (value->home == HOME_BLOCK) {
        block_of(value)->shared = true; // it may be this very glue's
    }
    Slice text;
    TRY(text_of_value(machine, value, &text));
    if (glue->begun && glue->between.length > 0) {
        TRY(add_piece(machine, glue, glue->between, utf8_count(glue->between)));
    }
    return add_piece(machine, glue, text, value_is_number(value) ? text.length : value_length(value));
}
