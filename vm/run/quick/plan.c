// Makes a step of each instruction, and works out where each one leads.
#include "vm/run/quick/quick.h"

#include "common/number/number.h"
#include "vm/run/quick/plan.h"

#include <stdlib.h>

enum { MOST_STEPS = 1 << 15, MOST_HOPS = 16, MOST_SHARED = 16 };

typedef struct {
    uint8_t of[UINT8_MAX + 1];
} Marks;

static Step *step_of(const Machine *machine, const Instruction *instruction) {
    return &machine->steps[instruction - machine->program->code];
}

// The instruction after one that only steers, or NULL for any other. `flag` is NULL if it is not known.
static const Instruction *steer(const Program *program, const Instruction *at, bool *flag) {
    Opcode block = program->code[at->block].opcode;
    switch (at->opcode) {
    case OP_LAYOUT:
    case OP_CHECK:
        return at + 1;
    case OP_ELSE:
        return &program->code[at->target] + 1;
    case OP_END:
        return block == OP_IF || block == OP_LAYOUT || (block == OP_CHECK && flag && *flag) ? at + 1 : NULL;
    case OP_BREAK:
        return flag && !*flag ? at + 1 : NULL;
    case OP_IF:
        return flag ? (*flag ? at : &program->code[at->target]) + 1 : NULL;
    case OP_NOT:
        if (flag) {
            *flag = !*flag;
        }
        return flag ? at + 1 : NULL;
    default:
        return NULL;
    }
}

static const Step *follow(const Machine *machine, const Instruction *at, bool *flag) {
    for (size_t hops = 0; hops < MOST_HOPS; hops++) {
        const Instruction *next = steer(machine->program, at, flag);
        if (!next) {
            break;
        }
        at = next;
    }
    return step_of(machine, at);
}

static void plan_branches(const Machine *machine, Step *step, const Instruction *from) {
    for (size_t result = 0; result < 2; result++) {
        Branch *branch = &step->branches[result];
        branch->flag = result;
        branch->step = follow(machine, from, &branch->flag);
    }
}

static bool plan_operand(const Program *program, Operand *operand, uint32_t stored) {
    *operand = (Operand){(ValueSource)tag_of(stored), index_of(stored)};
    if (operand->source != SOURCE_NUMBER) {
        return operand->source != SOURCE_STRING;
    }
    Slice text = program->strings[index_of(stored)];
    enum { MOST_DIGITS = 20 };
    return text.length <= MOST_DIGITS && number_kind(text, '.') == NUMBER_INTEGER &&
           number_to_integer(text, &operand->value);
}

// Each relation to a constant holds inside one range, or outside it.
static Action plan_compare(Step *step) {
    if (step->left.source != SOURCE_REGISTER || step->right.source != SOURCE_NUMBER) {
        return DO_COMPARE;
    }
    Relation relation = (Relation)step->number;
    if (relation == RELATION_LESS_OR_EQUAL || relation == RELATION_GREATER) {
        step->range = (uint64_t)step->right.value - (uint64_t)INT64_MIN;
        step->right.value = INT64_MIN;
    } else if (relation == RELATION_GREATER_OR_EQUAL || relation == RELATION_LESS) {
        step->range = (uint64_t)INT64_MAX - (uint64_t)step->right.value;
    }
    if (!order_satisfies(ORDER_EQUAL, relation)) {
        Branch inside = step->branches[false];
        step->branches[false] = step->branches[true];
        step->branches[true] = inside;
    }
    return DO_IN_RANGE;
}

static Action plan_compute(const Program *program, Step *step, const Instruction *instruction) {
    step->target = step->number = instruction->a;
    if (instruction->opcode == OP_CLEAR) {
        return DO_CLEAR;
    }
    if (!plan_operand(program, &step->left, instruction->b)) {
        return DO_GENERAL;
    }
    bool constant = step->left.source == SOURCE_NUMBER;
    switch (instruction->opcode) {
    case OP_COMPARE:
        return plan_operand(program, &step->right, instruction->c) ? plan_compare(step) : DO_GENERAL;
    case OP_MOVE:
        step->literal.text = constant ? program->strings[index_of(instruction->b)] : step->literal.text;
        return constant ? DO_SET : DO_GENERAL;
    case OP_COUNT:
        return DO_COUNT;
    case OP_SUM:
        return DO_SUM;
    case OP_LENGTH:
        return constant ? DO_GENERAL : DO_LENGTH;
    default:
        return DO_GENERAL;
    }
}

// `instruction` is the loop's opener, its `end` or a `break`.
static void plan_loop(const Machine *machine, Step *step, const Instruction *opener, EventKind kind) {
    plan_event(machine, step, opener->a, kind);
    step->slot = opener->loops;
    step->branches[0].step = follow(machine, opener + 1, NULL);
    step->branches[1].step = follow(machine, &machine->program->code[opener->target] + 1, NULL);
}

