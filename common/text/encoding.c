#include "common/text/encoding.h"

typedef struct {
    Encoding encoding;
    const char *aliases; // folded, each followed by a blank
} Entry;

// iconv's own "UTF-16" and "UTF-32" follow the machine's byte order, and its "SHIFT_JIS" turns '\' and '~'
// into other signs, so neither is used.
static const Entry entries[] = {
    {{"UTF-8", NULL, false, false}, "utf8sig utf8bom "},
    {{"UTF-16LE", "UTF-16LE", false, false}, "utf16 "},
    {{"UTF-16BE", "UTF-16BE", false, false}, ""},
    {{"UTF-32LE", "UTF-32LE", false, false}, "utf32 "},
    {{"UTF-32BE", "UTF-32BE", false, false}, ""},
    {{"ASCII", "ASCII", true, true}, "usascii "},
    {{"ISO-8859-1", "ISO-8859-1", true, false}, "latin1 "},
    {{"ISO-8859-2", "ISO-8859-2", true, false}, "latin2 "},
    {{"ISO-8859-3", "ISO-8859-3", true, false}, "latin3 "},
    {{"ISO-8859-4", "ISO-8859-4", true, false}, "latin4 "},
    {{"ISO-8859-5", "ISO-8859-5", true, false}, ""},
    {{"ISO-8859-6", "ISO-8859-6", true, false}, ""},
    {{"ISO-8859-7", "ISO-8859-7", true, false}, ""},
    {{"ISO-8859-8", "ISO-8859-8", true, false}, ""},
    {{"ISO-8859-9", "ISO-8859-9", true, false}, "latin5 "},
    {{"ISO-8859-10", "ISO-8859-10", true, false}, "latin6 "},
    {{"ISO-8859-11", "ISO-8859-11", true, false}, ""},
    {{"ISO-8859-13", "ISO-8859-13", true, false}, "latin7 "},
    {{"ISO-8859-14", "ISO-8859-14", true, false}, "latin8 "},
    {{"ISO-8859-15", "ISO-8859-15", true, false}, "latin9 "},
    {{"ISO-8859-16", "ISO-8859-16", true, false}, "latin10 "},
    {{"Windows-1250", "CP1250", true, false}, "cp1250 "},
    {{"Windows-1251", "CP1251", true, false}, "cp1251 "},
    {{"Windows-1252", "CP1252", true, false}, "cp1252 "},
    {{"Windows-1253", "CP1253", true, false}, "cp1253 "},
    {{"Windows-1254", "CP1254", true, false}, "cp1254 "},
    {{"Windows-1255", "CP1255", true, false}, "cp1255 "},
    {{"Windows-1256", "CP1256", true, false}, "cp1256 "},
    {{"Windows-1257", "CP1257", true, false}, "cp1257 "},
    {{"Windows-1258", "CP1258", true, false}, "cp1258 "},
    {{"CP437", "CP437", true, false}, "ibm437 "},
    {{"CP850", "CP850", true, false}, "ibm850 "},
    {{"MacRoman", "MACINTOSH", true, false}, "macintosh "},
    {{"KOI8-R", "KOI8-R", true, false}, ""},
    {{"Shift_JIS", "CP932", false, false}, "sjis cp932 windows31j "},
    {{"EUC-JP", "EUC-JP", false, false}, ""},
    {{"EUC-KR", "EUC-KR", false, false}, ""},
    {{"CP949", "CP949", false, true}, "uhc windows949 "},
    {{"GB2312", "GB2312", false, false}, "euccn "},
    {{"GBK", "GBK", false, true}, "cp936 windows936 "},
    {{"GB18030", "GB18030", false, false}, ""},
    {{"Big5", "BIG5", false, false}, ""},
    {{"CP950", "CP950", false, true}, "windows950 "},
    {{"EBCDIC-037", "IBM037", true, false}, "cp037 ibm037 "},
    {{"EBCDIC-500", "IBM500", true, false}, "cp500 ibm500 "},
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
