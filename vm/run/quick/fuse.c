// Finds the steps that can run as one. Those after the first stay as they are, for when it gives up halfway.
#include "vm/run/quick/plan.h"

// The first step after those that are literals in columns; NULL if one of them is out of the ordinary. The
// peek gets their number as its `slot`, and their last `column`.
static const Step *after_columns(Step *peek) {
    const Step *step = peek + 2;
    for (; step < peek->next && step->action == DO_COLUMN && step[1].action == DO_MATCH_CELL; step += 2) {
        if (step->number <= peek->column || step->number > LAST_FUSED_COLUMN ||
            step[1].number > BITMAP_SPAN) {
            return NULL;
        }
        peek->column = step->number - 1 + step[1].number;
        peek->slot++;
    }
    return step;
}

static bool opens_line(const Step *step) {
    return step->action == DO_LINE || step->action == DO_ROW || step->action == DO_TEXT_LINE;
}

static bool same_lines(const Step *a, const Step *b) {
    return opens_line(a) && opens_line(b) && a->layout == b->layout && a->number == b->number;
}

// More stops let more end a literal, unless that is a number.
static bool matches_again(const Step *tried, const Step *step) {
    return step->action == DO_MATCH && step->layout == tried->layout &&
           step->instruction->b == tried->instruction->b &&
           (step->stops == tried->stops ||
            (tried->stops->count == 0 && step->literal.kind != LITERAL_NUMBER));
}

// The `match` with which the arm for a peek of one literal starts, if that reads the same text.
static const Step *find_same_match(const Step *peek) {
    const Step *tried = peek + 1 + peek->number;
    const Step *arm = peek->branches[true].step;
    if (peek->number == 1 && same_lines(peek + 1, arm)) {
        return matches_again(tried, arm + 1) ? arm + 1 : NULL;
    }
    bool same_place =
        peek->number == 0 ? arm->wraps == tried->wraps : arm->wraps && peek[1].number == LINE_NONBLANK;
    return same_place && matches_again(tried, arm) ? arm : NULL;
}

static const Step *find_alternative(const Step *peek) {
    const Step *other = peek->branches[false].step;
    if (other <= peek || other->action != DO_NEXT || other->number != peek->number ||
        other->peek != peek->peek || other->layout != peek->layout) {
        return NULL;
    }
    return (peek->number == 1 ? same_lines(peek + 1, other + 1) : !peek[1].delimiter) ? other : NULL;
}

// Under `wrap`, the steps after a peek's first rely on that to have confined the cursor to its line.
static bool confines(const Step *step) {
    return opens_line(step) ||
           (step->action >= DO_WORD && step->action != DO_MATCH_NOTHING && !step->optional);
}

// The steps after it are planned. A DO_NEXT has its `end` as `next`, and is `whole` if its literals are all.
static void plan_peek(const Machine *machine, Step *peek) {
    if (peek->layout->wrap && !peek->peek && !confines(peek + 1)) {
        peek->action = DO_GENERAL;
        return;
    }
    peek->next = &machine->steps[peek->instruction->target];
    peek->number = opens_line(peek + 1);
    const Step *item = peek + 1 + peek->number;
    peek->needs_text = peek->number == 0 && item->action == DO_WORD && !item->optional && !item->wraps;
    const Step *after =
        item->action == DO_MATCH || (item->action == DO_PATTERN && !item->optional) ? item + 1 : NULL;
    if (after && item->action == DO_PATTERN && after->action == DO_MATCH_NOTHING && after + 1 == peek->next) {
        after++;
    }
    if (!after && peek->number == 1 && !peek->layout->wrap) {
        after = after_columns(peek);
    }
    if (after && after > item) {
        peek->action = DO_NEXT;
        peek->word.whole = after == peek->next;
        peek->fused = item->action == DO_MATCH ? find_same_match(peek) : NULL;
        peek->alternative = find_alternative(peek);
    }
}

static void plan_cell_run(Step *cell) {
    const Step *following = cell[1].action == DO_COLUMN && cell[2].column ? cell + 2 : cell + 1;
    bool goes_on = following->action == DO_CELL && following->run > 0;
    cell->fused = goes_on ? following : cell + 1;
    cell->run += goes_on ? following->run : 0;
    if (cell[-1].action == DO_COLUMN && cell[-1].number <= LAST_FUSED_COLUMN && !cell->layout->wrap) {
        cell->column = cell[-1].number;
    }
}

// The step after it is planned.
static void plan_run(const Program *program, Step *field) {
    const Instruction *instruction = field->instruction;
    const Instruction *block = &program->code[instruction->block];
    bool repeats = block->opcode == OP_REPEAT || block->opcode == OP_REPEAT_BY;
    if (repeats && instruction == block + 1 && instruction[1].opcode == OP_END) {
        field->run_kind = field->route == VIA_NAME ? RUN_NAMED : RUN_REPEAT;
        field->slot = block->loops;
    } else if (field->route == VIA_NAME) {
        field->run = 0;
    } else if (is_looped_field(program, instruction)) {
        field->run_kind = RUN_LOOP;
        field->run = field->peek_depth <= 1;
    } else if (field->action == DO_CELL) {
        plan_cell_run(field);
    } else if (field[1].action == field->action) {
        field->run += field[1].run;
    }
}

static bool is_last_text(const Step *step) {
    return (step->action == DO_TEXT || step->action == DO_LAST_TEXT) && !step->optional &&
           step->route == DIRECT && step->stops->count == 0 && step[1].action == DO_END_LINE;
}

static void plan_row(const Machine *machine, Step *line) {
    const Step *first = line + 1;
    if (line->layout->folds.count > 0) {
        return;
    }
    if (is_last_text(first) && !line->joins) {
        line->action = DO_TEXT_LINE;
        line->fused = first[1].next;
    }
    if (!line->layout->wrap && machine->options.max_line >= BITMAP_SPAN && first->action == DO_WORD &&
        first->run > 0) {
        line->action = DO_ROW;
        line->fused = first[first->run].next;
        line->run = first[first->run].action == DO_END_LINE ? first->run : UINT32_MAX;
    }
}

void fuse_steps(const Machine *machine) {
    const Program *program = machine->program;
    for (size_t i = program->code_length; i-- > 0;) {
        Step *step = &machine->steps[i];
        if (step->action == DO_PEEK) {
            plan_peek(machine, step);
        } else if (step->run > 0) {
            plan_run(program, step);
        } else if (step->action == DO_LINE) {
            plan_row(machine, step);
        } else if (step->action == DO_LOOP && !step->layout->wrap && loops_while_more(step->instruction)) {
            step->fused = step + 1;
        } else if (is_last_text(step) && step->kind == NODE_TEXT && !step->delimiter) {
            step->action = DO_LAST_TEXT;
            step->fused = step[1].next;
        }
    }
}
