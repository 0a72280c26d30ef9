// Checks the nesting of the code in one pass, and fills in what each instruction needs to know of its blocks.
#include "common/text/buffer.h"
#include "vm/load/verifier.h"

#include <stdlib.h>

static bool is_loop(const Instruction *instruction) {
    return instruction->opcode == OP_REPEAT || instruction->opcode == OP_LOOP ||
           instruction->opcode == OP_REPEAT_BY;
}

static bool has_node(const Instruction *instruction) {
    OperandKind kind = opcode_info(instruction->opcode)->operands[0];
    return kind == OPERAND_NODE || (kind == OPERAND_ANY_NODE && instruction->a != NO_NODE);
}

// What moves from line to line, or holds whole lines.
static bool works_on_lines(Opcode opcode) {
    switch (opcode) {
    case OP_CALL:
    case OP_TAKE:
    case OP_AT_END:
    case OP_END_LINE:
    case OP_LAYOUT:
    case OP_SKIP_LINE:
    case OP_SKIP_BLANKS:
    case OP_INDENT:
    case OP_GLUE:
    case OP_MERGE:
        return true;
    default:
        return false;
    }
}

// A peek must be able to put everything back.
static bool check_in_peek(Loader *loader, const Instruction *instruction) {
    if (works_on_lines(instruction->opcode) || opcode_info(instruction->opcode)->role == ROLE_OUTPUT) {
        return loader_refuse(loader, RULE_PEEK_OPCODE);
    }
    switch (instruction->opcode) {
    case OP_CHECK:
        return loader_refuse(loader, RULE_PEEK_OPCODE);
    case OP_FIELD:
    case OP_CELL:
    case OP_CELL_OF:
        return require(loader, instruction->b == 0, RULE_PEEK_BINDING);
    default:
        return true;
    }
}

// A failed check may be passed over, so it must neither read nor output.
static bool suits_check(const Instruction *instruction) {
    switch (instruction->opcode) {
    case OP_IF:
    case OP_ELSE:
    case OP_END:
    case OP_PEEK:
    case OP_INDENT:
        return true;
    case OP_AT_END:
        return instruction->a == 0;
    default:
        return opcode_info(instruction->opcode)->role == ROLE_COMPUTE;
    }
}

static bool push_block(Verifier *verifier, const Block *block) {
    Block *blocks =
        array_grow(verifier->blocks, &verifier->block_capacity, verifier->block_count + 1, sizeof *blocks);
    if (!blocks) {
        return loader_out_of_memory(verifier->loader);
    }
    verifier->blocks = blocks;
    blocks[verifier->block_count++] = *block;
    return true;
}

static void enter_node(Verifier *verifier, Block *block, uint32_t node) {
    block->parent = node;
    block->depth++;
    block->under_if = block->under_peek = block->under_bare_loop = false;
    block->merge = 0;
    block->may_name = block->unnamed = verifier->program->nodes[node].names_itself;
    verifier->last_child[block->depth] = NO_NODE;
}

static bool open_format(Verifier *verifier, Instruction *format) {
    if (!require(verifier->loader, format->opcode == OP_FORMAT, RULE_OUTSIDE_FORMAT) ||
        !verify_node(verifier, NULL)) {
        return false;
    }
    format->block = verifier->at;
    format->layout = format->c;
    Block block = {.opener = verifier->at, .layout = format->c};
    enter_node(verifier, &block, format->a);
    return push_block(verifier, &block);
}

static bool enter_loop(Verifier *verifier, Block *block, Instruction *loop) {
    Instruction *format = &verifier->program->code[verifier->blocks[0].opener];
    loop->loops = block->loops++;
    if (format->loops < block->loops) {
        format->loops = block->loops;
    }
    block->loop = loop->opcode == OP_LOOP ? verifier->at : 0;
    block->under_bare_loop |= loop->a == NO_NODE;
    return require(verifier->loader, block->loops <= MAX_SHAPE_DEPTH, RULE_LOOP_DEPTH);
}

static bool enter_parts(Verifier *verifier, Block *block, const Instruction *parts) {
    const Layout *layout = &verifier->program->layouts[parts->b];
    block->layout = parts->b;
    block->in_parts = true;
    return require(verifier->loader, !layout->wrap && layout->join.length == 0 && layout->folds.count == 0,
                   RULE_PARTS_LAYOUT);
}

// Directly in a loop with no node it would give its members more than once, so there it makes none.
static bool enter_merge(Verifier *verifier, Block *block) {
    NodeKind parent = verifier->program->nodes[block->parent].kind;
    if (!block->merge && !block->under_bare_loop) {
        block->merge = verifier->at;
    }
    block->within_merge = true;
    return require(verifier->loader, parent == NODE_FORMAT || parent == NODE_RECORD, RULE_MERGE_PLACE);
}

