// UTF-8: decoding, validation and counting.
#ifndef COMMON_TEXT_UTF8_H
#define COMMON_TEXT_UTF8_H

#include "common/text/slice.h"

#include <stdint.h>

enum { UTF8_MAX_BYTES = 4 };

static inline bool utf8_is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

// The length of the first character of `text`, or 0 if that is invalid or cut short.
size_t utf8_decode(Slice text, uint32_t *character);
size_t utf8_encode(uint32_t character, char out[UTF8_MAX_BYTES]);
// How many bytes at the start of `text` are whole, valid characters.
size_t utf8_valid_length(Slice text);
size_t utf8_count(Slice text);
// The offset of character number `characters`, from 0; the length of `text` if it has no more.
size_t utf8_offset(Slice text, size_t characters);
// The offset of the first character of valid `text` that XML 1.0 forbids, or its length.
size_t utf8_xml_length(Slice text);

#endif
