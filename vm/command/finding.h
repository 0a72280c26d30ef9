// Finds the format of a data file: bytecode that lies beside it, or else the gallery's best fit.
#ifndef VM_COMMAND_FINDING_H
#define VM_COMMAND_FINDING_H

#include "vm/command/gallery.h"
#include "vm/command/options.h"
#include "vm/command/source.h"

// Start with {.options = options}. The gallery is loaded when it is first needed.
typedef struct {
    const Options *options;
    Gallery gallery;
    bellows_program **programs;
} Finder;

// Adds the path of the bytecode. `name` gets the gallery's name for it, which lasts as long as the finder, or
// NULL. Returns NULL or an error, which is a mismatch if no one format fits.
bellows_error *finder_find(Finder *finder, Source *source, Buffer *path, const char **name);
void finder_free(Finder *finder);

// --detect. Returns the exit status.
int finder_name_formats(Finder *finder);

#endif
