#include "vm/split/loop_plan.h"

#include <stdlib.h>

// The variables are the registers, then their stores, then F.
enum { STORES = MOST_PLANNED_REGISTERS, FLAG = 2 * STORES, VARIABLES, WORDS = VARIABLES / 64 + 1 };
enum { READ = 1, READ_FIRST = 2, WRITTEN = 4, COUNTED = 8, SUMMED = 16 };

// Those that are set on every way to an instruction.
typedef struct {
    uint64_t words[WORDS];
} Settled;

typedef struct {
    const Program *program;
    bool calls;
    uint8_t facts[VARIABLES];
} Walk;

static bool is_settled(const Settled *settled, size_t variable) {
    return settled->words[variable / 64] >> variable % 64 & 1;
}

static void note_read(Walk *walk, const Settled *settled, size_t variable) {
    walk->facts[variable] |= is_settled(settled, variable) ? READ : READ | READ_FIRST;
}

static void note_write(Walk *walk, Settled *settled, size_t variable) {
    walk->facts[variable] |= WRITTEN;
    settled->words[variable / 64] |= UINT64_C(1) << variable % 64;
}

static void unsettle_flag(Settled *settled) {
    settled->words[FLAG / 64] &= ~(UINT64_C(1) << FLAG % 64);
}

// Only F matters in a format that has more registers than a plan.
static size_t variable_of(uint32_t index) {
    return index % MOST_PLANNED_REGISTERS;
}

static void note_operands(Walk *walk, const Settled *settled, const Instruction *at, ValueSource source) {
    const OpcodeInfo *info = opcode_info(at->opcode);
    const uint32_t operands[] = {at->a, at->b, at->c};
    for (size_t i = 0; i < MAX_OPERANDS; i++) {
        bool is_store = info->operands[i] == OPERAND_STORE;
        if ((is_store || info->operands[i] == OPERAND_VALUE) && tag_of(operands[i]) == source) {
            note_read(walk, settled, variable_of(index_of(operands[i])) + (is_store ? STORES : 0));
        }
    }
}

static void note_target(Walk *walk, Settled *settled, const Instruction *at) {
    size_t target = variable_of(at->a);
    if (at->opcode == OP_COUNT || at->opcode == OP_SUM) {
        walk->facts[target] |= is_settled(settled, target) ? 0 : at->opcode == OP_SUM ? SUMMED : COUNTED;
        return;
    }
    target += at->opcode == OP_KEEP || at->opcode == OP_FORGET ? STORES : 0;
    if (at->opcode == OP_KEEP || at->opcode == OP_REPLACE) {
        note_read(walk, settled, target);
    }
    note_write(walk, settled, target);
}

static void note_flag(Walk *walk, Settled *settled, Opcode opcode) {
    if (opcode == OP_IF || opcode == OP_BREAK || opcode == OP_NOT) {
        note_read(walk, settled, FLAG);
    } else if (opcode == OP_MORE || opcode == OP_AT_END || opcode == OP_TAKE || opcode == OP_COMPARE ||
               opcode == OP_MATCHES || opcode == OP_PRESENT) {
        note_write(walk, settled, FLAG);
    } else if (opcode == OP_CALL) {
        unsettle_flag(settled);
        walk->calls = true;
    }
}

static void note_instruction(Walk *walk, Settled *settled, const Instruction *at) {
    const OpcodeInfo *info = opcode_info(at->opcode);
    note_operands(walk, settled, at, SOURCE_REGISTER);
    note_operands(walk, settled, at, SOURCE_ROOT_REGISTER);
    const Reading *reading = info->operands[0] == OPERAND_NODE ? walk->program->nodes[at->a].reading : NULL;
    for (size_t i = 0; reading && i < reading->null_register_count; i++) {
        note_read(walk, settled, variable_of(reading->null_registers[i]));
    }
    if (info->operands[0] == OPERAND_REGISTER) {
        note_target(walk, settled, at);
    } else if (info->operands[1] == OPERAND_BINDING && at->b != 0) {
        note_write(walk, settled, variable_of(at->b - 1));
    }
    note_flag(walk, settled, at->opcode);
}

static const Instruction *walk_block(Walk *walk, Settled *settled, const Instruction *opener);

