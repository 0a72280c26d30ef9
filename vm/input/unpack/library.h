// A shared library that is loaded only when a file needs it, so that it costs other runs no time, and other
// users no dependency.
#ifndef VM_INPUT_UNPACK_LIBRARY_H
#define VM_INPUT_UNPACK_LIBRARY_H

#include <stddef.h>

typedef struct {
    const char *name;
    void *pointer; // to the function pointer that is to be set
} LibraryFunction;

// Loads the first of the `files`, which end with NULL, that has all the functions. NULL if none does.
void *library_open(const char *const *files, const LibraryFunction *functions, size_t count);
void library_close(void *library);

#endif
