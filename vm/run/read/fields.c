#include "vm/run/read/fields.h"

#include "vm/run/instructions.h"
#include "vm/run/read/lines.h"
#include "vm/run/read/parts.h"
#include "vm/run/read/text.h"
#include "vm/run/read/types.h"
#include "vm/run/report/report.h"

static Outcome take_text(Cursor *cursor, size_t length, Found *found) {
    size_t start = cursor_index(cursor);
    *found = (Found){FOUND_TEXT, cursor->line, start, length, {cursor->line.text.data + start, length}};
    cursor->at = start + length;
    cursor->after = AFTER_START;
    return GOOD;
}

PatternMemo *memo_of_line(Machine *machine, uint64_t offset) {
    if (machine->memo_offset != offset) {
        machine->memo_offset = offset;
        pattern_memo_forget(&machine->memo);
    }
    return &machine->memo;
}

// Where the pattern does not match, a word that spells "missing" is read all the same.
static Outcome read_by_pattern(Machine *machine, const Node *node, Cursor *cursor, const LiteralList *stops,
                               Found *found) {
    const Layout *layout = current_layout(machine);
    Outcome outcome = seek_item(machine, layout, cursor);
    if (is_interruption(outcome)) {
        return outcome;
    }
    Slice line = cursor->line.text;
    size_t at = cursor_index(cursor);
    PatternMemo *memo =
        cursor->line.part ? &cursor->line.part->memo : memo_of_line(machine, cursor->line.offset);
    size_t length = pattern_longest(pattern_of(node), line, at, memo);
    if (memo->failed) {
        return fail_no_memory(machine);
    }
    if (length == 0 && node->optional && (node->nulls != 0 || node->reading->null_register_count > 0)) {
        enum { LONGEST_NULL = 256 }; // so that the rest of a long word is not gone over again and again
        Slice near = slice_part(line, 0, line.length - at > LONGEST_NULL ? at + LONGEST_NULL : line.length);
        Slice word = slice_part(line, at, word_end(layout, near, at, stops));
        length = word.length < LONGEST_NULL && is_null(machine, node, word, layout->point) ? word.length : 0;
    }
    if (length > 0) {
        return take_text(cursor, length, found);
    }
    *found = found_at(layout, cursor, !node->optional && machine->peek_depth == 0);
    return END_OF_FILE;
}

// So that a message shows all of a wrong date, and keep-going passes all of it.
static void take_words_of_form(const Layout *layout, Slice form, Cursor *cursor, const LiteralList *stops,
                               Found *found) {
    Slice line = cursor->line.text;
    size_t end = cursor->at;
    for (size_t words = count_words(slice_trim(form)); words > 1; words--) {
        size_t start = end;
        while (start < line.length && is_blank(line.data[start])) {
            start++;
        }
        size_t word = word_end(layout, line, start, stops);
        end = word > start ? word : end;
    }
    cursor->at = found->at;
    take_text(cursor, end - found->at, found);
}

static Outcome read_moment(Machine *machine, const Node *node, Cursor *cursor, const LiteralList *stops,
                           Found *found) {
    const Layout *layout = current_layout(machine);
    Outcome outcome = seek_item(machine, layout, cursor);
    if (is_interruption(outcome)) {
        return outcome;
    }
    size_t length = moment_length_at(node, cursor->line.text, cursor_index(cursor), NULL);
    if (length > 0) {
        return take_text(cursor, length, found);
    }
    TRY(read_word(machine, layout, cursor, stops, found));
    if (found->kind == FOUND_TEXT && !found_is_missing(machine, node, found, found->text) &&
        judge_type(machine, node, found->text, layout->point) == TYPED_WRONG) {
        Slice form = forms_of(node).texts[0];
        bool has_time = node->kind != NODE_DATETIME || memchr(found->text.data, ':', found->text.length);
        take_words_of_form(layout, form.length > 0 || has_time ? form : slice_of("day time"), cursor, stops,
                           found);
    }
    return GOOD;
}

static Outcome find_unsized(Machine *machine, const Instruction *instruction, Cursor *cursor, Found *found) {
    const Layout *layout = current_layout(machine);
    const Node *node = &machine->program->nodes[instruction->a];
    const LiteralList *stops = &machine->program->lists[instruction->c];
    if (pattern_of(node) && !is_delimited(layout)) {
        return read_by_pattern(machine, node, cursor, stops, found);
    }
    if ((node->kind == NODE_TEXT || node->kind == NODE_RAW) && !pattern_of(node)) {
        return read_text(machine, layout, cursor, stops, node->kind == NODE_RAW, found);
    }
    Outcome outcome = node->optional ? stop_is_next(machine, layout, cursor, stops) : NO_MATCH;
    if (outcome != NO_MATCH) {
        return outcome == GOOD ? END_OF_FILE : outcome;
    }
    return node_is_moment(node) && !is_delimited(layout) ? read_moment(machine, node, cursor, stops, found)
                                                         : read_word(machine, layout, cursor, stops, found);
}

Outcome locate_field(Machine *machine, const Instruction *instruction, Cursor *cursor, Found *found) {
    if (instruction->opcode == OP_FIELD || instruction->opcode == OP_PARTS) {
        return find_unsized(machine, instruction, cursor, found);
    }
    uint64_t width = instruction->c;
    if (instruction->opcode != OP_CELL) {
        Value value = operand_value(machine, instruction->c);
        if (!value_as_count(&value, &width) || width > MAX_COLUMN) {
            return fail_width(machine, &value);
        }
    }
    return read_cell(machine, current_layout(machine), cursor, (size_t)width, found);
}

bool is_quoted_string(const Layout *layout, const Found *found) {
    return found->kind == FOUND_QUOTED && !is_delimited(layout);
}

bool found_is_missing(const Machine *machine, const Node *node, const Found *found, Slice text) {
    const Layout *layout = current_layout(machine);
    if (node->kind == NODE_AUTO && text.length == 0) {
        return true;
    }
    return node->optional && !is_quoted_string(layout, found) &&
           (text.length == 0 || is_null(machine, node, text, layout->point));
}

bool found_fits_pattern(const Machine *machine, const Node *node, const Found *found) {
    const Pattern *pattern = pattern_of(node);
    return !pattern || !is_delimited(current_layout(machine)) ||
           (found->text.length > 0 && pattern_matches(pattern, found->text));
}
