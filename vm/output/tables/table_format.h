// The outputs that are made from Arrow batches, which may come from several readers. They are part of belvm
// and not of the library, whose users have the Arrow stream itself.
#ifndef VM_OUTPUT_TABLES_TABLE_FORMAT_H
#define VM_OUTPUT_TABLES_TABLE_FORMAT_H

#include "common/bellows_arrow.h"
#include "common/diagnostic/diagnostic.h"

typedef struct {
    bellows_write_fn *write;
    void *context;
    size_t width;       // of the screen, or SIZE_MAX
    const char *folder; // of belvm, with a final '/'
} TableTarget;

// The functions return NULL or an error, after which only `free` is called.
typedef struct {
    // Says what this installation lacks for the format. May be NULL.
    bellows_error *(*check)(const char *folder);
    // Sets `*state` even if it fails, or leaves it NULL. The schema and the target outlive it.
    bellows_error *(*open)(void **state, const struct ArrowSchema *schema, const TableTarget *target);
    bellows_error *(*add)(void *state, const struct ArrowArray *batch);
    // Unless `whole`, what has been written must not pass for a whole table.
    bellows_error *(*finish)(void *state, bool whole);
    void (*free)(void *state);
} TableFormat;

#define OUTPUT(...)
#define TABLE_OUTPUT(name, ...) extern const TableFormat name##_table_format;
#include "vm/output/formats.def"

// Arrow's stream format, where arrow_table_format has its file format.
extern const TableFormat arrow_stream_table_format;

#endif