static bool open_block(Verifier *verifier, const Block *around, Instruction *opener) {
    Block block = *around;
    block.opener = verifier->at;
    block.loop = opener->opcode == OP_IF ? around->loop : 0;
    block.may_name &= opener->opcode == OP_IF || opener->opcode == OP_LAYOUT;
    block.unnamed_in_other_arm = around->unnamed;
    bool entered = true;
    if (has_node(opener)) {
        enter_node(verifier, &block, opener->a);
    }
    switch (opener->opcode) {
    case OP_LAYOUT:
        opener->layout = block.layout = opener->a;
        break;
    case OP_IF:
        block.under_if = true;
        break;
    case OP_CHECK:
        block.in_check = true;
        break;
    case OP_PEEK:
        block.peeks++;
        block.under_peek = true;
        block.in_check = false;
        break;
    case OP_PARTS:
    case OP_PARTS_CELL:
        entered = enter_parts(verifier, &block, opener);
        break;
    case OP_MERGE:
        entered = enter_merge(verifier, &block);
        break;
    default:
        break;
    }
    return entered && (!is_loop(opener) || enter_loop(verifier, &block, opener)) &&
           require(verifier->loader, block.peeks <= MAX_PEEK_DEPTH, RULE_PEEK_DEPTH) &&
           push_block(verifier, &block);
}

static bool close_block(Verifier *verifier, Instruction *opener, Instruction *end) {
    Instruction *last_arm = opener->target ? &verifier->program->code[opener->target] : opener;
    last_arm->target = verifier->at;
    Block *block = &verifier->blocks[--verifier->block_count];
    if (verifier->block_count > 0 && !verify_naming_at_end(verifier, block, block - 1)) {
        return false;
    }
    if (!is_loop(opener)) {
        return true;
    }
    end->loops = opener->loops;
    return opener->a == NO_NODE || verify_array(verifier, opener);
}

static bool verify_flow(Verifier *verifier, Block *around, Instruction *instruction) {
    Instruction *opener = &verifier->program->code[around->opener];
    switch (instruction->opcode) {
    case OP_ELSE: {
        bool is_first = opener->opcode == OP_IF && opener->target == 0;
        opener->target = verifier->at;
        if (is_first) {
            track_naming_at_else(around, around - 1);
        }
        return require(verifier->loader, is_first, RULE_ELSE);
    }
    case OP_END:
        return close_block(verifier, opener, instruction);
    case OP_BREAK:
        instruction->target = around->loop; // until link_targets
        return require(verifier->loader, around->loop != 0, RULE_BREAK);
    case OP_NAME:
        return verify_name(verifier, around);
    case OP_DELIMIT:
        return require(verifier->loader, verifier->program->layouts[instruction->a].variable, RULE_DELIMIT);
    default:
        return true;
    }
}

static bool verify_instruction(Verifier *verifier, Instruction *instruction) {
    Loader *loader = verifier->loader;
    if (verifier->block_count == 0) {
        return open_format(verifier, instruction);
    }
    Block *around = &verifier->blocks[verifier->block_count - 1];
    bool suits_parts = instruction->opcode != OP_LINE && !works_on_lines(instruction->opcode);
    bool lacks_node = instruction->opcode == OP_REPEAT && !has_node(instruction) && !has_additions(loader);
    instruction->block = around->opener;
    instruction->layout = around->layout;
    if (!require(loader, instruction->opcode != OP_FORMAT, RULE_NESTED_FORMAT) ||
        (around->peeks > 0 && !check_in_peek(loader, instruction)) ||
        !require(loader, !around->in_parts || suits_parts, RULE_PARTS_OPCODE) ||
        !require(loader, !lacks_node, RULE_NODE_ORDER) ||
        (around->in_check && !require(loader, suits_check(instruction), RULE_CHECK_OPCODE)) ||
        (has_node(instruction) && !verify_node(verifier, around))) {
        return false;
    }
    if (opcode_info(instruction->opcode)->role == ROLE_BLOCK) {
        return open_block(verifier, around, instruction);
    }
    return verify_flow(verifier, around, instruction);
}

// These targets may lie ahead, so they are known only after the pass.
static void link_targets(Program *program) {
    for (Instruction *at = program->code; at < program->code + program->code_length; at++) {
        if (at->opcode == OP_BREAK) {
            at->target = program->code[at->target].target;
        } else if (at->opcode == OP_CALL) {
            at->target = program_body(program, &program->nodes[at->a])->instruction;
        }
    }
}

static bool verify_all(Verifier *verifier) {
    Loader *loader = verifier->loader;
    Program *program = verifier->program;
    for (; verifier->at < program->code_length; verifier->at++) {
        loader_at(loader, "instruction", verifier->at);
        if (!verify_instruction(verifier, &program->code[verifier->at])) {
            return false;
        }
    }
    if (!require(loader, verifier->block_count == 0, RULE_UNCLOSED)) {
        return false;
    }
    link_targets(program);
    loader_at(loader, "node", verifier->next_node);
    return require(loader, verifier->next_node == program->node_count, RULE_NODE_UNUSED);
}

bool verify_code(Loader *loader) {
    Verifier verifier = {.loader = loader, .program = loader->program};
    bool verified = verify_all(&verifier);
    free(verifier.blocks);
    return verified;
}
