// A data file or standard input, which may be looked at before it is read. What a look takes from a pipe is
// kept, and comes again.
#ifndef VM_COMMAND_SOURCE_H
#define VM_COMMAND_SOURCE_H

#include "common/files/input_file.h"
#include "vm/command/backlog.h"

// Start with {.path = path}.
typedef struct {
    const char *path;
    bool is_open, is_look;
    InputFile file;
    struct stat facts; // when it was opened
    off_t start;       // of a regular file: standard input may not be at its beginning
    Backlog kept;
    uint64_t position;
    bool ended; // a terminal would be asked again
} Source;

// Starts at the beginning. Returns NULL or an error; call source_end in either case.
bellows_error *source_begin(Source *source, bool is_look);
// After a look, it can be begun again.
void source_end(Source *source);
void source_free(Source *source);

// Their context is a Source. Only a regular file can be rewound.
bellows_read_fn source_read;
bellows_rewind_fn source_rewind;
bellows_read_at_fn source_read_at;
bellows_seek_fn source_seek;

static inline bool source_is_regular(const Source *source) {
    return S_ISREG(source->facts.st_mode);
}

// What messages call an input.
const char *input_name(const char *path);

#endif
