#include "common/text/encoding.h"

typedef struct {
    Encoding encoding;
    const char *aliases; // folded, each followed by a blank
} Entry;

// iconv's own "UTF-16" and "UTF-32" follow the machine's byte order, and its "SHIFT_JIS" turns '\' and '~'
// into other signs, so neither is used.
static const Entry entries[] = {
    {{"UTF-8", NULL, false}, "utf8sig utf8bom "},
    {{"UTF-16LE", "UTF-16LE", false}, "utf16 "},
    {{"UTF-16BE", "UTF-16BE", false}, ""},
    {{"UTF-32LE", "UTF-32LE", false}, "utf32 "},
    {{"UTF-32BE", "UTF-32BE", false}, ""},
    {{"ASCII", "ASCII", true}, "usascii "},
    {{"ISO-8859-1", "ISO-8859-1", true}, "latin1 "},
    {{"ISO-8859-2", "ISO-8859-2", true}, "latin2 "},
    {{"ISO-8859-3", "ISO-8859-3", true}, "latin3 "},
    {{"ISO-8859-4", "ISO-8859-4", true}, "latin4 "},
    {{"ISO-8859-5", "ISO-8859-5", true}, ""},
    {{"ISO-8859-6", "ISO-8859-6", true}, ""},
    {{"ISO-8859-7", "ISO-8859-7", true}, ""},
    {{"ISO-8859-8", "ISO-8859-8", true}, ""},
    {{"ISO-8859-9", "ISO-8859-9", true}, "latin5 "},
    {{"ISO-8859-10", "ISO-8859-10", true}, "latin6 "},
    {{"ISO-8859-11", "ISO-8859-11", true}, ""},
    {{"ISO-8859-13", "ISO-8859-13", true}, "latin7 "},
    {{"ISO-8859-14", "ISO-8859-14", true}, "latin8 "},
    {{"ISO-8859-15", "ISO-8859-15", true}, "latin9 "},
    {{"ISO-8859-16", "ISO-8859-16", true}, "latin10 "},
    {{"Windows-1250", "CP1250", true}, "cp1250 "},
    {{"Windows-1251", "CP1251", true}, "cp1251 "},
    {{"Windows-1252", "CP1252", true}, "cp1252 "},
    {{"Windows-1253", "CP1253", true}, "cp1253 "},
    {{"Windows-1254", "CP1254", true}, "cp1254 "},
    {{"Windows-1255", "CP1255", true}, "cp1255 "},
    {{"Windows-1256", "CP1256", true}, "cp1256 "},
    {{"Windows-1257", "CP1257", true}, "cp1257 "},
    {{"Windows-1258", "CP1258", true}, "cp1258 "},
    {{"CP437", "CP437", true}, "ibm437 "},
    {{"CP850", "CP850", true}, "ibm850 "},
    {{"MacRoman", "MACINTOSH", true}, "macintosh "},
    {{"KOI8-R", "KOI8-R", true}, ""},
    {{"Shift_JIS", "CP932", false}, "sjis cp932 windows31j "},
    {{"EUC-JP", "EUC-JP", false}, ""},
    {{"EUC-KR", "EUC-KR", false}, ""},
    {{"CP949", "CP949", false}, "uhc windows949 "},
    {{"GB2312", "GB2312", false}, "euccn "},
    {{"GBK", "GBK", false}, "cp936 windows936 "},
    {{"GB18030", "GB18030", false}, ""},
    {{"Big5", "BIG5", false}, ""},
    {{"CP950", "CP950", false}, "windows950 "},
    {{"EBCDIC-037", "IBM037", true}, "cp037 ibm037 "},
    {{"EBCDIC-500", "IBM500", true}, "cp500 ibm500 "},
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
    buffer_add_string(
        out, "UTF-8, UTF-16LE, UTF-16BE, UTF-32LE, UTF-32BE, ASCII, latin1, ISO-8859-n, Windows-125n, "
             "CP437, CP850, MacRoman, KOI8-R, Shift_JIS, EUC-JP, EUC-KR, CP949, GB2312, GBK, GB18030, "
             "Big5, CP950, EBCDIC-037, EBCDIC-500");
}
