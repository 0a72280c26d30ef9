// The stage of a stream that undoes compression. Input that is cut, damaged or followed by anything else
// fails, after all that could be unpacked has been given.
#ifndef VM_INPUT_UNPACK_UNPACKER_H
#define VM_INPUT_UNPACK_UNPACKER_H

#include "vm/input/unpack/codec.h"

typedef struct Unpacker Unpacker;

// The compression that `packed` starts with, or NULL.
const Codec *unpacker_recognize(PeekBuffer *packed);

// A failure of its own is stored in `*error`, for the file called `name`. NULL when out of memory.
Unpacker *unpacker_new(const Codec *codec, PeekBuffer *packed, const char *name, bellows_error **error);
void unpacker_free(Unpacker *unpacker);

PeekBuffer *unpacker_output(Unpacker *unpacker);
// After a failure: whether what was given before it may be wrong.
bool unpacker_met_damage(const Unpacker *unpacker);

#endif
