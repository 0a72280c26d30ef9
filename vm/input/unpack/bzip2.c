#include "vm/input/unpack/codec.h"

// Text may well start with "BZh1", so the mark of the first block, or of an empty stream's end, must follow.
static bool starts_stream(PeekBuffer *packed) {
    char signatures[][11] = {"BZh#1AY&SY", "BZh#\x17\x72\x45\x38\x50\x90"};
    for (int level = '1'; level <= '9'; level++) {
        for (size_t i = 0; i < COUNT_OF(signatures); i++) {
            signatures[i][3] = (char)level;
            if (peek_buffer_starts_with(packed, slice_of(signatures[i]))) {
                return true;
            }
        }
    }
    return false;
}

#ifdef HAS_BZIP2
#include "vm/input/unpack/library.h"

#include <bzlib.h>
#include <limits.h>
#include <stdlib.h>

typedef struct {
    void *library;
    __typeof__(BZ2_bzDecompressInit) *begin;
    __typeof__(BZ2_bzDecompress) *decompress;
    __typeof__(BZ2_bzDecompressEnd) *end;
    bz_stream stream; // its `state` is NULL between two streams
} Bzip2;

static CodecStatus open_bzip2(void **state) {
    static const char *const files[] = {"libbz2.so.1", "libbz2.so.1.0", "libbz2.dylib", "libbz2.so", NULL};
    Bzip2 *bzip2 = calloc(1, sizeof *bzip2);
    if (!bzip2) {
        return CODEC_NO_MEMORY;
    }
    const LibraryFunction functions[] = {{"BZ2_bzDecompressInit", (void *)&bzip2->begin},
                                         {"BZ2_bzDecompress", (void *)&bzip2->decompress},
                                         {"BZ2_bzDecompressEnd", (void *)&bzip2->end}};
    bzip2->library = library_open(files, functions, COUNT_OF(functions));
    if (!bzip2->library) {
        free(bzip2);
        return CODEC_NO_LIBRARY;
    }
    *state = bzip2;
    return CODEC_IN_FRAME;
}

static void close_bzip2(void *state) {
    Bzip2 *bzip2 = state;
    if (bzip2->stream.state) {
        bzip2->end(&bzip2->stream);
    }
    library_close(bzip2->library);
    free(bzip2);
}

static CodecStatus step_bzip2(void *state, Slice *in, char *out, size_t capacity, size_t *length) {
    Bzip2 *bzip2 = state;
    bz_stream *stream = &bzip2->stream;
    if (!stream->state && bzip2->begin(stream, 0, 0) != BZ_OK) {
        return CODEC_NO_MEMORY;
    }
    stream->next_in = (char *)in->data;
    stream->avail_in = (unsigned)in->length;
    stream->next_out = out;
    stream->avail_out = capacity < UINT_MAX ? (unsigned)capacity : UINT_MAX;
    int result = bzip2->decompress(stream);
    *in = slice_from(*in, in->length - stream->avail_in);
    *length = (size_t)(stream->next_out - out);

    switch (result) {
    case BZ_OK:
        return CODEC_IN_FRAME;
    case BZ_STREAM_END:
        bzip2->end(stream);
        return CODEC_FRAME_ENDED;
    case BZ_MEM_ERROR:
        return CODEC_NO_MEMORY;
    default:
        return CODEC_DAMAGED;
    }
}
#endif

const Codec bzip2_codec = {
    .name = "bzip2",
    .library = "libbz2",
    .command = "bzip2 -dc",
    .may_be_padded = true,
    .starts_frame = starts_stream,
#ifdef HAS_BZIP2
    .open = open_bzip2,
    .close = close_bzip2,
    .step = step_bzip2,
#endif
};
