// Memory for a table that may be kept whole. A fault for each small page would cost more than the reading.
#ifndef VM_OUTPUT_ARROW_MEMORY_H
#define VM_OUTPUT_ARROW_MEMORY_H

#include <stddef.h>
#include <stdint.h>

// A block of huge pages, which lasts until all that was taken from it has been released.
typedef struct Slab Slab;

// Serves one thread. It starts as zeros.
typedef struct {
    Slab *slab;
    size_t used;
    uint64_t asked; // bytes, so far
} SlabSupply;

enum { SLAB_ALIGNMENT = 64 };

// NULL for a small table, for a large size, or when out of memory. Otherwise it sets the slab to release.
char *slab_take(SlabSupply *supply, size_t size, Slab **slab);
// On any thread. It may be NULL.
void slab_release(Slab *slab);

// For other memory that is about to be filled: asks for its pages all at once. The system may decline.
void pages_prepare(void *memory, size_t size);

#endif
