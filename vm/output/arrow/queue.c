#include "vm/output/arrow/queue.h"

#include <stdlib.h>

bool batch_queue_add(BatchQueue *queue, struct ArrowArray *batch, size_t bytes) {
    struct ArrowArray *batches =
        array_grow(queue->batches, &queue->capacity, queue->first + queue->count + 1, sizeof *batches);
    if (!batches) {
        batch->release(batch);
        return false;
    }
    queue->batches = batches;
    batches[queue->first + queue->count++] = *batch;
    queue->bytes += bytes;
    return true;
}

bool batch_queue_take(BatchQueue *queue, struct ArrowArray *batch) {
    if (queue->count == 0) {
        return false;
    }
    *batch = queue->batches[queue->first++];
    if (--queue->count == 0) {
        queue->first = queue->bytes = 0;
    }
    return true;
}

void batch_queue_renumber(BatchQueue *queue, size_t column, uint64_t more) {
    for (size_t i = queue->first; i < queue->first + queue->count; i++) {
        const struct ArrowArray *batch = &queue->batches[i];
        int64_t *numbers =
            column < (size_t)batch->n_children ? (void *)batch->children[column]->buffers[1] : NULL;
        for (int64_t row = 0; numbers && row < batch->length; row++) {
            numbers[row] += (int64_t)more;
        }
    }
}

void batch_queue_free(BatchQueue *queue) {
    for (struct ArrowArray batch; batch_queue_take(queue, &batch);) {
        batch.release(&batch);
    }
    free(queue->batches);
}
