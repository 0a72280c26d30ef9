// The instructions that read an item, and what becomes of it: a check of its type, an event, a register.
#include "vm/run/instructions.h"

#include "common/number/number.h"
#include "common/text/utf8.h"
#include "vm/run/places.h"
#include "vm/run/read/items.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/text.h"
#include "vm/run/read/widths.h"
#include "vm/run/report/report.h"
#include "vm/run/report/trace.h"
#include "vm/run/storage.h"

static Place place_of_found(const Found *found) {
    return place_in_line(&found->line, found->at, found->length);
}

static Outcome accept_item(Machine *machine, const Cursor *cursor, const Found *found) {
    machine->cursor = *cursor;
    if (machine->peek_depth > 0) {
        machine->cursor.confined = cursor->open;
    } else if (found) {
        machine->last_item = place_of_found(found);
    }
    return GOOD;
}

static Outcome output_value(Machine *machine, uint32_t node, Slice text, const Found *found) {
    if (machine->options.xml_characters && is_output(machine, node) && utf8_xml_length(text) < text.length) {
        return fail_xml_character(machine, found, text);
    }
    emit(machine, node, EVENT_VALUE, text, place_of_found(found).offset);
    return GOOD;
}

// `kind` is VALUE_MISSING or VALUE_SPOILED.
static Outcome deliver_nothing(Machine *machine, const Instruction *instruction, ValueKind kind,
                               const Place *place) {
    emit(machine, instruction->a, EVENT_MISSING, (Slice){no_text, 0}, place->offset);
    if (instruction->b != 0) {
        machine->registers[instruction->b - 1] = (Value){.kind = kind, .text = {no_text, 0}, .place = *place};
    }
    return trace_value(machine, NULL);
}

static bool has_type(NodeKind kind, Slice text, char point) {
    switch (kind) {
    case NODE_INTEGER:
        return number_kind(text, point) == NUMBER_INTEGER;
    case NODE_FLOAT:
        return number_kind(text, point) != NUMBER_NONE;
    default:
        return kind != NODE_NUMBOOL || (text.length == 1 && (text.data[0] == '0' || text.data[0] == '1'));
    }
}

static Outcome deliver(Machine *machine, const Instruction *instruction, const Found *found) {
    const Layout *layout = current_layout(machine);
    const Node *node = &machine->program->nodes[instruction->a];
    bool is_string = found->kind == FOUND_QUOTED && !is_delimited(layout);
    bool wants_number = node->kind >= NODE_INTEGER;
    Slice text = wants_number ? slice_trim(found->text) : found->text;
    Place place = place_of_found(found);
    TRY(trace_line(machine, &found->line));
    if (node->optional && !is_string && spells_missing(&machine->program->lists[node->nulls], text)) {
        return deliver_nothing(machine, instruction, VALUE_MISSING, &place);
    }
    if (wants_number && (is_string || !has_type(node->kind, text, layout->point))) {
        TRY(mismatch_value(machine, found));
        return deliver_nothing(machine, instruction, VALUE_SPOILED, &place);
    }
    if (machine->peek_depth > 0) {
        return GOOD;
    }
    if (found->kind == FOUND_QUOTED && found->text.data == machine->unquoted.data) {
        text = storage_copy(machine, text);
        if (!text.data) {
            return fail_no_memory(machine);
        }
    }
    TRY(output_value(machine, instruction->a, text, found));
    if (instruction->b != 0) {
        Value *value = &machine->registers[instruction->b - 1];
        *value = value_of_text(text, is_string ? NODE_STRING : node->kind, layout->point);
        value->place = place;
    }
    return trace_value(machine, &text);
}

// Nothing is read, so under `wrap` the cursor does not move on to the next line.
static Outcome deliver_absent(Machine *machine, const Instruction *instruction) {
    Place place = place_of_cursor(&machine->cursor);
    return deliver_nothing(machine, instruction, VALUE_MISSING, &place);
}

static Outcome finish_field(Machine *machine, const Instruction *instruction, Outcome outcome,
                            const Cursor *cursor, const Found *found) {
    if (outcome == END_OF_FILE) {
        bool optional = machine->program->nodes[instruction->a].optional;
        return optional ? deliver_absent(machine, instruction) : mismatch_item(machine, found);
    }
    TRY(outcome);
    TRY(deliver(machine, instruction, found));
    return accept_item(machine, cursor, found);
}

Outcome run_field(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    const Node *node = &machine->program->nodes[instruction->a];
    const LiteralList *stops = &machine->program->lists[instruction->c];
    Cursor cursor = machine->cursor;
    Found found;
    Outcome outcome;
    if (node->kind == NODE_TEXT || node->kind == NODE_RAW) {
        outcome = read_text(machine, layout, &cursor, stops, node->kind == NODE_RAW, &found);
    } else {
        outcome = node->optional ? stop_is_next(machine, layout, &cursor, stops) : NO_MATCH;
        if (outcome != NO_MATCH) {
            return outcome == GOOD ? deliver_absent(machine, instruction) : outcome;
        }
        outcome = read_word(machine, layout, &cursor, stops, &found);
    }
    return finish_field(machine, instruction, outcome, &cursor, &found);
}

Outcome run_cell(Machine *machine, const Instruction *instruction) {
    Cursor cursor = machine->cursor;
    Found found;
    Outcome outcome = read_cell(machine, current_layout(machine), &cursor, instruction->c, &found);
    return finish_field(machine, instruction, outcome, &cursor, &found);
}

static Outcome finish_literal(Machine *machine, const Instruction *instruction, Outcome outcome,
                              const Cursor *cursor, const Found *found) {
    if (outcome != GOOD) {
        return is_interruption(outcome) ? outcome : mismatch_item(machine, found);
    }
    TRY(trace_line(machine, &found->line));
    if (instruction->a != NO_NODE) {
        Slice text = program_literal(machine->program, instruction->b).text;
        TRY(output_value(machine, instruction->a, text, found));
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
        emit(machine, instruction->a, EVENT_VALUE, (Slice){no_text, 0}, place_of_cursor(&cursor).offset);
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
    cursor.after = AFTER_COLUMN;
    return accept_item(machine, &cursor, NULL);
}
