// Reads one data file as the options say. It takes a path, and gives the result and the messages to a
// listener; it knows nothing of other files.
#ifndef VM_COMMAND_CONVERSION_H
#define VM_COMMAND_CONVERSION_H

#include "vm/command/loading.h"

typedef struct {
    bellows_write_fn *output; // not used with --output-dir
    // In its place for a table format: as table_writer_take.
    bool (*table)(void *context, struct ArrowSchema *schema, const struct ArrowArray *batch);
    bellows_write_fn *trace;
    bellows_write_fn *reject;  // gets a line for each record that is set aside
    bellows_report_fn *report; // of all but a failure of `output`
    // Is told of the bytes read, perhaps on another thread. An errno value ends the conversion.
    int (*advance)(void *context, size_t bytes);
    void (*read_again)(void *context, uint64_t bytes);
    void *context;
} Listener;

typedef struct {
    bellows_status status;
    bool worth_keeping; // the data conforms, or --keep-going or --rejects brought it to its end
} Outcome;

// Returns what is wrong with the values that conversions would pass to bellows_set, or NULL.
bellows_error *conversion_check_options(const Task *task);
// A reader with those options, of a source that has been begun, or of no data. NULL when out of memory.
bellows_reader *conversion_open_reader(const Task *task, Source *source);

Outcome convert(const Task *task, Source *source, const Listener *listener);

#endif
