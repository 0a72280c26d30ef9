// One kind of compression, as the unpacker sees it: a series of frames (gzip calls them members).
#ifndef VM_INPUT_UNPACK_CODEC_H
#define VM_INPUT_UNPACK_CODEC_H

#include "vm/input/peek_buffer.h"

typedef enum {
    CODEC_IN_FRAME,
    CODEC_MAY_END, // in a frame, but the format has no mark for the end
    CODEC_FRAME_ENDED,
    CODEC_SERIES_OPEN, // a frame ended, and its format says that it is not the last
    CODEC_DAMAGED,
    CODEC_TOO_LARGE, // the frame asks for more memory than a reader should need
    CODEC_NEEDS_DICTIONARY,
    CODEC_UNKNOWN_METHOD,
    CODEC_NO_LIBRARY,
    CODEC_NO_MEMORY,
} CodecStatus;

typedef struct {
    const char *name;
    const char *library; // that it needs
    const char *command; // that unpacks it to standard output
    bool may_be_padded;  // with zeros after a frame
    bool (*starts_frame)(PeekBuffer *packed);

    // These three are NULL in a build without the library.
    // Returns CODEC_IN_FRAME if it has made `*state`.
    CodecStatus (*open)(void **state);
    void (*close)(void *state);
    // Takes bytes off the front of `in`, which may be empty, and stores up to `capacity`.
    CodecStatus (*step)(void *state, Slice *in, char *out, size_t capacity, size_t *length);
} Codec;

extern const Codec gzip_codec, zstd_codec, bzip2_codec, xz_codec, lzw_codec;

#endif
