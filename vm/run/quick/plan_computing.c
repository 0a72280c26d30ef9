// The steps of the instructions that compute.
#include "vm/run/quick/plan.h"

#include "common/text/utf8.h"

static void swap_branches(Step *step) {
    Branch if_false = step->branches[false];
    step->branches[false] = step->branches[true];
    step->branches[true] = if_false;
}

// Each relation to a constant holds inside one range, or outside it.
static Action plan_range(Step *step, Relation relation) {
    if (relation == RELATION_LESS_OR_EQUAL || relation == RELATION_GREATER) {
        step->range = (uint64_t)step->right.value - (uint64_t)INT64_MIN;
        step->right.value = INT64_MIN;
    } else if (relation == RELATION_GREATER_OR_EQUAL || relation == RELATION_LESS) {
        step->range = (uint64_t)INT64_MAX - (uint64_t)step->right.value;
    }
    if (!order_satisfies(ORDER_EQUAL, relation)) {
        swap_branches(step);
    }
    return DO_IN_RANGE;
}

static Action plan_compare(const Machine *machine, Step *step) {
    const Instruction *instruction = step->instruction;
    Relation relation = (Relation)instruction->a;
    if (!plan_operand(machine, &step->left, instruction->b)) {
        return DO_SHARED;
    }
    if (plan_operand(machine, &step->right, instruction->c)) {
        if (step->left.source == SOURCE_REGISTER && step->right.source == SOURCE_NUMBER) {
            return plan_range(step, relation);
        }
        for (unsigned order = ORDER_LESS; order < ORDER_NONE; order++) {
            step->range |= (uint64_t)order_satisfies((Order)order, relation) << order;
        }
        return DO_COMPARE;
    }
    if (step->left.source == SOURCE_NUMBER || step->right.source != SOURCE_STRING ||
        relation > RELATION_NOT_EQUAL) {
        return DO_SHARED;
    }
    step->literal.text = step->right.constant->text;
    step->word = plan_short(step->literal.text, step->layout->ignore_case);
    if (relation == RELATION_NOT_EQUAL) {
        swap_branches(step);
    }
    return DO_IS_TEXT;
}

static bool is_put_as_it_is(const Step *step, const Value *constant) {
    Slice text = constant->text;
    if (step->kind == NODE_NUMBOOL) {
        return slice_equal(text, slice_of("0")) || slice_equal(text, slice_of("1"));
    }
    return step->kind <= NODE_RAW && constant->kind == VALUE_STRING && utf8_xml_length(text) == text.length;
}

static Action plan_put(const Machine *machine, Step *step, Need need) {
    const Instruction *instruction = step->instruction;
    plan_event(machine, step, instruction->a, EVENT_VALUE);
    step->binding = (uint8_t)binding_for(step->node->kind, need);
    step->target = step->binding == BIND_NOTHING ? 0 : instruction->b - 1;
    step->optional = step->node->optional;
    plan_operand(machine, &step->left, instruction->c);
    step->point = step->layout->point;
    step->checks_nulls = step->node->nulls != 0 || step->node->reading;
    step->checks_xml = machine->options.xml_characters && !step->node->hidden;
    if (step->route != DIRECT || node_is_moment(step->node)) {
        return DO_SHARED;
    }
    const Value *constant = step->left.constant;
    if (constant && step->binding == BIND_NOTHING && !step->checks_nulls && is_put_as_it_is(step, constant)) {
        step->code |= EVENT_NEEDS_CARE;
        step->literal.text = constant->text;
        return DO_PUT_CONSTANT;
    }
    return step->kind == NODE_NUMBOOL ? DO_SHARED : DO_PUT;
}

