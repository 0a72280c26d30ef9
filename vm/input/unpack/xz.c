#include "vm/input/unpack/codec.h"

static bool starts_stream(PeekBuffer *packed) {
    static const char signature[] = {'\xFD', '7', 'z', 'X', 'Z', '\0'};
    return peek_buffer_starts_with(packed, (Slice){signature, sizeof signature});
}

#ifdef HAS_XZ
#include "vm/input/unpack/library.h"

#include <lzma.h>
#include <stdlib.h>

enum { MOST_MEMORY = (128 + 1) << 20 }; // the window, and the rest

typedef struct {
    void *library;
    __typeof__(lzma_stream_decoder) *begin;
    __typeof__(lzma_code) *decode;
    __typeof__(lzma_end) *end;
    lzma_stream stream;
    bool in_stream;
} Xz;

static CodecStatus open_xz(void **state) {
    static const char *const files[] = {"liblzma.so.5", "liblzma.5.dylib", NULL};
    Xz *xz = calloc(1, sizeof *xz);
    if (!xz) {
        return CODEC_NO_MEMORY;
    }
    const LibraryFunction functions[] = {{"lzma_stream_decoder", (void *)&xz->begin},
                                         {"lzma_code", (void *)&xz->decode},
                                         {"lzma_end", (void *)&xz->end}};
    xz->library = library_open(files, functions, COUNT_OF(functions));
    if (!xz->library) {
        free(xz);
        return CODEC_NO_LIBRARY;
    }
    *state = xz;
    return CODEC_IN_FRAME;
}

static void close_xz(void *state) {
    Xz *xz = state;
    xz->end(&xz->stream);
    library_close(xz->library);
    free(xz);
}

static CodecStatus step_xz(void *state, Slice *in, char *out, size_t capacity, size_t *length) {
    Xz *xz = state;
    lzma_stream *stream = &xz->stream;
    if (!xz->in_stream && xz->begin(stream, MOST_MEMORY, 0) != LZMA_OK) {
        return CODEC_NO_MEMORY;
    }
    stream->next_in = (const uint8_t *)in->data;
    stream->avail_in = in->length;
    stream->next_out = (uint8_t *)out;
    stream->avail_out = capacity;
    lzma_ret result = xz->decode(stream, LZMA_RUN);
    *in = slice_from(*in, in->length - stream->avail_in);
    *length = capacity - stream->avail_out;
    xz->in_stream = result != LZMA_STREAM_END;

    switch (result) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return CODEC_IN_FRAME;
    case LZMA_STREAM_END:
        return CODEC_FRAME_ENDED;
    case LZMA_MEM_ERROR:
        return CODEC_NO_MEMORY;
    case LZMA_MEMLIMIT_ERROR:
        return CODEC_TOO_LARGE;
    case LZMA_OPTIONS_ERROR:
        return CODEC_UNKNOWN_METHOD;
    default:
        return CODEC_DAMAGED;
    }
}
#endif

const Codec xz_codec = {
    .name = "xz",
    .library = "liblzma",
    .command = "xz -dc",
    .may_be_padded = true,
    .starts_frame = starts_stream,
#ifdef HAS_XZ
    .open = open_xz,
    .close = close_xz,
    .step = step_xz,
#endif
};
