// The compiled samples, which are in ../share/bellows/formats as seen from the real path of belvm.
// NAME.bbc is a format's first edition, and NAME@2.bbc its second.
#ifndef VM_COMMAND_GALLERY_H
#define VM_COMMAND_GALLERY_H

#include "common/diagnostic/diagnostic.h"

// The newest edition of each format, in the order of their names. A zeroed Gallery may be freed.
typedef struct {
    Buffer folder; // ends with '/'
    char **names;
    size_t count, capacity;
} Gallery;

// `command` is argv[0]. Those that return an error return NULL if all is well.

// Free the gallery in either case.
bellows_error *gallery_open(Gallery *gallery, const char *command);
void gallery_free(Gallery *gallery);
void gallery_add_path(Buffer *path, const Gallery *gallery, const char *name);
// The newest edition of the format, if that is later than `name`; otherwise NULL.
const char *gallery_newer_edition(const Gallery *gallery, const char *name);

// Adds the path of the bytecode of any edition.
bellows_error *gallery_find(Buffer *path, const char *command, const char *name);
// Adds a line for each format: its name, and the first comment line of its source.
bellows_error *gallery_list(Buffer *out, const char *command);

#endif
