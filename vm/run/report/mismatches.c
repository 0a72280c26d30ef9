// Errors for a file that is not as described.
#include "vm/run/report/report.h"

#include "common/text/utf8.h"
#include "vm/run/instructions.h"
#include "vm/run/keep/merge.h"
#include "vm/run/places.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/parts.h"
#include "vm/run/read/text.h"
#include "vm/run/read/types.h"
#include "vm/run/read/widths.h"
#include "vm/run/report/draft.h"
#include "vm/run/report/hints.h"
#include "vm/run/report/trace.h"

#include <inttypes.h>

static bool reads_field(const Instruction *instruction) {
    Opcode opcode = instruction->opcode;
    return opcode == OP_FIELD || opcode == OP_CELL || opcode == OP_CELL_OF || opens_parts(instruction);
}

static bool reads_item(const Instruction *instruction) {
    return reads_field(instruction) || instruction->opcode == OP_MATCH ||
           instruction->opcode == OP_MATCH_CELL;
}

// `line` and `column` fail for the sake of the item after them.
static const Instruction *wanted_item(const Program *program, const Instruction *at) {
    while (!reads_item(at) && at->opcode != OP_END_LINE && at->opcode != OP_SKIP_LINE &&
           (at->opcode != OP_END || program->code[at->block].opcode == OP_IF)) {
        at++;
    }
    return reads_item(at) ? at : NULL;
}

static void add_literal(Buffer *out, Literal literal, bool has_width) {
    if (literal.kind == LITERAL_NUMBER) {
        buffer_add_slice(out, literal.text);
    } else if (literal.text.length > 0) {
        add_quoted(out, literal.text);
    } else {
        buffer_add_string(out, has_width ? "blank columns" : "the end of the line");
    }
}

static void add_field_type(Buffer *out, const Node *node) {
    const Pattern *pattern = pattern_of(node);
    bool typed = type_is_trimmed(node);
    buffer_add_string(out, pattern && !typed ? "text" : type_name(node->kind));
    if (pattern) {
        buffer_add_string(out, " that matches ");
        add_pattern(out, pattern);
    }
}

static void note_columns(Machine *machine, Draft *draft, const Instruction *item) {
    uint64_t width = item->c;
    if (item->opcode == OP_CELL_OF || item->opcode == OP_PARTS_CELL) {
        Value value = operand_value(machine, item->c);
        value_as_count(&value, &width);
    }
    uint64_t first = place_column(machine, &draft->place);
    buffer_printf(&draft->note,
                  width > 1 ? "that is columns %" PRIu64 "-%" PRIu64 : "that is column %" PRIu64, first,
                  first + width - 1);
}

static Draft draft_item(Machine *machine, const Found *found) {
    const Instruction *item = wanted_item(machine->program, machine->instruction);
    Draft draft = {.instruction = item};
    Symptom symptom = {.machine = machine, .layout = current_layout(machine), .found = found};
    Literal literal;
    if (!item) {
        buffer_add_string(&draft.expected, "another line");
    } else if (reads_field(item)) {
        symptom.field = draft.field = &machine->program->nodes[item->a];
        add_field_type(&draft.expected, draft.field);
    } else {
        literal = program_literal(machine->program, item->b);
        symptom.literal = &literal;
        add_literal(&draft.expected, literal, item->opcode == OP_MATCH_CELL);
    }
    draft_found(&draft, found);
    if (item && found->kind == FOUND_CELL) {
        note_columns(machine, &draft, item);
    }
    add_hint(&draft.hint, &symptom);
    return draft;
}

Outcome mismatch_item(Machine *machine, const Found *found) {
    if (machine->peek_depth > 0) {
        return NO_MATCH;
    }
    TRY(trace_line(machine, &found->line));
    Draft draft = draft_item(machine, found);
    return draft_fail(machine, &draft);
}

Outcome mismatch_value(Machine *machine, const Found *found) {
    if (machine->peek_depth > 0) {
        return NO_MATCH;
    }
    if (pass_in_silence(machine)) {
        return GOOD;
    }
    Draft draft = draft_item(machine, found);
    return draft_fail_or_pass(machine, &draft);
}

