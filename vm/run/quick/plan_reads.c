// Which bytes a step that reads must be wary of, and whether the quick tier can run it at all.
#include "vm/run/quick/plan.h"

#include "common/text/edges.h"
#include "common/text/utf8.h"
#include "vm/run/read/cells.h"
#include "vm/run/read/quotes.h"
#include "vm/run/read/text.h"
#include "vm/run/read/types.h"

enum { MOST_MARKS = 64, SURE_CUT = MARK_CUT | MARK_BREAK };

static void add_byte(Step *step, char byte, unsigned marks) {
    step->marks[(unsigned char)byte] |= (uint8_t)marks;
    step->marks_lines |= (marks & (MARK_LINE | MARK_JOIN)) != 0;
}

static void add_bytes(Step *step, const char *bytes, unsigned marks) {
    for (; *bytes; bytes++) {
        add_byte(step, *bytes, marks);
    }
}

// For the first byte of the text, in whichever case may match it.
static void add_mark(Step *step, Slice text, unsigned marks) {
    if (text.length > 0) {
        add_byte(step, text.data[0], marks);
        if (step->layout->ignore_case && is_letter(text.data[0])) {
            add_byte(step, (char)(text.data[0] ^ 'a' ^ 'A'), marks);
        }
    }
}

static void add_quotes(Step *step) {
    for (size_t i = 0; i < quote_count(step->layout); i++) {
        add_mark(step, quote_number(step->layout, i), MARK_START);
    }
    if (quote_count(step->layout) == 1 && quote_number(step->layout, 0).length == 1 &&
        !step->layout->ignore_case) {
        step->quote = quote_number(step->layout, 0).data[0];
    }
}

static bool is_ascii(char byte) {
    return (unsigned char)byte <= INT8_MAX;
}

static bool delimiter_is_simple(const Layout *layout) {
    Slice delimiter = layout->delimiter;
    return delimiter.length == 1 && (delimiter.data[0] > ' ' || delimiter.data[0] == '\t') && !layout->wrap &&
           quote_at(layout, delimiter, 0).length == 0;
}

static bool plan_layout(const Machine *machine, Step *step) {
    const Layout *layout = step->layout;
    if (layout->comment_count + layout->folds.count + quote_count(layout) + layout->punct.length >
            MOST_MARKS ||
        (layout->variable && machine->delimiter_changes > MOST_DELIMITER_CHANGES) ||
        (is_delimited(layout) && !delimiter_is_simple(layout))) {
        return false;
    }
    for (size_t i = 0; i < layout->comment_count; i++) {
        if (is_blank(layout->comments[i].start.data[0])) {
            return false;
        }
        add_mark(step, layout->comments[i].start, MARK_LINE | (is_delimited(layout) ? 0 : MARK_START));
    }
    for (size_t i = 0; i < layout->folds.count; i++) {
        add_byte(step, layout->folds.texts[i].data[0], MARK_JOIN);
    }
    if (layout->join.length > 0) {
        add_byte(step, layout->join.data[layout->join.length - 1], MARK_JOIN);
    }
    step->joins = layout->join.length > 0 || layout->folds.count > 0;
    step->point = layout->point;
    if (is_delimited(layout)) {
        step->delimiter = layout->delimiter.data[0];
        add_byte(step, step->delimiter, MARK_LINE);
    }
    return layout->join.length == 0 || !is_blank(layout->join.data[layout->join.length - 1]);
}

static bool is_sign(Literal literal) {
    char first = literal.text.data[0];
    return literal.kind == LITERAL_PUNCTUATION && literal.text.length == 1 && !edge_joins_words(first) &&
           !is_digit(first);
}

// A digit can be spelled only with a sign and zeros before it.
static void add_stop(Step *step, Literal stop) {
    add_mark(step, stop.text, MARK_STOP | (is_sign(stop) ? MARK_SIGN : 0));
    if (stop.kind == LITERAL_NUMBER) {
        add_bytes(step, stop.text.length == 1 ? "0+-" : "0123456789+-.,iInN", MARK_STOP);
    }
}

