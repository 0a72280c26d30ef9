// Which bytes a step that reads must be wary of, and whether the quick tier can run it at all.
#include "vm/run/quick/plan.h"

#include "common/text/utf8.h"
#include "vm/run/read/quotes.h"
#include "vm/run/read/text.h"

enum { MOST_MARKS = 64 };

static void add_mark(Step *step, Slice text, unsigned marks) {
    if (text.length > 0) {
        char first = text.data[0];
        step->marks[(unsigned char)first] |= (uint8_t)marks;
        if (step->layout->ignore_case && is_letter(first)) {
            step->marks[(unsigned char)first ^ ('a' ^ 'A')] |= (uint8_t)marks;
        }
        step->marks_lines |= (marks & (MARK_LINE | MARK_JOIN)) != 0;
        step->cuts |= (marks & MARK_CUT) != 0;
    }
}

static void add_marks(Step *step, Slice characters, unsigned marks) {
    for (size_t i = 0; i < characters.length; i++) {
        add_mark(step, slice_from(characters, i), marks);
    }
}

static bool plan_layout(Step *step) {
    const Layout *layout = step->layout;
    if (layout->comment_count > MOST_MARKS || layout->variable) {
        return false;
    }
    for (size_t i = 0; i < layout->comment_count; i++) {
        const Comment *comment = &layout->comments[i];
        unsigned in_line = MARK_START | (comment->end.length > 0 ? MARK_CUT : 0);
        add_mark(step, comment->start, MARK_LINE | (is_delimited(layout) ? 0 : in_line));
    }
    add_mark(step, layout->delimiter, MARK_LINE);
    if (layout->join.length > 0) {
        add_mark(step, slice_from(layout->join, layout->join.length - 1), MARK_JOIN);
        add_marks(step, slice_of(" \t"), MARK_JOIN);
    }
    step->wraps = layout->wrap;
    step->point = layout->point;
    step->delimiter = (char)(layout->delimiter.length == 1 ? layout->delimiter.data[0] : 0);
    return !is_delimited(layout) || (step->delimiter > 0 && step->delimiter != ' ' && !layout->wrap);
}

// `cutting` is MARK_CUT or 0.
static bool plan_stops(Step *step, const LiteralList *stops, unsigned cutting) {
    if (stops->count > MOST_MARKS) {
        return false;
    }
    for (size_t i = 0; i < stops->count; i++) {
        const Literal *stop = &stops->literals[i];
        add_mark(step, stop->text, MARK_START | (stop->kind == LITERAL_PUNCTUATION ? cutting : 0));
        if (stop->kind == LITERAL_NUMBER) {
            add_marks(step, slice_of("0123456789+-.,iInN"), MARK_START);
        }
    }
    return !step->delimiter || !(step->marks[(unsigned char)step->delimiter] & MARK_START);
}

static void add_quotes(Step *step) {
    for (size_t i = 0; i < quote_count(step->layout); i++) {
        add_mark(step, quote_number(step->layout, i), MARK_START);
    }
}

// A quote or a comment's sign is rare in other text, so the scanner may as well look for it.
static void want_signs_of_layout(Window *window, const Layout *layout) {
    size_t quotes = quote_count(layout);
    for (size_t i = 0; i < quotes + layout->comment_count; i++) {
        Slice sign = i < quotes ? quote_number(layout, i) : layout->comments[i - quotes].start;
        if (sign.length > 0 && !is_letter(sign.data[0]) && !is_digit(sign.data[0])) {
            window_want_special(window, sign.data[0]);
        }
    }
}

static bool is_always_odd(const Window *window, const Step *step, unsigned byte) {
    if (step->kind >= NODE_INTEGER) {
        return byte != '-' && !is_digit((char)byte);
    }
    return window_is_special(window, (char)byte);
}

// Whether each byte that starts something else is odd, so that no plain value can hide one.
static bool marks_are_odd(const Window *window, const Step *step) {
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        if ((step->marks[byte] & MARK_START) && !is_always_odd(window, step, byte)) {
            return false;
        }
    }
    return true;
}

static void plan_oddness(Machine *machine, Step *step) {
    static const uint32_t classes[] = {SCAN_SPECIAL, SCAN_ODD_INTEGER, SCAN_ODD_FLOAT, SCAN_SPECIAL};
    if (step->optional || step->target || step->kind == NODE_NUMBOOL ||
        (step->instruction->opcode == OP_FIELD && !marks_are_odd(&machine->window, step))) {
        step->odd = ODD_ALWAYS;
    } else if (step->kind >= NODE_INTEGER) {
        step->odd = step->kind == NODE_FLOAT && step->point == '.' ? ODD_FLOAT : ODD_INTEGER;
        window_want_odd_numbers(&machine->window);
    }
    bool whole = step->kind == NODE_INTEGER || step->kind == NODE_NUMBOOL;
    if (whole && step->target && !step->optional && marks_are_odd(&machine->window, step)) {
        step->digits = step->kind == NODE_INTEGER ? 10 : 2;
    }
    step->odd_class = classes[step->odd];
}

