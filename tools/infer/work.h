// The memory of one inference, and the containers that live in it.
//
// All of it is freed at once, so no stage frees or checks anything: when memory runs out, control jumps back
// to bellows_infer. Code that holds a file or a reader open therefore takes nothing from here.
#ifndef INFER_WORK_H
#define INFER_WORK_H

#include "common/text/buffer.h"

#include <setjmp.h>
#include <stdint.h>

typedef struct {
    struct WorkChunk *chunks;
    struct WorkBuffer *buffers;
    jmp_buf give_up;
} Work;

// Zeroed; never NULL.
void *work_array(Work *work, size_t count, size_t size);
#define MAKE(work, Type, count) ((Type *)work_array(work, count, sizeof(Type)))

// Returns `items`, or a larger copy, with room for one more than `count`. It must have grown this way alone.
void *work_room(Work *work, void *items, size_t count, size_t size);
// NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers
#define ITEM_SIZE(list) sizeof(*(list).items)
#define APPEND(work, list, item)                                                  \
    ((list).items = work_room(work, (list).items, (list).count, ITEM_SIZE(list)), \
     (list).items[(list).count++] = (item))

const char *work_format(Work *work, const char *format, ...) PRINTF_LIKE(2);
Buffer *work_buffer(Work *work);
// What a buffer holds, with a NUL after it. Gives up if an addition to it has failed.
Slice work_contents(Work *work, Buffer *buffer);
_Noreturn void work_give_up(Work *work);
void work_free(Work *work);

// A number for each text. A zeroed Census is empty.
typedef struct {
    struct CensusEntry *entries;
    size_t count, capacity;
} Census;

// The number starts at 0. The pointer holds until the next call.
size_t *census_of(Work *work, Census *census, Slice text);

static inline size_t lesser(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t greater(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline bool is_among(char c, const char *set) {
    return c != '\0' && strchr(set, c) != NULL;
}

#endif
