#define _GNU_SOURCE

#include "vm/output/arrow/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    SLAB_SIZE = 2 * HUGE_PAGE,
    SMALL_TABLE = 256 << 10,
    LEAST_PAGES = 16, // that are worth a system call
};

struct Slab {
    atomic_size_t users;
};

static Slab *slab_new(void) {
    Slab *slab = aligned_alloc(HUGE_PAGE, SLAB_SIZE);
    if (slab) {
#ifdef MADV_HUGEPAGE
        (void)madvise(slab, SLAB_SIZE, MADV_HUGEPAGE);
#endif
        atomic_init(&slab->users, 1);
    }
    return slab;
}

char *slab_take(SlabSupply *supply, size_t size, Slab **slab) {
    supply->asked += size;
    if (supply->asked <= SMALL_TABLE || size > SLAB_SIZE / 2) {
        return NULL;
    }
    if (!supply->slab || size > SLAB_SIZE - supply->used) {
        slab_release(supply->slab);
        supply->slab = slab_new();
        supply->used = SLAB_ALIGNMENT;
    }
    *slab = supply->slab;
    if (!*slab) {
        return NULL;
    }
    atomic_fetch_add(&supply->slab->users, 1);
    char *memory = (char *)supply->slab + supply->used;
    supply->used += size + -size % SLAB_ALIGNMENT;
    return memory;
}

void slab_release(Slab *slab) {
    if (slab && atomic_fetch_sub(&slab->users, 1) == 1) {
        free(slab);
    }
}

void pages_prepare(void *memory, size_t size) {
#ifdef MADV_POPULATE_WRITE
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (size / page >= LEAST_PAGES) {
        size_t skipped = -(uintptr_t)memory % page;
        (void)madvise((char *)memory + skipped, (size - skipped) / page * page, MADV_POPULATE_WRITE);
    }
#else
    (void)memory, (void)size;
#endif
}
