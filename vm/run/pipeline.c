#include "vm/run/pipeline.h"

#include "vm/input/thread_ring.h"

#include <stdlib.h>
#include <unistd.h>

// A batch in a piece of the ring. The machine writes the events there itself. Those of their texts that are
// not in the window or the program follow.
typedef struct {
    size_t size; // with that text and its padding
    size_t event_count;
    Event events[];
} Parcel;

enum {
    // A piece is passed on once it has less room than this. A batch that needs more may end the pipeline.
    LEAST_ROOM = RING_PIECE_SIZE / 2,
    LARGEST_WINDOW = 1 << 20, // so does a long line, for each piece keeps a window's text
};
_Static_assert(sizeof(Parcel) + EVENT_BATCH_CAPACITY * sizeof(Event) < LEAST_ROOM, "the events must fit");

struct Pipeline {
    Machine *machine;
    BatchMaker *make_batch;
    ThreadRing *ring;
    bool abandoned;
    Slice unopened; // of the current piece
    // The window moves only at the start of a piece, and leaves its old text here. When that piece is claimed
    // again, the earlier ones that pointed into the text have been given back too.
    char *old_texts[RING_PIECE_COUNT];
};

// ---- The second thread ----

// Text outside the window is freed at the next collection. A literal's is the program's, unless a merge held
// it.
static bool needs_copy(const Machine *machine, const Event *event) {
    return event->length > 0 &&
           (uintptr_t)event->text - (uintptr_t)machine->window.text >= machine->window.capacity &&
           (machine->program->nodes[event_node(event)].kind != NODE_LITERAL || machine->merges);
}

static bool has_other_text(const Machine *machine) {
    return machine->scratch || machine->joined_lines || machine->program->version > 1;
}

static uint64_t parcel_size(const Machine *machine) {
    uint64_t size = sizeof(Parcel) + machine->event_count * sizeof(Event) + STRING_PADDING;
    for (size_t i = 0; has_other_text(machine) && i < machine->event_count; i++) {
        size += needs_copy(machine, &machine->events[i]) ? machine->events[i].length : 0;
    }
    return (size + _Alignof(Parcel) - 1) / _Alignof(Parcel) * _Alignof(Parcel);
}

// False if the machine's batch would take more than `room`.
static bool seal(Parcel *parcel, const Machine *machine, size_t room) {
    uint64_t size = parcel_size(machine);
    if (size > room) {
        return false;
    }
    parcel->size = (size_t)size;
    parcel->event_count = machine->event_count;
    char *text = (char *)(parcel->events + parcel->event_count);
    for (size_t i = 0; has_other_text(machine) && i < parcel->event_count; i++) {
        Event *event = &parcel->events[i];
        if (needs_copy(machine, event)) {
            event->text = memcpy(text, event->text, event->length);
            text += event->length;
        }
    }
    return true;
}

// False if no more batches can cross over. Sets `used` in either case.
static bool fill_piece(Machine *machine, BatchMaker *make_batch, char *piece, size_t *used) {
    *used = 0;
    do {
        Parcel *parcel = (Parcel *)(void *)(piece + *used);
        machine->events = parcel->events;
        if (!make_batch(machine) || machine->notice_count > 0 ||
            !seal(parcel, machine, RING_PIECE_SIZE - *used)) {
            return false;
        }
        *used += parcel->size;
        machine->event_count = 0;
    } while (!machine->starved && RING_PIECE_SIZE - *used >= LEAST_ROOM);
    return true;
}

static void run_ahead(ThreadRing *ring, void *context) {
    Pipeline *pipeline = context;
    Machine *machine = pipeline->machine;
    BatchMaker *make_batch = pipeline->make_batch;
    bool goes_on = true;
    for (size_t turn = 0; goes_on && machine->window.capacity <= LARGEST_WINDOW; turn++) {
        char *piece = thread_ring_claim(ring);
        if (!piece) {
            return;
        }
        size_t used;
        machine->window.trade = &pipeline->old_texts[turn % RING_PIECE_COUNT];
        goes_on = fill_piece(machine, make_batch, piece, &used);
        machine->window.trade = NULL;
        machine->events = memcpy(machine->own_events, machine->events, machine->event_count * sizeof(Event));
        if (used > 0) {
            thread_ring_pass(ring, used);
        }
    }
}

// ---- The first thread ----

Pipeline *pipeline_start(Machine *machine, BatchMaker *make_batch) {
    Pipeline *pipeline = sysconf(_SC_NPROCESSORS_ONLN) > 1 ? calloc(1, sizeof *pipeline) : NULL;
    if (!pipeline) {
        return NULL;
    }
    pipeline->machine = machine;
    pipeline->make_batch = make_batch;
    pipeline->ring = thread_ring_start(run_ahead, pipeline);
    if (!pipeline->ring) {
        free(pipeline);
        return NULL;
    }
    return pipeline;
}

bool pipeline_next(Pipeline *pipeline, EventBatch *batch) {
    if (pipeline->abandoned ||
        (pipeline->unopened.length == 0 && !thread_ring_take(pipeline->ring, &pipeline->unopened))) {
        return false;
    }
    const Parcel *parcel = (const Parcel *)(const void *)pipeline->unopened.data;
    pipeline->unopened = slice_from(pipeline->unopened, parcel->size);
    *batch = (EventBatch){parcel->events, parcel->event_count};
    return true;
}

void pipeline_abandon(Pipeline *pipeline) {
    thread_ring_stop(pipeline->ring);
    pipeline->abandoned = true;
    pipeline->machine->event_count = 0;
}

void pipeline_finish(Pipeline *pipeline) {
    thread_ring_finish(pipeline->ring);
    for (size_t i = 0; i < RING_PIECE_COUNT; i++) {
        free(pipeline->old_texts[i]);
    }
    free(pipeline);
}
