// Errors for input that is no text, or not in its encoding.
#include "vm/run/report/report.h"

#include "vm/run/places.h"
#include "vm/run/report/draft.h"
#include "vm/run/report/hints.h"

static const char *utf16_order(Slice start) {
    return start.data[0] == '\0' || start.data[0] == '\xFE' ? "be" : "le";
}

Outcome fail_unmarked_utf16(Machine *machine, const Line *line) {
    Draft draft = {.place = place_in_line(line, 0, 0), .no_context = true};
    buffer_add_string(&draft.message, "expected text, found a NUL in every other byte");
    buffer_printf(&draft.hint, "this looks like UTF-16 without a byte-order mark; try --encoding utf-16%s",
                  utf16_order(line->text));
    return draft_fail(machine, &draft);
}

// `line` is as much of it as is known.
static Outcome fail_bad_byte(Machine *machine, Slice line, size_t at, uint64_t number, unsigned char byte) {
    const Window *window = &machine->window;
    Draft draft = {.place = {.offset = window->base + window->limit + at, .line = number, .length = 1},
                   .no_context = true};
    buffer_add_string(&draft.expected, stream_encoding_name(window->stream));
    if (window->state == WINDOW_BAD_FALLBACK) {
        buffer_printf(&draft.expected, " or %s", window->file->fallback->name);
    }
    buffer_add_string(&draft.expected, " text");
    buffer_printf(&draft.message, "expected %s, found the byte 0x%02X", buffer_string(&draft.expected), byte);
    if (looks_binary(line)) {
        buffer_add_string(&draft.hint, BINARY_HINT "; if it is text, name its encoding with --encoding");
    } else {
        buffer_add_string(&draft.hint, "name the file's encoding with --encoding");
        buffer_add_string(&draft.hint,
                          window->state == WINDOW_INVALID ? ", such as windows-1252 or latin1" : "");
    }
    return draft_fail(machine, &draft);
}

static Outcome fail_stray_mark(Machine *machine, uint64_t line) {
    const Window *window = &machine->window;
    Draft draft = {.place = {.offset = window->base + window->bad_at, .line = line, .length = 1},
                   .no_context = true};
    buffer_add_string(&draft.message,
                      "found a byte-order mark (U+FEFF) that is not at the start of the file");
    buffer_add_string(&draft.hint, "files may have been joined; name each one instead, or remove the mark");
    return draft_fail(machine, &draft);
}

Outcome fail_window(Machine *machine, uint64_t line) {
    const Window *window = &machine->window;
    if (window->state == WINDOW_NO_MEMORY) {
        return fail_no_memory(machine);
    }
    if (window->state == WINDOW_STREAM_FAILED) {
        return fail_with(machine, stream_take_error(window->stream));
    }
    Slice text = {window->text + window->limit, 0};
    while (window->limit + text.length < window->filled &&
           !window_ends_line(window, window->limit + text.length)) {
        text.length++;
    }
    if (window->state == WINDOW_LONG_LINE || text.length > window->max_line) {
        return fail_too_long(machine, &(Place){.offset = window->base + window->limit, .line = line}, "line");
    }
    if (window->state == WINDOW_STRAY_MARK) {
        return fail_stray_mark(machine, line);
    }
    if (window->state == WINDOW_UNDECODABLE) {
        return fail_bad_byte(machine, text, text.length, line, stream_bad_byte(window->stream));
    }
    if (window->state == WINDOW_BAD_FALLBACK) {
        return fail_bad_byte(machine, text, text.length, line, window->bad_byte);
    }
    if (window->state == WINDOW_CUT_CHARACTER) {
        Place place = {.offset = window->base + window->bad_at, .line = line, .length = 1};
        return fail_cut_character(machine, &place, "the end of the line");
    }
    size_t at = window->bad_at - window->limit;
    return fail_bad_byte(machine, text, at, line, (unsigned char)text.data[at]);
}

Outcome fail_cut_character(Machine *machine, const Place *place, const char *what) {
    Draft draft = {.place = *place,
                   .no_context = place->offset >= machine->window.base + machine->window.limit};
    buffer_printf(&draft.message, "%s cuts this character, which takes several bytes in %s", what,
                  stream_encoding_name(machine->window.stream));
    buffer_add_string(&draft.hint, "the description counts bytes; if the file was converted from another "
                                   "encoding, read the original");
    return draft_fail(machine, &draft);
}

Outcome notify_of_fallback(Machine *machine, uint64_t line) {
    const Window *window = &machine->window;
    Draft draft = {.place = {.offset = window->base + window->limit, .line = line},
                   .severity = BELLOWS_NOTICE,
                   .no_excerpt = true,
                   .no_context = true};
    buffer_printf(&draft.message, "this line is not UTF-8; all such lines are read as %s",
                  window->file->fallback->name);
    buffer_add_string(&draft.hint, "if that is wrong, name the file's encoding with --encoding");
    return draft_notify(machine, &draft);
}
