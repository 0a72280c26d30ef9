// Makes a step of each instruction, and works out where each one leads.
#include "vm/run/quick/quick.h"

#include "common/number/padded.h"
#include "vm/run/compute/operands.h"
#include "vm/run/keep/merge.h"
#include "vm/run/quick/plan.h"
#include "vm/run/rejects/guard.h"

#include <stdlib.h>

enum { MOST_STEPS = 1 << 15, MOST_HOPS = 16, MOST_SHARED = 32 };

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

// Whether it begins or ends a record to no effect: none is counted, and no event is wanted.
static bool marks_nothing(const Machine *machine, const Instruction *at) {
    const Program *program = machine->program;
    const Instruction *record = at->opcode == OP_END ? &program->code[at->block] : at;
    if (record->opcode != OP_RECORD || machine->options.guarded ||
        (at == record && loop_of_record(program, at))) {
        return false;
    }
    const Node *node = &program->nodes[record->a];
    return node->hidden || (machine->options.verdict_only && !program->nodes[node->parent].named &&
                            !(program->version > 1 && node_is_held_back(program, node)));
}

static const Step *follow(const Machine *machine, const Instruction *at, bool *flag) {
    for (size_t hops = 0; hops < MOST_HOPS; hops++) {
        const Instruction *next = marks_nothing(machine, at) ? at + 1 : steer(machine->program, at, flag);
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

bool plan_operand(const Machine *machine, Operand *operand, uint32_t stored) {
    *operand = (Operand){(ValueSource)tag_of(stored), index_of(stored), NULL};
    if (operand->source < SOURCE_STRING) {
        return true;
    }
    operand->constant = operand_at(machine, stored);
    operand->value = operand->constant->integer;
    return operand->constant->kind == VALUE_INTEGER;
}

Short plan_short(Slice text, bool ignore_case) {
    Short word = {0};
    for (; word.length < text.length && word.length < sizeof word.bits && !is_blank(text.data[word.length]);
         word.length++) {
        char byte = text.data[word.length];
        uint64_t mask = ignore_case && is_letter(byte) ? UINT8_MAX ^ 'a' ^ 'A' : UINT8_MAX;
        word.mask |= mask << 8 * word.length;
        word.bits |= ((uint8_t)byte & mask) << 8 * word.length;
    }
    word.whole = word.length == text.length;
    return word;
}

void plan_event(const Machine *machine, Step *step, uint32_t node, EventKind kind) {
    const Program *program = machine->program;
    step->node = &program->nodes[node];
    step->kind = (uint8_t)step->node->kind;
    step->code = event_code(node, kind);
    if (node == NO_NODE || step->node->hidden) {
        return;
    }
    if (program->version > 1 && node_is_held_back(program, step->node)) {
        step->route = VIA_MERGE;
        return;
    }
    step->route = kind != EVENT_END && program->nodes[step->node->parent].named ? VIA_NAME : DIRECT;
    step->event_size = machine->options.verdict_only ? 0 : sizeof(Event);
}

// For the loop's opener, its `end` or a `break`, which by itself would have this action.
static Action plan_loop(const Machine *machine, Step *step, const Instruction *opener, Action action) {
    bool opens = step->instruction == opener;
    plan_event(machine, step, opener->a, opens ? EVENT_BEGIN : EVENT_END);
    step->slot = opener->loops;
    step->number = action;
    step->branches[0].step = follow(machine, opener + 1, NULL);
    step->branches[1].step = follow(machine, &machine->program->code[opener->target] + 1, NULL);
    step->shares = action != DO_LOOP_END;
    bool by_store = opener->opcode == OP_REPEAT_BY;
    if (action != DO_LOOP_END && step->route != DIRECT) {
        return DO_SHARED;
    }
    if (action != DO_LOOP_END && opener->a != NO_NODE && step->node->named && !step->node->hidden) {
        return opener->opcode == OP_REPEAT && opens ? DO_SHARED : DO_NAMED_LOOP;
    }
    if (action == DO_REPEAT && (by_store || !plan_operand(machine, &step->left, opener->b))) {
        return DO_SHARED;
    }
    return step->peek && action != DO_LOOP && action != DO_BREAK ? DO_PEEKED_LOOP : action;
}

static Action plan_end(const Machine *machine, Step *step, const Instruction *opener) {
    switch (opener->opcode) {
    case OP_RECORD:
        plan_event(machine, step, opener->a, EVENT_END);
        return step->route == DIRECT ? DO_MARK : DO_SHARED;
    case OP_REPEAT:
    case OP_REPEAT_BY:
        return plan_loop(machine, step, opener, DO_REPEAT_END);
    case OP_LOOP:
        return plan_loop(machine, step, opener, DO_LOOP_END);
    case OP_FORMAT:
        step->shares = true;
        return DO_RETURN;
    case OP_PEEK:
        return DO_PEEK_END;
    case OP_PARTS:
    case OP_PARTS_CELL:
        plan_event(machine, step, opener->a, EVENT_END);
        plan_branches(machine, step, step->instruction + 1);
        return step->route == DIRECT ? DO_PARTS_END : DO_GENERAL;
    case OP_GLUE:
    case OP_MERGE:
        return DO_SHARED;
    default:
        plan_branches(machine, step, step->instruction);
        return DO_BRANCH;
    }
}

static void plan_numbering(const Program *program, Step *step) {
    const Instruction *loop = loop_of_record(program, step->instruction);
    step->numbered = loop != NULL;
    step->slot = loop ? loop->loops : 0;
}

static Action plan_record(const Machine *machine, Step *step) {
    plan_event(machine, step, step->instruction->a, EVENT_BEGIN);
    plan_numbering(machine->program, step);
    if (step->node->names_itself) {
        step->event_size = 0;
    } else if (step->route != DIRECT) {
        step->shares = true;
        return step->route == VIA_NAME ? DO_NAMED_RECORD : DO_SHARED;
    }
    return step->numbered ? DO_RECORD : DO_MARK;
}

static Action plan_control(const Machine *machine, Step *step) {
    const Instruction *instruction = step->instruction;
    const Instruction *code = machine->program->code;
    switch (instruction->opcode) {
    case OP_RECORD:
        return plan_record(machine, step);
    case OP_REPEAT:
    case OP_REPEAT_BY:
        return plan_loop(machine, step, instruction, DO_REPEAT);
    case OP_LOOP:
        return plan_loop(machine, step, instruction, DO_LOOP);
    case OP_BREAK:
        return plan_loop(machine, step, &code[code[instruction->target].block], DO_BREAK);
    case OP_END:
        return plan_end(machine, step, &code[instruction->block]);
    case OP_PEEK:
        plan_branches(machine, step, &code[instruction->target] + 1);
        return DO_PEEK;
    case OP_PARTS:
    case OP_PARTS_CELL:
        plan_branches(machine, step, &code[instruction->target] + 1);
        plan_numbering(machine->program, step);
        return step->part_depth < MOST_PART_DEPTH ? plan_read(machine, step, NEED_NOTHING) : DO_GENERAL;
    case OP_CALL:
        plan_event(machine, step, instruction->a, EVENT_BEGIN);
        step->fused = step_of(machine, &code[instruction->target]);
        step->shares = true;
        return step->node->hidden || step->route != DIRECT ? DO_SHARED : DO_CALL;
    case OP_GLUE:
    case OP_MERGE:
        return DO_SHARED;
    case OP_FORMAT:
        return DO_GENERAL;
    default:
        plan_branches(machine, step, instruction);
        return DO_BRANCH;
    }
}

// What the blocks around it say. Once a peek has read something, it stays on that line.
static void plan_surroundings(const Machine *machine, Step *step) {
    const Instruction *instruction = step->instruction;
    const Instruction *opener = &machine->program->code[instruction->block];
    const Step *block = step_of(machine, opener);
    step->layout = &machine->layouts[instruction->layout];
    bool in_peek = opener->opcode == OP_PEEK;
    step->peek = in_peek ? block : block->peek;
    step->peek_depth = (uint8_t)(block->peek_depth + in_peek);
    step->part_depth =
        (uint8_t)(block->part_depth + (opens_parts(opener) && block->part_depth <= MOST_PART_DEPTH));
    step->notes_items &= !step->peek;
    step->wraps = step->layout->wrap && (!step->peek || (step->peek_depth == 1 && step == step->peek + 1));
}

static void plan_step(const Machine *machine, Step *step, Need need) {
    const Program *program = machine->program;
    const Instruction *instruction = step->instruction;
    bool is_last = instruction + 1 == program->code + program->code_length;
    step->next = is_last ? step : follow(machine, instruction + 1, NULL);
    plan_surroundings(machine, step);
    OpcodeRole role = opcode_info(instruction->opcode)->role;
    if (role == ROLE_BLOCK || role == ROLE_FLOW || instruction->opcode == OP_NOT) {
        step->action = plan_control(machine, step);
    } else {
        plan_branches(machine, step, instruction + 1);
        step->action = role == ROLE_READ ? plan_read(machine, step, need) : plan_compute(machine, step, need);
    }
    if (guard_watches(machine, instruction)) {
        step->action = DO_GENERAL;
        step->shares = false;
    }
    // Setting a row aside goes by where the cursor was when an item failed.
    step->stays |= machine->options.guarded != NULL;
    // Handlers do not know of a peek that the quick tier has opened.
    step->shares = (step->shares || step->action == DO_SHARED) && !step->peek;
}

static bool may_point_at_last_item(const Program *program) {
    for (size_t i = 0; i < program->code_length; i++) {
        Opcode opcode = program->code[i].opcode;
        if (opcode == OP_CHECK || (opcode >= OP_ADD && opcode != OP_LENGTH)) {
            return true;
        }
    }
    return program->version > 1;
}

static bool share_marks(Step *step, Marks *tables, size_t count) {
    for (size_t i = count; i-- > 0 && count - i <= MOST_SHARED;) {
        if (memcmp(tables[i].of, step->marks, sizeof(Marks)) == 0) {
            step->marks = tables[i].of;
            return true;
        }
    }
    return false;
}

// One block has the steps, then a Need for each, and then room for their marks.
static uint8_t *needs_of(const Machine *machine) {
    return (uint8_t *)(machine->steps + machine->program->code_length);
}

// Start-up pays for each page that is touched, so the tables are cleared only as they are used.
static void plan_steps(const Machine *machine) {
    const Program *program = machine->program;
    const uint8_t *needs = needs_of(machine);
    Marks *tables = (Marks *)(needs_of(machine) + program->code_length);
    size_t table_count = 0;
    bool notes_items = may_point_at_last_item(program);
    for (size_t i = 0; i < program->code_length; i++) {
        Step *step = &machine->steps[i];
        tables[table_count] = (Marks){0};
        *step = (Step){
            .instruction = &program->code[i], .notes_items = notes_items, .marks = tables[table_count].of};
        plan_step(machine, step, (Need)needs[i]);
        table_count += step->action >= DO_LINE && !share_marks(step, tables, table_count);
    }
    fuse_steps(machine);
}

void plan_again(Machine *machine) {
    if (machine->planned_changes <= MOST_DELIMITER_CHANGES) {
        plan_steps(machine);
    }
    machine->planned_changes = machine->delimiter_changes;
}

bool quick_prepare(Machine *machine) {
    const Program *program = machine->program;
    if (program->code_length > MOST_STEPS) {
        return true;
    }
    machine->steps = malloc(program->code_length * (sizeof(Step) + 1 + sizeof(Marks)));
    if (!machine->steps || !find_needs(machine, needs_of(machine))) {
        return false;
    }
    want_bitmaps(machine);
    plan_steps(machine);
    return true;
}
