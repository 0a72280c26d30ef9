#include "vm/input/unpack/codec.h"

#include <limits.h>
#include <stdlib.h>

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WRAPPER = 16 };

typedef struct {
    z_stream inflater;
    gz_header header;
    unsigned char extra[2]; // the name of the header's first extra field
} Gzip;

static bool starts_member(PeekBuffer *packed) {
    return peek_buffer_starts_with(packed, slice_of("\x1F\x8B"));
}

static void watch_header(Gzip *gzip) {
    memset(gzip->extra, 0, sizeof gzip->extra);
    gzip->header = (gz_header){.extra = gzip->extra, .extra_max = sizeof gzip->extra};
    inflateGetHeader(&gzip->inflater, &gzip->header);
}

static CodecStatus open_gzip(void **state) {
    Gzip *gzip = calloc(1, sizeof *gzip);
    if (!gzip || inflateInit2(&gzip->inflater, MAX_WBITS + GZIP_WRAPPER) != Z_OK) {
        free(gzip);
        return CODEC_NO_MEMORY;
    }
    watch_header(gzip);
    *state = gzip;
    return CODEC_IN_FRAME;
}

static void close_gzip(void *state) {
    Gzip *gzip = state;
    inflateEnd(&gzip->inflater);
    free(gzip);
}

// bgzip names its members "BC" and ends with an empty one, which reveals a cut between two members.
static CodecStatus end_member(Gzip *gzip) {
    bool more = memcmp(gzip->extra, "BC", sizeof gzip->extra) == 0 && gzip->inflater.total_out > 0;
    inflateReset(&gzip->inflater);
    watch_header(gzip);
    return more ? CODEC_SERIES_OPEN : CODEC_FRAME_ENDED;
}

static CodecStatus step_gzip(void *state, Slice *in, char *out, size_t capacity, size_t *length) {
    Gzip *gzip = state;
    z_stream *inflater = &gzip->inflater;
    inflater->next_in = (const Bytef *)in->data;
    inflater->avail_in = (uInt)in->length;
    inflater->next_out = (Bytef *)out;
    inflater->avail_out = capacity < UINT_MAX ? (uInt)capacity : UINT_MAX;
    int result = inflate(inflater, Z_NO_FLUSH);
    *in = slice_from(*in, in->length - inflater->avail_in);
    *length = (size_t)((char *)inflater->next_out - out);

    switch (result) {
    case Z_OK:
    case Z_BUF_ERROR:
        return CODEC_IN_FRAME;
    case Z_STREAM_END:
        return end_member(gzip);
    case Z_MEM_ERROR:
        return CODEC_NO_MEMORY;
    default:
        return CODEC_DAMAGED;
    }
}

const Codec gzip_codec = {.name = "gzip",
                          .may_be_padded = true,
                          .starts_frame = starts_member,
                          .open = open_gzip,
                          .close = close_gzip,
                          .step = step_gzip};
