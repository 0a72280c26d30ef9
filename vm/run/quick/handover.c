#include "vm/run/quick/handover.h"

#include "vm/run/read/parts.h"

static bool may_take_over(const Machine *machine) {
    const Window *window = &machine->window;
    if (machine->peek_depth > 0 || machine->part_depth > MOST_PART_DEPTH || window->limit == 0 ||
        window->wide_ascii || (window->has_noncharacter && machine->options.xml_characters)) {
        return false;
    }
    for (size_t i = 0; i < machine->part_depth; i++) {
        if (machine->parts[i].copy) {
            return false;
        }
    }
    return !machine->cursor.open || whole_line(&machine->cursor.line)->simple;
}

static Spot spot_of(const Cursor *cursor, uint64_t base) {
    size_t start = (size_t)(cursor->line.offset - base);
    return (Spot){.start = start,
                  .at = start + cursor_index(cursor),
                  .end = start + cursor->line.text.length,
                  .padding = cursor->at - cursor_index(cursor),
                  .line = cursor->line.number,
                  .layout = cursor->layout,
                  .after = cursor->after,
                  .open = cursor->open};
}

bool quick_take_over(QuickState *quick, Machine *machine) {
    const Window *window = &machine->window;
    if (!may_take_over(machine)) {
        return false;
    }
    quick->spot = spot_of(&machine->cursor, window->base);
    quick->out = machine->events + machine->event_count;
    quick->machine = machine;
    quick->registers = machine->registers;
    quick->loops = machine->loops;
    quick->text = window->text;
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        // One that no step wants may be loaded all the same. This has no bit inside a line.
        quick->bitmaps[i] = window->bitmaps[window->bitmaps[i] ? i : SCAN_CONTROL];
    }
    quick->base = window->base;
    quick->ascii_from = window->ascii_from;
    quick->limit = window->limit;
    quick->max_line = window->max_line;
    quick->seen_line = (SeenLine){0};
    quick->seen_match = (SeenMatch){0};
    quick->names_later = false;
    quick->known_parts = machine->part_depth;
    for (size_t i = 0; i < machine->part_depth; i++) {
        quick->parts[i] = spot_of(&machine->parts[i].after, window->base);
    }
    machine->cursor = cursor_before(0, 0); // for begin_sharing
    return true;
}

// `part` is the one that the spot is in, or NULL.
static Cursor cursor_of(const QuickState *quick, const Spot *spot, Part *part) {
    if (!spot->open) {
        return cursor_before(offset_of(quick, spot->at), spot->line);
    }
    Line line = {.text = span_text(quick, span_between(spot->start, spot->end)),
                 .offset = offset_of(quick, spot->start),
                 .number = spot->line,
                 .next_offset =
                     offset_of(quick, part ? spot->end + 1 : after_line_end(quick->text, spot->end)),
                 .next_number = part ? 0 : spot->line + 1,
                 .part = part,
                 .simple = !part};
    return (Cursor){.line = line,
                    .at = spot->at - spot->start + spot->padding,
                    .after = spot->after,
                    .open = true,
                    .confined = part != NULL,
                    .layout = spot->layout};
}

static void store_parts(const QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    const Instruction *code = machine->program->code;
    const Instruction *opener = step->instruction;
    machine->part_depth = step->part_depth;
    for (size_t i = step->part_depth; i-- > quick->known_parts;) {
        do {
            opener = &code[opener->block];
        } while (!opens_parts(opener));
        Part *part = &machine->parts[i];
        const Spot *inside = i + 1 < step->part_depth ? &quick->parts[i + 1] : &quick->spot;
        part->after = cursor_of(quick, &quick->parts[i], i > 0 ? part - 1 : NULL);
        part_begin(part, &machine->program->nodes[opener->a], &part->after.line);
        part->start = inside->start - quick->parts[i].start;
    }
}

void quick_give_back(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    if (step->peek) {
        while (step->peek) {
            step = step->peek;
        }
        quick->spot = quick->peeks[0];
        machine->furthest = quick->furthest;
        machine->idle_passes = quick->idle_passes;
    }
    machine->instruction = step->instruction;
    if (machine->hidden_calls == 0) {
        machine->event_count = (size_t)(quick->out - machine->events);
    }
    store_parts(quick, step);
    Part *part = step->part_depth > 0 ? &machine->parts[step->part_depth - 1] : NULL;
    machine->cursor = cursor_of(quick, &quick->spot, part);
}