static Action plan_end(const Machine *machine, Step *step, const Instruction *opener) {
    switch (opener->opcode) {
    case OP_RECORD:
        plan_event(machine, step, opener->a, EVENT_END);
        return DO_MARK;
    case OP_REPEAT:
    case OP_LOOP:
        plan_loop(machine, step, opener, EVENT_END);
        return opener->opcode == OP_LOOP ? DO_LOOP_END : DO_REPEAT_END;
    case OP_FORMAT:
    case OP_PEEK:
        return DO_GENERAL;
    default:
        plan_branches(machine, step, step->instruction);
        return DO_BRANCH;
    }
}

static Action plan_control(const Machine *machine, Step *step, const Instruction *instruction) {
    const Program *program = machine->program;
    switch (instruction->opcode) {
    case OP_RECORD: {
        const Instruction *loop = loop_of_record(program, instruction);
        plan_event(machine, step, instruction->a, EVENT_BEGIN);
        step->slot = loop ? loop->loops : 0;
        return loop ? DO_RECORD : DO_MARK;
    }
    case OP_REPEAT:
        plan_loop(machine, step, instruction, EVENT_BEGIN);
        return plan_operand(program, &step->left, instruction->b) ? DO_REPEAT : DO_GENERAL;
    case OP_LOOP:
        plan_loop(machine, step, instruction, EVENT_BEGIN);
        return DO_LOOP;
    case OP_BREAK:
        plan_loop(machine, step, &program->code[program->code[instruction->target].block], EVENT_END);
        return DO_BREAK;
    case OP_END:
        return plan_end(machine, step, &program->code[instruction->block]);
    case OP_PEEK:
        plan_branches(machine, step, &program->code[instruction->target] + 1);
        return DO_PEEK;
    case OP_FORMAT:
    case OP_CALL:
        return DO_GENERAL;
    default:
        plan_branches(machine, step, instruction);
        return DO_BRANCH;
    }
}

static bool is_plain_node(const Program *program, const Node *node) {
    return !node->reading && node->kind < NODE_AUTO && !node->named && !program->nodes[node->parent].named;
}

// An `end` or a `break` is known if its block is.
static bool is_known(const Program *program, const Instruction *instruction) {
    if (instruction->opcode == OP_BREAK) {
        instruction = &program->code[instruction->target];
    }
    if (instruction->opcode == OP_END) {
        instruction = &program->code[instruction->block];
    }
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    bool has_node = info->operands[0] == OPERAND_NODE || info->operands[0] == OPERAND_ANY_NODE;
    return info->version == 1 && (!has_node || is_plain_node(program, &program->nodes[instruction->a]));
}

static void plan_step(Machine *machine, const Instruction *instruction) {
    const Program *program = machine->program;
    Step *step = step_of(machine, instruction);
    step->instruction = instruction;
    step->layout = &machine->layouts[instruction->layout];
    if (instruction + 1 < program->code + program->code_length) {
        step->next = follow(machine, instruction + 1, NULL);
    }
    if (!is_known(program, instruction)) {
        step->action = DO_GENERAL;
        return;
    }
    OpcodeRole role = opcode_info(instruction->opcode)->role;
    if (role == ROLE_BLOCK || role == ROLE_FLOW || instruction->opcode == OP_NOT) {
        step->action = plan_control(machine, step, instruction);
        return;
    }
    plan_branches(machine, step, instruction + 1);
    step->action =
        role == ROLE_READ ? plan_read(machine, step, instruction) : plan_compute(program, step, instruction);
}

static bool may_point_at_last_item(const Program *program) {
    for (size_t i = 0; i < program->code_length; i++) {
        Opcode opcode = program->code[i].opcode;
        if (opcode == OP_CHECK || (opcode >= OP_ADD && opcode != OP_LENGTH)) {
            return true;
        }
    }
    return false;
}

static bool share_marks(Step *step, Marks *tables, size_t count) {
    for (size_t i = 0; i < count && i < MOST_SHARED; i++) {
        if (memcmp(tables[i].of, step->marks, sizeof(Marks)) == 0) {
            step->marks = tables[i].of;
            return true;
        }
    }
    return false;
}

bool quick_prepare(Machine *machine) {
    const Program *program = machine->program;
    if (program->code_length > MOST_STEPS) {
        return true;
    }
    // Start-up pays for each page that is touched, so the tables are cleared only as they are used.
    machine->steps = malloc(program->code_length * (sizeof(Step) + sizeof(Marks)));
    if (!machine->steps) {
        return false;
    }
    // These are wanted first, for they must be granted.
    for (const char *sign = machine->options.escaped; sign && *sign; sign++) {
        window_want_special(&machine->window, *sign);
    }
    Marks *tables = (Marks *)(machine->steps + program->code_length);
    size_t table_count = 0;
    bool notes_items = may_point_at_last_item(program);
    for (size_t i = 0; i < program->code_length; i++) {
        Step *step = &machine->steps[i];
        tables[table_count] = (Marks){0};
        *step = (Step){.notes_items = notes_items, .marks = tables[table_count].of};
        plan_step(machine, &program->code[i]);
        table_count += !share_marks(step, tables, table_count);
    }
    fuse_steps(machine);
    return true;
}
