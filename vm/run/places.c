#include "vm/run/places.h"

#include "common/text/utf8.h"
#include "vm/run/read/joined.h"
#include "vm/run/read/parts.h"
#include "vm/run/storage.h"

Place place_in_line(const Line *line, size_t at, size_t length) {
    size_t padding = at > line->text.length ? at - line->text.length : 0;
    at -= padding;
    for (; line->part; line = &line->part->outer) {
        size_t end = part_outer_index(line->part, at + length);
        at = part_outer_index(line->part, at);
        length = end >= at ? end - at : length;
    }
    Place place = {line->offset + at, line->number, (uint32_t)length, (uint32_t)padding, NULL};
    if (line->joined) {
        Segment segment = joined_segment_at(line->joined, at);
        place.offset = segment.offset + (at - segment.at);
        place.line = segment.number;
    }
    return place;
}

Place place_of_event(Machine *machine, const Event *event) {
    for (size_t i = 0; i < machine->far_count && event->offset < machine->first_line.offset; i++) {
        const FarPlace *far = &machine->far_places[i];
        if (far->offset == event->offset && far->code == event->code) {
            return (Place){far->offset, far->line, event->length, 0, far->pin};
        }
    }
    const Window *window = &machine->window;
    Landmark *mark = &machine->last_line;
    if (mark->offset > event->offset || mark->offset <= machine->first_line.offset) {
        *mark = machine->first_line;
    }
    size_t end = (size_t)(event->offset - window->base);
    size_t at = (size_t)(mark->offset - window->base);
    while ((at = bitmap_next_before(window->bitmaps[SCAN_CONTROL], at, end)) < end) {
        mark->line += window->text[at] == '\n' || (window->text[at] == '\r' && window->text[at + 1] != '\n');
        at++;
    }
    mark->offset = event->offset;
    return (Place){.offset = event->offset, .line = mark->line, .length = event->length};
}

static uint64_t characters_between(const Window *window, uint64_t from, uint64_t to) {
    return from < to ? utf8_count((Slice){window->text + (from - window->base), (size_t)(to - from)}) : 0;
}

uint64_t place_column(Machine *machine, const Place *place) {
    if (place->pin) {
        return place->pin->column + place->padding;
    }
    const Window *window = &machine->window;
    Landmark *mark = &machine->last_column;
    if (mark->line != place->line) {
        size_t start = (size_t)(place->offset - window->base);
        while (start > 0 && !window_ends_line(window, start - 1)) {
            start--;
        }
        *mark = (Landmark){window->base + start, place->line, 1};
    }
    mark->column += characters_between(window, mark->offset, place->offset);
    mark->column -= characters_between(window, place->offset, mark->offset);
    mark->offset = place->offset;
    return mark->column + place->padding;
}

Slice place_surroundings(const Machine *machine, const Place *place, size_t *at) {
    if (place->pin) {
        *at = place->pin->at;
        return (Slice){place->pin->text, place->pin->length};
    }
    const Window *window = &machine->window;
    size_t index = (size_t)(place->offset - window->base);
    size_t start = index;
    size_t end = index;
    while (start > 0 && index - start < EXCERPT_CAPACITY && !window_ends_line(window, start - 1)) {
        start--;
    }
    while (end < window->filled && end - index < EXCERPT_CAPACITY && !window_ends_line(window, end)) {
        end++;
    }
    *at = index - start;
    return (Slice){end > start ? window->text + start : no_text, end - start};
}
