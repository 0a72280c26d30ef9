#include "vm/input/decoder.h"

#include "vm/input/byte_table.h"
#include "vm/input/converter.h"

#include <errno.h>
#include <stdlib.h>

// iconv gives whole characters only, and is slow with little room, so smaller reads go through storage.
enum { LEAST_ROOM = 4096 };

struct Decoder {
    bool one_byte;
    ByteTable table;   // if so
    iconv_t converter; // if not
    PeekBuffer *encoded;
    PeekBuffer output;
    char storage[LEAST_ROOM];
};

// Returns 0 or iconv's errno value.
static int convert(Decoder *decoder, Slice *in, char *out, size_t capacity, size_t *length) {
    if (decoder->one_byte) {
        return byte_table_decode(&decoder->table, in, out, capacity, length) ? 0 : EILSEQ;
    }
    char *next = (char *)in->data;
    size_t room = capacity;
    size_t result = iconv(decoder->converter, &next, &in->length, &out, &room);
    in->data = next;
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
    bool ends_inside_character = status == STREAM_END && encoded->pending.length > 0;
    return ends_inside_character ? STREAM_UNDECODABLE : status;
}

int decoder_new(const Encoding *encoding, PeekBuffer *encoded, Decoder **decoder) {
    Decoder *made = malloc(sizeof *made);
    if (!made) {
        return ENOMEM;
    }
    made->one_byte = encoding->one_byte;
    int failure = made->one_byte ? byte_table_make(&made->table, encoding)
                                 : converter_open(&made->converter, "UTF-8", encoding->iconv_name);
    if (failure) {
        free(made);
        return failure;
    }
    made->encoded = encoded;
    made->output = peek_buffer_make(decode, made, made->storage, sizeof made->storage);
    *decoder = made;
    return 0;
}

void decoder_free(Decoder *decoder) {
    if (decoder && !decoder->one_byte) {
        iconv_close(decoder->converter);
    }
    free(decoder);
}

StreamStatus decoder_read(Decoder *decoder, char *out, size_t capacity, size_t *length) {
    if (capacity < LEAST_ROOM && decoder->output.pending.length == 0) {
        peek_buffer_more(&decoder->output, SIZE_MAX);
    }
    return peek_buffer_read(&decoder->output, out, capacity, length);
}
