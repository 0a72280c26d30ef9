#include "vm/run/storage.h"

#include "vm/run/places.h"
#include "vm/run/read/joined.h"

#include <stdlib.h>

enum { SCRATCH_SIZE = 16 << 10 };

const char no_text[STRING_PADDING] = "";

struct Scratch {
    Scratch *older;
    size_t used, size;
    char text[];
};

Slice storage_copy(Machine *machine, Slice text) {
    Scratch *scratch = machine->scratch;
    if (!scratch || text.length > scratch->size - scratch->used) {
        size_t size = text.length > SCRATCH_SIZE ? text.length : SCRATCH_SIZE;
        scratch = calloc(1, sizeof *scratch + size + STRING_PADDING);
        if (!scratch) {
            return (Slice){NULL, 0};
        }
        scratch->older = machine->scratch;
        scratch->size = size;
        machine->scratch = scratch;
    }
    char *copy = memcpy(scratch->text + scratch->used, text.data, text.length);
    scratch->used += text.length;
    return (Slice){copy, text.length};
}

static bool pin_place(Machine *machine, Place *place, Slice *text) {
    if (place->line == 0 || place->pin) {
        return true;
    }
    size_t at;
    Slice line = place_surroundings(machine, place, &at);
    size_t text_length = text ? text->length : 0;
    Pin *pin = malloc(sizeof *pin + line.length + text_length);
    if (!pin) {
        return false;
    }
    *pin = (Pin){.older = machine->pins,
                 .column = place_column(machine, place),
                 .at = (uint32_t)at,
                 .length = (uint32_t)line.length};
    memcpy(pin->text, line.data, line.length);
    if (text) {
        text->data = text_length ? memcpy(pin->text + line.length, text->data, text_length) : no_text;
    }
    machine->pins = place->pin = pin;
    return true;
}

bool storage_pin(Machine *machine, Value *value) {
    return pin_place(machine, &value->place, &value->text);
}

static bool keep_place(Machine *machine, Place *place, Slice *text) {
    if (!pin_place(machine, place, text)) {
        return false;
    }
    if (place->pin) {
        place->pin->reached = true;
    }
    return true;
}

static bool keep_live_places(Machine *machine) {
    for (Pin *pin = machine->pins; pin; pin = pin->older) {
        pin->reached = false;
    }
    bool kept = true;
    for (size_t i = 0; i < machine->register_count && kept; i++) {
        kept = keep_place(machine, &machine->all_registers[i].place, &machine->all_registers[i].text);
    }
    for (size_t i = 0; i < machine->loop_count && kept; i++) {
        kept = keep_place(machine, &machine->all_loops[i].origin, NULL);
    }
    return kept && keep_place(machine, &machine->last_item, NULL);
}

static void sweep(Machine *machine, uint64_t keep, bool keep_pins) {
    for (Pin **link = &machine->pins; *link;) {
        Pin *pin = *link;
        if (keep_pins && pin->reached) {
            link = &pin->older;
        } else {
            *link = pin->older;
            free(pin);
        }
    }
    for (JoinedLine **link = &machine->joined_lines; *link;) {
        JoinedLine *joined = *link;
        if (joined->line.offset >= keep) {
            link = &joined->older;
        } else {
            *link = joined->older;
            joined_line_free(joined);
        }
    }
    while (machine->scratch) {
        Scratch *scratch = machine->scratch;
        machine->scratch = scratch->older;
        free(scratch);
    }
}

bool storage_collect(Machine *machine, uint64_t keep) {
    if (!keep_live_places(machine)) {
        return false;
    }
    sweep(machine, keep, true);
    return true;
}

void storage_free(Machine *machine) {
    sweep(machine, UINT64_MAX, false);
    buffer_free(&machine->unquoted);
}
