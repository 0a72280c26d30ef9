// Instructions, nodes and registers.
#include "compiler/generate/generator.h"

void emit3(Generator *generator, Opcode opcode, uint32_t a, uint32_t b, uint32_t c) {
    if (generator->instruction_count++ == MAX_INSTRUCTIONS) {
        refuse_size(generator->compiler, generator->place, MAX_INSTRUCTIONS, "instructions");
    }
    if (opcode_info(opcode)->version > generator->version) {
        generator->version = opcode_info(opcode)->version;
    }
    Instruction instruction = {opcode, {a, b, c}, generator->place.line, generator->place.column};
    buffer_add(generator->code, &instruction, sizeof instruction);
}

uint32_t add_node(Generator *generator, Node node, Slice name, Slice key) {
    if (generator->node_count == MAX_NODES) {
        refuse_size(generator->compiler, generator->place, MAX_NODES, "fields and records");
    }
    node.parent = generator->parent.node;
    node.spelled_name = name;
    node.name = string_number(generator, name_is_dollar(name) ? slice_of(BARE_NAME) : name);
    node.flags |= is_output(generator, name) ? 0 : NODE_HIDDEN;
    if (!(node.flags & NODE_HIDDEN)) {
        name_record(generator);
        // The element of a repeat has no key: the repeat is the value.
        node.flags |= name_is_dollar(key) ? NODE_BARE : 0;
    }
    if (node.flags >= NODE_BARE || name_is_dollar(name)) {
        generator->version = 2;
    }
    if (key.length > 0 && !slice_equal(key, name)) {
        node.flags |= NODE_KEYED;
        node.key = string_number(generator, key);
    }
    buffer_add(generator->nodes, &node, sizeof node);
    return generator->node_count++;
}

Parent begin_node(Generator *generator, Opcode opcode, uint32_t node, uint32_t b, uint32_t c) {
    const Node *nodes = compiler_array(generator->compiler, generator->nodes);
    Parent outer = generator->parent;
    generator->parent = (Parent){
        node, nodes[node].flags & NODE_HIDDEN, is_glued(generator, nodes[node].spelled_name),
        .repeats = nodes[node].kind == NODE_REPEAT,
        .in_group = nodes[node].kind != NODE_RECORD && (outer.in_group || nodes[node].kind == NODE_GROUP)};
    emit3(generator, opcode, node, b, c);
    return outer;
}

void end_node(Generator *generator, Parent outer) {
    emit(generator, OP_END);
    generator->parent = outer;
}

uint32_t new_register(Generator *generator) {
    if (generator->registers_in_use == generator->registers_needed) {
        generator->registers_needed++;
    }
    return generator->registers_in_use++;
}

uint32_t register_operand(uint32_t number) {
    return tagged(number, SOURCE_REGISTER);
}

uint32_t string_operand(Generator *generator, Slice text) {
    return tagged(string_number(generator, text), SOURCE_STRING);
}

uint32_t number_operand(Generator *generator, const char *spelling) {
    return tagged(string_number(generator, slice_of(spelling)), SOURCE_NUMBER);
}
