#define _GNU_SOURCE

#include "vm/output/arrow/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LEAST_PAGES = 16 }; // that are worth a system call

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
