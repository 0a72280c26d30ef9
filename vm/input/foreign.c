#include "vm/input/foreign.h"

static const ForeignKind zip = {"a zip archive", "unpack it, or pipe one member: unzip -p ARCHIVE MEMBER"};
static const ForeignKind tar = {"a tar archive", "unpack it, or pipe one member: tar -xOf ARCHIVE MEMBER"};
static const ForeignKind seven_zip = {"a 7z archive",
                                      "unpack it, or pipe one member: 7z x -so ARCHIVE MEMBER"};
static const ForeignKind pdf = {"a PDF document", "take its text out first: pdftotext -layout FILE"};
static const ForeignKind spreadsheet = {"a spreadsheet", "save the sheet as CSV, and read that"};
static const ForeignKind office = {"a spreadsheet or another office document",
                                   "save it as CSV or as plain text, and read that"};

static bool has_at(Slice head, size_t at, const char *text) {
    return at <= head.length && slice_starts_with(slice_from(head, at), slice_of(text));
}

// The name of the first member tells.
static const ForeignKind *kind_of_zip(PeekBuffer *bytes) {
    enum { FIRST_NAME = 30 };
    static const struct {
        const char *name;
        const ForeignKind *kind;
    } members[] = {
        {"xl/", &spreadsheet},
        {"mimetypeapplication/vnd.oasis.opendocument.spreadsheet", &spreadsheet},
        {"mimetypeapplication/vnd.oasis.opendocument", &office},
        {"[Content_Types].xml", &office},
        {"_rels/", &office},
        {"docProps/", &office},
    };
    do {
        peek_buffer_take(bytes, bytes->pending.length);
    } while (bytes->head_length < sizeof bytes->head && peek_buffer_more(bytes, SIZE_MAX) == STREAM_OK);
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        if (has_at((Slice){bytes->head, bytes->head_length}, FIRST_NAME, members[i].name)) {
            return members[i].kind;
        }
    }
    return &zip;
}

const ForeignKind *foreign_kind_of(PeekBuffer *bytes) {
    enum { TAR_MAGIC = 257 };
    Slice head = {bytes->head, bytes->head_length};
    if (has_at(head, 0, "PK\x03\x04")) {
        return kind_of_zip(bytes);
    }
    if (has_at(head, TAR_MAGIC, "ustar") && memchr(head.data, '\0', TAR_MAGIC)) {
        return &tar;
    }
    if (has_at(head, 0, "7z\xBC\xAF\x27\x1C")) {
        return &seven_zip;
    }
    if (has_at(head, 0, "\xD0\xCF\x11\xE0\xA1\xB1")) {
        return &office;
    }
    return has_at(head, 0, "%PDF-") ? &pdf : NULL;
}
