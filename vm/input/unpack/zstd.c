#include "vm/input/unpack/codec.h"

// A file may also start with one of the sixteen kinds of skippable frame, as those of pzstd do.
static bool starts_frame(PeekBuffer *packed) {
    if (peek_buffer_starts_with(packed, slice_of("\x28\xB5\x2F\xFD"))) {
        return true;
    }
    return packed->pending.length > 0 && (packed->pending.data[0] & 0xF0) == 0x50 &&
           peek_buffer_starts_with(packed, (Slice){(char[]){packed->pending.data[0], 0x2A, 0x4D, 0x18}, 4});
}

#ifdef HAS_ZSTD
#include <zstd.h>
#include <zstd_errors.h>

static CodecStatus open_zstd(void **state) {
    *state = ZSTD_createDCtx();
    return *state ? CODEC_IN_FRAME : CODEC_NO_MEMORY;
}

static void close_zstd(void *state) {
    ZSTD_freeDCtx(state);
}

// NOLINTNEXTLINE(readability-non-const-parameter): `out` is written through `output`
static CodecStatus step_zstd(void *state, Slice *in, char *out, size_t capacity, size_t *length) {
    ZSTD_inBuffer input = {in->data, in->length, 0};
    ZSTD_outBuffer output = {out, capacity, 0};
    size_t result = ZSTD_decompressStream(state, &output, &input);
    *in = slice_from(*in, input.pos);
    *length = output.pos;

    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error:
        return result == 0 ? CODEC_FRAME_ENDED : CODEC_IN_FRAME;
    case ZSTD_error_memory_allocation:
        return CODEC_NO_MEMORY;
    case ZSTD_error_frameParameter_windowTooLarge:
        return CODEC_TOO_LARGE;
    case ZSTD_error_dictionary_wrong:
        return CODEC_NEEDS_DICTIONARY;
    default:
        return CODEC_DAMAGED;
    }
}
#endif

const Codec zstd_codec = {
    .name = "zstd",
    .library = "libzstd",
    .command = "zstd -dc --long=31",
    .starts_frame = starts_frame,
#ifdef HAS_ZSTD
    .open = open_zstd,
    .close = close_zstd,
    .step = step_zstd,
#endif
};
