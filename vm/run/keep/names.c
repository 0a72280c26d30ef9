#include "vm/run/keep/names.h"

#include "vm/run/compute/texts.h"
#include "vm/run/events.h"
#include "vm/run/instructions.h"
#include "vm/run/places.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <stdlib.h>

Outcome naming_begin(Machine *machine, const Instruction *loop) {
    if (!naming_has_room(machine)) {
        Naming *namings = array_grow(machine->namings, &machine->naming_capacity, machine->naming_count + 1,
                                     sizeof *namings);
        if (!namings) {
            return fail_no_memory(machine);
        }
        machine->namings = namings;
    }
    Naming *naming = &machine->namings[machine->naming_count++];
    naming->children = 0;
    naming->store = loop->opcode == OP_REPEAT_BY ? store_of(machine, loop->b) : NULL;
    if (naming->store) {
        naming->store->users++;
    }
    return GOOD;
}

void naming_end(Machine *machine) {
    Naming *naming = &machine->namings[--machine->naming_count];
    if (naming->store) {
        store_release(machine, naming->store);
        return;
    }
    budget_refund(machine, naming->names.count, naming->names.text.length);
    name_set_clear(&naming->names);
}

// A name depends only on those before it, so a store's are worked out once, however many rows use them.
static Outcome choose_name(Machine *machine, Slice wanted, Slice *name) {
    Naming *naming = &machine->namings[machine->naming_count - 1];
    Store *store = naming->store;
    NameSet *names = store ? &store->names : &naming->names;
    size_t index = naming->children++;
    if (index == names->count) {
        if (store && index < store->count) {
            Value kept = store_value(store, index);
            TRY(text_of_value(machine, &kept, &wanted));
        }
        TRY(budget_add_name(machine, names, wanted));
    }
    *name = name_set_at(names, index);
    if (!machine->options.verdict_only || machine->merge) {
        *name = storage_copy(machine, *name);
    }
    return name->data ? GOOD : fail_no_memory(machine);
}

Outcome naming_next(Machine *machine, uint32_t array, Slice wanted, const Place *place) {
    Slice name;
    TRY(choose_name(machine, wanted, &name));
    if (xml_refuses(machine, array, name)) {
        return fail_xml_character(machine, array, NULL, name);
    }
    return add_event(machine, event_code(array, EVENT_VALUE) | EVENT_NEEDS_CARE, name, place);
}

bool naming_add_safely(Machine *machine, NameSet *names, const Value *wanted) {
    enum { LONGEST_SUFFIX = 32 };
    size_t before = names->text.length;
    if (!value_serves_as_string(wanted) ||
        machine->kept_bytes + wanted->text.length + KEPT_OVERHEAD + LONGEST_SUFFIX >
            machine->options.max_line ||
        (machine->options.xml_characters && utf8_xml_length(wanted->text) < wanted->text.length)) {
        return false;
    }
    if (!name_set_add(names, wanted->text)) {
        names->text.length = before;
        return false;
    }
    machine->kept_bytes += names->text.length - before + KEPT_OVERHEAD;
    return true;
}

static uint32_t flags_of_names(Slice text) {
    for (size_t i = 0; i < text.length; i++) {
        if (!is_letter(text.data[i]) && !is_digit(text.data[i]) && text.data[i] != '_') {
            return EVENT_NEEDS_CARE;
        }
    }
    return 0;
}

bool naming_lend(Machine *machine, size_t count) {
    enum { MOST_SPARE = 16 << 10 }; // bytes that are copied before they are wanted
    const Naming *naming = &machine->namings[machine->naming_count - 1];
    Store *store = naming->store;
    size_t first = naming->children;
    size_t end = first + count;
    while (store && store->names.count < end) {
        Value kept = store->names.count < store->count ? store_value(store, store->names.count) : (Value){0};
        if (!naming_add_safely(machine, &store->names, &kept)) {
            return false;
        }
    }
    if (!store || machine->options.verdict_only) {
        return store != NULL;
    }
    const NameSet *names = &store->names;
    size_t start = first > 0 ? names->entries[first - 1].end : 0;
    while (end < names->count && names->entries[end].end - start <= MOST_SPARE) {
        end++;
    }
    Slice text =
        storage_copy(machine, slice_part(buffer_slice(&names->text), start, names->entries[end - 1].end));
    if (text.data) {
        store->lent = (LentNames){text.data, start, first, end, machine->collections, flags_of_names(text)};
    }
    return text.data != NULL;
}

Outcome run_name(Machine *machine, const Instruction *instruction) {
    uint32_t child = machine->program->code[instruction->target].a;
    if (!is_output(machine, child)) {
        return GOOD;
    }
    Value key = operand_value(machine, instruction->a);
    Place place = place_of_cursor(&machine->cursor);
    Slice wanted;
    TRY(text_of_value(machine, &key, &wanted));
    TRY(naming_next(machine, machine->program->nodes[child].parent, wanted, &place));
    return add_event(machine, event_code(child, EVENT_BEGIN), (Slice){no_text, 0}, &place);
}

void namings_free(Machine *machine) {
    while (machine->naming_count > 0) {
        naming_end(machine);
    }
    for (size_t i = 0; i < machine->naming_capacity; i++) {
        name_set_free(&machine->namings[i].names);
    }
    free(machine->namings);
}
