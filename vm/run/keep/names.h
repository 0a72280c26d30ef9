// The open lists and repeats whose children are named by the data.
#ifndef VM_RUN_KEEP_NAMES_H
#define VM_RUN_KEEP_NAMES_H

#include "vm/run/keep/stores.h"

struct Naming {
    Store *store; // that has the names, under `repeat_by`
    size_t children;
    NameSet names; // otherwise
};

// For a loop whose node is named, and is output.
Outcome naming_begin(Machine *machine, const Instruction *loop);
void naming_end(Machine *machine);
// Outputs the name of the next child of the innermost one, which is `array`. `wanted` may be empty.
Outcome naming_next(Machine *machine, uint32_t array, Slice wanted, const Place *place);

// For the quick tier, which gives the names from a store itself. Whether those of the next children are
// ready.
static inline bool naming_is_lent(const Machine *machine, const Naming *naming, size_t count) {
    const Store *store = naming->store;
    if (!store || machine->options.verdict_only) {
        return store && naming->children + count <= store->names.count;
    }
    return store->lent.collections == machine->collections && naming->children >= store->lent.first &&
           naming->children + count <= store->lent.end;
}

// Makes them ready for the innermost one. False, with no error, if that takes naming_next.
bool naming_lend(Machine *machine, size_t count);

// Likewise, for adding one name.
bool naming_add_safely(Machine *machine, NameSet *names, const Value *wanted);

static inline bool naming_has_room(const Machine *machine) {
    return machine->naming_count < machine->naming_capacity;
}

void namings_free(Machine *machine);

#endif
