// What the parts of the generator share.
#ifndef COMPILER_GENERATE_GENERATOR_H
#define COMPILER_GENERATE_GENERATOR_H

#include "common/bytecode/opcodes.h"
#include "compiler/problems.h"
#include "compiler/tree.h"

// Entries that are stored once each, in the form that they have in the file.
typedef struct {
    Dictionary entries;
    Buffer *section;
} Table;

typedef struct {
    Opcode opcode;
    uint32_t operands[MAX_OPERANDS];
    uint32_t line, column;
} Instruction;

typedef struct {
    uint32_t head; // kind and flags
    uint32_t name, parent, key, nulls;
    const Format *callee;
} Node;

// The node that new ones go into.
typedef struct {
    uint32_t node;
    bool hidden;
} Parent;

typedef struct {
    Compiler *compiler;
    const Description *description;
    Table strings, lists, layouts;
    Buffer *entry;        // a list or a layout, while it is put together
    Buffer *code, *nodes; // of Instructions and Nodes
    uint32_t instruction_count, node_count;
    Buffer *key_uses; // for keys.c
    uint32_t unions;  // for stops.c

    // Where it is:
    Span place;
    const Format *format;
    const Settings *settings;
    uint32_t layout;
    Parent parent;
    uint32_t registers_in_use, registers_needed;
} Generator;

static inline bool wraps(const Settings *settings) {
    return settings->flags & LAYOUT_WRAP;
}

// ---- tables.c ----

Entry *string_entry(Generator *generator, Slice text);
uint32_t string_number(Generator *generator, Slice text);
uint32_t literal_operand(Generator *generator, const Item *literal);
uint32_t list_number(Generator *generator, const uint32_t *literals, size_t count);
// The spellings of "missing" for a field, here.
uint32_t null_list(Generator *generator, const Item *field);
uint32_t layout_number(Generator *generator, const Settings *settings);

// ---- code.c ----

// At generator->place. Operands that the opcode does not have are ignored.
void emit3(Generator *generator, Opcode opcode, uint32_t a, uint32_t b, uint32_t c);

static inline void emit(Generator *generator, Opcode opcode) {
    emit3(generator, opcode, 0, 0, 0);
}

static inline void emit1(Generator *generator, Opcode opcode, uint32_t a) {
    emit3(generator, opcode, a, 0, 0);
}

static inline void emit2(Generator *generator, Opcode opcode, uint32_t a, uint32_t b) {
    emit3(generator, opcode, a, b, 0);
}

// Adds a child to generator->parent. `node` needs only what its kind and its `?` call for; `key` may be
// empty.
uint32_t add_node(Generator *generator, Node node, Slice name, Slice key);
// Emits the opener of a block and makes its node the parent. Give the result to end_node.
Parent begin_node(Generator *generator, Opcode opcode, uint32_t node, uint32_t operand);
void end_node(Generator *generator, Parent outer);

// Registers for passing values are a stack: put back registers_in_use to free them.
uint32_t new_register(Generator *generator);
uint32_t register_operand(uint32_t number);
uint32_t number_operand(Generator *generator, const char *spelling);

// ---- keys.c ----

// Set the `key` of each item and statement that is output directly in one record.
void assign_keys_to_items(Generator *generator, Items items);
void assign_keys_to_statements(Generator *generator, Statement *statements);

// ---- stops.c ----

typedef struct Stop Stop;

// Sets the `stops` of each item of a line.
void find_stops(Generator *generator, Items line);
// The number of their list.
uint32_t all_stops(Generator *generator, Stop *stops);
// Of those only that can end a field inside a word.
uint32_t punctuation_stops(Generator *generator, Stop *stops);

// ---- expressions.c ----

// Returns a value operand. The registers that it may have taken are the caller's to free.
uint32_t generate_value(Generator *generator, const Expression *value);
// Likewise, but later reads do not change the operand.
uint32_t generate_snapshot(Generator *generator, const Expression *value);
// Likewise, for the count of a loop that has yet to start its tallies.
uint32_t generate_count(Generator *generator, const Expression *count);
// Sets the flag to the test, or to its opposite.
void generate_test(Generator *generator, const Expression *test, bool opposite);
// Sets the flag to whether a count is above 0.
void generate_is_positive(Generator *generator, uint32_t count);

// Zeroes the count() and sum() of the names in a format.
void start_all_tallies(Generator *generator, const Dictionary *symbols);
// Zeroes those of the names that have this as their innermost loop.
void start_tallies(Generator *generator, const ReadRange *loop);
// After a field has been read, or a record has begun.
void add_to_tallies(Generator *generator, const Symbol *symbol);

// ---- items.c ----

void generate_line(Generator *generator, Items items);
void generate_next(Generator *generator, Items items);

// ---- statements.c ----

void generate_format(Generator *generator, Format *format);

#endif