// False if one starts with the delimiter.
static bool plan_stops(Step *step, const LiteralList *stops, bool looks_for_them) {
    step->stops = stops;
    if (stops->count > MOST_MARKS) {
        return false;
    }
    for (size_t i = 0; i < stops->count; i++) {
        Literal stop = stops->literals[i];
        if (step->delimiter && (to_lower(stop.text.data[0]) == to_lower(step->delimiter) ||
                                (stop.kind == LITERAL_NUMBER && strchr("0123456789+-.", step->delimiter)))) {
            return false;
        }
        if (looks_for_them) {
            add_stop(step, stop);
        }
    }
    return true;
}

// All that may end a word.
static void plan_cuts(Step *step) {
    const Layout *layout = step->layout;
    for (size_t i = 0; i < layout->punct.length; i++) {
        add_byte(step, layout->punct.data[i], is_ascii(layout->punct.data[i]) ? SURE_CUT : MARK_CUT);
        step->cuts = true;
    }
    for (size_t i = 0; i < layout->comment_count && !step->delimiter; i++) {
        add_mark(step, layout->comments[i].start, layout->comments[i].end.length > 0 ? MARK_CUT : 0);
        step->cuts |= layout->comments[i].end.length > 0;
    }
    for (size_t i = 0; i < step->stops->count; i++) {
        Literal stop = step->stops->literals[i];
        add_mark(step, stop.text, is_sign(stop) ? SURE_CUT : stop.kind == LITERAL_PUNCTUATION ? MARK_CUT : 0);
        step->cuts |= stop.kind == LITERAL_PUNCTUATION;
    }
    const char delimiter[] = {step->delimiter, 0};
    add_bytes(step, step->delimiter ? delimiter : " \t", SURE_CUT);
    step->plain_digits = step->kind == NODE_INTEGER || step->kind == NODE_FLOAT;
    for (unsigned digit = '0'; digit <= '9'; digit++) {
        step->plain_digits &= !(step->marks[digit] & MARK_CUT);
    }
}

static void plan_nulls(const Program *program, Step *step) {
    const Node *node = step->node;
    const LiteralList *nulls = &program->lists[node->nulls];
    step->optional = node->optional;
    step->stays = node->optional;
    step->may_be_empty = node->optional || node->kind == NODE_AUTO;
    step->checks_nulls = node->reading && node->reading->null_register_count > 0;
    for (unsigned byte = 0; (step->checks_nulls || nulls->count > MOST_MARKS) && byte <= UINT8_MAX; byte++) {
        step->marks[byte] |= MARK_NULL;
    }
    for (size_t i = 0; i < nulls->count && i < MOST_MARKS; i++) {
        Slice null = nulls->literals[i].text;
        if (step->word.length == 0 && plan_short(null, false).whole) {
            step->word = plan_short(null, false);
        } else if (null.length > 0) {
            add_byte(step, null.data[0], MARK_NULL);
        }
    }
}

Binding binding_for(NodeKind kind, Need need) {
    if (need <= NEED_PRESENCE) {
        return need == NEED_NOTHING ? BIND_NOTHING : BIND_PRESENCE;
    }
    if (kind == NODE_INTEGER || kind == NODE_NUMBOOL) {
        return BIND_INTEGER;
    }
    bool untyped = kind == NODE_UNTYPED || kind == NODE_AUTO;
    return (untyped ? need == NEED_TEXT : kind <= NODE_RAW) ? BIND_STRING : BIND_VALUE;
}

static bool has_events(const Step *step) {
    return step->event_size > 0 || step->route == VIA_MERGE;
}

static Judging judging_for(const Step *step) {
    const Node *node = step->node;
    if (node->kind == NODE_GROUP) {
        return AS_PARTS;
    }
    if (node_is_moment(node) || node->kind == NODE_NUMBOOL || spelling_of(node) ||
        (step->delimiter && pattern_of(node))) {
        return AS_OTHER;
    }
    if (node_is_number(node)) {
        return node->kind == NODE_INTEGER ? AS_INTEGER : AS_FLOAT;
    }
    return node->kind == NODE_AUTO && has_events(step) ? AS_AUTO : AS_TEXT;
}

