// The outputs. Each takes a machine's events until there are none, and follows the shape table alone.
// A failure of its own goes to machine_abort, so machine_error has the outcome of the whole run.
#ifndef VM_OUTPUT_FORMATS_H
#define VM_OUTPUT_FORMATS_H

#include "common/text/buffer.h"
#include "vm/scan/scan.h"
#include "vm/split/split.h"

// See bellows_set.
typedef struct {
    const char *select;    // or NULL
    const char *file_name; // for the first column of each row, or NULL for no such column
    const char *columns;   // or NULL
    const char *input_name;
    const bellows_survey *survey; // needed if the columns depend on the data, unless CSV can go by `columns`
    bool dashes;
    bool header;
    bool raw_cells;
    size_t batch_rows;
    bellows_report_fn *report; // for notices; may be NULL
    void *report_context;
    // If the second is not 0, Arrow starts with the first row from the one offset on, and ends before the
    // other.
    uint64_t rows_from, rows_to;
    Splitter *splitter; // or NULL
} OutputOptions;

typedef enum { TABLE_NONE, TABLE_JSONL, TABLE_CSV, TABLE_ARROW } TableKind;

typedef struct {
    const char *name;
    // A value with none of these signs and no control character is copied as it is.
    char escaped[SCAN_MOST_SPECIAL + 1];
    void (*write)(const Program *program, Machine *machine, const OutputOptions *options,
                  bellows_write_fn *write, void *context);
    TableKind table;
} OutputFormat;

#define OUTPUT(name, ...) extern const OutputFormat name##_format;
#include "vm/output/formats.def"

// Fills in the stream, or aborts the machine. The arguments must outlive the stream.
void open_arrow_stream(const Program *program, Machine *machine, const OutputOptions *options,
                       struct ArrowArrayStream *stream);

#endif
