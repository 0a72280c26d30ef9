#include "compiler/notation.h"

#include "common/text/utf8.h"

enum { DEEPEST_INDENT = 40 }; // so that the output stays in proportion to the source

static void new_line(const Notation *notation) {
    int levels = notation->depth < DEEPEST_INDENT ? (int)notation->depth : DEEPEST_INDENT;
    buffer_printf(notation->out, "\n%*s", 2 * levels, "");
}

void notation_open(Notation *notation, const char *element) {
    if (notation->xml && notation->childless) {
        buffer_add_byte(notation->out, '>');
    }
    if (notation->depth > 0) {
        new_line(notation);
    }
    buffer_add_byte(notation->out, notation->xml ? '<' : '(');
    buffer_add_string(notation->out, element);
    notation->depth++;
    notation->childless = true;
}

static const char *escape_of(const Notation *notation, uint32_t character) {
    switch (character) {
    case '"':
        return notation->xml ? "&quot;" : "\\\"";
    case '\\':
        return notation->xml ? NULL : "\\\\";
    case '&':
        return notation->xml ? "&amp;" : NULL;
    case '<':
        return notation->xml ? "&lt;" : NULL;
    case '>':
        return notation->xml ? "&gt;" : NULL;
    default:
        return NULL;
    }
}

void notation_text(Notation *notation, const char *attribute, Slice value) {
    Buffer *out = notation->out;
    buffer_printf(out, notation->xml ? " %s=\"" : " :%s \"", attribute);
    while (value.length > 0) {
        uint32_t character = 0;
        size_t length = utf8_decode(value, &character);
        if (escape_of(notation, character)) {
            buffer_add_string(out, escape_of(notation, character));
        } else if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
            buffer_printf(out, notation->xml ? "&#x%X;" : "\\x%X;", (unsigned)character);
        } else {
            buffer_add(out, value.data, length);
        }
        value = slice_from(value, length);
    }
    buffer_add_byte(out, '"');
}

void notation_number(Notation *notation, const char *attribute, uint32_t value) {
    buffer_printf(notation->out, notation->xml ? " %s=\"%u\"" : " :%s %u", attribute, (unsigned)value);
}

void notation_close(Notation *notation, const char *element) {
    notation->depth--;
    if (!notation->xml) {
        buffer_add_byte(notation->out, ')');
    } else if (notation->childless) {
        buffer_add_string(notation->out, "/>");
    } else {
        new_line(notation);
        buffer_printf(notation->out, "</%s>", element);
    }
    notation->childless = false;
    if (notation->depth == 0) {
        buffer_add_byte(notation->out, '\n');
    }
}
