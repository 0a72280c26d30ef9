#include "vm/detect/trial.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "vm/run/machine.h"

#include <errno.h>

enum {
    READ_SIZE = 4 << 10, // most trials end in the first lines
    NEAR_THE_CUT = 256,  // characters within which a mismatch may be due to the cutting of a line
    PIECES = 4,
    ENOUGH_VALUES = 4000, // after which the sample counts as read
    SHORT_TEXT = 1 << 10, // which is read sooner than the quick tier is planned
};

typedef struct {
    Slice pieces[PIECES];
    size_t next;
    int failure; // in place of an end that the file does not have
} Feed;

static int read_feed(void *context, void *buffer, size_t capacity, size_t *length) {
    Feed *feed = context;
    for (*length = 0; feed->next < PIECES && *length < capacity;) {
        Slice *piece = &feed->pieces[feed->next];
        size_t taken = piece->length < capacity - *length ? piece->length : capacity - *length;
        if (taken > 0) {
            memcpy((char *)buffer + *length, piece->data, taken);
        }
        *length += taken;
        *piece = slice_from(*piece, taken);
        feed->next += piece->length == 0;
    }
    return *length == 0 ? feed->failure : 0;
}

static Feed feed_of(const Sample *sample, const Probe *probe) {
    Feed feed = {.pieces = {sample->text}, .failure = sample->ending == ENDS_FILE ? 0 : ECANCELED};
    if (probe) {
        feed.pieces[0].length = probe->from;
        feed.pieces[1] = probe->text;
        feed.pieces[2] = slice_from(sample->text, probe->to);
    }
    feed.pieces[3] = slice_of(sample->ending == ENDS_IN_LINE ? "\n" : "");
    return feed;
}

static bool is_at_the_cut(const Sample *sample, const Probe *probe, const bellows_error *error) {
    if (sample->ending != ENDS_IN_LINE) {
        return false;
    }
    Feed feed = feed_of(sample, probe);
    uint64_t line = 1;
    uint64_t column = 0;
    char before = 0;
    for (const Slice *piece = feed.pieces; piece < feed.pieces + PIECES - 1; piece++) {
        for (size_t at = 0; at < piece->length; before = piece->data[at++]) {
            char byte = piece->data[at];
            line += byte == '\r' || (byte == '\n' && before != '\r');
            column = byte == '\r' || byte == '\n' ? 0 : column + !utf8_is_continuation(byte);
        }
    }
    return error->line == line && error->column + NEAR_THE_CUT > column;
}

static bellows_status judge(const Sample *sample, const Probe *probe, const bellows_error *error,
                            bellows_error **mismatch) {
    if (!error || error->system_error == ECANCELED) {
        return BELLOWS_OK;
    }
    if (error->status == BELLOWS_NO_MEMORY) {
        return BELLOWS_NO_MEMORY;
    }
    if (is_at_the_cut(sample, probe, error)) {
        return BELLOWS_OK;
    }
    if (mismatch) {
        *mismatch = diagnostic_new(error);
    }
    return mismatch && (*mismatch)->status == BELLOWS_NO_MEMORY ? BELLOWS_NO_MEMORY : BELLOWS_MISMATCH;
}

bellows_status trial_run(const bellows_program *program, const Sample *sample, const Probe *probe,
                         Attempt *attempt) {
    MachineOptions options = {.name = sample->name,
                              .max_depth = DEFAULT_MAX_DEPTH,
                              .max_line = DEFAULT_MAX_LINE,
                              .read_size = READ_SIZE,
                              .bytes_before_thread = DEFAULT_BYTES_BEFORE_THREAD,
                              .general_only = sample->text.length < SHORT_TEXT,
                              .verdict_only = !attempt};
    Feed feed = feed_of(sample, probe);
    Stream *stream =
        stream_new(read_feed, &feed, sample->name, sample->is_decoded ? NULL : program->encoding);
    Machine *machine = stream ? machine_new(program, stream, &options) : NULL;
    for (EventBatch batch; machine && machine_next(machine, &batch);) {
        for (size_t i = 0; attempt && i < batch.count; i++) {
            attempt->values += event_kind(&batch.events[i]) == EVENT_VALUE;
        }
        if (attempt && attempt->values >= ENOUGH_VALUES) {
            break;
        }
    }
    bellows_status status =
        machine ? judge(sample, probe, machine_error(machine), attempt ? &attempt->mismatch : NULL)
                : BELLOWS_NO_MEMORY;
    machine_free(machine);
    stream_free(stream);
    return status;
}
