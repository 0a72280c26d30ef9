// The progress bar on standard error. It is told of the bytes read, from any thread, and appears once the
// run has passed a second.
#ifndef VM_COMMAND_PROGRESS_H
#define VM_COMMAND_PROGRESS_H

#include "vm/command/options.h"

#include <pthread.h>

typedef struct {
    bool enabled;
    pthread_mutex_t lock;
    uint64_t done, total; // bytes as stored; the total is 0 if it is not known
    double started, next_draw;
    int width; // of what is on the screen
} Progress;

// `output` is the descriptor that the converted data goes to, or -1.
void progress_start(Progress *progress, const Options *options, int output);
void progress_add(Progress *progress, size_t bytes);
// Adds to the total, for a second pass.
void progress_expect(Progress *progress, uint64_t bytes);
// Keep the bar off the screen in between, so that something else can be printed.
void progress_hide(Progress *progress);
void progress_allow(Progress *progress);
void progress_finish(Progress *progress);

#endif
