#include "vm/run/storage.h"

#include "common/number/spelling.h"
#include "vm/run/compute/texts.h"
#include "vm/run/keep/blocks.h"
#include "vm/run/keep/glue.h"
#include "vm/run/places.h"
#include "vm/run/read/joined.h"
#include "vm/run/read/parts.h"
#include "vm/run/report/report.h"

#include <stdlib.h>

enum { SCRATCH_SIZE = 16 << 10 };

const char no_text[STRING_PADDING] = "";

// NULL when out of memory.
static char *take_scratch(Machine *machine, size_t length) {
    Scratch *scratch = machine->scratch;
    if (!scratch || length > scratch->size - scratch->used) {
        size_t size = length > SCRATCH_SIZE ? length : SCRATCH_SIZE;
        scratch = calloc(1, sizeof *scratch + size + STRING_PADDING);
        if (!scratch) {
            return NULL;
        }
        scratch->older = machine->scratch;
        scratch->size = size;
        machine->scratch = scratch;
        machine->uncollected += size;
    }
    scratch->used += length;
    return scratch->text + scratch->used - length;
}

Slice storage_copy(Machine *machine, Slice text) {
    if (text.length == 0) {
        return (Slice){no_text, 0};
    }
    char *copy = take_scratch(machine, text.length);
    return (Slice){copy ? memcpy(copy, text.data, text.length) : NULL, text.length};
}

_Static_assert((int)BLIND_COPY <= (int)STRING_PADDING, "a blind copy stays inside the padding at both ends");

// Returns where the text ends.
static char *copy_padded(char *out, Slice text) {
    if (text.length <= BLIND_COPY) {
        memmove(out, text.data, BLIND_COPY);
    } else {
        memcpy(out, text.data, text.length);
    }
    return out + text.length;
}

Slice storage_append(Machine *machine, Slice head, Slice tail) {
    Scratch *scratch = machine->scratch;
    Slice both = {head.data, head.length + tail.length};
    if (scratch && head.data + head.length == scratch->text + scratch->used &&
        tail.length <= scratch->size - scratch->used) {
        copy_padded(take_scratch(machine, tail.length), tail);
        return both;
    }
    char *copy = take_scratch(machine, both.length);
    if (copy) {
        copy_padded(copy_padded(copy, head), tail);
    }
    return (Slice){copy, both.length};
}

Slice storage_spell_any(Machine *machine, int64_t integer) {
    number_add_integer(begin_composing(machine), integer);
    return machine->composed.failed ? (Slice){0} : storage_copy(machine, buffer_slice(&machine->composed));
}

Outcome storage_own(Machine *machine, Value *value) {
    if (value->text.length > LONG_TEXT) {
        const Block *block = block_new(machine, value->text, 0);
        value->text.data = block ? block->text : NULL;
        value->home = HOME_BLOCK;
    } else {
        value->text = storage_copy(machine, value->text);
        value->home = HOME_SCRATCH;
    }
    return value->text.data ? GOOD : fail_no_memory(machine);
}

static Pin *pin_new(Machine *machine, uint64_t column, size_t text_length) {
    size_t size = sizeof(Pin) + text_length + STRING_PADDING;
    Pin *pin = malloc(size);
    if (pin) {
        *pin = (Pin){.older = machine->pins, .column = column};
        memset(pin->text + text_length, 0, STRING_PADDING);
        machine->pins = pin;
        machine->uncollected += size;
    }
    return pin;
}

bool storage_pin_column(Machine *machine, Place *place, uint64_t column) {
    place->pin = pin_new(machine, column, 0);
    return place->pin != NULL;
}

static bool pin_place(Machine *machine, Place *place, Slice *text) {
    if (place->line == 0 || place->pin) {
        return true;
    }
    size_t at;
    Slice line = place_surroundings(machine, place, &at);
    size_t text_length = text ? text->length : 0;
    Pin *pin = pin_new(machine, place_column(machine, place) - place->padding, line.length + text_length);
    if (!pin) {
        return false;
    }
    pin->at = (uint32_t)at;
    pin->length = (uint32_t)line.length;
    memcpy(pin->text, line.data, line.length);
    if (text) {
        text->data = text_length ? memcpy(pin->text + line.length, text->data, text_length) : no_text;
    }
    place->pin = pin;
    return true;
}

bool storage_pin(Machine *machine, Value *value) {
    return pin_place(machine, &value->place, value->home == HOME_PLACE ? &value->text : NULL);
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

static void keep_block(Block *block) {
    if (block) {
        block->reached = true;
    }
}

static bool keep_value(Machine *machine, Value *value) {
    if (value->home == HOME_SCRATCH) {
        const Block *block = block_new(machine, value->text, 0);
        if (!block) {
            return false;
        }
        value->text.data = block->text;
        value->home = HOME_BLOCK;
    }
    keep_block(value->home == HOME_BLOCK ? block_of(value) : NULL);
    return keep_place(machine, &value->place, value->home == HOME_PLACE ? &value->text : NULL);
}

static bool keep_glue(Machine *machine, Glue *glue) {
    if (!glue->block && glue->text.length > 0) {
        glue->block = block_new(machine, glue->text, 0);
        if (!glue->block) {
            return false;
        }
        glue->text = block_slice(glue->block);
    }
    keep_block(glue->block);
    return true;
}

static bool keep_all_in_use(Machine *machine) {
    for (Pin *pin = machine->pins; pin; pin = pin->older) {
        pin->reached = false;
    }
    for (size_t i = 0; i < machine->glue_count; i++) {
        if (!keep_glue(machine, &machine->glues[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < machine->part_depth; i++) {
        keep_block(machine->parts[i].copy);
    }
    bool kept = true;
    for (size_t i = 0; i < machine->register_count && kept; i++) {
        kept = keep_value(machine, &machine->all_registers[i]);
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
    if (!keep_all_in_use(machine)) {
        return false;
    }
    sweep(machine, keep, true);
    blocks_sweep(machine);
    machine->uncollected = 0;
    machine->collections++;
    machine->survivors = (uint64_t)machine->register_count + machine->loop_count + machine->glue_count;
    return true;
}

void storage_free(Machine *machine) {
    sweep(machine, UINT64_MAX, false);
    for (size_t i = 0; i < machine->block_count; i++) {
        free(machine->blocks[i]);
    }
    free(machine->blocks);
    buffer_free(&machine->unquoted);
    buffer_free(&machine->composed);
}
