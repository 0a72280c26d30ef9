#include "vm/output/nested/markup_cache.h"

#include <stdlib.h>

enum { JOINTS_FOR_NODE = 32, LEAST_JOINTS = 1 << 8, MOST_JOINTS = 1 << 14, LONG_TEXT_FOR_JOINT = 32 };

_Static_assert(LONGEST_JOINT <= LONG_TEXT_FOR_JOINT * LEAST_JOINTS, "any joint must fit");

static size_t joint_count(const MarkupCache *cache) {
    return (size_t)(UINT64_MAX >> cache->shift) + JOINT_PROBES;
}

bool markup_cache_init(MarkupCache *cache, size_t node_count) {
    size_t size = LEAST_JOINTS;
    while (size < MOST_JOINTS && size < JOINTS_FOR_NODE * node_count) {
        size *= 2;
    }
    *cache = (MarkupCache){.shift = 64 - (unsigned)__builtin_ctzll(size)};
    cache->table = calloc(joint_count(cache), sizeof *cache->table);
    cache->long_texts = malloc(joint_count(cache) * LONG_TEXT_FOR_JOINT);
    return cache->table && cache->long_texts;
}

void markup_cache_free(MarkupCache *cache) {
    free(cache->table);
    free(cache->long_texts);
}

// When there is no more room, the cache starts afresh.
static char *keep_long_text(MarkupCache *cache, Slice text) {
    if (cache->long_texts_length + text.length > joint_count(cache) * LONG_TEXT_FOR_JOINT) {
        memset(cache->table, 0, joint_count(cache) * sizeof *cache->table);
        cache->long_texts_length = 0;
    }
    char *copy = memcpy(cache->long_texts + cache->long_texts_length, text.data, text.length);
    cache->long_texts_length += text.length;
    return copy;
}

Joint *markup_cache_add(MarkupCache *cache, uint64_t key, Slice text) {
    const char *long_text = text.length > SHORT_TEXT ? keep_long_text(cache, text) : NULL;
    Joint *joint = markup_cache_find(*cache, key);
    *joint = (Joint){.key = key, .length = text.length, .long_text = long_text};
    if (!long_text) {
        memcpy(joint->short_text, text.data, text.length);
    }
    return joint;
}
