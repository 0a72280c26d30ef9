// The stage of a stream that turns another encoding into UTF-8, through iconv. Nothing is replaced or
// skipped: after STREAM_UNDECODABLE, the wrong bytes are the first that are pending in its input.
#ifndef VM_INPUT_DECODER_H
#define VM_INPUT_DECODER_H

#include "vm/input/peek_buffer.h"

typedef struct Decoder Decoder;

// Returns 0; ENOMEM; or another errno value if this system cannot convert from the encoding.
int decoder_new(const Encoding *encoding, PeekBuffer *encoded, Decoder **decoder);
void decoder_free(Decoder *decoder);

// As stream_read.
StreamStatus decoder_read(Decoder *decoder, char *out, size_t capacity, size_t *length);

#endif
