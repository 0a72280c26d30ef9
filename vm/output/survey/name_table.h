// The names that the data gives to columns. Each is known by its text, by the named list that it is in, and
// by its scope: the entry of the name around that list, or 0. Entries keep the order in which they were
// added.
#ifndef VM_OUTPUT_SURVEY_NAME_TABLE_H
#define VM_OUTPUT_SURVEY_NAME_TABLE_H

#include "common/text/buffer.h"
#include "vm/hot.h"
#include "vm/output/rows/holds.h"

#define NO_ENTRY UINT32_MAX

typedef struct {
    uint32_t scope, slot;
    Slice name; // empty for what is known of the slot itself
} NameKey;

typedef struct {
    uint32_t scope, slot;
    uint32_t start, length; // of the name in `text`
    uint32_t follower;      // what was looked up after it last time
    uint32_t same_hash;     // the next in its bucket, or 0
    Holds holds;
    uint32_t note; // for the table's user
} NameEntry;

// Entry 0 is the outermost scope, and has no key.
typedef struct {
    NameEntry *entries;
    size_t count, capacity;
    uint32_t *buckets;
    size_t bucket_count;
    uint64_t seed;
    Buffer text;
    uint32_t last; // that name_table_follow found
} NameTable;

// False when out of memory. Free it in either case; a zeroed one may be freed too.
bool name_table_init(NameTable *table);
void name_table_free(NameTable *table);

// These give NO_ENTRY if there is none, or no memory for it.
uint32_t name_table_find(const NameTable *table, NameKey key);
uint32_t name_table_find_or_add(NameTable *table, NameKey key);

uint64_t name_hash(uint64_t seed, NameKey key);

static inline NameKey name_table_key(const NameTable *table, size_t index) {
    const NameEntry *entry = &table->entries[index];
    return (NameKey){entry->scope, entry->slot, {table->text.data + entry->start, entry->length}};
}

// Both texts have 8 readable bytes.
HOT bool padded_names_equal(const char *a, const char *b, size_t length) {
    static const unsigned char masks[16] = {255, 255, 255, 255, 255, 255, 255, 255};
    if (length > 8) {
        return memcmp(a, b, length) == 0;
    }
    uint64_t left, right, mask;
    memcpy(&left, a, 8);
    memcpy(&right, b, 8);
    memcpy(&mask, masks + 8 - length, 8);
    return ((left ^ right) & mask) == 0;
}

uint32_t name_table_follow_anew(NameTable *table, NameKey key);

// name_table_find for the text of an event. It expects the names in the order of the last row.
HOT uint32_t name_table_follow(NameTable *table, NameKey key) {
    uint32_t guess = table->entries[table->last].follower;
    const NameEntry *entry = &table->entries[guess];
    if (LIKELY(entry->slot == key.slot && entry->scope == key.scope && entry->length == key.name.length &&
               padded_names_equal(table->text.data + entry->start, key.name.data, entry->length))) {
        return table->last = guess;
    }
    return name_table_follow_anew(table, key);
}

#endif
