// The fixed list of encodings that a description or --encoding may name.
#ifndef COMMON_TEXT_ENCODING_H
#define COMMON_TEXT_ENCODING_H

#include "common/text/buffer.h"

typedef struct {
    const char *name;       // as stored in bytecode and shown in messages
    const char *iconv_name; // NULL for UTF-8
    bool one_byte;          // for each character
    bool added;             // in version 2 of the bytecode
} Encoding;

// Takes the usual aliases (latin1, cp1252, sjis), and ignores case, blanks, '-' and '_'. NULL if unknown.
const Encoding *encoding_find(Slice name);
// Adds a short list of the names, for a message.
void encoding_add_choices(Buffer *out);

#endif
