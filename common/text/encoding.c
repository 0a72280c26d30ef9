#include "common/text/encoding.h"

typedef struct {
    Encoding encoding;
    const char *aliases; // folded, each followed by a blank
} Entry;

// iconv's own "UTF-16" and "UTF-32" follow the machine's byte order, and its "SHIFT_JIS" turns '\' and '~'
// into other signs, so neither is used.
static const Entry entries[] = {
    {{"UTF-8", NULL}, "utf8sig utf8bom "},
    {{"UTF-16LE", "UTF-16LE"}, "utf16 "},
    {{"UTF-16BE", "UTF-16BE"}, ""},
    {{"UTF-32LE", "UTF-32LE"}, "utf32 "},
    {{"UTF-32BE", "UTF-32BE"}, ""},
    {{"ISO-8859-1", "ISO-8859-1"}, "latin1 "},
    {{"ISO-8859-2", "ISO-8859-2"}, "latin2 "},
    {{"ISO-8859-3", "ISO-8859-3"}, "latin3 "},
    {{"ISO-8859-4", "ISO-8859-4"}, "latin4 "},
    {{"ISO-8859-5", "ISO-8859-5"}, ""},
    {{"ISO-8859-6", "ISO-8859-6"}, ""},
    {{"ISO-8859-7", "ISO-8859-7"}, ""},
    {{"ISO-8859-8", "ISO-8859-8"}, ""},
    {{"ISO-8859-9", "ISO-8859-9"}, "latin5 "},
    {{"ISO-8859-10", "ISO-8859-10"}, "latin6 "},
    {{"ISO-8859-11", "ISO-8859-11"}, ""},
    {{"ISO-8859-13", "ISO-8859-13"}, "latin7 "},
    {{"ISO-8859-14", "ISO-8859-14"}, "latin8 "},
    {{"ISO-8859-15", "ISO-8859-15"}, "latin9 "},
    {{"ISO-8859-16", "ISO-8859-16"}, "latin10 "},
    {{"Windows-1250", "CP1250"}, "cp1250 "},
    {{"Windows-1251", "CP1251"}, "cp1251 "},
    {{"Windows-1252", "CP1252"}, "cp1252 "},
    {{"Windows-1253", "CP1253"}, "cp1253 "},
    {{"Windows-1254", "CP1254"}, "cp1254 "},
    {{"Windows-1255", "CP1255"}, "cp1255 "},
    {{"Windows-1256", "CP1256"}, "cp1256 "},
    {{"Windows-1257", "CP1257"}, "cp1257 "},
    {{"Windows-1258", "CP1258"}, "cp1258 "},
    {{"CP437", "CP437"}, "ibm437 "},
    {{"CP850", "CP850"}, "ibm850 "},
    {{"MacRoman", "MACINTOSH"}, "macintosh "},
    {{"KOI8-R", "KOI8-R"}, ""},
    {{"Shift_JIS", "CP932"}, "sjis cp932 windows31j "},
    {{"EUC-JP", "EUC-JP"}, ""},
    {{"EUC-KR", "EUC-KR"}, ""},
    {{"GB2312", "GB2312"}, "euccn "},
    {{"GB18030", "GB18030"}, ""},
    {{"Big5", "BIG5"}, ""},
    {{"EBCDIC-037", "IBM037"}, "cp037 ibm037 "},
    {{"EBCDIC-500", "IBM500"}, "cp500 ibm500 "},
};

// Takes the next character that counts off the front of `name`, in lower case; -1 at the end.
static int take_folded(Slice *name) {
    while (name->length > 0) {
        char c = name->data[0];
        *name = slice_from(*name, 1);
        if (!is_blank(c) && c != '-' && c != '_') {
            return (unsigned char)to_lower(c);
        }
    }
    return -1;
}

static bool same_name(Slice a, Slice b) {
    for (;;) {
        int c = take_folded(&a);
        if (c != take_folded(&b)) {
            return false;
        }
        if (c < 0) {
            return true;
        }
    }
}

static bool has_alias(const Entry *entry, Slice name) {
    for (const char *alias = entry->aliases; *alias;) {
        size_t length = strcspn(alias, " ");
        if (same_name((Slice){alias, length}, name)) {
            return true;
        }
        alias += length + 1;
    }
    return false;
}

const Encoding *encoding_find(Slice name) {
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        if (same_name(slice_of(entries[i].encoding.name), name) || has_alias(&entries[i], name)) {
            return &entries[i].encoding;
        }
    }
    return NULL;
}

void encoding_add_choices(Buffer *out) {
    buffer_add_string(out, "UTF-8, UTF-16LE, UTF-16BE, UTF-32LE, UTF-32BE, latin1, ISO-8859-n, Windows-125n, "
                           "CP437, CP850, MacRoman, KOI8-R, Shift_JIS, EUC-JP, EUC-KR, GB2312, GB18030, "
                           "Big5, EBCDIC-037, EBCDIC-500");
}