// The last field in the code before this point, if it is on the same line of the description.
static const Instruction *field_before(const Program *program, const Instruction *at) {
    while (at > program->code) {
        at--;
        if (reads_item(at)) {
            return reads_field(at) ? at : NULL;
        }
        if (at->opcode == OP_END && opens_parts(&program->code[at->block])) {
            return &program->code[at->block];
        }
        if (at->opcode == OP_LINE || at->opcode == OP_END_LINE) {
            break;
        }
    }
    return NULL;
}

Outcome mismatch_leftover(Machine *machine, const Layout *layout, const Cursor *cursor) {
    if (machine->peek_depth > 0) {
        return NO_MATCH;
    }
    const Part *part = cursor->line.part;
    if (part && pass_in_silence(machine)) {
        return GOOD;
    }
    Found found = found_at(layout, cursor, 1);
    Draft draft = {0};
    buffer_printf(&draft.expected, "the end of %s", part ? part->node->name.data : "the line");
    draft_found(&draft, &found);
    add_hint(&draft.hint, &(Symptom){.machine = machine,
                                     .layout = layout,
                                     .found = &found,
                                     .leftover = true,
                                     .last_field = field_before(machine->program, machine->instruction)});
    return part ? draft_fail_or_pass(machine, &draft) : draft_fail(machine, &draft);
}

Outcome mismatch_after_quote(Machine *machine, const Cursor *cursor, uint64_t opening_line) {
    if (machine->peek_depth > 0) {
        return NO_MATCH;
    }
    const Layout *layout = current_layout(machine);
    Found found = found_at(layout, cursor, 1);
    Draft draft = {0};
    draft_found(&draft, &found);
    if (is_delimited(layout)) {
        add_quoted(&draft.expected, layout->delimiter);
    } else {
        buffer_add_string(&draft.expected, "a blank");
    }
    buffer_add_string(&draft.expected, " after the closing quote");
    if (opening_line != cursor->line.number) {
        buffer_printf(&draft.note, "the quote was opened on line %" PRIu64, opening_line);
    }
    add_quote_hint(&draft.hint, layout, cursor);
    return draft_fail(machine, &draft);
}

Outcome mismatch_column(Machine *machine, const Cursor *cursor, size_t reached) {
    if (machine->peek_depth > 0) {
        return NO_MATCH;
    }
    Draft draft = {.place = place_in_line(&cursor->line, cursor->at, reached - cursor->at)};
    Place last = place_in_line(&cursor->line, reached, 0);
    uint64_t last_column =
        machine->program->file.byte_widths
            ? count_columns(machine, &cursor->line, 0, reached - last.padding) + last.padding
            : place_column(machine, &last) - 1;
    buffer_printf(&draft.message,
                  "an item starts at column %" PRIu32 ", but the one before runs on to column %" PRIu64,
                  machine->instruction->a, last_column);
    buffer_add_string(&draft.hint, "if the two may touch, give the first one its columns too");
    return draft_fail(machine, &draft);
}

Outcome warn_of_cut_number(Machine *machine, const Instruction *cell, const Line *line, size_t at) {
    Draft draft = {.place = place_in_line(line, at, 1),
                   .severity = BELLOWS_WARNING,
                   .instruction = cell,
                   .field = &machine->program->nodes[cell->a]};
    buffer_printf(&draft.message,
                  "the number in %s may be cut: it touches \"%c\" in a column that is passed over",
                  draft.field->name.data, line->text.data[at]);
    buffer_add_string(&draft.hint,
                      "if that belongs to it, widen its columns; if not, read that column with _");
    return draft_notify(machine, &draft);
}

Outcome mismatch_unread(Machine *machine, const Instruction *loop) {
    if (machine->peek_depth > 0) {
        return NO_MATCH;
    }
    Cursor cursor = machine->cursor;
    Outcome outcome = seek_item(machine, current_layout(machine), &cursor);
    if (is_interruption(outcome)) {
        return outcome;
    }
    Found found = found_at(current_layout(machine), &cursor, 1);
    Draft draft = {.instruction = loop};
    draft_found(&draft, &found);
    const Node *nodes = machine->program->nodes;
    uint32_t pass = loop->a != NO_NODE && nodes[loop->a].first_child ? nodes[loop->a].first_child : loop->a;
    buffer_printf(&draft.message, "%s reads nothing here, so its loop would never end",
                  pass != NO_NODE ? nodes[pass].name.data : "a separator");
    buffer_add_string(&draft.hint,
                      "no item inside the loop takes this text; add one, or end the loop before it");
    return draft_fail(machine, &draft);
}

