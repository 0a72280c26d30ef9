#include "vm/run/read/widths.h"

#include "common/text/utf8.h"
#include "vm/run/places.h"
#include "vm/run/report/report.h"

static Slice character_at(const Line *line, size_t at) {
    Slice rest = slice_from(line->text, at);
    return slice_part(rest, 0, utf8_offset(rest, 1));
}

static size_t bytes_at(const Window *window, const Line *line, size_t at, Slice character) {
    if (character.length == 1 && !window->wide_ascii) {
        return 1;
    }
    if (window->fallen_back &&
        bitmap_has(window->fallen_back, (size_t)(place_in_line(line, at, 0).offset - window->base))) {
        return 1;
    }
    return stream_bytes_of(window->stream, character);
}

static Outcome measure_bytes(Machine *machine, const Line *line, size_t start, size_t width, Extent *extent) {
    size_t at = start;
    while (width > 0 && at < line->text.length) {
        Slice character = character_at(line, at);
        size_t size = bytes_at(&machine->window, line, at, character);
        if (size > width) {
            Place place = place_in_line(line, at, character.length);
            return machine->peek_depth > 0 ? NO_MATCH
                                           : fail_cut_character(machine, &place, "a width or a column");
        }
        width -= size;
        at += character.length;
    }
    *extent = (Extent){at - start, width};
    return GOOD;
}

Outcome measure_width(Machine *machine, const Line *line, size_t at, size_t width, Extent *extent) {
    if (machine->program->file.byte_widths) {
        return measure_bytes(machine, line, at, width, extent);
    }
    Slice rest = slice_from(line->text, at);
    size_t length = utf8_offset(rest, width);
    *extent = (Extent){length, length == rest.length ? width - utf8_count(rest) : 0};
    return GOOD;
}

size_t count_columns(const Machine *machine, const Line *line, size_t from, size_t to) {
    if (!machine->program->file.byte_widths) {
        return utf8_count(slice_part(line->text, from, to));
    }
    size_t columns = 0;
    while (from < to) {
        Slice character = character_at(line, from);
        columns += bytes_at(&machine->window, line, from, character);
        from += character.length;
    }
    return columns;
}
