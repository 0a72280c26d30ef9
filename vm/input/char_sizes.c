#include "vm/input/char_sizes.h"

#include "common/text/utf8.h"
#include "vm/input/converter.h"

#include <stdlib.h>

struct CharSizes {
    iconv_t converter;
    unsigned char known[UINT16_MAX + 1]; // or 0
};

int char_sizes_new(const Encoding *encoding, CharSizes **sizes) {
    CharSizes *made = calloc(1, sizeof *made);
    int failure = made ? converter_open(&made->converter, encoding->iconv_name, "UTF-8") : ENOMEM;
    if (failure) {
        free(made);
    } else {
        *sizes = made;
    }
    return failure;
}

void char_sizes_free(CharSizes *sizes) {
    if (sizes) {
        iconv_close(sizes->converter);
        free(sizes);
    }
}

static size_t measure(iconv_t converter, Slice character) {
    enum { ONE_WAY_SIZE = 2 }; // the few characters that have no way back are all pairs of bytes
    char bytes[2 * UTF8_MAX_BYTES];
    char *in = (char *)character.data;
    char *out = bytes;
    size_t room = sizeof bytes;
    iconv(converter, &in, &character.length, &out, &room);
    return room < sizeof bytes ? sizeof bytes - room : ONE_WAY_SIZE;
}

size_t char_sizes_get(CharSizes *sizes, Slice character) {
    uint32_t code = 0;
    utf8_decode(character, &code);
    if (code >= COUNT_OF(sizes->known)) {
        return measure(sizes->converter, character);
    }
    if (sizes->known[code] == 0) {
        sizes->known[code] = (unsigned char)measure(sizes->converter, character);
    }
    return sizes->known[code];
}
