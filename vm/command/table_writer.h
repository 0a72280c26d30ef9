// Writes the Arrow batches of one or more readers to a destination, as one table.
#ifndef VM_COMMAND_TABLE_WRITER_H
#define VM_COMMAND_TABLE_WRITER_H

#include "vm/command/destination.h"
#include "vm/command/options.h"
#include "vm/output/tables/table_format.h"

// Start with {.options = options, .destination = destination}, and do not move it.
typedef struct {
    const Options *options;
    Destination *destination;
    struct ArrowSchema schema;
    Buffer folder;
    TableTarget target;
    void *state;
    bellows_error *error;
} TableWriter;

// Returns NULL, or what this installation lacks for the output.
bellows_error *table_writer_check(const Options *options);

// Each reader first gives its schema, with no batch. The writer takes the first over, and the others must be
// the same. False once writing has failed.
bool table_writer_take(TableWriter *writer, struct ArrowSchema *schema, const struct ArrowArray *batch);
// Returns NULL, or a failure that the destination does not know of.
bellows_error *table_writer_close(TableWriter *writer, bool whole);

#endif
