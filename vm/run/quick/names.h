// Events that a name must come before, or that a merge holds back.
#ifndef VM_RUN_QUICK_NAMES_H
#define VM_RUN_QUICK_NAMES_H

#include "vm/run/events.h"
#include "vm/run/keep/names.h"
#include "vm/run/quick/state.h"

// Whether the next so many children of the innermost named array have their names ready.
HOT bool names_are_ready(const QuickState *quick, size_t count) {
    Machine *machine = quick->machine;
    if (UNLIKELY(machine->hidden_calls > 0)) {
        return false;
    }
    const Naming *naming = &machine->namings[machine->naming_count - 1];
    return LIKELY(naming_is_lent(machine, naming, count)) || naming_lend(machine, count);
}

// Puts its name before each of the last so many events.
HOT void add_names(QuickState *quick, const Step *step, size_t count) {
    Naming *naming = &quick->machine->namings[quick->machine->naming_count - 1];
    const Store *store = naming->store;
    const NameEntry *entries = store->names.entries + naming->children;
    size_t first_start = naming->children > 0 ? entries[-1].end : 0;
    naming->children += count;
    if (quick->machine->options.verdict_only) {
        return;
    }
    uint32_t code = event_code(step->node->parent, EVENT_VALUE) | store->lent.flags;
    Event *events = quick->out - count;
    quick->out += count;
    while (count-- > 0) {
        size_t start = count > 0 ? entries[count - 1].end : first_start;
        Event event = {events[count].text, events[count].offset, events[count].length, events[count].code};
        events[2 * count + 1] = event;
        events[2 * count] = (Event){store->lent.text + (start - store->lent.start), event.offset,
                                    (uint32_t)(entries[count].end - start), code};
    }
}

APART bool route_event(QuickState *quick, const Step *step, uint32_t code, Slice text, Span item) {
    if (quick->names_later) {
        put_event(quick, step, code, text, item.at);
        return true;
    }
    if (step->route == VIA_NAME && names_are_ready(quick, 1)) {
        put_event(quick, step, code, text, item.at);
        add_names(quick, step, 1);
        return true;
    }
    Place place = place_of_span(quick, item, item.length > 0 ? 0 : quick->spot.padding);
    if (code % EVENT_KINDS == EVENT_VALUE) {
        quick->machine->last_item = place;
    }
    begin_sharing(quick, step);
    return end_sharing(quick, emit(quick->machine, code, text, &place));
}

// False if the run has stopped.
HOT bool send_event(QuickState *quick, const Step *step, uint32_t code, Slice text, Span item) {
    if (UNLIKELY(step->route != DIRECT)) {
        return route_event(quick, step, code, text, item);
    }
    put_event(quick, step, code, text, item.at);
    return true;
}

#endif
