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
    NodeKind kind;
    unsigned flags;
    bool makes_no_rows; // a record that the data names
    uint32_t name, parent, key, nulls;
    Slice spelled_name;
    const uint32_t *callee; // where the node of its format will be
    Slice rest;             // what follows that in the file
} Node;

// The node that new ones go into.
typedef struct {
    uint32_t node;
    bool hidden;
    bool gluing;    // what would be output here is added to the text of a `glue`
    bool repeats;   // it is a repeat
    bool in_group;  // it is a group, or inside one
    bool has_flags; // its key names it, so a `$` in an absent `[ ]` is 1
} Parent;

// A format as it is generated a second time, for calls inside `glue`.
typedef struct Twin {
    Format *format;
    uint32_t node;
    struct Twin *next;
} Twin;

// A record or a group that is named by a key inside it.
typedef struct Naming {
    const Expression *key; // NULL where it is not output, and so needs no name
    bool pending;          // on the way to here, it has not been named yet
    struct Naming *outer;
} Naming;

typedef struct {
    Compiler *compiler;
    const Description *description;
    Table strings, lists, layouts, patterns;
    Buffer *entry;        // a list, a layout or the rest of a node, while it is put together
    Buffer *code, *nodes; // of Instructions and Nodes
    uint32_t instruction_count, node_count;
    Buffer *key_uses; // for keys.c
    uint32_t unions;  // for stops.c
    unsigned version; // of the bytecode: the lowest that has all so far
    uint32_t call_count;
    Twin *waiting_twins;

    // Where it is:
    Span place;
    const Format *format;
    const Settings *settings;
    uint32_t layout;
    Parent parent;
    Naming *naming;
    struct Merge *merge;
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
uint32_t pattern_number(Generator *generator, const Expression *pattern);
// Empties generator->entry.
Buffer *begin_entry(Generator *generator);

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
Parent begin_node(Generator *generator, Opcode opcode, uint32_t node, uint32_t b, uint32_t c);
void end_node(Generator *generator, Parent outer);

// Whether a node of this name would be output here, or added to a `glue`.
static inline bool is_output(const Generator *generator, Slice name) {
    return !generator->parent.hidden && !name_is_hidden(name);
}

static inline bool is_glued(const Generator *generator, Slice name) {
    return generator->parent.gluing && !name_is_hidden(name);
}

// Registers for passing values are a stack: put back registers_in_use to free them.
uint32_t new_register(Generator *generator);
uint32_t register_operand(uint32_t number);
uint32_t string_operand(Generator *generator, Slice text);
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

// Whether the test can tell a blank line from the line after it.
bool test_sees_blank_lines(const Expression *test);

// ---- tallies.c ----

// Zeroes the count() and sum() of the names in a format.
void start_all_tallies(Generator *generator, const Dictionary *symbols);
// Zeroes those of the names that have this as their innermost loop.
void start_tallies(Generator *generator, const ReadRange *loop);
// After a field has been read, or a record has begun.
void add_to_tallies(Generator *generator, const Symbol *symbol);
// After a `[ ]` or a field with parts was absent: its fields are missing.
void clear_fields(Generator *generator, ReadRange reads);
// Whether that has anything to do.
bool has_bound_fields(const Generator *generator, ReadRange reads);

// ---- fields.c ----

// The node of a field, or of a field with parts, as it is read here.
Node draft_of(Generator *generator, const Item *field);
// A node that only asks whether the item's pattern matches.
Node draft_of_pattern(Generator *generator, const Item *item);

// Where a value goes.
typedef struct {
    Node draft;
    Slice name, key;
    const Symbol *symbol; // or NULL
} Target;

// Emits `field`, `cell`, `cell_of` or `put`, with `source` as its last operand, and all that follows a read.
void generate_read(Generator *generator, Target target, Opcode opcode, uint32_t source);
void generate_computed(Generator *generator, const Item *field);

// ---- naming.c ----

// Around the inside of a record or a group. `key` is that of its `by=key`, or NULL.
void begin_naming(Generator *generator, Naming *naming, const Expression *key);
void end_naming(Generator *generator, const Naming *naming);
// Before anything is output.
void name_record(Generator *generator);
// Whether the record is waiting for this field.
bool is_awaited_key(const Generator *generator, const Symbol *symbol);
void require_key_in_time(Generator *generator, const Symbol *symbol);
// Whether the record has no name yet, and gets one inside these. Then every way past them must give it one.
bool is_named_in_items(const Generator *generator, Items items);
bool is_named_in_statement(const Generator *generator, const Statement *statement);
// At the end of each such way. `next` says that another follows, which starts without a name again.
void end_naming_arm(Generator *generator, bool next);

// ---- merge.c ----

// Around a loop with `merge`.
void begin_merge(Generator *generator, const Statement *each);
void end_merge(Generator *generator);
// After a field has been read whose value is output.
void note_merged_value(Generator *generator, const Symbol *symbol);
// At the end of a group that is in no other, which is merged whole.
void note_merged_group(Generator *generator, const Item *group);
// Before an item is output. Reports what a merge cannot hold.
void admit_member(Generator *generator, const Item *item);
// Before a list or a call is output: likewise.
void admit_list(Generator *generator, const Statement *statement);

// ---- layouts.c ----

typedef struct {
    const Settings *settings;
    uint32_t layout, registers_in_use, call_count;
} OuterLayout;

// Makes these the settings, and takes down the fields that they name. Emits no block.
OuterLayout adopt_settings(Generator *generator, const Settings *settings);
void restore_settings(Generator *generator, OuterLayout outer);
// Those two, with the block that they need.
OuterLayout begin_layout(Generator *generator, const Settings *settings);
void end_layout(Generator *generator, OuterLayout outer);
// Sets the delimiter of the present layout, if that comes from a field.
void generate_delimiter(Generator *generator);
// Ends the line where it cannot go on from one layout into the other.
void change_layout(Generator *generator, const Settings *from, const Settings *to);

// ---- items.c ----

void generate_items(Generator *generator, Items items);
// The operand of `{n}` or `{by=column}`, which generate_repeat takes.
uint32_t generate_repeat_count(Generator *generator, const Repeat *repeat);
void generate_repeat(Generator *generator, const Item *item, uint32_t count);
// Give the result to end_node.
Parent begin_peek(Generator *generator);

// ---- lines.c ----

// The kind of line that the items open.
LineMode line_mode(Items items);
void generate_line(Generator *generator, Items items);
void generate_next(Generator *generator, Items items);

// ---- loops.c ----

// An `each` or a `skip`.
void generate_loop(Generator *generator, const Statement *statement);

// ---- statements.c ----

void generate_statements(Generator *generator, const Statement *statements);
void generate_formats(Generator *generator);

// ---- rows.c ----

// After all formats: `table=` must name something that can make a row.
void check_table(Generator *generator);

#endif
