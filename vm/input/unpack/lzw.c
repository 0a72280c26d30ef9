// The .Z files of Unix compress: three bytes of header, then LZW codes of a growing width, lowest bit first.
// There is no checksum and no mark for the end. No small library reads them.
#include "vm/input/unpack/codec.h"

#include <stdlib.h>

enum {
    HEADER_SIZE = 3,
    WIDTH_FLAGS = 0x1F,
    UNUSED_FLAGS = 0x60,
    CLEARS_FLAG = 0x80,
    LEAST_WIDTH = 9,
    GREATEST_WIDTH = 16,
    MOST_CODES = 1 << GREATEST_WIDTH,
    CLEAR = 256, // the codes below it are single bytes
    NO_CODE = MOST_CODES,
    CODES_IN_GROUP = 8, // when the width changes, the rest of the group is padding
};

typedef struct {
    size_t header_left;
    unsigned flags;

    uint32_t bits;
    unsigned bit_count, width, in_group;
    unsigned padding; // in bytes

    uint32_t next_code, previous;
    char first_byte; // of the previous code's text
    uint16_t prefixes[MOST_CODES];
    char last_bytes[MOST_CODES];
    Slice unwritten; // the end of `text`
    char text[MOST_CODES];
} Lzw;

static bool starts_file(PeekBuffer *packed) {
    return peek_buffer_starts_with(packed, slice_of("\x1F\x9D"));
}

static CodecStatus open_lzw(void **state) {
    Lzw *lzw = calloc(1, sizeof *lzw);
    if (!lzw) {
        return CODEC_NO_MEMORY;
    }
    lzw->header_left = HEADER_SIZE;
    *state = lzw;
    return CODEC_IN_FRAME;
}

static void change_width(Lzw *lzw, unsigned width) {
    unsigned codes_left = (CODES_IN_GROUP - lzw->in_group) % CODES_IN_GROUP;
    lzw->padding = codes_left * lzw->width / 8;
    lzw->bits = lzw->bit_count = lzw->in_group = 0;
    lzw->width = width;
}

static void clear_table(Lzw *lzw) {
    change_width(lzw, LEAST_WIDTH);
    lzw->next_code = CLEAR + ((lzw->flags & CLEARS_FLAG) != 0);
    lzw->previous = NO_CODE;
}

static CodecStatus take_header(Lzw *lzw, Slice *in) {
    for (; lzw->header_left > 0 && in->length > 0; lzw->header_left--) {
        lzw->flags = (unsigned char)in->data[0];
        *in = slice_from(*in, 1);
    }
    if (lzw->header_left > 0) {
        return CODEC_IN_FRAME;
    }
    clear_table(lzw);
    unsigned width = lzw->flags & WIDTH_FLAGS;
    bool known = width >= LEAST_WIDTH && width <= GREATEST_WIDTH && !(lzw->flags & UNUSED_FLAGS);
    return known ? CODEC_MAY_END : CODEC_DAMAGED;
}

// NO_CODE if the input runs out first.
static uint32_t take_code(Lzw *lzw, Slice *in) {
    for (; lzw->bit_count < lzw->width; *in = slice_from(*in, 1)) {
        if (in->length == 0) {
            return NO_CODE;
        }
        if (lzw->padding > 0) {
            lzw->padding--;
        } else {
            lzw->bits |= (uint32_t)(unsigned char)in->data[0] << lzw->bit_count;
            lzw->bit_count += 8;
        }
    }
    uint32_t code = lzw->bits & ((1U << lzw->width) - 1);
    lzw->bits >>= lzw->width;
    lzw->bit_count -= lzw->width;
    lzw->in_group = (lzw->in_group + 1) % CODES_IN_GROUP;
    return code;
}

static void spell(Lzw *lzw, uint32_t code) {
    char *end = lzw->text + sizeof lzw->text;
    char *start = end;
    if (code == lzw->next_code) { // the entry that is about to be made
        *--start = lzw->first_byte;
        code = lzw->previous;
    }
    for (; code >= CLEAR; code = lzw->prefixes[code]) {
        *--start = lzw->last_bytes[code];
    }
    *--start = lzw->first_byte = (char)code;
    lzw->unwritten = (Slice){start, (size_t)(end - start)};
}

// False if there can be no such code.
static bool follow_code(Lzw *lzw, uint32_t code) {
    unsigned greatest_width = lzw->flags & WIDTH_FLAGS;
    if (code == CLEAR && (lzw->flags & CLEARS_FLAG)) {
        clear_table(lzw);
        return true;
    }
    bool makes_entry = lzw->previous != NO_CODE && lzw->next_code < 1U << greatest_width;
    if (code >= lzw->next_code + makes_entry) {
        return false;
    }
    spell(lzw, code);
    if (makes_entry) {
        lzw->prefixes[lzw->next_code] = (uint16_t)lzw->previous;
        lzw->last_bytes[lzw->next_code++] = lzw->first_byte;
    }
    lzw->previous = code;
    // compress leaves the least width even if that is also the greatest.
    if (lzw->next_code >> lzw->width && (lzw->width < greatest_width || lzw->width == LEAST_WIDTH)) {
        change_width(lzw, lzw->width + 1);
    }
    return true;
}

static CodecStatus step_lzw(void *state, Slice *in, char *out, size_t capacity, size_t *length) {
    Lzw *lzw = state;
    CodecStatus status = lzw->header_left > 0 ? take_header(lzw, in) : CODEC_MAY_END;
    for (*length = 0; status == CODEC_MAY_END && *length < capacity;) {
        if (lzw->unwritten.length > 0) {
            size_t size =
                lzw->unwritten.length < capacity - *length ? lzw->unwritten.length : capacity - *length;
            memcpy(out + *length, lzw->unwritten.data, size);
            lzw->unwritten = slice_from(lzw->unwritten, size);
            *length += size;
            continue;
        }
        uint32_t code = take_code(lzw, in);
        if (code == NO_CODE) {
            return lzw->bit_count < 8 ? CODEC_MAY_END : CODEC_IN_FRAME;
        }
        status = follow_code(lzw, code) ? status : CODEC_DAMAGED;
    }
    return status;
}

const Codec lzw_codec = {
    .name = "compress (.Z)", .starts_frame = starts_file, .open = open_lzw, .close = free, .step = step_lzw};
