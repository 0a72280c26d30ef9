#include "vm/input/unpack/library.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

static bool find_functions(void *library, const LibraryFunction *functions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(library, functions[i].name);
        if (!address) {
            return false;
        }
        memcpy(functions[i].pointer, (const void *)&address, sizeof address);
    }
    return true;
}

void *library_open(const char *const *files, const LibraryFunction *functions, size_t count) {
    for (; *files; files++) {
        void *library = dlopen(*files, RTLD_NOW | RTLD_LOCAL);
        if (library && find_functions(library, functions, count)) {
            return library;
        }
        library_close(library);
    }
    return NULL;
}

void library_close(void *library) {
    if (library) {
        dlclose(library);
    }
}
