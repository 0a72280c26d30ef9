#include "common/text/glyph.h"

#include "common/text/utf8.h"

#include <stdio.h>

typedef struct {
    uint32_t first, last;
} Range;

// Controls, marks of direction, separators of lines, and spaces of no width.
static const Range unsafe[] = {{0x0000, 0x001F}, {0x007F, 0x009F}, {0x061C, 0x061C}, {0x200B, 0x200B},
                               {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x206F}, {0xFEFF, 0xFEFF},
                               {0xFFF9, 0xFFFB}, {0xFFFE, 0xFFFF}};

// The common blocks only: a wrong guess moves a caret, no more.
static const Range combining[] = {{0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x064B, 0x065F},
                                  {0x0E31, 0x0E31}, {0x0E34, 0x0E3A}, {0x0E47, 0x0E4E}, {0x1160, 0x11FF},
                                  {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0x200C, 0x200D}, {0x20D0, 0x20FF},
                                  {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F}};
static const Range wide[] = {{0x1100, 0x115F},   {0x2E80, 0x303E},   {0x3041, 0xA4CF},   {0xAC00, 0xD7A3},
                             {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},
                             {0x1F300, 0x1F64F}, {0x1F680, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD}};

static bool is_among(uint32_t character, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

static int spell_byte(Glyph *glyph, char byte) {
    static const char named[] = "\t\n\r";
    const char *found = byte ? strchr(named, byte) : NULL;
    return found ? snprintf(glyph->text, sizeof glyph->text, "\\%c", "tnr"[found - named])
                 : snprintf(glyph->text, sizeof glyph->text, "\\x%02X", (unsigned char)byte);
}

Glyph glyph_first(Slice text) {
    uint32_t character = 0;
    Glyph glyph = {.taken = utf8_decode(text, &character)};
    if (glyph.taken > 0 && !is_among(character, unsafe, COUNT_OF(unsafe))) {
        memcpy(glyph.text, text.data, glyph.taken);
        glyph.length = glyph.taken;
        glyph.characters = 1;
        return glyph;
    }
    if (glyph.taken > 1) {
        glyph.length = (size_t)snprintf(glyph.text, sizeof glyph.text, "\\u%04X", (uint16_t)character);
    } else {
        glyph.taken = 1;
        glyph.length = (size_t)spell_byte(&glyph, text.data[0]);
    }
    glyph.characters = glyph.length;
    return glyph;
}

size_t glyph_columns(Slice text) {
    size_t columns = 0;
    uint32_t character = 0;
    for (size_t length = 0; (length = utf8_decode(text, &character)) > 0; text = slice_from(text, length)) {
        if (!is_among(character, combining, COUNT_OF(combining))) {
            columns += is_among(character, wide, COUNT_OF(wide)) ? 2 : 1;
        }
    }
    return columns;
}
