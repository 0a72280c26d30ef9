// The values that `keep` adds to a register, and the budget for all that a description asks to keep.
#ifndef VM_RUN_KEEP_STORES_H
#define VM_RUN_KEEP_STORES_H

#include "vm/run/compute/operands.h"
#include "vm/run/keep/name_set.h"

// What a kept value, a name or a held event counts for, beside its text.
enum { KEPT_OVERHEAD = 16 };

typedef struct {
    int64_t bits; // of the Value's number
    uint32_t end; // of its text, where that of the next one starts
    uint8_t kind;
    bool untyped;
} KeptValue;

// A copy of some of a store's names, which events may point into until the next collection.
typedef struct {
    const char *text;
    size_t start;      // of that, in the text of all names
    size_t first, end; // of the names in it
    uint64_t collections;
    uint32_t flags; // of their events
} LentNames;

struct Store {
    size_t users; // its register, and each open `repeat_by`
    Buffer text;  // padded
    KeptValue *values;
    size_t count, capacity;
    NameSet names; // of the first values, as far as they have been asked for
    LentNames lent;
};

// Counts one more entry with so much text against max-line, and takes some off again.
Outcome budget_spend(Machine *machine, size_t length, const char *what);
void budget_refund(Machine *machine, size_t entries, size_t length);
// The same as name_set_add, within the budget.
Outcome budget_add_name(Machine *machine, NameSet *names, Slice wanted);

static inline size_t store_slot(const Machine *machine, uint32_t operand) {
    return (size_t)(operand_register(machine, operand) - machine->all_registers);
}

// NULL, or one that may be empty.
static inline Store *store_at(const Machine *machine, size_t slot) {
    return slot < machine->store_capacity ? machine->stores[slot] : NULL;
}

// NULL if it is empty.
static inline Store *store_of(const Machine *machine, uint32_t operand) {
    Store *store = store_at(machine, store_slot(machine, operand));
    return store && store->count > 0 ? store : NULL;
}

// It has no place, and its text is valid until the store changes.
static inline Value store_value(const Store *store, size_t index) {
    const KeptValue *kept = &store->values[index];
    size_t start = index > 0 ? kept[-1].end : 0;
    return (Value){.kind = (ValueKind)kept->kind,
                   .untyped = kept->untyped,
                   .integer = kept->bits,
                   .text = {store->text.data + start, kept->end - start}};
}

// For one of its users. It may be NULL.
void store_release(Machine *machine, Store *store);
// Empties those of so many registers, which count from the root's first.
void stores_drop(Machine *machine, size_t first, size_t count);

#endif
