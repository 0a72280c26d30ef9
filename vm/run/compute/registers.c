// Operands, and the instructions that copy and test them.
#include "vm/run/instructions.h"

#include "vm/run/keep/blocks.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

const Value *make_constant(const Machine *machine, uint32_t operand) {
    Value *constant = constant_of(machine, operand);
    NodeKind kind = tag_of(operand) == SOURCE_NUMBER ? NODE_UNTYPED : NODE_STRING;
    *constant = value_of_text(machine->program->strings[index_of(operand)], kind, '.');
    constant->untyped = false;
    return constant;
}

// A check of a value that keep-going has reported is left out. Any other test would steer the reading.
Outcome test_spoiled(Machine *machine, const Value *spoiled) {
    const Instruction *code = machine->program->code;
    const Instruction *block = &code[machine->instruction->block];
    while (block->opcode == OP_IF) {
        block = &code[block->block];
    }
    if (block->opcode != OP_CHECK) {
        return fail_spoiled(machine, spoiled);
    }
    machine->next = &code[block->target] + 1;
    return GOOD;
}

Outcome run_compare(Machine *machine, const Instruction *instruction) {
    const Value *a = operand_at(machine, instruction->b);
    const Value *b = operand_at(machine, instruction->c);
    if (a->kind == VALUE_SPOILED || b->kind == VALUE_SPOILED) {
        return test_spoiled(machine, a->kind == VALUE_SPOILED ? a : b);
    }
    machine->last_compare = instruction;
    if (!value_compare(a, (Relation)instruction->a, b, current_layout(machine)->ignore_case,
                       &machine->flag)) {
        return a->kind == VALUE_MOMENT || b->kind == VALUE_MOMENT
                   ? fail_one_zone(machine, a, b)
                   : fail_operand(machine, value_is_number(a) ? b : a, "a number to compare");
    }
    return GOOD;
}

Outcome run_not(Machine *machine, const Instruction *instruction) {
    (void)instruction;
    machine->flag = !machine->flag;
    return GOOD;
}

Outcome run_present(Machine *machine, const Instruction *instruction) {
    machine->flag = operand_at(machine, instruction->a)->kind != VALUE_MISSING;
    return GOOD;
}

Outcome share_operand(Machine *machine, uint32_t operand, bool stored) {
    const Value *value = operand_at(machine, operand);
    if (value->home == HOME_BLOCK) {
        block_of(value)->shared = true;
    } else if (stored && tag_of(operand) < SOURCE_STRING && value->text.length > LONG_TEXT) {
        // Pinned first, the two share one copy of the text.
        return storage_pin(machine, operand_register(machine, operand)) ? GOOD : fail_no_memory(machine);
    }
    return GOOD;
}

Outcome run_move(Machine *machine, const Instruction *instruction) {
    TRY(share_operand(machine, instruction->b, true));
    value_copy(&machine->registers[instruction->a], operand_at(machine, instruction->b));
    return GOOD;
}

Outcome run_clear(Machine *machine, const Instruction *instruction) {
    machine->registers[instruction->a] = (Value){0};
    return GOOD;
}
