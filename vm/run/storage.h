// Text outside the window: joined lines, unquoted and computed text, and pins, which keep what registers
// point to. Values are plain structs that are copied freely, so all of this is freed in one place, between
// batches: when the window moves, or when much has been made. Text that can become an event has
// STRING_PADDING readable bytes after it.
#ifndef VM_RUN_STORAGE_H
#define VM_RUN_STORAGE_H

#include "common/number/padded.h"
#include "vm/hot.h"
#include "vm/run/state.h"

// Registers share a text that is longer than this. Of a shorter one, each may come to have a copy.
enum { LONG_TEXT = 512 };

struct Scratch {
    Scratch *older;
    size_t used, size;
    char text[];
};

struct Pin {
    Pin *older;
    bool reached;
    uint64_t column;     // without the place's padding
    uint32_t at, length; // the place in `text`, and how much of that is the line around it
    char text[];         // then comes the text of the value
};

// A copy that lasts until the next collection. Its data is NULL when out of memory.
Slice storage_copy(Machine *machine, Slice text);
// Likewise, of two texts that are padded. If the first is the last copy that was made, it is not copied
// again.
Slice storage_append(Machine *machine, Slice head, Slice tail);
// Gives the value a copy of its text, which lasts as long as a register has the value.
Outcome storage_own(Machine *machine, Value *value);
// For a place of which no more than the column is known. False when out of memory.
bool storage_pin_column(Machine *machine, Place *place, uint64_t column);
// Makes the value independent of the window. False when out of memory.
bool storage_pin(Machine *machine, Value *value);
// Frees what is not in use, and the joined lines before the offset `keep`. No event may be waiting. False
// when out of memory.
bool storage_collect(Machine *machine, uint64_t keep);
void storage_free(Machine *machine);

// Such a copy of an Integer's digits. storage_spell is quicker.
Slice storage_spell_any(Machine *machine, int64_t integer);

// A short text is copied blindly, with what comes after it.
enum { BLIND_COPY = 32 };

// Where the next so many bytes would go, if that needs no more memory; otherwise NULL.
static inline char *scratch_room(const Machine *machine, size_t length) {
    Scratch *scratch = machine->scratch;
    return LIKELY(scratch && length <= scratch->size - scratch->used) ? scratch->text + scratch->used : NULL;
}

// Keeps so much of that room.
static inline Slice scratch_keep(Machine *machine, const char *room, size_t length) {
    machine->scratch->used += length;
    return (Slice){room, length};
}

static inline Slice storage_spell(Machine *machine, int64_t integer) {
    char *room = integer >= 0 && integer < NINE_DIGITS ? scratch_room(machine, 8) : NULL;
    return LIKELY(room) ? scratch_keep(machine, room, spell_eight_digits(room, (uint32_t)integer))
                        : storage_spell_any(machine, integer);
}

static inline bool storage_is_due(const Machine *machine) {
    enum { LEAST_GARBAGE = 1 << 20, PER_SURVIVOR = 64 }; // so that collecting takes linear time
    return machine->uncollected > LEAST_GARBAGE + PER_SURVIVOR * machine->survivors;
}

#endif