// From the instruction after an opener or an `else`. Returns the `else` or `end` at which it stopped.
static const Instruction *walk_arm(Walk *walk, Settled *settled, const Instruction *at) {
    for (at++; at->opcode != OP_END && at->opcode != OP_ELSE; at++) {
        note_instruction(walk, settled, at);
        if (opcode_info(at->opcode)->role == ROLE_BLOCK) {
            at = walk_block(walk, settled, at);
        }
    }
    return at;
}

static const Instruction *walk_block(Walk *walk, Settled *settled, const Instruction *opener) {
    Opcode opcode = opener->opcode;
    bool loops = opcode == OP_LOOP || opcode == OP_REPEAT || opcode == OP_REPEAT_BY;
    bool has_parts = opcode == OP_PARTS || opcode == OP_PARTS_CELL;
    if (loops) {
        unsettle_flag(settled);
    }
    Settled other_way = *settled;
    const Instruction *end = walk_arm(walk, settled, opener);
    if (end->opcode == OP_ELSE) {
        end = walk_arm(walk, &other_way, end);
    }
    if (loops || opcode == OP_IF || opcode == OP_PEEK ||
        (has_parts && walk->program->nodes[opener->a].optional)) {
        for (size_t i = 0; i < WORDS; i++) {
            settled->words[i] &= other_way.words[i];
        }
    }
    if (opcode == OP_CHECK) {
        note_read(walk, settled, FLAG);
    } else if (opcode == OP_PEEK || has_parts) {
        note_write(walk, settled, FLAG);
    }
    return end;
}

bool flag_stays_in_passes(const Program *program) {
    Walk walk = {.program = program};
    for (size_t i = 0; i < program->code_length; i = program->code[i].target + 1) {
        walk_arm(&walk, &(Settled){{0}}, &program->code[i]);
    }
    return !(walk.facts[FLAG] & READ_FIRST);
}

// False if each pass depends on the one before.
static bool choose_use(uint8_t value, uint8_t store, uint8_t *use) {
    *use = (uint8_t)((store & READ_FIRST ? USE_NEEDS_STORE : 0) | (store & WRITTEN ? USE_SETS_STORE : 0));
    if (value == COUNTED || (value == SUMMED && store == 0)) {
        *use |= value == COUNTED ? USE_COUNTS : USE_SUMS;
        return true;
    }
    *use |= (uint8_t)((value & READ_FIRST ? USE_NEEDS : 0) | (value & WRITTEN ? USE_SETS : 0));
    return !(value & (COUNTED | SUMMED));
}

bool loop_plan_make(LoopPlan *plan, const Program *program, uint32_t opener) {
    const Instruction *loop = &program->code[opener];
    *plan = (LoopPlan){.opener = opener, .register_count = program->code[0].b};
    if (!opens_list(program, loop) || program->nodes[loop->a].named || program->layouts[loop->layout].wrap ||
        plan->register_count > MOST_PLANNED_REGISTERS) {
        return false;
    }
    Walk walk = {.program = program};
    walk_arm(&walk, &(Settled){{0}}, loop);
    for (size_t i = 0; walk.calls && i < program->code_length; i++) {
        if (program->code[i].opcode == OP_CALL && program->code[i].target == 0) {
            return false; // the loop would run inside itself
        }
        note_operands(&walk, &(Settled){{0}}, &program->code[i], SOURCE_ROOT_REGISTER);
    }
    bool is_possible = true;
    for (size_t i = 0; i < plan->register_count; i++) {
        is_possible &= choose_use(walk.facts[i], walk.facts[STORES + i], &plan->uses[i]);
    }
    return is_possible;
}

Instruction *loop_plan_code(const LoopPlan *plan, const Program *program) {
    Instruction *code = malloc(program->code_length * sizeof *code);
    if (!code) {
        return NULL;
    }
    memcpy(code, program->code, program->code_length * sizeof *code);
    for (size_t i = plan->opener; i < code[plan->opener].target; i++) {
        if (code[i].opcode == OP_SUM && plan->uses[code[i].a] & USE_SUMS) {
            code[i].opcode = OP_KEEP;
        }
    }
    return code;
}