static Odd odd_class_for(const Step *step) {
    const Node *node = step->node;
    bool scaled = spelling_of(node) && spelling_of(node)->scale > 0 &&
                  (has_events(step) || step->binding != BIND_NOTHING);
    if (step->judging == AS_TEXT) {
        return ODD_TEXT;
    }
    if (node_is_moment(node) || pattern_of(node) || scaled ||
        (step->delimiter && strchr("-.0123456789", step->delimiter))) {
        return ODD_ALWAYS;
    }
    return (node->kind == NODE_FLOAT || node->kind == NODE_AUTO) && step->point == '.' ? ODD_FLOAT
                                                                                       : ODD_INTEGER;
}

// Whether each byte that starts something else is odd, so that no plain value can hide one.
static bool marks_are_odd(const Window *window, const Step *step) {
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        if (step->marks[byte] & (MARK_START | MARK_STOP) &&
            (step->odd_class == ODD_TEXT ? !window_is_special(window, (char)byte)
                                         : byte == '-' || is_digit((char)byte))) {
            return false;
        }
    }
    return true;
}

static void plan_run(const Machine *machine, Step *step) {
    static const uint8_t bitmaps[] = {SCAN_SPECIAL, SCAN_ODD_INTEGER, SCAN_ODD_FLOAT, SCAN_SPECIAL};
    bool in_cell = step->instruction->opcode != OP_FIELD;
    if (step->judging == AS_PARTS || step->route == VIA_MERGE) {
        return;
    }
    step->run = 1;
    step->odd_class = (uint8_t)odd_class_for(step);
    bool needs_more =
        step->binding != BIND_NOTHING || step->kind == NODE_NUMBOOL || step->judging == AS_AUTO ||
        (has_events(step) && step->node->optional && (step->node->nulls != 0 || step->checks_nulls));
    step->odd =
        needs_more || (!in_cell && !marks_are_odd(&machine->window, step)) ? ODD_ALWAYS : step->odd_class;
    step->ignored =
        step->judging == AS_TEXT && !has_events(step) && step->binding == BIND_NOTHING && !step->wraps;
    step->odd_bitmap = bitmaps[step->odd_class];
    if (step->binding == BIND_INTEGER && !step->optional && step->odd_class != ODD_ALWAYS &&
        marks_are_odd(&machine->window, step)) {
        step->digits = step->kind == NODE_INTEGER ? 10 : 2;
    }
}

static void plan_cell_test(const Machine *machine, Step *step) {
    bool unbound = step->binding == BIND_NOTHING;
    if (step->may_be_empty && unbound && !step->wraps) {
        step->blank_code = event_code(step->instruction->a, EVENT_MISSING);
    }
    if (step->odd != ODD_ALWAYS) {
        step->cell_test =
            step->odd == ODD_TEXT && !machine->window.wanted[SCAN_SPECIAL] ? CELL_ANY : CELL_PLAIN;
    } else if (step->judging == AS_AUTO && step->odd_class != ODD_ALWAYS && unbound &&
               step->node->nulls == 0 && !step->checks_nulls) {
        step->cell_test = CELL_AUTO;
    }
}

static Action plan_cell(const Machine *machine, Step *step) {
    const Instruction *instruction = step->instruction;
    step->left = (Operand){.source = SOURCE_NUMBER, .value = instruction->c};
    step->stays |= cell_habit(machine->program, instruction) != CELL_MOVES_ON;
    if (step->delimiter ||
        (instruction->opcode != OP_CELL && !plan_operand(machine, &step->left, instruction->c))) {
        return DO_GENERAL;
    }
    if (instruction->opcode == OP_CELL && instruction->c <= BITMAP_SPAN &&
        !(step->wraps && step->marks_lines)) {
        step->number = instruction->c;
        plan_run(machine, step);
        plan_cell_test(machine, step);
    }
    return DO_CELL;
}

static Action plan_pattern(Step *step) {
    bool first[UINT8_MAX + 1];
    bool enters[UINT8_MAX + 1];
    bool ends[UINT8_MAX + 1];
    step->pattern = pattern_of(step->node);
    pattern_first_bytes(step->pattern, first);
    pattern_loop_bytes(step->pattern, enters, ends);
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        step->marks[byte] |=
            (uint8_t)(first[byte] * MARK_FIRST | enters[byte] * MARK_ENTERS | ends[byte] * MARK_BREAK);
    }
    return DO_PATTERN;
}

