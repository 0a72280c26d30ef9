// What the command knows of each output format in vm/output/formats.def.
#ifndef VM_COMMAND_OUTPUTS_H
#define VM_COMMAND_OUTPUTS_H

#include "vm/output/tables/table_format.h"

typedef enum {
    HAS_ROWS = 1,    // so it takes --select and --columns, and joins several files
    HAS_HEADER = 2,  // its first line names the columns
    HAS_COLUMNS = 4, // which all rows share
    IS_BINARY = 8,
} OutputTrait;

typedef struct {
    const char *name;
    const char *extension;  // under --output-dir
    const char *other_name; // or NULL
    unsigned traits;
    const char *summary;
    const TableFormat *table; // NULL if the library writes it
} Output;

// By either name, in any case; or NULL.
const Output *output_find(const char *name);
// The one that a file's name asks for, or NULL.
const Output *output_for_path(const char *path);
const Output *output_default(void);

// `output` may be NULL.
static inline bool output_has(const Output *output, OutputTrait trait) {
    return output && (output->traits & trait);
}

// Adds the names of those that have all these traits: "jsonl or csv".
void outputs_add_names(Buffer *out, unsigned traits);
// Adds a line for each: its name and summary.
void outputs_list(Buffer *out);

#endif
