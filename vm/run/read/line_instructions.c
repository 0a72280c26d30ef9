// The instructions that open and close lines, and that look at what is left.
#include "vm/run/instructions.h"

#include "vm/run/read/items.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/text.h"
#include "vm/run/report/report.h"
#include "vm/run/report/trace.h"

// A line that a `wrap` block left open is closed from outside that block, but by its rules.
static Outcome close_line(Machine *machine, Cursor *cursor) {
    if (!cursor->open) {
        return GOOD;
    }
    const Layout *layout = current_layout(machine)->wrap ? current_layout(machine) : cursor->layout;
    Outcome outcome = rest_is_empty(machine, layout, cursor);
    TRY(outcome == NO_MATCH ? mismatch_leftover(machine, layout, cursor) : outcome);
    cursor_close(cursor);
    return GOOD;
}

// The cursor from which to look for the next line.
static Outcome between_lines(Machine *machine, Cursor *cursor) {
    *cursor = machine->cursor;
    return current_layout(machine)->wrap ? GOOD : close_line(machine, cursor);
}

static Outcome open_unless_wrapped(Machine *machine, Cursor *cursor, LineMode mode) {
    const Layout *layout = current_layout(machine);
    Cursor probe = *cursor;
    Outcome outcome = rest_is_empty(machine, layout, &probe);
    if (outcome != GOOD) {
        return outcome == NO_MATCH ? GOOD : outcome;
    }
    *cursor = probe;
    return open_line(machine, layout, cursor, mode);
}

Outcome run_line(Machine *machine, const Instruction *instruction) {
    if (machine->cursor.confined) {
        return NO_MATCH;
    }
    Cursor cursor;
    TRY(between_lines(machine, &cursor));
    Outcome outcome = open_unless_wrapped(machine, &cursor, (LineMode)instruction->a);
    if (outcome == END_OF_FILE) {
        Found found = found_at(current_layout(machine), &cursor, 1);
        return mismatch_item(machine, &found);
    }
    TRY(outcome);
    cursor.confined = machine->peek_depth > 0;
    machine->cursor = cursor;
    return trace_line(machine, &cursor.line);
}

Outcome run_end_line(Machine *machine, const Instruction *instruction) {
    (void)instruction;
    Cursor cursor = machine->cursor;
    TRY(close_line(machine, &cursor));
    machine->cursor = cursor;
    return GOOD;
}

Outcome run_more(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    Outcome outcome = layout->wrap ? find_content(machine, layout, &cursor) : GOOD;
    Cursor probe = cursor;
    if (outcome == GOOD) {
        outcome = rest_is_empty(machine, layout, &probe);
    }
    if (outcome == NO_MATCH) {
        outcome = stop_is_next(machine, layout, &cursor, &machine->program->lists[instruction->a]);
    }
    if (is_interruption(outcome)) {
        return outcome;
    }
    machine->flag = outcome == NO_MATCH;
    return GOOD;
}

Outcome run_at_end(Machine *machine, const Instruction *instruction) {
    Cursor cursor;
    TRY(between_lines(machine, &cursor));
    Outcome outcome = find_content(machine, current_layout(machine), &cursor);
    if (is_interruption(outcome)) {
        return outcome;
    }
    machine->flag = outcome == END_OF_FILE;
    if (machine->flag && instruction->a) {
        machine->cursor = cursor;
    }
    return GOOD;
}

Outcome read_to_the_end(Machine *machine) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    TRY(close_line(machine, &cursor));
    Outcome outcome = seek_item(machine, layout, &cursor);
    if (outcome == END_OF_FILE) {
        machine->cursor = cursor;
        return GOOD;
    }
    return outcome == GOOD ? fail_extra_line(machine, &cursor) : outcome;
}

static Outcome take_blank_line(Machine *machine, const Layout *layout, Cursor *cursor, bool or_end) {
    TRY(open_line(machine, layout, cursor, or_end ? LINE_ANY_OR_END : LINE_ANY));
    return rest_is_empty(machine, layout, cursor);
}

static Outcome take_literal(Machine *machine, const Layout *layout, Cursor *cursor, Literal literal) {
    TRY(find_content(machine, layout, cursor));
    TRY(read_literal(machine, layout, cursor, literal, NULL, NULL));
    return layout->wrap ? GOOD : rest_is_empty(machine, layout, cursor);
}

