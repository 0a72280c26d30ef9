// Puts together what all the data files gave: the shared output, messages, verdicts and the exit status.
// It takes one file after another, in the order of the arguments, from one thread at a time.
#ifndef VM_COMMAND_RESULTS_H
#define VM_COMMAND_RESULTS_H

#include "vm/command/conversion.h"
#include "vm/command/destination.h"
#include "vm/command/progress.h"
#include "vm/command/table_writer.h"

typedef struct {
    const Options *options;
    Destination destination;
    Destination rejects; // open with --rejects
    TableWriter table;
    Progress progress;
    bool has_output;      // from an earlier file or this one
    bool dropping_header; // this file's CSV header would be the second
    bool in_quotes;       // within that
    Buffer notices;       // the messages of those printed, each with a NUL after it
    size_t files, good_files;
    bool had_mismatch;
    bool worth_keeping;
    int exit_status;
} Results;

// Returns NULL, or an error and then they are not open.
bellows_error *results_open(Results *results, const Options *options);
// `gallery_name` is that of the format, or empty. Returns the exit status.
int results_close(Results *results, const char *gallery_name);

// The context of these three is a Results. A notice is printed for the first file that has it.
bellows_write_fn results_write_output, results_write_message;
bellows_report_fn results_report;

// Returns false if the next files would fail in the same way.
bool results_end_file(Results *results, const char *path, Outcome outcome);

#endif
