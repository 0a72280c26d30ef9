// A cache of joints: the markup that stands between two events, such as "</x>\n    <y>". Its size is fixed.
#ifndef VM_OUTPUT_NESTED_MARKUP_CACHE_H
#define VM_OUTPUT_NESTED_MARKUP_CACHE_H

#include "vm/hot.h"
#include "vm/output/sink.h"

enum { LONGEST_JOINT = 4096, JOINT_PROBES = 4 };

typedef struct {
    char short_text[SHORT_TEXT];
    uint64_t key; // 0 if unused
    size_t length;
    const char *long_text; // if it is longer than SHORT_TEXT
    uint32_t length_limit; // the joint and a plain value that is shorter than this can be copied blind
} Joint;

typedef struct {
    Joint *table;
    unsigned shift; // leaves as many bits of a hash as the table needs
    char *long_texts;
    size_t long_texts_length;
} MarkupCache;

// False when out of memory. Free it in either case; a zeroed one may be freed too.
bool markup_cache_init(MarkupCache *cache, size_t node_count);
void markup_cache_free(MarkupCache *cache);

// Any other joint may have to make way.
Joint *markup_cache_add(MarkupCache *cache, uint64_t key, Slice text);

// The joint with this key, or else the one that is to make way for it.
HOT Joint *markup_cache_find(MarkupCache cache, uint64_t key) {
    Joint *joint = &cache.table[key * UINT64_C(0x9E3779B97F4A7C15) >> cache.shift];
    for (int probe = 1; UNLIKELY(joint->key != key) && joint->key != 0 && probe < JOINT_PROBES; probe++) {
        joint++;
    }
    return joint;
}

static inline Slice joint_text(const Joint *joint) {
    return (Slice){joint->length <= SHORT_TEXT ? joint->short_text : joint->long_text, joint->length};
}

#endif
