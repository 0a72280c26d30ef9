// belvm's command line: it takes the arguments, and gives options that make sense together.
#ifndef VM_COMMAND_OPTIONS_H
#define VM_COMMAND_OPTIONS_H

#include "common/diagnostic/diagnostic.h"
#include "vm/command/outputs.h"

#define COMMAND "belvm"

enum { MOST_JOBS = 128 };

typedef enum {
    OPTION_FROM,
    OPTION_LIST_FORMATS,
    OPTION_DETECT,
    OPTION_ENCODING,
    OPTION_MAX_DEPTH,
    OPTION_MAX_LINE,
    OPTION_JOBS,
    OPTION_THREADS,
    OPTION_TO,
    OPTION_LIST_OUTPUTS,
    OPTION_SELECT,
    OPTION_COLUMNS,
    OPTION_RAW_CELLS,
    OPTION_OUTPUT,
    OPTION_OUTPUT_DIR,
    OPTION_ALL_OR_NOTHING,
    OPTION_CHECK,
    OPTION_KEEP_GOING,
    OPTION_MAX_ERRORS,
    OPTION_REJECTS,
    OPTION_ERRORS,
    OPTION_TRACE,
    OPTION_SCHEMA,
    OPTION_DESCRIBE,
    OPTION_TABLES,
    OPTION_SOURCE,
    OPTION_DISASSEMBLE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} Option;

typedef struct {
    const char *given[OPTION_COUNT]; // the value; "on" for a switch; NULL if it was not given
    const char *command;             // argv[0]
    DiagnosticStyle style;
    const Output *output; // NULL with --check
    const char *view;     // for bellows_inspect, or "tables", or NULL
    size_t jobs, threads; // the latter for each job

    bool finds_format;    // from the first input
    const char *bytecode; // NULL with that, and with --from
    const char **inputs;  // "-" is standard input. There is one at least, if any data is to be read
    size_t input_count;
    const char **operands; // owns the two above
} Options;

// Returns NULL, or what is wrong. In either case `style` is set, and the options must be freed.
bellows_error *options_parse(Options *options, int argc, char **argv);
void options_free(Options *options);

// Without the dashes.
const char *option_name(Option option);

// Whether the rows of several inputs go into one output.
bool options_join_inputs(const Options *options);

// Whether it is one such as ".gz".
bool is_compressed_extension(const char *extension);

static inline bool is_standard_stream(const char *path) {
    return strcmp(path, "-") == 0;
}

void help_add(Buffer *out);

#endif