Outcome fail_extra_line(Machine *machine, const Cursor *cursor) {
    const Layout *layout = current_layout(machine);
    Found found = found_at(layout, cursor, 1);
    Draft draft = {0};
    buffer_add_string(&draft.expected, "the end of the file");
    draft_found(&draft, &found);
    add_hint(&draft.hint, &(Symptom){.machine = machine, .layout = layout, .found = &found, .extra = true});
    return draft_fail(machine, &draft);
}

Outcome fail_unended_list(Machine *machine, const Cursor *cursor, Literal end) {
    Found found = found_at(current_layout(machine), cursor, 1);
    Draft draft = {0};
    add_literal(&draft.expected, end, false);
    draft_found(&draft, &found);
    const Loop *loop = NULL;
    const Instruction *list = innermost_list(machine, &loop);
    if (list && list->opcode == OP_LOOP) {
        buffer_printf(&draft.note, "it ends the list %s, which began on line %" PRIu64,
                      machine->program->nodes[list->a].name.data, loop->first_line);
    }
    buffer_add_string(&draft.hint, "the file may be cut short");
    return draft_fail(machine, &draft);
}

Outcome fail_unclosed(Machine *machine, const Place *place, const char *what, Slice closer) {
    Draft draft = {.place = *place};
    add_quoted(&draft.expected, closer);
    buffer_printf(&draft.message, "this %s is never closed: expected %s, found the end of the %s", what,
                  buffer_string(&draft.expected), machine->part_depth > 0 ? "field" : "file");
    if (slice_equal(closer, current_layout(machine)->quote)) {
        buffer_add_string(&draft.hint, "if quotes are plain text in this format, give it quote=''");
    }
    return draft_fail(machine, &draft);
}

static Place place_of_character(const Found *found, Slice character) {
    Slice item = slice_part(found->line.text, found->length ? found->at : 0,
                            found->length ? found->at + found->length : 0);
    for (size_t at = 0; at < item.length; at++) {
        if (mark_at(item, at, character)) {
            return place_in_line(&found->line, found->at + at, character.length);
        }
    }
    return place_of_found(found);
}

Outcome fail_xml_character(Machine *machine, uint32_t node, const Found *found, Slice text) {
    Slice bad = slice_from(text, utf8_xml_length(text));
    uint32_t character = 0;
    bad.length = utf8_decode(bad, &character);
    Draft draft = found ? (Draft){.place = place_of_character(found, bad)} : draft_at_last_item(machine);
    draft.field = &machine->program->nodes[node];
    buffer_printf(&draft.message, "%s%s holds the character U+%04" PRIX32 ", which XML cannot carry",
                  node_is_array(draft.field) ? "a name in " : "", draft.field->name.data, character);
    bool binary = looks_binary(found ? found->line.text : text);
    buffer_add_string(&draft.hint, binary ? BINARY_HINT : "JSON and CSV can: try --to json");
    return draft_fail(machine, &draft);
}

Outcome fail_second_value(Machine *machine, uint32_t node, const Place *place, uint64_t first_line) {
    if (pass_in_silence(machine)) {
        return GOOD;
    }
    // The line of a value that an inner merge has held back may be gone.
    Draft draft = {.place = *place,
                   .field = &machine->program->nodes[node],
                   .no_excerpt = machine->instruction->opcode == OP_END};
    buffer_printf(&draft.message, "found a second value for %s", draft.field->name.data);
    buffer_printf(&draft.note, "the first is on line %" PRIu64, first_line);
    buffer_add_string(&draft.hint,
                      "to keep one, write merge=first or merge=last; to keep all, make it a repeat");
    return draft_fail_or_pass(machine, &draft);
}

void machine_reject(Machine *machine, const Event *event, const char *expected, const char *hint) {
    const Node *node = &machine->program->nodes[event_node(event)];
    Draft draft = {.place = place_of_event(machine, event),
                   .instruction = &machine->program->code[node->instruction],
                   .field = node,
                   .no_excerpt = node_is_held_back(machine->program, node),
                   .no_context = true}; // the machine has run on
    diagnostic_add_visible(&draft.found, event_text(event), VALUE_SHOWN);
    buffer_add_string(&draft.expected, expected);
    buffer_add_string(&draft.hint, hint ? hint : "");
    draft_fail(machine, &draft);
}
