#include "common/text/utf8.h"

size_t utf8_decode(Slice text, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text.length == 0) {
        return 0;
    }
    unsigned char lead = (unsigned char)text.data[0];
    if (lead < 0x80) {
        *character = lead;
        return 1;
    }
    size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    if (lead < 0xC0 || lead > 0xF4 || length > text.length) {
        return 0;
    }
    uint32_t value = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(text.data[i])) {
            return 0;
        }
        value = value << 6 | ((unsigned char)text.data[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *character = value;
    return length;
}

size_t utf8_encode(uint32_t character, char out[UTF8_MAX_BYTES]) {
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length =
        1 + (size_t)(character >= 0x80) + (size_t)(character >= 0x800) + (size_t)(character >= 0x10000);
    for (size_t i = length - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    out[0] = (char)(lead[length] | character);
    return length;
}

size_t utf8_valid_length(Slice text) {
    size_t at = 0;
    uint32_t character = 0;
    for (size_t length = 1; length > 0; at += length) {
        for (uint64_t words[4]; text.length - at >= sizeof words; at += sizeof words) {
            memcpy(words, text.data + at, sizeof words);
            if ((words[0] | words[1] | words[2] | words[3]) & UINT64_C(0x8080808080808080)) {
                break;
            }
        }
        for (uint64_t word; text.length - at >= sizeof word; at += sizeof word) {
            memcpy(&word, text.data + at, sizeof word);
            if (word & UINT64_C(0x8080808080808080)) {
                break;
            }
        }
        length = utf8_decode(slice_from(text, at), &character);
    }
    return at;
}

size_t utf8_count(Slice text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        count += !utf8_is_continuation(text.data[i]);
    }
    return count;
}

size_t utf8_offset(Slice text, size_t characters) {
    for (size_t i = 0; i < text.length; i++) {
        if (!utf8_is_continuation(text.data[i]) && characters-- == 0) {
            return i;
        }
    }
    return text.length;
}

// Of the printable ASCII at the start.
static size_t printable_length(Slice text) {
    typedef signed char Bytes __attribute__((vector_size(16)));
    typedef uint64_t Halves __attribute__((vector_size(16)));
    size_t at = 0;
    while (text.length >= sizeof(Bytes) && at < text.length) {
        size_t from = text.length - at < sizeof(Bytes) ? text.length - sizeof(Bytes) : at;
        Bytes bytes;
        memcpy(&bytes, text.data + from, sizeof bytes);
        Halves others = (Halves)(bytes < ' ');
        if (others[0] | others[1]) {
            break;
        }
        at = from + sizeof bytes;
    }
    while (at < text.length && (signed char)text.data[at] >= ' ') {
        at++;
    }
    return at;
}

size_t utf8_xml_length(Slice text) {
    const unsigned char *bytes = (const unsigned char *)text.data;
    for (size_t i = printable_length(text); i < text.length; i++) {
        bool control = bytes[i] < 0x20 && bytes[i] != '\t' && bytes[i] != '\n' && bytes[i] != '\r';
        bool fffe_or_ffff =
            bytes[i] == 0xEF && i + 2 < text.length && bytes[i + 1] == 0xBF && bytes[i + 2] >= 0xBE;
        if (control || fffe_or_ffff) {
            return i;
        }
    }
    return text.length;
}
