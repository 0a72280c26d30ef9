// Another program, which takes bytes on its standard input and gives bytes on its standard output.
#ifndef VM_OUTPUT_TABLES_FILTER_H
#define VM_OUTPUT_TABLES_FILTER_H

#include "common/diagnostic/diagnostic.h"

#include <sys/types.h>

typedef struct {
    pid_t process;      // 0 if there is none
    int data, messages; // sockets to it, or -1
    bool has_ended;     // its output has
    Buffer said;        // the start of its standard error
    bellows_write_fn *write;
    void *context;
    int write_failure;
} Filter;

// What it gives goes to `write`. Returns NULL or an error; free the filter in either case.
bellows_error *filter_start(Filter *filter, const char *path, bellows_write_fn *write, void *context);
// Its context is a Filter. After a failure, filter_finish has the reason.
bellows_write_fn filter_feed;
// Ends its input, and waits for it. Returns NULL, or an error with what it said.
bellows_error *filter_finish(Filter *filter);
// Kills it, if it has not finished.
void filter_free(Filter *filter);

#endif
