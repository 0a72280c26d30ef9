// The stage of a stream that runs the stages before it on a second thread. The thread starts only once the
// input has proved long, and if it cannot be had, the work is done without it.
#ifndef VM_INPUT_READ_AHEAD_H
#define VM_INPUT_READ_AHEAD_H

#include "vm/input/peek_buffer.h"

typedef struct ReadAhead ReadAhead;

// Nothing else may use `source` until this is freed. NULL when out of memory.
ReadAhead *read_ahead_new(PeekBuffer *source);
// Waits for the read that is under way.
void read_ahead_free(ReadAhead *ahead);

PeekBuffer *read_ahead_output(ReadAhead *ahead);

#endif
