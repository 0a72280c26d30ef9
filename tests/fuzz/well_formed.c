// Judges of output that share no code with what wrote it.
#include "tests/fuzz/fuzz.h"

#include "common/text/utf8.h"

#include <expat.h>

void expect_printable(Slice text) {
    for (Slice rest = text; rest.length > 0;) {
        uint32_t character = 0;
        size_t length = utf8_decode(rest, &character);
        bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
        expect(length > 0 && (!is_control || character == '\n' || character == '\t'),
               "no control character reaches the terminal", text);
        rest = slice_from(rest, length);
    }
}

void expect_xml(Slice text) {
    XML_Parser parser = XML_ParserCreate("UTF-8");
    expect(XML_Parse(parser, text.data, (int)text.length, XML_TRUE) == XML_STATUS_OK, "XML is well-formed",
           text);
    XML_ParserFree(parser);
}

// The offset after the cell that starts at `at`.
static size_t pass_cell(Slice text, size_t at) {
    if (at == text.length || text.data[at] != '"') {
        while (at < text.length && (text.data[at] == '\0' || !strchr(",\"\r\n", text.data[at]))) {
            at++;
        }
        return at;
    }
    while (at < text.length && text.data[at] == '"') {
        const char *partner = memchr(text.data + at + 1, '"', text.length - at - 1);
        expect(partner, "a quoted CSV cell is closed", text);
        at = (size_t)(partner - text.data) + 1;
    }
    return at;
}

void expect_csv(Slice text) {
    expect(utf8_valid_length(text) == text.length, "CSV is UTF-8", text);
    size_t header_cells = 0;
    for (size_t at = 0, cells = 1; at < text.length; at++, cells++) {
        at = pass_cell(text, at);
        if (at < text.length && text.data[at] == ',') {
            expect(at + 1 < text.length, "the last CSV row is whole", text);
            continue;
        }
        expect(slice_starts_with(slice_from(text, at++), slice_of("\r\n")), "a CSV row ends with CRLF", text);
        header_cells = header_cells ? header_cells : cells;
        expect(cells == header_cells, "every CSV row is as wide as the header", text);
        cells = 0;
    }
}
