// Checks that a file is whole bytecode of a known version, and finds its sections. For a file that is not,
// it says what the file seems to be.
#include "common/bytecode/container.h"
#include "common/diagnostic/diagnostic.h"
#include "vm/load/loader.h"

#include <stdio.h>

enum { VERSION_SIZE = 2, HEADER_SIZE = BYTECODE_MAGIC_SIZE + VERSION_SIZE, CHECKSUM_SIZE = 4 };

static const char swapped_hint[] = "the .bbc file comes first and the data second; the two may be swapped";
static const char damaged_hint[] = "fetch the file again, or compile its description again";

static bellows_error *bad_file(const char *name, const char *message, const char *hint) {
    return diagnostic_new(
        &(bellows_error){.status = BELLOWS_BAD_BYTECODE, .file = name, .message = message, .hint = hint});
}

static bool ends_with(Slice text, const char *suffix) {
    size_t length = strlen(suffix);
    return text.length >= length && slice_equal(slice_from(text, text.length - length), slice_of(suffix));
}

static Slice take_line(Slice *text) {
    const char *end = memchr(text->data, '\n', text->length);
    Slice line = slice_part(*text, 0, end ? (size_t)(end - text->data) : text->length);
    *text = slice_from(*text, end ? line.length + 1 : line.length);
    return ends_with(line, "\r") ? slice_part(line, 0, line.length - 1) : line;
}

static bool is_description(const char *name, Slice text) {
    if (name && ends_with(slice_of(name), ".bel")) {
        return true;
    }
    while (text.length > 0) {
        Slice line = slice_trim(take_line(&text));
        if (slice_equal(line, slice_of("tamrof")) || ends_with(line, "::Name")) {
            return true;
        }
    }
    return false;
}

// A transfer as text changes the line ends of the magic, or strips or recodes its first byte.
static bool has_mangled_magic(Slice file) {
    static const char *const starts[] = {"\211BBC", "\tBBC\r", "\tBBC\n", "\302\211BBC", "\357\277\275BBC"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (slice_starts_with(file, slice_of(starts[i]))) {
            return true;
        }
    }
    return false;
}

static bellows_error *foreign_file(const char *name, Slice file) {
    if (has_mangled_magic(file)) {
        return bad_file(name, "the bytecode was damaged by a transfer in text mode",
                        "copy it again as binary; for git, put \"*.bbc binary\" in .gitattributes");
    }
    if (is_description(name, file)) {
        return bad_file(name, "this is a description, not bytecode",
                        "compile it with belc, and give the .bbc file that belc writes");
    }
    return bad_file(name, "this is not Bellows bytecode", swapped_hint);
}

static uint32_t little_endian(const char *bytes, size_t size) {
    uint32_t number = 0;
    while (size > 0) {
        number = number << 8 | (unsigned char)bytes[--size];
    }
    return number;
}

static bellows_error *other_version(const char *name, uint32_t version) {
    if (version == 0) {
        return bad_file(name, "the bytecode is damaged: there is no format version 0", damaged_hint);
    }
    char message[128];
    (void)snprintf(message, sizeof message,
                   "the bytecode is from a newer release: it has format version %u, and this release reads "
                   "up to %d",
                   (unsigned)version, BYTECODE_VERSION);
    return bad_file(name, message, "install a newer Bellows, or compile the description with this one");
}

// The version comes before the checksum, since a later version may have another kind.
static bellows_error *check_frame(const char *name, Slice file) {
    size_t magic_size = file.length < BYTECODE_MAGIC_SIZE ? file.length : BYTECODE_MAGIC_SIZE;
    if (file.length == 0 || memcmp(file.data, BYTECODE_MAGIC, magic_size) != 0) {
        return foreign_file(name, file);
    }
    if (file.length < HEADER_SIZE + CHECKSUM_SIZE) {
        return bad_file(name, "the bytecode is cut short", damaged_hint);
    }
    uint32_t version = little_endian(file.data + BYTECODE_MAGIC_SIZE, VERSION_SIZE);
    if (version == 0 || version > BYTECODE_VERSION) {
        return other_version(name, version);
    }
    size_t checked = file.length - CHECKSUM_SIZE;
    if (container_checksum(slice_part(file, 0, checked)) !=
        little_endian(file.data + checked, CHECKSUM_SIZE)) {
        return bad_file(name, "the bytecode is damaged or cut short: its checksum is wrong", damaged_hint);
    }
    return NULL;
}

static Slice *known_section(Loader *loader, uint32_t id) {
    Sections *sections = &loader->sections;
    switch (id) {
    case SECTION_STRINGS:
        return &sections->strings;
    case SECTION_LISTS:
        return &sections->lists;
    case SECTION_LAYOUTS:
        return &sections->layouts;
    case SECTION_SHAPE:
        return &sections->shape;
    case SECTION_CODE:
        return &sections->code;
    case SECTION_ENCODING:
        return &sections->encoding;
    case SECTION_PATTERNS:
        return has_additions(loader) ? &sections->patterns : NULL;
    case SECTION_FILE:
        return has_additions(loader) ? &sections->file : NULL;
    case SECTION_SOURCE_NAME:
        return &sections->source_name;
    case SECTION_SOURCE:
        return &sections->source;
    case SECTION_SOURCE_PLACES:
        return &sections->source_places;
    default:
        return NULL;
    }
}

static bool find_sections(Loader *loader, Slice in) {
    for (uint32_t last = 0, id = 0; in.length > 0; last = id) {
        loader_at(loader, NULL, 0);
        if (!take_number(loader, &in, &id)) {
            return false;
        }
        loader_at(loader, "section", id);
        Slice payload = {0};
        if (!require(loader, id > last, RULE_SECTION_ORDER) || !take_bytes(loader, &in, &payload) ||
            !require(loader, payload.length > 0, RULE_SECTION_EMPTY)) {
            return false;
        }
        Slice *section = known_section(loader, id);
        if (section) {
            *section = payload;
        } else if (!require(loader, id >= SECTION_FIRST_SKIPPABLE, RULE_SECTION_KNOWN)) {
            return false;
        }
    }
    return true;
}

bool load_envelope(Loader *loader, Slice file) {
    if (file.length == 0) {
        loader->error = bad_file(loader->name, "the file is empty, so it is not bytecode", damaged_hint);
    } else if (file.length > MAX_FILE_SIZE) {
        loader->error =
            bad_file(loader->name, "the file is over 16 MiB, the limit for bytecode", swapped_hint);
    } else {
        if (slice_starts_with(file, slice_of("#!"))) {
            take_line(&file);
        }
        loader->error = check_frame(loader->name, file);
    }
    if (loader->error) {
        return false;
    }
    loader->program->version = little_endian(file.data + BYTECODE_MAGIC_SIZE, VERSION_SIZE);
    return find_sections(loader, slice_part(file, HEADER_SIZE, file.length - CHECKSUM_SIZE));
}