static Action plan_field(const Machine *machine, Step *step, Need need) {
    const Program *program = machine->program;
    const Instruction *instruction = step->instruction;
    plan_event(machine, step, instruction->a, opens_parts(instruction) ? EVENT_BEGIN : EVENT_VALUE);
    const Node *node = step->node;
    plan_nulls(program, step);
    step->binding = (uint8_t)binding_for(node->kind, need);
    step->target = step->binding == BIND_NOTHING ? 0 : instruction->b - 1;
    step->judging = (uint8_t)judging_for(step);
    if (instruction->opcode != OP_FIELD && instruction->opcode != OP_PARTS) {
        return plan_cell(machine, step);
    }
    if (pattern_of(node) && !step->delimiter) {
        return plan_pattern(step);
    }
    bool is_text = (node->kind == NODE_TEXT || node->kind == NODE_RAW) && !pattern_of(node);
    if (!plan_stops(step, &program->lists[instruction->c],
                    is_text || step->optional || is_looped_field(program, instruction))) {
        return DO_GENERAL;
    }
    if (is_text) {
        return DO_TEXT;
    }
    add_quotes(step);
    plan_cuts(step);
    if (node_is_moment(node) && !step->delimiter) {
        return DO_MOMENT;
    }
    step->takes_digits = step->plain_digits && step->judging <= AS_FLOAT && step->route == DIRECT;
    if (!step->cuts) {
        plan_run(machine, step);
    }
    return step->delimiter ? DO_DELIMITED : DO_WORD;
}

// Here the marks say what may touch the literal. A point after a digit may or may not.
static void plan_punctuation_end(Step *step, char last) {
    step->ends_anywhere = !edge_joins_words(last) && !is_digit(last);
    for (unsigned byte = 0; !step->ends_anywhere && byte <= UINT8_MAX; byte++) {
        bool goes_on = is_digit(last) ? is_digit((char)byte) : edge_joins_words((char)byte);
        step->marks[byte] |= goes_on ? 0 : is_digit(last) && byte == '.' ? MARK_CUT : SURE_CUT;
    }
}

// For `match` and `take`, whose stops are set. Its `number` is what the cursor is then after.
static bool plan_literal(Step *step) {
    const Layout *layout = step->layout;
    Literal literal = step->literal;
    char first = literal.text.data[0];
    char last = literal.text.data[literal.text.length - 1];
    bool is_punct = punct_at(layout, literal.text, 0) > 0;
    if (step->delimiter || !(is_punct || literal.kind == LITERAL_NUMBER)) {
        add_quotes(step);
    }
    if (literal.kind == LITERAL_PUNCTUATION) {
        step->word = plan_short(literal.text, layout->ignore_case);
        step->starts_word = edge_joins_words(first);
        plan_punctuation_end(step, last);
    } else if (literal.kind == LITERAL_WORDS) {
        plan_cuts(step);
        step->word = plan_short(literal.text, layout->ignore_case);
        step->ends_anywhere = is_ascii(last) && punct_at(layout, literal.text, literal.text.length - 1) > 0;
        step->word.whole &= layout->punct.length == 0 ||
                            (is_ascii(last) &&
                             !(is_letter(last) && step->marks[(unsigned char)last ^ 'a' ^ 'A'] & MARK_CUT) &&
                             !(step->ends_anywhere && is_letter(last)));
    }
    if (step->delimiter) {
        step->number = is_punct || literal.kind == LITERAL_PUNCTUATION ? AFTER_PUNCTUATION : AFTER_FIELD;
    }
    return !step->delimiter || (literal.kind != LITERAL_NUMBER ? to_lower(first) != to_lower(step->delimiter)
                                                               : !strchr("0123456789+-.", step->delimiter));
}

