// Batches that wait for their turn, when an input is split.
#ifndef VM_OUTPUT_ARROW_QUEUE_H
#define VM_OUTPUT_ARROW_QUEUE_H

#include "common/bellows_arrow.h"
#include "common/text/buffer.h"

// A zeroed queue is empty.
typedef struct {
    struct ArrowArray *batches;
    size_t first, count, capacity;
    size_t bytes; // that were added since it was last empty
} BatchQueue;

// It takes the batch over, even if it fails for lack of memory.
bool batch_queue_add(BatchQueue *queue, struct ArrowArray *batch, size_t bytes);
bool batch_queue_take(BatchQueue *queue, struct ArrowArray *batch);
// Adds to each value in a column of Integers, if the batches have so many columns.
void batch_queue_renumber(BatchQueue *queue, size_t column, uint64_t more);
void batch_queue_free(BatchQueue *queue);

#endif
