// One kind of compression, as the unpacker sees it: a series of frames (gzip calls them members).
#ifndef VM_INPUT_CODEC_H
#define VM_INPUT_CODEC_H

#include "vm/input/peek_buffer.h"

typedef enum {
    CODEC_IN_FRAME,
    CODEC_FRAME_ENDED,
    CODEC_SERIES_OPEN, // a frame ended, and its format says that it is not the last
    CODEC_DAMAGED,
    CODEC_TOO_LARGE, // the frame asks for more memory than a reader should need
    CODEC_NO_MEMORY,
} CodecStatus;

typedef struct {
    const char *name;
    bool (*starts_frame)(PeekBuffer *packed);
    void *(*open)(void); // NULL when out of memory
    void (*close)(void *state);
    // Takes bytes off the front of `in`, which may be empty, and stores up to `capacity`.
    CodecStatus (*step)(void *state, Slice *in, char *out, size_t capacity, size_t *length);
} Codec;

extern const Codec gzip_codec, zstd_codec;

#endif
