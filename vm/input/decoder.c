#include "vm/input/decoder.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

// iconv gives whole characters only, and is slow with little room, so smaller reads go through storage.
enum { LEAST_ROOM = 4096 };

struct Decoder {
    iconv_t converter;
    PeekBuffer *encoded;
    PeekBuffer output;
    char storage[LEAST_ROOM];
};

// Returns 0 or iconv's errno value. Without `in`, gives up a character that was held back in case an
// accent followed.
static int convert(Decoder *decoder, Slice *in, char *out, size_t capacity, size_t *length) {
    char *next = in ? (char *)in->data : NULL;
    size_t room = capacity;
    size_t result = iconv(decoder->converter, in ? &next : NULL, in ? &in->length : NULL, &out, &room);
    if (in) {
        in->data = next;
    }
    *length = capacity - room;
    return result == (size_t)-1 ? errno : 0;
}

static StreamStatus decode(void *stage, char *out, size_t capacity, size_t *length) {
    Decoder *decoder = stage;
    PeekBuffer *encoded = decoder->encoded;
    StreamStatus status = STREAM_OK;
    while (status == STREAM_OK) {
        int failure = convert(decoder, &encoded->pending, out, capacity, length);
        if (*length > 0) {
            return STREAM_OK;
        }
        status = failure == EILSEQ ? STREAM_UNDECODABLE : peek_buffer_more(encoded, SIZE_MAX);
    }
    convert(decoder, NULL, out, capacity, length);
    if (*length > 0) {
        return STREAM_OK;
    }
    bool ends_inside_character = status == STREAM_END && encoded->pending.length > 0;
    return ends_inside_character ? STREAM_UNDECODABLE : status;
}

int decoder_new(const Encoding *encoding, PeekBuffer *encoded, Decoder **decoder) {
    Decoder *made = malloc(sizeof *made);
    if (!made) {
        return ENOMEM;
    }
    made->converter = iconv_open("UTF-8", encoding->iconv_name);
    if ((intptr_t)made->converter == -1) {
        int failure = errno;
        free(made);
        return failure;
    }
    made->encoded = encoded;
    made->output = peek_buffer_make(decode, made, made->storage, sizeof made->storage);
    *decoder = made;
    return 0;
}

void decoder_free(Decoder *decoder) {
    if (decoder) {
        iconv_close(decoder->converter);
        free(decoder);
    }
}

StreamStatus decoder_read(Decoder *decoder, char *out, size_t capacity, size_t *length) {
    if (capacity < LEAST_ROOM && decoder->output.pending.length == 0) {
        peek_buffer_more(&decoder->output, SIZE_MAX);
    }
    return peek_buffer_read(&decoder->output, out, capacity, length);
}
