// The instructions that read an item, and what becomes of it: a check of its type, an event, a register.
#include "vm/run/instructions.h"

#include "vm/run/events.h"
#include "vm/run/places.h"
#include "vm/run/read/cells.h"
#include "vm/run/read/fields.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/text.h"
#include "vm/run/read/types.h"
#include "vm/run/read/widths.h"
#include "vm/run/report/report.h"
#include "vm/run/report/trace.h"
#include "vm/run/storage.h"

Outcome accept_item(Machine *machine, const Cursor *cursor, const Found *found) {
    machine->cursor = *cursor;
    if (machine->peek_depth > 0) {
        machine->cursor.confined = cursor->open;
    } else if (found) {
        machine->last_item = place_of_found(found);
        bool is_literal =
            machine->instruction->opcode == OP_MATCH || machine->instruction->opcode == OP_MATCH_CELL;
        observe(machine, is_literal ? SEEN_LITERAL : SEEN_FIELD, &machine->last_item);
    }
    return GOOD;
}

static Outcome output_value(Machine *machine, uint32_t node, uint32_t flags, Slice text, const Found *found) {
    if (xml_refuses(machine, node, text)) {
        return fail_xml_character(machine, node, found, text);
    }
    Place place = place_of_found(found);
    if (machine->peek_depth == 0) {
        machine->last_item = place; // a merge may refuse it
    }
    return emit(machine, event_code(node, EVENT_VALUE) | flags, text, &place);
}

Outcome deliver_nothing(Machine *machine, const Instruction *instruction, ValueKind kind,
                        const Place *place) {
    TRY(emit(machine, event_code(instruction->a, EVENT_MISSING), (Slice){no_text, 0}, place));
    if (instruction->b != 0) {
        machine->registers[instruction->b - 1] = (Value){.kind = kind, .text = {no_text, 0}, .place = *place};
    }
    return trace_value(machine, NULL);
}

// `text` is right for the field, and is what it is output as.
static Outcome deliver_text(Machine *machine, const Instruction *instruction, const Found *found, Slice text,
                            char point) {
    const Node *node = &machine->program->nodes[instruction->a];
    bool is_string = is_quoted_string(current_layout(machine), found) && !node_is_moment(node);
    uint32_t flags = is_string ? EVENT_NEEDS_CARE : value_flags(node, text, point);
    TRY(output_value(machine, instruction->a, flags, text, found));
    if (instruction->b != 0) {
        Value *value = &machine->registers[instruction->b - 1];
        *value = value_of_text(text, is_string ? NODE_STRING : node->kind, point);
        value->place = place_of_found(found);
    }
    return trace_value(machine, &text);
}

static Outcome deliver(Machine *machine, const Instruction *instruction, const Found *found) {
    const Layout *layout = current_layout(machine);
    const Node *node = &machine->program->nodes[instruction->a];
    Slice text = type_is_trimmed(node) ? slice_trim(found->text) : found->text;
    Place place = place_of_found(found);
    TRY(trace_line(machine, &found->line));
    if (found_is_missing(machine, node, found, text)) {
        return deliver_nothing(machine, instruction, VALUE_MISSING, &place);
    }
    bool may_fit = !(node_is_number(node) && is_quoted_string(layout, found)) &&
                   found_fits_pattern(machine, node, found);
    Typed typed = may_fit ? judge_type(machine, node, text, layout->point) : TYPED_WRONG;
    if (typed == TYPED_WRONG) {
        TRY(mismatch_value(machine, found));
        return deliver_nothing(machine, instruction, VALUE_SPOILED, &place);
    }
    if (machine->peek_depth > 0) {
        return GOOD;
    }
    if (typed == TYPED_ANEW || (found->kind == FOUND_QUOTED && found->text.data == machine->unquoted.data)) {
        text = storage_copy(machine, typed == TYPED_ANEW ? buffer_slice(&machine->composed) : text);
        if (!text.data || machine->composed.failed) {
            return fail_no_memory(machine);
        }
    }
    if (typed == TYPED_ANEW && node_is_number(node) && is_null_number(machine, node, text)) {
        return deliver_nothing(machine, instruction, VALUE_MISSING, &place);
    }
    return deliver_text(machine, instruction, found, text, (char)(typed == TYPED_ANEW ? '.' : layout->point));
}

