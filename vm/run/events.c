#include "vm/run/events.h"

#include "vm/run/keep/merge.h"
#include "vm/run/keep/names.h"
#include "vm/run/places.h"

Outcome add_event(Machine *machine, uint32_t code, Slice text, const Place *place) {
    if (machine->merge) {
        return merge_hold(machine, code, text, place);
    }
    if (machine->options.verdict_only) {
        return GOOD;
    }
    if (place_is_far(machine, place)) {
        machine->far_places[machine->far_count++] = (FarPlace){place->offset, place->line, place->pin, code};
    }
    machine->events[machine->event_count++] = (Event){text.data, place->offset, (uint32_t)text.length, code};
    return GOOD;
}

Outcome emit(Machine *machine, uint32_t code, Slice text, const Place *place) {
    const Event event = {.code = code};
    if (!is_output(machine, event_node(&event))) {
        return GOOD;
    }
    if (machine->naming_count > 0 && event_kind(&event) != EVENT_END) {
        uint32_t parent = machine->program->nodes[event_node(&event)].parent;
        if (machine->program->nodes[parent].named) {
            TRY(naming_next(machine, parent, (Slice){0}, place));
        }
    }
    return add_event(machine, code, text, place);
}

Outcome emit_mark(Machine *machine, uint32_t node, EventKind kind) {
    Place place = place_of_cursor(&machine->cursor);
    return emit(machine, event_code(node, kind), (Slice){no_text, 0}, &place);
}
