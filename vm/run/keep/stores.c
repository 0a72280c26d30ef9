#include "vm/run/keep/stores.h"

#include "vm/run/instructions.h"
#include "vm/run/places.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <stdlib.h>

Outcome budget_spend(Machine *machine, size_t length, const char *what) {
    machine->kept_bytes += (uint64_t)length + KEPT_OVERHEAD;
    return machine->kept_bytes > machine->options.max_line ? fail_too_much_kept(machine, what) : GOOD;
}

void budget_refund(Machine *machine, size_t entries, size_t length) {
    machine->kept_bytes -= (uint64_t)entries * KEPT_OVERHEAD + length;
}

Outcome budget_add_name(Machine *machine, NameSet *names, Slice wanted) {
    size_t before = names->text.length;
    if (!name_set_add(names, wanted)) {
        return fail_no_memory(machine);
    }
    return budget_spend(machine, names->text.length - before, "names from the data");
}

static void refund_store(Machine *machine, const Store *store) {
    machine->kept_values -= store->count;
    budget_refund(machine, store->count + store->names.count, store->text.length + store->names.text.length);
}

void store_release(Machine *machine, Store *store) {
    if (!store || --store->users > 0) {
        return;
    }
    refund_store(machine, store);
    name_set_free(&store->names);
    buffer_free(&store->text);
    free(store->values);
    free(store);
}

void stores_drop(Machine *machine, size_t first, size_t count) {
    for (size_t slot = first; slot < first + count && slot < machine->store_capacity; slot++) {
        store_release(machine, machine->stores[slot]);
        machine->stores[slot] = NULL;
    }
}

// With room for one more value. NULL when out of memory.
static Store *store_to_fill(Machine *machine, size_t slot) {
    Store **stores = array_grow(machine->stores, &machine->store_capacity, slot + 1, sizeof(Store *));
    if (!stores) {
        return NULL;
    }
    machine->stores = stores;
    if (!stores[slot]) {
        stores[slot] = calloc(1, sizeof(Store));
        if (!stores[slot]) {
            return NULL;
        }
        stores[slot]->users = 1;
    }
    Store *store = stores[slot];
    KeptValue *values = array_grow(store->values, &store->capacity, store->count + 1, sizeof *values);
    store->values = values ? values : store->values;
    return values ? store : NULL;
}

static bool has_room(const Store *store, size_t length) {
    return store->count < store->capacity &&
           length + STRING_PADDING < store->text.capacity - store->text.length;
}

Outcome run_keep(Machine *machine, const Instruction *instruction) {
    const Value *value = operand_at(machine, instruction->b);
    size_t length = value->text.length;
    TRY(budget_spend(machine, length, "values that are kept for x[i] or by="));
    size_t slot = store_slot(machine, tagged(instruction->a, SOURCE_REGISTER));
    Store *store = store_at(machine, slot);
    if (UNLIKELY(!store || !has_room(store, length))) {
        store = store_to_fill(machine, slot);
        if (!store || !buffer_reserve(&store->text, length + STRING_PADDING)) {
            return fail_no_memory(machine);
        }
    }
    if (length > 0) {
        memcpy(store->text.data + store->text.length, value->text.data, length);
    }
    store->text.length += length;
    store->values[store->count++] =
        (KeptValue){value->integer, (uint32_t)store->text.length, (uint8_t)value->kind, value->untyped};
    machine->kept_values++;
    return GOOD;
}

// Most are filled again for each record. Memory that the budget does not count is left only to a few small
// ones.
Outcome run_forget(Machine *machine, const Instruction *instruction) {
    enum { MOST_SLOTS = 256, MOST_VALUES = 128, MOST_TEXT = 2048 };
    size_t slot = store_slot(machine, tagged(instruction->a, SOURCE_REGISTER));
    Store *store = store_at(machine, slot);
    if (store && store->users == 1 && slot < MOST_SLOTS && store->capacity <= MOST_VALUES &&
        store->text.capacity <= MOST_TEXT) {
        refund_store(machine, store);
        store->count = store->text.length = 0;
        store->lent = (LentNames){0};
        name_set_clear(&store->names);
    } else {
        stores_drop(machine, slot, 1);
    }
    return GOOD;
}

Outcome run_index(Machine *machine, const Instruction *instruction) {
    const Store *store = store_of(machine, instruction->b);
    const Value *index = operand_at(machine, instruction->c);
    Value value = {.kind = index->kind == VALUE_SPOILED ? VALUE_SPOILED : VALUE_MISSING};
    uint64_t number;
    if (store && value_as_count(index, &number) && number >= 1 && number <= store->count) {
        value = store_value(store, (size_t)number - 1);
    }
    value.place = index->kind == VALUE_SPOILED ? index->place : last_place(machine);
    TRY(storage_own(machine, &value));
    machine->registers[instruction->a] = value;
    return GOOD;
}
