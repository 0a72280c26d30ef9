// Works out how much of each field is wanted in its register. Most that are bound are only counted or glued,
// and need not be converted; or they share their register with the field that is wanted.
#include "vm/run/quick/plan.h"

#include <stdlib.h>

enum { MOST_VISITS = 1 << 16 }; // after so many, a field needs all that anything needs of its register

typedef struct {
    uint8_t need;         // by any instruction of the format
    uint8_t need_as_root; // of the root's register with this number
} Use;

typedef struct {
    const Program *program;
    Use *uses;
    uint32_t *seen_from; // by instruction: the last field from which it was reached
    uint32_t *pending;
    size_t pending_count, visits;
} Search;

static bool binds_field(const Instruction *instruction) {
    return opcode_info(instruction->opcode)->operands[1] == OPERAND_BINDING && instruction->b != 0;
}

static Need need_of(Opcode opcode) {
    switch (opcode) {
    case OP_COUNT:
    case OP_PRESENT:
        return NEED_PRESENCE;
    case OP_APPEND:
    case OP_LENGTH:
    case OP_CONCAT:
    case OP_NAME:
        return NEED_TEXT;
    default:
        return NEED_VALUE;
    }
}

static bool changes_target(Opcode opcode) {
    return opcode == OP_COUNT || opcode == OP_SUM || opcode == OP_REPLACE;
}

static void raise_need(uint8_t *need, Need wanted) {
    *need = wanted > *need ? (uint8_t)wanted : *need;
}

static void note_reads(const Program *program, const Instruction *instruction, Use *uses) {
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    const uint32_t operands[] = {instruction->a, instruction->b, instruction->c};
    for (size_t i = 0; i < MAX_OPERANDS; i++) {
        ValueSource source =
            info->operands[i] == OPERAND_VALUE ? (ValueSource)tag_of(operands[i]) : SOURCE_STRING;
        if (source == SOURCE_ROOT_REGISTER) {
            raise_need(&uses[index_of(operands[i])].need_as_root, need_of(instruction->opcode));
        } else if (source == SOURCE_REGISTER) {
            raise_need(&uses[index_of(operands[i])].need, need_of(instruction->opcode));
        }
    }
    const Reading *reading =
        info->operands[0] == OPERAND_NODE ? program->nodes[instruction->a].reading : NULL;
    for (size_t i = 0; reading && i < reading->null_register_count; i++) {
        uses[reading->null_registers[i]].need = NEED_VALUE;
    }
    if (changes_target(instruction->opcode)) {
        uses[instruction->a].need = NEED_VALUE;
    }
}

static bool overwrites(const Instruction *instruction, uint32_t number) {
    Opcode opcode = instruction->opcode;
    if (binds_field(instruction)) {
        return instruction->b - 1 == number;
    }
    return opcode_info(opcode)->operands[0] == OPERAND_REGISTER && instruction->a == number &&
           !changes_target(opcode) && opcode != OP_KEEP && opcode != OP_FORGET && opcode != OP_GLUE;
}

static void reach(Search *search, uint32_t field, uint32_t at) {
    if (search->seen_from[at] != field) {
        search->seen_from[at] = field;
        search->pending[search->pending_count++] = at;
    }
}

// For all that this knows, any block but a record or a layout may be passed over.
static void reach_followers(Search *search, uint32_t field, uint32_t at) {
    const Instruction *instruction = &search->program->code[at];
    Opcode opcode = instruction->opcode;
    Opcode block = search->program->code[instruction->block].opcode;
    if (opcode == OP_END && block == OP_FORMAT) {
        return;
    }
    if (opcode == OP_END && (block == OP_LOOP || block == OP_REPEAT || block == OP_REPEAT_BY)) {
        reach(search, field, instruction->block + 1);
    }
    bool always_runs = opcode == OP_RECORD || opcode == OP_LAYOUT;
    if ((opcode_info(opcode)->role == ROLE_BLOCK && !always_runs) || opcode == OP_ELSE ||
        opcode == OP_BREAK) {
        reach(search, field, instruction->target + 1);
    }
    if (opcode != OP_ELSE) {
        reach(search, field, at + 1);
    }
}

// By the instructions that the run can reach before the register is set again.
static Need need_after(Search *search, uint32_t field) {
    const Instruction *code = search->program->code;
    uint32_t number = code[field].b - 1;
    Use *use = &search->uses[number];
    uint8_t most = use->need;
    use->need = NEED_NOTHING;
    search->pending_count = 0;
    reach(search, field, field + 1);
    for (uint32_t block = code[field].block; code[block].opcode != OP_FORMAT; block = code[block].block) {
        if (code[block].opcode == OP_PEEK || code[block].opcode == OP_CHECK) {
            reach(search, field, code[block].target + 1);
        }
    }
    for (; search->pending_count > 0 && use->need < most && search->visits < MOST_VISITS; search->visits++) {
        uint32_t at = search->pending[--search->pending_count];
        note_reads(search->program, &code[at], search->uses);
        if (!overwrites(&code[at], number)) {
            reach_followers(search, field, at);
        }
    }
    Need found = search->pending_count > 0 ? most : use->need;
    use->need = most;
    return found;
}

static void find_in_format(Search *search, uint32_t first, uint8_t *needs) {
    const Instruction *code = search->program->code;
    uint32_t end = code[first].target;
    for (uint32_t i = first; i < end; i++) {
        if (binds_field(&code[i])) {
            search->uses[code[i].b - 1].need = NEED_NOTHING;
        }
    }
    for (uint32_t i = first; i < end; i++) {
        note_reads(search->program, &code[i], search->uses);
    }
    for (uint32_t i = first; i <= end; i++) {
        needs[i] = NEED_NOTHING;
        if (binds_field(&code[i])) {
            const Use *use = &search->uses[code[i].b - 1];
            needs[i] = search->visits < MOST_VISITS ? (uint8_t)need_after(search, i) : use->need;
            raise_need(&needs[i], first == 0 ? (Need)use->need_as_root : NEED_NOTHING);
        }
    }
}

bool find_needs(const Machine *machine, uint8_t *needs) {
    const Program *program = machine->program;
    const Instruction *code = program->code;
    size_t most_registers = 1;
    for (size_t i = 0; i < program->code_length; i = code[i].target + 1) {
        most_registers = code[i].b > most_registers ? code[i].b : most_registers;
    }
    // Where rows are set aside, the run takes ways that the code does not show.
    Search search = {.program = program,
                     .uses = calloc(most_registers, sizeof(Use)),
                     .seen_from = calloc(program->code_length + 1, sizeof(uint32_t)),
                     .pending = malloc((program->code_length + 1) * sizeof(uint32_t)),
                     .visits = machine->options.guarded ? MOST_VISITS : 0};
    bool made = search.uses && search.seen_from && search.pending;
    if (made) {
        // The root comes last, for the others may read its registers.
        for (uint32_t i = code[0].target + 1; i < program->code_length; i = code[i].target + 1) {
            find_in_format(&search, i, needs);
        }
        find_in_format(&search, 0, needs);
    }
    free(search.uses);
    free(search.seen_from);
    free(search.pending);
    return made;
}
