#include "tools/infer/plan.h"

#include "tools/infer/fit/fit.h"

#include <math.h>

enum { MOST_FREE_LINES = 5 }; // in a run, for each to get a line of its own

// Costs are in bytes of unexplained text.
static const double COMMENT_RATE = 0.5;
static const double STRANDED_RATE = 0.5;
static const double PART_COST = 2;

Part *part_new(Work *work, PartKind kind, RowList rows) {
    Part *part = MAKE(work, Part, 1);
    part->kind = kind;
    part->rows = rows;
    return part;
}

void part_add_run(Work *work, Part *part, const Sheet *sheet, size_t from, size_t to) {
    for (size_t i = from; i < to; i++) {
        APPEND(work, part->rows, &sheet->items[i]);
        part->inner_blank |= sheet->items[i].blank_before;
    }
    if (to < sheet->count && !sheet->items[to].gap_before) {
        APPEND(work, part->followers, &sheet->items[to]);
    }
}

Slot *referred_slot(Reference reference) {
    for (size_t i = 0; reference.part && i < reference.part->form.count; i++) {
        Slot *slot = &reference.part->form.items[i];
        if (slot->valued && slot->cell == reference.cell) {
            return slot;
        }
    }
    return NULL;
}

static double weight_of(RowList rows) {
    double weight = 0;
    for (size_t i = 0; i < rows.count; i++) {
        weight += (double)row_weight(rows.items[i]);
    }
    return weight;
}

double cost_as_text(const Sheet *sheet) {
    double cost = (double)sheet->comment_bytes * COMMENT_RATE;
    for (size_t i = 0; i < sheet->count; i++) {
        cost += (double)row_weight(&sheet->items[i]);
    }
    return cost;
}

static double fit_parts(Work *work, const Sheet *sheet, Part *part) {
    double cost = 0;
    for (; part; part = part->next) {
        if (part_is_free(part) || part->kind == PART_SKIP) {
            cost += weight_of(part->rows);
        } else if (part_has_form(part)) {
            fit_form(work, sheet->dialect, part);
            cost += part->form.cost + PART_COST;
        } else if (part->kind == PART_HEADING) {
            cost += weight_of(part->rows) / (double)greater(2, part->rows.count);
        } else {
            cost += fit_parts(work, sheet, part->body);
        }
    }
    return cost;
}

// How much a part has to tell. Measurements are more often what a file is for than indices or words.
static double interest_of(const Part *part) {
    if (part->kind == PART_REPEAT) {
        double interest = 0;
        for (const Part *line = part->body; line; line = line->next) {
            interest += line->kind == PART_LINE ? interest_of(line) : 0;
        }
        return interest;
    }
    size_t values = 0;
    size_t floats = 0;
    size_t integers = 0;
    for (const Slot *slot = part->form.items; slot && slot < part->form.items + part->form.count; slot++) {
        size_t count = slot->valued ? greater(1, slot->times) : 0;
        values += count;
        floats += slot->type == AS_FLOAT ? count : 0;
        integers += slot->type == AS_INTEGER && !slot->counted ? count : 0;
    }
    if (values == 0 || part_is_glued(part)) {
        return 0;
    }
    double factor = (floats + integers > 0 ? 0.5 : 0.15) + (double)(floats * 8 + integers) / (double)values +
                    (floats > 0);
    bool prose =
        part->form.items[part->form.count - 1].type == AS_TEXT && floats == 0 && part->kind == PART_TABLE;
    factor += part->header && !part->doubtful_header ? 1.5 : 0;
    factor *= !prose ? 1 : values <= 2 ? 0.1 : 0.4;
    return part->form.cost * factor * sqrt((double)part->rows.count);
}

// Of two tables of about the same interest, the first wins.
static void pick_main(Plan *plan, Part *part, double *best) {
    for (; part; part = part->next) {
        double interest = part_is_loop(part) ? interest_of(part) : 0;
        if (interest > *best * (plan->main && plan->main->kind == PART_REPEAT ? 1 : 1.6)) {
            *best = interest;
            plan->main = part;
        }
        pick_main(plan, part->body, best);
    }
}

// Rows that are just like those of the main table, but not in it, would be missed there.
static double stranded_weight(const Part *main, const Part *part) {
    const Row *model = main->rows.items[0];
    double weight = 0;
    for (; part; part = part->next) {
        for (size_t i = 0; part != main && !part->body && !part->source.part && i < part->rows.count; i++) {
            const Row *row = part->rows.items[i];
            bool alike = row->count >= TELLING_CELLS && row->numbers == model->numbers &&
                         rows_alike(model, row) && row_has_float(row);
            weight += alike ? (double)row_weight(row) : 0;
        }
        weight += stranded_weight(main, part->body);
    }
    return weight;
}

void plan_weigh(Work *work, Plan *plan) {
    double comments = (double)plan->sheet->comment_bytes * COMMENT_RATE;
    plan->cost = (comments + fit_parts(work, plan->sheet, plan->first)) * plan->favour;
    double best = 0;
    pick_main(plan, plan->first, &best);
    if (plan->main && plan->main->kind == PART_TABLE) {
        plan->cost += stranded_weight(plan->main, plan->first) * STRANDED_RATE;
    }
}

static bool is_passable(const Part *part) {
    return part && (part_is_free(part) || part->kind == PART_SKIP);
}

void plan_fold_free_lines(Work *work, Plan *plan) {
    for (Part *part = plan->first; part; part = part->next) {
        RowList rows = {0};
        Part *after = part;
        for (; is_passable(after); after = after->next) {
            for (size_t i = 0; i < after->rows.count; i++) {
                APPEND(work, rows, after->rows.items[i]);
            }
        }
        if (rows.count > (plan->loose ? 0 : MOST_FREE_LINES)) {
            *part = (Part){.kind = PART_SKIP, .next = after, .rows = rows};
        } else if (part_is_free(part) && part->rows.items[0]->rule) {
            part->kind = PART_HEADING;
        } else if (part_is_free(part)) {
            fit_form(work, plan->sheet->dialect, part);
        }
    }
}

static size_t count_unexplained(const Part *part) {
    size_t count = 0;
    for (; part; part = part->next) {
        const Slot *first = part->form.count == 1 ? part->form.items : NULL;
        bool text = first && first->type == AS_TEXT && first->literal.length == 0;
        count += part->kind == PART_SKIP || text ? part->rows.count : count_unexplained(part->body);
    }
    return count;
}

size_t plan_unexplained(const Plan *plan) {
    return count_unexplained(plan->first);
}
