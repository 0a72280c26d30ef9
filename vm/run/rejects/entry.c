#include "vm/run/rejects/entry.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "vm/run/report/report.h"

#include <inttypes.h>

// Lines join an entry until it has this many bytes, so that memory stays bounded.
enum { FULL_ENTRY = 1 << 20, REPLACEMENT_CHARACTER = 0xFFFD };

static bool is_control(uint32_t character) {
    enum { DELETE = 0x7F, LAST_CONTROL = 0x9F };
    return character < ' ' || (character >= DELETE && character <= LAST_CONTROL);
}

static void add_json_text(Buffer *out, Slice text) {
    static const char signs[] = "\"\\\n\r\t";
    static const char letters[] = "\"\\nrt";
    while (text.length > 0) {
        uint32_t character = 0;
        size_t length = utf8_decode(text, &character);
        const char *sign = text.data[0] ? strchr(signs, text.data[0]) : NULL;
        if (sign) {
            buffer_add(out, (char[]){'\\', letters[sign - signs]}, 2);
        } else if (length == 0 || is_control(character)) {
            buffer_printf(out, "\\u%04" PRIx32, length > 0 ? character : REPLACEMENT_CHARACTER);
        } else {
            buffer_add(out, text.data, length);
        }
        text = slice_from(text, length > 0 ? length : 1);
    }
}

static void add_base64(Buffer *out, Slice bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes.length; at += 3) {
        uint32_t group = 0;
        for (size_t i = at; i < at + 3; i++) {
            group = group << 8 | (i < bytes.length ? (unsigned char)bytes.data[i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            buffer_add_byte(out, (char)(at + i <= bytes.length ? digits[group >> (18 - 6 * i) & 63] : '='));
        }
    }
}

// The keys of the error, and then those of the text.
static void make_json(Buffer *out, const bellows_reject *reject) {
    Slice text = {reject->text, reject->length};
    out->length = 0;
    diagnostic_render(out, reject->error, DIAGNOSTIC_JSON);
    out->length -= out->failed ? 0 : strlen("}\n");
    buffer_printf(out, ",\"first_line\":%" PRIu64 ",\"last_line\":%" PRIu64 ",\"text\":\"",
                  reject->first_line, reject->last_line);
    add_json_text(out, text);
    if (utf8_valid_length(text) < text.length) {
        buffer_add_string(out, "\",\"base64\":\"");
        add_base64(out, text);
    }
    buffer_add_string(out, "\"}\n");
}

static size_t without_line_end(const Machine *machine, Slice lines) {
    bool has_crlf = !machine->window.line_ends && lines.length >= 2 &&
                    slice_equal(slice_from(lines, lines.length - 2), slice_of("\r\n"));
    return lines.length - 1 - has_crlf;
}

Outcome entry_give(Entry *entry, Machine *machine) {
    const MachineOptions *options = &machine->options;
    Slice lines = buffer_slice(&entry->text);
    entry->text.length = 0;
    if (lines.length == 0 || !options->reject) {
        return GOOD;
    }
    bellows_reject reject = {.error = entry->error,
                             .first_line = entry->start.number,
                             .last_line = entry->end.number - 1,
                             .text = lines.data,
                             .length = without_line_end(machine, lines)};
    make_json(&entry->json, &reject);
    reject.json = buffer_string(&entry->json);
    if (entry->json.failed) {
        return fail_no_memory(machine);
    }
    int failure = options->reject(options->reject_context, &reject);
    return failure ? fail_with(machine, diagnostic_system(options->name, "set a record aside", failure))
                   : GOOD;
}

Outcome entry_begin(Entry *entry, Machine *machine, bellows_error *error) {
    Outcome outcome = entry_give(entry, machine);
    diagnostic_free(entry->error);
    entry->error = error;
    return outcome;
}

Outcome entry_add(Entry *entry, Machine *machine, Border from, const Stretch *stretch) {
    if (entry->text.length >= FULL_ENTRY || from.offset != entry->end.offset) {
        TRY(entry_give(entry, machine));
    }
    if (entry->text.length == 0) {
        entry->start = from = stretch->start;
    }
    entry->end = stretch->end;
    const Window *window = &machine->window;
    buffer_add(&entry->text, window->text + (from.offset - window->base),
               (size_t)(stretch->end.offset - from.offset));
    if (entry->text.failed) {
        entry->text.length = 0;
        return fail_no_memory(machine);
    }
    return GOOD;
}

void entry_free(Entry *entry) {
    diagnostic_free(entry->error);
    buffer_free(&entry->text);
    buffer_free(&entry->json);
}