static Action plan_setting(const Machine *machine, Step *step) {
    const Instruction *instruction = step->instruction;
    Opcode opcode = instruction->opcode;
    step->target = instruction->a;
    step->number = opcode;
    if (opcode == OP_CLEAR) {
        return DO_CLEAR;
    }
    if (opcode == OP_INDEX) {
        return plan_operand(machine, &step->left, instruction->c) ? DO_INDEX : DO_SHARED;
    }
    if (opcode < OP_MOVE || opcode > OP_SUM) {
        return DO_SHARED;
    }
    bool may_be_integer = plan_operand(machine, &step->left, instruction->b);
    const Value *constant = step->left.constant;
    switch (opcode) {
    case OP_MOVE:
        step->literal.text = constant ? constant->text : step->literal.text;
        return constant && may_be_integer ? DO_SET : DO_MOVE;
    case OP_COUNT:
        return may_be_integer ? DO_COUNT : DO_SHARED;
    case OP_SUM:
        return may_be_integer ? DO_SUM : DO_SHARED;
    case OP_LENGTH:
        return constant ? DO_SHARED : DO_LENGTH;
    case OP_NEGATE:
    case OP_ABSOLUTE:
        step->right = step->left;
        return DO_ARITHMETIC;
    default:
        plan_operand(machine, &step->right, instruction->c);
        return DO_ARITHMETIC;
    }
}

static bool reads_register(const Instruction *instruction, uint32_t number) {
    const uint32_t operands[] = {instruction->a, instruction->b, instruction->c};
    for (size_t i = 0; i < MAX_OPERANDS; i++) {
        if (opcode_info(instruction->opcode)->operands[i] == OPERAND_VALUE &&
            tag_of(operands[i]) < SOURCE_STRING && index_of(operands[i]) == number) {
            return true;
        }
    }
    return false;
}

// The general tier may have to run a peek again from its start, so nothing before this step may see its
// result.
static bool may_run_twice(const Program *program, const Step *step) {
    enum { MOST_BEFORE = 32 };
    const Instruction *instruction = step->instruction;
    const Instruction *peek = step->peek->instruction;
    if (step->peek_depth > 1 || &program->code[instruction->block] != peek ||
        instruction - peek > MOST_BEFORE || instruction->opcode < OP_MOVE ||
        instruction->opcode > OP_LENGTH) {
        return false;
    }
    for (const Instruction *at = peek; at <= instruction; at++) {
        bool has_node = opcode_info(at->opcode)->operands[0] == OPERAND_NODE;
        if (reads_register(at, instruction->a) || (has_node && program->nodes[at->a].reading)) {
            return false;
        }
    }
    return true;
}

Action plan_compute(const Machine *machine, Step *step, Need need) {
    const Program *program = machine->program;
    const Instruction *instruction = step->instruction;
    step->shares = instruction->opcode != OP_DELIMIT;
    if (instruction->opcode == OP_COMPARE) {
        Action action = plan_compare(machine, step);
        step->computes = action == DO_SHARED; // the others may have swapped their branches
        return action;
    }
    step->computes = true;
    if (instruction->opcode == OP_PRESENT) {
        plan_operand(machine, &step->left, instruction->a);
        return DO_PRESENT;
    }
    if (step->peek && !may_run_twice(program, step)) {
        return DO_GENERAL;
    }
    if (instruction->opcode == OP_NAME) {
        plan_event(machine, step, program->code[instruction->target].a, EVENT_BEGIN);
        plan_operand(machine, &step->left, instruction->a);
        return step->route == VIA_NAME && step->left.source < SOURCE_STRING ? DO_NAME : DO_SHARED;
    }
    if (instruction->opcode == OP_APPEND) {
        plan_operand(machine, &step->left, instruction->a);
        return step->left.source < SOURCE_STRING ? DO_APPEND : DO_SHARED;
    }
    if (instruction->opcode == OP_DELIMIT) {
        plan_operand(machine, &step->left, instruction->b);
        return step->left.source < SOURCE_STRING ? DO_DELIMIT : DO_GENERAL;
    }
    return instruction->opcode == OP_PUT ? plan_put(machine, step, need) : plan_setting(machine, step);
}
