#include "vm/run/keep/name_set.h"

#include "common/number/spelling.h"

#include <stdlib.h>
#include <time.h>

enum { FEW = 64, FIRST_TABLE_SIZE = 256, WORTH_FREEING = 4096 };

static uint64_t rotate(uint64_t word, unsigned bits) {
    return word << bits | word >> (64 - bits);
}

static void sip_round(uint64_t v[4]) {
    v[0] += v[1];
    v[2] += v[3];
    v[1] = rotate(v[1], 13) ^ v[0];
    v[3] = rotate(v[3], 16) ^ v[2];
    v[0] = rotate(v[0], 32) + v[3];
    v[2] += v[1];
    v[1] = rotate(v[1], 17) ^ v[2];
    v[3] = rotate(v[3], 21) ^ v[0];
    v[2] = rotate(v[2], 32);
}

// SipHash-1-3.
static uint32_t hash_of(const NameSet *set, Slice text) {
    uint64_t v[4] = {set->key[0] ^ UINT64_C(0x736f6d6570736575), set->key[1] ^ UINT64_C(0x646f72616e646f6d),
                     set->key[0] ^ UINT64_C(0x6c7967656e657261), set->key[1] ^ UINT64_C(0x7465646279746573)};
    for (size_t at = 0; at <= text.length; at += 8) {
        uint64_t word = text.length - at < 8 ? (uint64_t)text.length << 56 : 0;
        for (size_t i = 0; i < 8 && at + i < text.length; i++) {
            word |= (uint64_t)(unsigned char)text.data[at + i] << 8 * i;
        }
        v[3] ^= word;
        sip_round(v);
        v[0] ^= word;
    }
    v[2] ^= UINT8_MAX;
    for (int i = 0; i < 3; i++) {
        sip_round(v);
    }
    return (uint32_t)(v[0] ^ v[1] ^ v[2] ^ v[3]);
}

// No result depends on the key: only the time that a run takes.
static void choose_key(NameSet *set) {
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    set->key[0] = (uint64_t)now.tv_sec << 32 ^ (uint64_t)now.tv_nsec;
    set->key[1] = rotate((uintptr_t)set->entries, 32) ^ (uintptr_t)&now;
}

Slice name_set_at(const NameSet *set, size_t index) {
    size_t start = index > 0 ? set->entries[index - 1].end : 0;
    return (Slice){set->text.data + start, set->entries[index].end - start};
}

// The name's place in the table, or the free one that it would take.
static uint32_t *slot_of(const NameSet *set, Slice name, uint32_t hash) {
    for (size_t at = hash;; at++) {
        uint32_t *slot = &set->table[at & (set->table_size - 1)];
        if (*slot == 0 ||
            (set->entries[*slot - 1].hash == hash && slice_equal(name_set_at(set, *slot - 1), name))) {
            return slot;
        }
    }
}

static bool grow_table(NameSet *set) {
    size_t size = set->table ? 2 * set->table_size : FIRST_TABLE_SIZE;
    uint32_t *table = calloc(size, sizeof *table);
    if (!table) {
        return false;
    }
    if (!set->table) {
        choose_key(set);
        for (size_t i = 0; i < set->count; i++) {
            set->entries[i].hash = hash_of(set, name_set_at(set, i));
        }
    }
    free(set->table);
    set->table = table;
    set->table_size = size;
    for (size_t i = 0; i < set->count; i++) {
        *slot_of(set, name_set_at(set, i), set->entries[i].hash) = (uint32_t)i + 1;
    }
    return true;
}

// Tells most names apart, while they are few.
static uint32_t sketch_of(Slice name) {
    const unsigned char *bytes = (const unsigned char *)name.data;
    return (uint32_t)name.length << 24 | (uint32_t)bytes[0] << 16 | (uint32_t)bytes[name.length / 2] << 8 |
           bytes[name.length - 1];
}

// Makes an entry of the text after the last name, and gives NULL; or gives the entry that has that text.
static NameEntry *claim(NameSet *set) {
    NameEntry *entry = &set->entries[set->count];
    *entry = (NameEntry){.end = (uint32_t)set->text.length, .suffix = 1};
    Slice name = name_set_at(set, set->count);
    if (set->table) {
        entry->hash = hash_of(set, name);
        uint32_t *slot = slot_of(set, name, entry->hash);
        if (*slot != 0) {
            return &set->entries[*slot - 1];
        }
        *slot = (uint32_t)set->count + 1;
    } else {
        uint32_t sketch = entry->hash = sketch_of(name);
        for (NameEntry *other = set->entries; other < entry; other++) {
            if (other->hash == sketch &&
                slice_equal(name_set_at(set, (size_t)(other - set->entries)), name)) {
                return other;
            }
        }
    }
    set->count++;
    return NULL;
}

static bool make_room(NameSet *set) {
    if (set->count < set->capacity && set->count < FEW) {
        return true;
    }
    NameEntry *entries = array_grow(set->entries, &set->capacity, set->count + 1, sizeof *entries);
    set->entries = entries ? entries : set->entries;
    return entries && (set->count < FEW || 2 * set->count < set->table_size || grow_table(set));
}

bool name_set_add(NameSet *set, Slice wanted) {
    Buffer *text = &set->text;
    if (wanted.length > 0 && wanted.length < text->capacity - text->length) {
        memcpy(text->data + text->length, wanted.data, wanted.length);
        text->length += wanted.length;
    } else if (wanted.length > 0) {
        buffer_add_slice(text, wanted);
    } else {
        number_add_integer(text, (int64_t)set->count + 1);
    }
    if (text->failed || !make_room(set)) {
        return false;
    }
    size_t stem_end = text->length;
    NameEntry *stem = claim(set);
    for (const NameEntry *taken = stem; taken; taken = claim(set)) {
        text->length = stem_end;
        buffer_add_byte(text, '_');
        number_add_integer(text, ++stem->suffix);
        if (text->failed) {
            return false;
        }
    }
    return true;
}

void name_set_clear(NameSet *set) {
    if (set->table || set->text.length > WORTH_FREEING) {
        name_set_free(set);
    }
    set->text.length = set->count = 0;
}

void name_set_free(NameSet *set) {
    buffer_free(&set->text);
    free(set->entries);
    free(set->table);
    *set = (NameSet){0};
}
