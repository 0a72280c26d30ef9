// One run of a program over one input. It takes text from a Stream, and gives batches of events.
#ifndef VM_RUN_MACHINE_H
#define VM_RUN_MACHINE_H

#include "vm/event.h"
#include "vm/input/stream.h"
#include "vm/program.h"

enum {
    DEFAULT_MAX_DEPTH = 10000,
    DEFAULT_MAX_LINE = 1 << 30,
    LARGEST_MAX_LINE = INT32_MAX,
    DEFAULT_MAX_ERRORS = 100,
    DEFAULT_READ_SIZE = 64 << 10,
    DEFAULT_BYTES_BEFORE_THREAD = 512 << 10,
    EVENT_BATCH_CAPACITY = 512,
};

typedef enum { SEEN_FIELD, SEEN_LITERAL, SEEN_SKIPPED } SeenKind;

// An item that has been read, hidden or not, or a line that has been skipped. A field with parts comes before
// its parts. What a peek looks at is not seen.
typedef struct {
    SeenKind kind;
    const Instruction *instruction;
    uint64_t line, column;
    uint64_t offset; // as of an event
    size_t length;   // in bytes, with any quotes and a cell's blanks
} Seen;

typedef void Observer(void *context, const Seen *seen);

typedef struct {
    const char *name; // of the input; it must outlive the machine
    uint64_t max_depth;
    size_t max_line;
    size_t read_size;
    uint64_t bytes_before_thread; // of run_ahead; at least 1
    const char
        *escaped; // the few signs that the output cannot take as they are, or NULL if it takes all text
    bool xml_characters; // refuse to output a character that XML 1.0 forbids
    bool verdict_only;   // the caller ignores the events, so they may be left out
    bool run_ahead;      // on a second thread, if the input is long. Then no event can be located or rejected
    bool keeps_blank_lines; // so that the offset of no event depends on how the input arrives
    bool general_only;      // leave the quick tier out, for tests that compare the two

    // With keep_going, the errors that were passed go to `report`, and at the end the run fails with one
    // that counts them. The root's END does come before it, and a field that is not optional may be MISSING.
    bool keep_going;
    uint64_t max_errors;
    bellows_report_fn *report;
    void *report_context;

    // By node, or NULL: the lists whose records are set aside if they do not conform. They go to `reject`.
    const bool *guarded;
    bellows_reject_fn *reject;
    void *reject_context;

    bellows_write_fn *trace;
    void *trace_context;
    Observer *observer; // like the trace, it leaves the quick tier out
    void *observer_context;
} MachineOptions;

typedef struct Machine Machine;

// Reads nothing yet. The stream stays the caller's. NULL when out of memory.
Machine *machine_new(const Program *program, Stream *stream, const MachineOptions *options);
void machine_free(Machine *machine);

// Runs on to the next batch, which is valid until the next call. False when there is none: the run has
// ended, or failed. All events before a failure are given first.
bool machine_next(Machine *machine, EventBatch *batch);
// The same, but it only refills the window or runs one instruction, in the general tier. Not while the
// machine runs ahead.
bool machine_step(Machine *machine, EventBatch *batch);
// The same, but first the quick tier may run, at most to the end of this loop's pass.
bool machine_step_in_pass(Machine *machine, uint32_t opener, EventBatch *batch);
// Whether the next batch may have to wait for slow input, so that output should be flushed first.
bool machine_may_block(const Machine *machine);

// The place of an event of the current batch. Asking in order takes linear time.
void machine_locate(Machine *machine, const Event *event, uint64_t *line, uint64_t *column);

// Why the run failed, or NULL. The machine owns it.
const bellows_error *machine_error(const Machine *machine);
// For outputs: ends the run with this error, which the machine takes over. It replaces an earlier one.
void machine_abort(Machine *machine, bellows_error *error);
// For outputs: ends the run with a mismatch at a value of the current batch. `hint` may be NULL.
void machine_reject(Machine *machine, const Event *event, const char *expected, const char *hint);

#endif
