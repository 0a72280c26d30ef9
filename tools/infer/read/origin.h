// An example that can be read from its start any number of times.
#ifndef INFER_READ_ORIGIN_H
#define INFER_READ_ORIGIN_H

#include "common/files/input_file.h"
#include "common/files/spool.h"
#include "common/text/buffer.h"
#include "tools/infer/bellows_infer.h"

// A zeroed Origin may be closed.
typedef struct {
    const char *name;
    InputFile file; // a regular file, if `in_file`
    bool in_file;
    Slice bytes; // or else these, and after them the spool
    Buffer kept;
    Spool spool;
    uint64_t offset;
} Origin;

// Returns NULL, or why the example cannot be read. Close it in either case.
bellows_error *origin_open(Origin *origin, const bellows_example *example);
void origin_rewind(Origin *origin);
// Its context is an Origin.
bellows_read_fn origin_read;
void origin_close(Origin *origin);

#endif
