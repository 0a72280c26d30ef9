#include "vm/input/unpacker.h"

#include "common/diagnostic/diagnostic.h"

#include <stdlib.h>

struct Unpacker {
    const Codec *codec;
    void *state;
    CodecStatus status; // of the last step
    PeekBuffer *packed;
    const char *name;
    bellows_error **error;
    PeekBuffer output;
    char storage[DEFAULT_PEEK_BUFFER_SIZE];
};

const Codec *unpacker_recognize(PeekBuffer *packed) {
    if (gzip_codec.starts_frame(packed)) {
        return &gzip_codec;
    }
    return zstd_codec.starts_frame(packed) ? &zstd_codec : NULL;
}

static StreamStatus fail(Unpacker *unpacker, const char *problem) {
    *unpacker->error =
        diagnostic_printf(BELLOWS_IO, unpacker->name, "the %s data %s", unpacker->codec->name, problem);
    return STREAM_FAILED;
}

static StreamStatus begin_frame(Unpacker *unpacker) {
    PeekBuffer *packed = unpacker->packed;
    if (unpacker->codec->starts_frame(packed)) {
        return STREAM_OK;
    }
    if (packed->status == STREAM_FAILED) {
        return STREAM_FAILED;
    }
    // The end was met while what is pending could still have become a signature.
    bool ended = packed->status == STREAM_END;
    if (ended && packed->pending.length == 0 && unpacker->status == CODEC_FRAME_ENDED) {
        return STREAM_END;
    }
    return fail(unpacker, ended ? "is cut short" : "is followed by something else");
}

// Acts on the status of the last step. STREAM_OK if there can be another.
static StreamStatus prepare_step(Unpacker *unpacker) {
    switch (unpacker->status) {
    case CODEC_IN_FRAME:
        return STREAM_OK;
    case CODEC_DAMAGED:
        return fail(unpacker, "is damaged");
    case CODEC_TOO_LARGE:
        return fail(unpacker, "needs a window of over 128 MiB; pipe it through 'zstd -dc --long=31'");
    case CODEC_NO_MEMORY:
        *unpacker->error = diagnostic_no_memory();
        return STREAM_FAILED;
    default:
        return begin_frame(unpacker);
    }
}

static StreamStatus unpack(void *stage, char *out, size_t capacity, size_t *length) {
    Unpacker *unpacker = stage;
    PeekBuffer *packed = unpacker->packed;
    StreamStatus status = STREAM_OK;
    while (status == STREAM_OK && (status = prepare_step(unpacker)) == STREAM_OK) {
        // A codec may hold output back, so it is asked before more input is waited for.
        unpacker->status = unpacker->codec->step(unpacker->state, &packed->pending, out, capacity, length);
        if (*length > 0) {
            break;
        }
        if (unpacker->status == CODEC_IN_FRAME && packed->pending.length == 0) {
            status = peek_buffer_more(packed, SIZE_MAX);
            status = status == STREAM_END ? fail(unpacker, "is cut short") : status;
        }
    }
    return status;
}

Unpacker *unpacker_new(const Codec *codec, PeekBuffer *packed, const char *name, bellows_error **error) {
    Unpacker *unpacker = malloc(sizeof *unpacker);
    void *state = unpacker ? codec->open() : NULL;
    if (!state) {
        free(unpacker);
        return NULL;
    }
    unpacker->codec = codec;
    unpacker->state = state;
    unpacker->status = CODEC_IN_FRAME;
    unpacker->packed = packed;
    unpacker->name = name;
    unpacker->error = error;
    unpacker->output = peek_buffer_make(unpack, unpacker, unpacker->storage, sizeof unpacker->storage);
    return unpacker;
}

void unpacker_free(Unpacker *unpacker) {
    if (unpacker) {
        unpacker->codec->close(unpacker->state);
        free(unpacker);
    }
}

PeekBuffer *unpacker_output(Unpacker *unpacker) {
    return &unpacker->output;
}

bool unpacker_met_damage(const Unpacker *unpacker) {
    return unpacker->status == CODEC_DAMAGED;
}
