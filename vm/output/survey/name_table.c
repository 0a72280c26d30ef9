#include "vm/output/survey/name_table.h"

#include <stdlib.h>
#include <time.h>

enum { LEAST_BUCKETS = 64, PADDING = 8 };

static bool pad_text(NameTable *table) {
    if (buffer_reserve(&table->text, PADDING)) {
        memset(table->text.data + table->text.length, 0, PADDING);
    }
    return !table->text.failed;
}

bool name_table_init(NameTable *table) {
    *table = (NameTable){.buckets = calloc(LEAST_BUCKETS, sizeof(uint32_t)), .bucket_count = LEAST_BUCKETS};
    // The author of a file must not be able to choose names that fall into one bucket.
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    table->seed = (uintptr_t)table->buckets ^ (uint64_t)now.tv_nsec << 32;
    table->entries = array_grow(NULL, &table->capacity, 1, sizeof *table->entries);
    if (!table->entries) {
        return false;
    }
    table->entries[table->count++].scope = NO_ENTRY;
    return table->buckets && pad_text(table);
}

void name_table_free(NameTable *table) {
    free(table->entries);
    free(table->buckets);
    buffer_free(&table->text);
}

static uint64_t mix(uint64_t hash, uint32_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

uint64_t name_hash(uint64_t seed, NameKey key) {
    uint64_t hash = mix(mix(seed, key.scope), key.slot);
    for (size_t i = 0; i < key.name.length; i++) {
        hash = mix(hash, (unsigned char)key.name.data[i]);
    }
    return hash;
}

static uint32_t *bucket_of(const NameTable *table, NameKey key) {
    return &table->buckets[name_hash(table->seed, key) & (table->bucket_count - 1)];
}

uint32_t name_table_find(const NameTable *table, NameKey key) {
    for (uint32_t index = *bucket_of(table, key); index != 0; index = table->entries[index].same_hash) {
        NameKey other = name_table_key(table, index);
        if (other.scope == key.scope && other.slot == key.slot && slice_equal(other.name, key.name)) {
            return index;
        }
    }
    return NO_ENTRY;
}

static void link_entry(NameTable *table, uint32_t index) {
    uint32_t *bucket = bucket_of(table, name_table_key(table, index));
    table->entries[index].same_hash = *bucket;
    *bucket = index;
}

static bool make_room(NameTable *table) {
    NameEntry *entries = array_grow(table->entries, &table->capacity, table->count + 1, sizeof *entries);
    table->entries = entries ? entries : table->entries;
    if (!entries || 2 * table->count < table->bucket_count) {
        return entries != NULL;
    }
    uint32_t *buckets = calloc(2 * table->bucket_count, sizeof *buckets);
    if (!buckets) {
        return false;
    }
    free(table->buckets);
    table->buckets = buckets;
    table->bucket_count *= 2;
    for (uint32_t index = 1; index < table->count; index++) {
        link_entry(table, index);
    }
    return true;
}

uint32_t name_table_find_or_add(NameTable *table, NameKey key) {
    uint32_t index = name_table_find(table, key);
    size_t start = table->text.length;
    if (index != NO_ENTRY || key.name.length > INT32_MAX - start || table->count >= INT32_MAX ||
        !make_room(table)) {
        return index;
    }
    buffer_add_slice(&table->text, key.name);
    if (!pad_text(table)) {
        return NO_ENTRY;
    }
    index = (uint32_t)table->count++;
    table->entries[index] = (NameEntry){
        .scope = key.scope, .slot = key.slot, .start = (uint32_t)start, .length = (uint32_t)key.name.length};
    link_entry(table, index);
    return index;
}

uint32_t name_table_follow_anew(NameTable *table, NameKey key) {
    uint32_t index = name_table_find(table, key);
    if (index != NO_ENTRY) {
        table->entries[table->last].follower = index;
        table->last = index;
    }
    return index;
}