static Action plan_word(Machine *machine, Step *step, const LiteralList *stops) {
    const Layout *layout = step->layout;
    if (layout->punct.length > MOST_MARKS || !plan_stops(step, stops, MARK_CUT)) {
        return DO_GENERAL;
    }
    add_marks(step, layout->punct, MARK_CUT);
    add_quotes(step);
    step->run = !step->cuts;
    if (step->run && step->kind < NODE_INTEGER) {
        want_signs_of_layout(&machine->window, layout);
    }
    plan_oddness(machine, step);
    if (step->delimiter) {
        bool simple_quotes = quote_count(layout) == 1 && layout->quote.length == 1 &&
                             layout->escape.length == 0 && stops->count == 0;
        step->quote = (char)(simple_quotes ? layout->quote.data[0] : 0);
        bool clashes =
            quote_at(layout, layout->delimiter, 0).length > 0 || strchr("-.0123456789", step->delimiter);
        return !clashes && window_want_delimiter(&machine->window, step->delimiter) ? DO_DELIMITED
                                                                                    : DO_GENERAL;
    }
    return DO_WORD;
}

static Action plan_field(Machine *machine, Step *step, const Instruction *instruction) {
    const Program *program = machine->program;
    const Node *node = &program->nodes[instruction->a];
    plan_event(machine, step, instruction->a, EVENT_VALUE);
    step->kind = node->kind;
    step->optional = node->optional;
    step->list = &program->lists[node->nulls];
    step->target = instruction->b;
    machine->window.wanted[SCAN_DIGIT] |= step->kind >= NODE_INTEGER;
    if (instruction->opcode == OP_CELL) {
        step->number = instruction->c;
        step->run = !step->wraps && step->number <= BITMAP_SPAN;
        plan_oddness(machine, step);
        return step->delimiter ? DO_GENERAL : DO_CELL;
    }
    const LiteralList *stops = &program->lists[instruction->c];
    if (node->kind == NODE_TEXT || node->kind == NODE_RAW) {
        return stops->count == 0 ? DO_TEXT : DO_GENERAL;
    }
    return plan_word(machine, step, stops);
}

static Action plan_match(const Machine *machine, Step *step, const Instruction *instruction) {
    step->literal = program_literal(machine->program, instruction->b);
    plan_event(machine, step, instruction->a, EVENT_VALUE);
    step->code |= EVENT_NEEDS_CARE;
    Slice text = step->literal.text;
    if (instruction->a != NO_NODE &&
        (text.length == 0 || text.length > UINT8_MAX || utf8_xml_length(text) < text.length)) {
        return DO_GENERAL;
    }
    if (instruction->opcode == OP_MATCH_CELL) {
        step->number = instruction->c;
        return step->delimiter ? DO_GENERAL : DO_MATCH_CELL;
    }
    step->list = &machine->program->lists[instruction->c];
    add_quotes(step);
    char first = text.data[0];
    bool is_sign = step->literal.kind == LITERAL_PUNCTUATION && text.length == 1 && !is_letter(first) &&
                   !is_digit(first) && first != '_';
    return is_sign ? DO_SIGN : DO_MATCH;
}

static Action plan_take(const Program *program, Step *step, const Instruction *instruction) {
    if (tag_of(instruction->a) != SOURCE_STRING) {
        return DO_GENERAL;
    }
    step->literal = (Literal){instruction->b & TAKE_PUNCTUATION ? LITERAL_PUNCTUATION : LITERAL_WORDS,
                              slice_trim(program->strings[index_of(instruction->a)])};
    step->number = step->literal.text.length > 0 ? LINE_NONBLANK : LINE_ANY;
    add_quotes(step);
    return step->literal.text.length == 0 && step->wraps ? DO_GENERAL : DO_TAKE;
}

Action plan_read(Machine *machine, Step *step, const Instruction *instruction) {
    if (instruction->opcode == OP_END_LINE) {
        return DO_END_LINE;
    }
    if (!plan_layout(step) || step->layout->folds.count > 0) {
        return DO_GENERAL;
    }
    step->number = instruction->a;
    switch (instruction->opcode) {
    case OP_LINE:
        return DO_LINE;
    case OP_COLUMN:
        return DO_COLUMN;
    case OP_FIELD:
    case OP_CELL:
        return plan_field(machine, step, instruction);
    case OP_MATCH:
    case OP_MATCH_CELL:
        return plan_match(machine, step, instruction);
    case OP_MORE: {
        const LiteralList *stops = &machine->program->lists[instruction->a];
        if (stops->count > 0) {
            add_quotes(step);
        }
        return plan_stops(step, stops, 0) ? DO_MORE : DO_GENERAL;
    }
    case OP_AT_END:
        step->number = LINE_NONBLANK;
        return DO_AT_END;
    default:
        return plan_take(machine->program, step, instruction);
    }
}
