#include "vm/input/unpack/unpacker.h"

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
    static const Codec *const codecs[] = {&gzip_codec, &zstd_codec, &bzip2_codec, &xz_codec, &lzw_codec};
    for (size_t i = 0; i < COUNT_OF(codecs); i++) {
        if (codecs[i]->starts_frame(packed)) {
            return codecs[i];
        }
    }
    return NULL;
}

static StreamStatus fail(Unpacker *unpacker, const char *problem) {
    *unpacker->error =
        diagnostic_printf(BELLOWS_IO, unpacker->name, "the %s data %s", unpacker->codec->name, problem);
    return STREAM_FAILED;
}

static StreamStatus fail_for_need(Unpacker *unpacker, const char *need, const char *detail) {
    const Codec *codec = unpacker->codec;
    *unpacker->error =
        diagnostic_printf(BELLOWS_IO, unpacker->name, "the %s data needs %s%s; pipe it through '%s'",
                          codec->name, need, detail, codec->command);
    return STREAM_FAILED;
}

// Tapes and some archivers fill the last block with zeros.
static void pass_padding(PeekBuffer *packed) {
    while ((packed->pending.length > 0 || peek_buffer_more(packed, SIZE_MAX) == STREAM_OK) &&
           packed->pending.data[0] == '\0') {
        peek_buffer_take(packed, 1);
    }
}

static StreamStatus begin_frame(Unpacker *unpacker) {
    PeekBuffer *packed = unpacker->packed;
    if (unpacker->codec->may_be_padded && unpacker->status == CODEC_FRAME_ENDED) {
        pass_padding(packed);
    }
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
    case CODEC_MAY_END:
        return STREAM_OK;
    case CODEC_DAMAGED:
        return fail(unpacker, "is damaged");
    case CODEC_TOO_LARGE:
        return fail_for_need(unpacker, "a window of over 128 MiB", "");
    case CODEC_NEEDS_DICTIONARY:
        return fail(unpacker,
                    "needs the dictionary that it was made with; pipe it through 'zstd -dc -D DICTIONARY'");
    case CODEC_UNKNOWN_METHOD:
        return fail_for_need(unpacker, "a later version of ", unpacker->codec->library);
    case CODEC_NO_LIBRARY:
        return fail_for_need(unpacker, unpacker->codec->library,
                             unpacker->codec->open ? ", which cannot be loaded"
                                                   : ", which this build is without");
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
        bool may_end = unpacker->status == CODEC_MAY_END;
        if ((may_end || unpacker->status == CODEC_IN_FRAME) && packed->pending.length == 0) {
            status = peek_buffer_more(packed, SIZE_MAX);
            status = status == STREAM_END && !may_end ? fail(unpacker, "is cut short") : status;
        }
    }
    return status;
}

Unpacker *unpacker_new(const Codec *codec, PeekBuffer *packed, const char *name, bellows_error **error) {
    Unpacker *unpacker = malloc(sizeof *unpacker);
    if (!unpacker) {
        return NULL;
    }
    unpacker->codec = codec;
    unpacker->state = NULL;
    unpacker->status = codec->open ? codec->open(&unpacker->state) : CODEC_NO_LIBRARY;
    unpacker->packed = packed;
    unpacker->name = name;
    unpacker->error = error;
    unpacker->output = peek_buffer_make(unpack, unpacker, unpacker->storage, sizeof unpacker->storage);
    return unpacker;
}

void unpacker_free(Unpacker *unpacker) {
    if (unpacker && unpacker->state) {
        unpacker->codec->close(unpacker->state);
    }
    free(unpacker);
}

PeekBuffer *unpacker_output(Unpacker *unpacker) {
    return &unpacker->output;
}

bool unpacker_met_damage(const Unpacker *unpacker) {
    return unpacker->status == CODEC_DAMAGED;
}
