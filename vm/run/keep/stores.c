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

static size_t slot_of(const Machine *machine, uint32_t operand) {
    return (size_t)(operand_register(machine, operand) - machine->all_registers);
}

Store *store_of(const Machine *machine, uint32_t operand) {
    size_t slot = slot_of(machine, operand);
    return slot < machine->store_capacity ? machine->stores[slot] : NULL;
}

Value store_value(const Store *store, size_t index) {
    const KeptValue *kept = &store->values[index];
    size_t start = index > 0 ? kept[-1].end : 0;
    return (Value){.kind = (ValueKind)kept->kind,
                   .untyped = kept->untyped,
                   .integer = kept->bits,
                   .text = slice_part(buffer_slice(&store->text), start, kept->end)};
}

void store_release(Machine *machine, Store *store) {
    if (!store || --store->users > 0) {
        return;
    }
    machine->kept_values -= store->count;
    budget_refund(machine, store->count + store->names.count, store->text.length + store->names.text.length);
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

Outcome run_keep(Machine *machine, const Instruction *instruction) {
    Value value = operand_value(machine, instruction->b);
    TRY(budget_spend(machine, value.text.length, "values that are kept for x[i] or by="));
    Store *store = store_to_fill(machine, slot_of(machine, tagged(instruction->a, SOURCE_REGISTER)));
    if (!store) {
        return fail_no_memory(machine);
    }
    buffer_add_slice(&store->text, value.text);
    store->values[store->count++] =
        (KeptValue){value.integer, (uint32_t)store->text.length, (uint8_t)value.kind, value.untyped};
    machine->kept_values++;
    return store->text.failed ? fail_no_memory(machine) : GOOD;
}

Outcome run_forget(Machine *machine, const Instruction *instruction) {
    stores_drop(machine, slot_of(machine, tagged(instruction->a, SOURCE_REGISTER)), 1);
    return GOOD;
}

Outcome run_index(Machine *machine, const Instruction *instruction) {
    const Store *store = store_of(machine, instruction->b);
    Value index = operand_value(machine, instruction->c);
    Value value = {.kind = index.kind == VALUE_SPOILED ? VALUE_SPOILED : VALUE_MISSING};
    uint64_t number;
    if (store && value_as_count(&index, &number) && number >= 1 && number <= store->count) {
        value = store_value(store, (size_t)number - 1);
    }
    value.place = index.kind == VALUE_SPOILED ? index.place : last_place(machine);
    TRY(storage_own(machine, &value));
    machine->registers[instruction->a] = value;
    return GOOD;
}
