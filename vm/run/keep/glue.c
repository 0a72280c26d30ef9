#include "vm/run/keep/glue.h"

#include "common/text/utf8.h"
#include "vm/run/compute/texts.h"
#include "vm/run/instructions.h"
#include "vm/run/keep/blocks.h"
#include "vm/run/report/report.h"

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

static Outcome extend(Machine *machine, Glue *glue, Slice text, size_t characters) {
    if (text.length > machine->options.max_line - (glue->block ? glue->block->used : 0)) {
        return fail_long_text(machine, "glued text");
    }
    Block *block = glue->block ? block_append(machine, glue->block, text) : block_new(machine, text, 0);
    if (!block) {
        return fail_no_memory(machine);
    }
    glue->block = block;
    glue->characters += characters;
    return GOOD;
}

Outcome run_append(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->a);
    if (machine->glue_count == 0 || value.kind <= VALUE_SPOILED) {
        return GOOD;
    }
    Glue *glue = &machine->glues[machine->glue_count - 1];
    if (value.home == HOME_BLOCK) {
        block_of(&value)->shared = true; // it may be this very glue's
    }
    Slice text;
    TRY(text_of_value(machine, &value, &text));
    if (glue->block && glue->between.length > 0) {
        TRY(extend(machine, glue, glue->between, utf8_count(glue->between)));
    }
    TRY(extend(machine, glue, text, value_is_number(&value) ? text.length : value_length(&value)));
    machine->all_registers[glue->target] = string_in_block(glue->block, glue->characters);
    return GOOD;
}