static Action plan_match(const Machine *machine, Step *step) {
    const Instruction *instruction = step->instruction;
    step->literal = program_literal(machine->program, instruction->b);
    plan_event(machine, step, instruction->a, EVENT_VALUE);
    step->code |= EVENT_NEEDS_CARE;
    Slice text = step->literal.text;
    if (step->route != DIRECT || (instruction->a != NO_NODE && (text.length == 0 || text.length > UINT8_MAX ||
                                                                utf8_xml_length(text) < text.length))) {
        return DO_GENERAL;
    }
    if (instruction->opcode == OP_MATCH_CELL) {
        step->number = instruction->c;
        step->stays = cell_habit(machine->program, instruction) != CELL_MOVES_ON;
        if (step->literal.kind != LITERAL_NUMBER) {
            step->word = plan_short(text, step->layout->ignore_case);
        }
        return step->delimiter ? DO_GENERAL : DO_MATCH_CELL;
    }
    if (text.length == 0) {
        return DO_MATCH_NOTHING;
    }
    return plan_stops(step, &machine->program->lists[instruction->c], false) && plan_literal(step)
               ? DO_MATCH
               : DO_GENERAL;
}

static Action plan_take(const Program *program, Step *step) {
    const Instruction *instruction = step->instruction;
    ValueSource source = (ValueSource)tag_of(instruction->a);
    if (source < SOURCE_STRING) {
        return DO_GENERAL;
    }
    LiteralKind kind = instruction->b & TAKE_PUNCTUATION ? LITERAL_PUNCTUATION : LITERAL_WORDS;
    step->literal = (Literal){source == SOURCE_NUMBER ? LITERAL_NUMBER : kind,
                              slice_trim(program->strings[index_of(instruction->a)])};
    step->stops = &program->lists[0];
    return (step->literal.text.length == 0 ? !step->wraps : plan_literal(step)) ? DO_TAKE : DO_GENERAL;
}

Action plan_read(const Machine *machine, Step *step, Need need) {
    const Instruction *instruction = step->instruction;
    if (instruction->opcode == OP_END_LINE) {
        return DO_END_LINE;
    }
    if (!plan_layout(machine, step)) {
        return DO_GENERAL;
    }
    switch (instruction->opcode) {
    case OP_LINE:
        step->number = instruction->a;
        return !step->peek || (step->peek_depth == 1 && step == step->peek + 1) ? DO_LINE : DO_GENERAL;
    case OP_COLUMN:
        step->number = instruction->a;
        step->watched = !step->peek && column_is_watched(machine, instruction);
        return DO_COLUMN;
    case OP_MATCH:
    case OP_MATCH_CELL:
        return plan_match(machine, step);
    case OP_MORE:
        if (machine->program->lists[instruction->a].count > 0) {
            add_quotes(step);
        }
        return plan_stops(step, &machine->program->lists[instruction->a], true) ? DO_MORE : DO_GENERAL;
    case OP_AT_END:
        return DO_AT_END;
    case OP_TAKE:
        return plan_take(machine->program, step);
    case OP_SKIP_LINE:
    case OP_SKIP_BLANKS:
    case OP_INDENT:
        return DO_SKIP;
    default:
        return plan_field(machine, step, need);
    }
}

// A quote or a comment's sign is rare in other text, so the scanner may as well look for it.
static void want_signs_of_layout(Window *window, const Layout *layout) {
    size_t quotes = quote_count(layout);
    size_t comments = is_delimited(layout) ? 0 : layout->comment_count;
    for (size_t i = 0; i < quotes + comments && i < SCAN_MOST_SPECIAL; i++) {
        Slice sign = i < quotes ? quote_number(layout, i) : layout->comments[i - quotes].start;
        if (!is_letter(sign.data[0]) && !is_digit(sign.data[0])) {
            window_want_special(window, sign.data[0]);
        }
    }
}

void want_bitmaps(Machine *machine) {
    const Program *program = machine->program;
    // These are wanted first, for they must be granted.
    for (const char *sign = machine->options.escaped; sign && *sign; sign++) {
        window_want_special(&machine->window, *sign);
    }
    for (const Node *node = program->nodes; node < program->nodes + program->node_count; node++) {
        const Instruction *instruction = &program->code[node->instruction];
        if (node_is_number(node) || node->kind == NODE_AUTO) {
            window_want_odd_numbers(&machine->window);
        }
        if (instruction->opcode == OP_FIELD && (node->kind < NODE_TEXT || node->kind == NODE_AUTO) &&
            !pattern_of(node)) {
            want_signs_of_layout(&machine->window, &program->layouts[instruction->layout]);
        }
    }
}