Outcome run_field(Machine *machine, const Instruction *instruction) {
    Cursor cursor = machine->cursor;
    Found found;
    Outcome outcome = locate_field(machine, instruction, &cursor, &found);
    if (outcome == END_OF_FILE) {
        // Nothing is read, so under `wrap` the cursor does not move on to the next line.
        Place place = place_of_cursor(&machine->cursor);
        return machine->program->nodes[instruction->a].optional
                   ? deliver_nothing(machine, instruction, VALUE_MISSING, &place)
                   : mismatch_item(machine, &found);
    }
    TRY(outcome);
    TRY(deliver(machine, instruction, &found));
    return accept_item(machine, &cursor, &found);
}

static Outcome finish_literal(Machine *machine, const Instruction *instruction, Outcome outcome,
                              const Cursor *cursor, const Found *found) {
    if (outcome != GOOD) {
        return is_interruption(outcome) ? outcome : mismatch_item(machine, found);
    }
    TRY(trace_line(machine, &found->line));
    if (instruction->a != NO_NODE) {
        Slice text = program_literal(machine->program, instruction->b).text;
        TRY(output_value(machine, instruction->a, EVENT_NEEDS_CARE, text, found));
    }
    return accept_item(machine, cursor, found);
}

static Outcome match_nothing(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    Outcome outcome = rest_is_empty(machine, layout, &cursor);
    if (outcome == NO_MATCH) {
        Found found = found_at(layout, &cursor, machine->peek_depth == 0);
        return mismatch_item(machine, &found);
    }
    TRY(outcome);
    if (instruction->a != NO_NODE) {
        Place place = place_of_cursor(&cursor);
        TRY(emit(machine, event_code(instruction->a, EVENT_VALUE) | EVENT_NEEDS_CARE, (Slice){no_text, 0},
                 &place));
    }
    return accept_item(machine, &cursor, NULL);
}

Outcome run_match(Machine *machine, const Instruction *instruction) {
    Literal literal = program_literal(machine->program, instruction->b);
    if (literal.text.length == 0) {
        return match_nothing(machine, instruction);
    }
    const LiteralList *stops = &machine->program->lists[instruction->c];
    Cursor cursor = machine->cursor;
    Found found;
    Outcome outcome = read_literal(machine, current_layout(machine), &cursor, literal, stops, &found);
    return finish_literal(machine, instruction, outcome, &cursor, &found);
}

Outcome run_match_cell(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    Found found;
    Outcome outcome = read_cell(machine, layout, &cursor, instruction->c, &found);
    if (outcome == GOOD &&
        !literal_equals(layout, program_literal(machine->program, instruction->b), found.text)) {
        outcome = NO_MATCH;
    }
    return finish_literal(machine, instruction, outcome, &cursor, &found);
}

Outcome run_column(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    Outcome outcome = find_content(machine, layout, &cursor);
    if (outcome == END_OF_FILE) {
        Found found = found_at(layout, &cursor, 1);
        return mismatch_item(machine, &found);
    }
    TRY(outcome);
    Extent before;
    TRY(measure_width(machine, &cursor.line, 0, instruction->a - 1, &before));
    size_t from = cursor.at;
    cursor.at = before.length;
    if (cursor_at_end(&cursor)) {
        cursor_add_padding(&cursor, before.missing);
    }
    if (cursor.at < from) {
        return mismatch_column(machine, &cursor, from);
    }
    TRY(warn_of_cut_numbers(machine, &cursor, from));
    cursor.after = AFTER_COLUMN;
    return accept_item(machine, &cursor, NULL);
}
