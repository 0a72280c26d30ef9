#include "vm/run/read/parts.h"

#include "vm/run/events.h"
#include "vm/run/instructions.h"
#include "vm/run/keep/blocks.h"
#include "vm/run/places.h"
#include "vm/run/read/fields.h"
#include "vm/run/read/lines.h"
#include "vm/run/report/report.h"
#include "vm/run/report/trace.h"

#include <stdlib.h>

// Lines point at parts, so there is room for all from the start. Each is a node, and none holds a call.
bool parts_prepare(Machine *machine) {
    const Program *program = machine->program;
    size_t count = 0;
    for (size_t i = 0; program->version > 1 && i < program->code_length && count < MAX_SHAPE_DEPTH; i++) {
        count += opens_parts(&program->code[i]);
    }
    machine->parts = count > 0 ? calloc(count, sizeof *machine->parts) : NULL;
    machine->part_capacity = machine->parts ? count : 0;
    return machine->part_capacity == count;
}

void parts_free(Machine *machine) {
    for (size_t i = 0; i < machine->part_capacity; i++) {
        pattern_memo_free(&machine->parts[i].memo);
        free(machine->parts[i].skips);
    }
    free(machine->parts);
}

size_t part_outer_index(const Part *part, size_t at) {
    if (!part->copy) {
        return part->start + at;
    }
    if (at > part->mapped) {
        return part->quote_at;
    }
    size_t low = 0;
    for (size_t high = part->skip_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (part->skips[middle] <= at) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return part->start + at + low;
}

// The copy is the line's text with some marks left out. False when out of memory.
static bool map_copy(Part *part) {
    Slice line = part->outer.text;
    Slice copy = block_slice(part->copy);
    part->skip_count = part->mapped = 0;
    for (size_t at = part->start; at < line.length && part->mapped < copy.length; at++) {
        if (line.data[at] == copy.data[part->mapped]) {
            part->mapped++;
            continue;
        }
        uint32_t *skips = array_grow(part->skips, &part->skip_capacity, part->skip_count + 1, sizeof *skips);
        if (!skips) {
            return false;
        }
        part->skips = skips;
        skips[part->skip_count++] = (uint32_t)part->mapped;
    }
    return true;
}

// Sets where the part's text is, and gives that text. Its data is NULL when out of memory.
static Slice take_text(Machine *machine, Part *part, const Found *found) {
    Slice line = found->line.text;
    if (found->kind == FOUND_CELL) {
        part->start = found->at < line.length ? found->at : line.length;
        return slice_part(line, part->start, part->start + found->length);
    }
    if (found->kind != FOUND_QUOTED || found->text.data != machine->unquoted.data) {
        part->start = (size_t)(found->text.data - line.data);
        return found->text;
    }
    uint32_t quote;
    part->quote_at = found->at;
    part->start = found->at + utf8_decode(slice_from(line, found->at), &quote);
    part->copy = block_new(machine, found->text, 0);
    return part->copy && map_copy(part) ? block_slice(part->copy) : (Slice){0};
}

static Outcome open_part(Machine *machine, const Instruction *instruction, const Found *found) {
    Part *part = &machine->parts[machine->part_depth];
    part_begin(part, &machine->program->nodes[instruction->a], &found->line);
    part->after = machine->cursor;
    Slice text = take_text(machine, part, found);
    if (!text.data) {
        return fail_no_memory(machine);
    }
    TRY(trace_value(machine, &text));
    uint64_t offset = found->line.offset + part->start;
    Line line = {.text = text,
                 .offset = offset,
                 .number = found->line.number,
                 .next_offset = offset + text.length + 1,
                 .part = part};
    machine->cursor =
        (Cursor){.line = line, .open = true, .confined = true, .layout = &machine->layouts[instruction->b]};
    machine->part_depth++;
    return part->node->names_itself ? GOOD : emit_mark(machine, instruction->a, EVENT_BEGIN);
}

static Outcome pass_over_block(Machine *machine, const Instruction *instruction, const Place *place) {
    machine->flag = false;
    machine->next = &machine->program->code[instruction->target] + 1;
    TRY(emit(machine, event_code(instruction->a, EVENT_MISSING), (Slice){no_text, 0}, place));
    return trace_value(machine, NULL);
}

Outcome run_parts(Machine *machine, const Instruction *instruction) {
    const Node *node = &machine->program->nodes[instruction->a];
    Cursor cursor = machine->cursor;
    Found found;
    Outcome outcome = locate_field(machine, instruction, &cursor, &found);
    if (outcome == END_OF_FILE) {
        Place place = place_of_cursor(&machine->cursor);
        count_record(machine, instruction);
        return node->optional ? pass_over_block(machine, instruction, &place)
                              : mismatch_item(machine, &found);
    }
    TRY(outcome);
    bool missing = found_is_missing(machine, node, &found, found.text);
    if (!missing && !found_fits_pattern(machine, node, &found)) {
        return mismatch_item(machine, &found);
    }
    TRY(trace_line(machine, &found.line));
    TRY(accept_item(machine, &cursor, &found));
    count_record(machine, instruction);
    Place place = place_of_found(&found);
    return missing ? pass_over_block(machine, instruction, &place) : open_part(machine, instruction, &found);
}

Outcome end_parts(Machine *machine, const Instruction *opener) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    Outcome outcome = rest_is_empty(machine, layout, &cursor);
    TRY(outcome == NO_MATCH ? mismatch_leftover(machine, layout, &cursor) : outcome);
    machine->cursor = machine->parts[--machine->part_depth].after;
    machine->flag = true;
    return emit_mark(machine, opener->a, EVENT_END);
}
