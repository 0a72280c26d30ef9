// The names of an array's children: none is empty, and no two are the same.
#ifndef VM_RUN_KEEP_NAME_SET_H
#define VM_RUN_KEEP_NAME_SET_H

#include "common/text/buffer.h"

#include <stdint.h>

typedef struct {
    uint32_t end;    // of its text, where that of the next one starts
    uint32_t suffix; // the last that was tried for it
    uint32_t hash;   // a mere sketch until there is a table
} NameEntry;

// A zeroed one is empty.
typedef struct {
    Buffer text;
    NameEntry *entries;
    size_t count, capacity;
    uint32_t *table; // entries from 1, by their hash; NULL while there are few
    size_t table_size;
    uint64_t key[2]; // of the hash, which the author of a file cannot foresee
} NameSet;

// Adds the name; or its position if it is empty; or, if that is taken, the first free one with _2, _3 and so
// on. All names together must stay below 4 GiB. False when out of memory.
bool name_set_add(NameSet *set, Slice wanted);
// Valid until the set changes.
Slice name_set_at(const NameSet *set, size_t index);
void name_set_clear(NameSet *set);
void name_set_free(NameSet *set);

#endif