static Literal literal_to_take(const Instruction *instruction, const Value *value) {
    LiteralKind kind = instruction->b & TAKE_PUNCTUATION ? LITERAL_PUNCTUATION : LITERAL_WORDS;
    return (Literal){tag_of(instruction->a) == SOURCE_NUMBER ? LITERAL_NUMBER : kind,
                     slice_trim(value->text)};
}

static void observe_taken(Machine *machine, const Cursor *cursor, size_t length) {
    length = length < cursor->at ? length : cursor->at;
    Place place = place_in_line(&cursor->line, cursor->at - length, length);
    observe(machine, SEEN_LITERAL, &place);
}

Outcome run_take(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    Value value = operand_value(machine, instruction->a);
    Literal literal = literal_to_take(instruction, &value);
    bool blank = literal.text.length == 0;
    if (blank && (layout->wrap || value.kind != VALUE_STRING)) {
        return fail_operand(machine, &value, "the text of a line that ends or parts the records");
    }
    bool ends_list = instruction->b & TAKE_END;
    Cursor cursor;
    TRY(between_lines(machine, &cursor));
    Outcome outcome = blank ? take_blank_line(machine, layout, &cursor, ends_list)
                            : take_literal(machine, layout, &cursor, literal);
    if (outcome == END_OF_FILE && ends_list) {
        return fail_unended_list(machine, &cursor, literal);
    }
    if (is_interruption(outcome)) {
        return outcome;
    }
    machine->flag = outcome == GOOD;
    if (machine->flag) {
        TRY(trace_line(machine, &cursor.line));
        observe_taken(machine, &cursor, layout->wrap ? literal.text.length : cursor.at);
        machine->cursor = cursor;
        if (!layout->wrap) {
            cursor_close(&machine->cursor);
        }
    }
    return GOOD;
}

Outcome run_skip_line(Machine *machine, const Instruction *instruction) {
    (void)instruction;
    Cursor cursor;
    TRY(between_lines(machine, &cursor));
    Outcome outcome = find_content(machine, current_layout(machine), &cursor);
    if (outcome == END_OF_FILE) {
        Found found = found_at(current_layout(machine), &cursor, 1);
        return mismatch_item(machine, &found);
    }
    TRY(outcome);
    TRY(trace_skipped(machine, &cursor));
    cursor_close(&cursor);
    machine->cursor = cursor;
    return GOOD;
}

// GOOD if the cursor is in a line that has something left. Otherwise NO_MATCH, and it is then closed.
static Outcome stay_or_close(Machine *machine, const Layout *layout, Cursor *cursor) {
    Outcome outcome = rest_is_empty(machine, layout, cursor);
    if (outcome != GOOD) {
        return outcome == NO_MATCH ? GOOD : outcome;
    }
    cursor_close(cursor);
    return NO_MATCH;
}

Outcome run_skip_blanks(Machine *machine, const Instruction *instruction) {
    (void)instruction;
    const Layout *layout = current_layout(machine);
    Cursor cursor;
    TRY(between_lines(machine, &cursor));
    Outcome outcome = stay_or_close(machine, layout, &cursor);
    if (outcome != NO_MATCH) {
        return outcome;
    }
    outcome = pass_blank_lines(machine, layout, &cursor);
    if (is_interruption(outcome)) {
        return outcome;
    }
    machine->cursor = cursor;
    return GOOD;
}

Outcome run_indent(Machine *machine, const Instruction *instruction) {
    const Layout *layout = current_layout(machine);
    Cursor cursor = machine->cursor;
    Outcome outcome = stay_or_close(machine, layout, &cursor);
    if (outcome == NO_MATCH) {
        outcome = open_line(machine, layout, &cursor, LINE_NONBLANK);
    }
    if (is_interruption(outcome)) {
        return outcome;
    }
    size_t blanks = 0;
    while (blanks < cursor.line.text.length && is_blank(cursor.line.text.data[blanks])) {
        blanks++;
    }
    machine->registers[instruction->a] =
        (Value){.kind = VALUE_INTEGER, .integer = outcome == GOOD ? (int64_t)blanks : -1};
    return GOOD;
}
