#include "vm/input/byte_table.h"

#include "vm/input/converter.h"

// glibc has two signs that Apple's own table does not. And in a file, EBCDIC's NL is the line end.
static const struct {
    const char *encoding;
    unsigned char byte;
    const char *text;
} corrections[] = {
    {"MacRoman", 0xC6, "\xE2\x88\x86"},
    {"MacRoman", 0xF0, "\xEF\xA3\xBF"},
    {"EBCDIC-037", 0x15, "\n"},
    {"EBCDIC-500", 0x15, "\n"},
};

static void set(ByteTable *table, unsigned char byte, Slice text) {
    memcpy(table->of[byte].text, text.data, text.length);
    table->of[byte].length = (unsigned char)text.length;
}

static void ask_iconv(ByteTable *table, iconv_t converter, unsigned char byte) {
    char text[BYTE_TABLE_LONGEST];
    char *in = (char *)&byte;
    char *out = text;
    size_t left = 1;
    size_t room = sizeof text;
    iconv(converter, &in, &left, &out, &room);
    iconv(converter, NULL, NULL, &out, &room); // for a letter that waits for an accent
    set(table, byte, (Slice){text, sizeof text - room});
}

int byte_table_make(ByteTable *table, const Encoding *encoding) {
    iconv_t converter;
    int failure = converter_open(&converter, "UTF-8", encoding->iconv_name);
    if (failure) {
        return failure;
    }
    *table = (ByteTable){0};
    for (size_t byte = 0; byte < COUNT_OF(table->of); byte++) {
        ask_iconv(table, converter, (unsigned char)byte);
    }
    iconv_close(converter);
    for (size_t i = 0; i < COUNT_OF(corrections); i++) {
        if (strcmp(corrections[i].encoding, encoding->name) == 0) {
            set(table, corrections[i].byte, slice_of(corrections[i].text));
        }
    }
    return 0;
}

bool byte_table_decode(const ByteTable *table, Slice *in, char *out, size_t capacity, size_t *length) {
    const Slice bytes = *in;
    size_t taken = 0;
    size_t filled = 0;
    bool known = true;
    for (; taken < bytes.length && filled + sizeof *table->of <= capacity; taken++) {
        unsigned char byte = (unsigned char)bytes.data[taken];
        size_t size = table->of[byte].length;
        if (size == 0) {
            known = false;
            break;
        }
        memcpy(out + filled, &table->of[byte], sizeof *table->of);
        filled += size;
    }
    *in = slice_from(bytes, taken);
    *length = filled;
    return known;
}
