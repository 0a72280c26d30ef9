#include "vm/command/terminal.h"

#include "common/text/glyph.h"
#include "common/text/utf8.h"

static bool may_go_on(Slice rest) {
    uint32_t character = 0;
    return rest.length < UTF8_MAX_BYTES &&
           (utf8_decode(rest, &character) == 0 || slice_equal(rest, slice_of("\r")));
}

// Returns how many bytes it took.
static size_t add_first_character(Buffer *out, Slice text) {
    char first = text.data[0];
    if (first == '\t' || first == '\n' || slice_starts_with(text, slice_of("\r\n"))) {
        buffer_add_byte(out, first);
        return 1;
    }
    if (first == '\r') { // alone, it would let the next line hide this one
        buffer_add_byte(out, '\n');
        return 1;
    }
    Glyph glyph = glyph_first(text);
    buffer_add(out, glyph.text, glyph.length);
    return glyph.taken;
}

void terminal_take_text(Buffer *out, Buffer *text, bool last) {
    Slice rest = buffer_slice(text);
    while (rest.length > 0 && (last || !may_go_on(rest))) {
        rest = slice_from(rest, add_first_character(out, rest));
    }
    if (rest.length > 0) {
        memmove(text->data, rest.data, rest.length);
    }
    text->length = rest.length;
    out->failed |= text->failed;
}
