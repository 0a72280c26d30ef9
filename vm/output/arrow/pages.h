// Asks the system for the pages of new memory all at once, which costs less than a fault for each.
#ifndef VM_OUTPUT_ARROW_PAGES_H
#define VM_OUTPUT_ARROW_PAGES_H

#include <stddef.h>

// For memory that is about to be filled. Its contents stay, and the system may decline.
void pages_prepare(void *memory, size_t size);

#endif
