// Takes some sections near the start as a pattern, and tries to read the rest of the sheet with it.
#include "tools/infer/find/find.h"

enum { MOST_STARTS = 80, MOST_STEPS = 24, MOST_PERIOD = 12 };

typedef struct {
    PartKind kind;
    const Row *model;
    const Part *section; // NULL if the pattern is made of rows alone
    bool counted;
    size_t count_step, count_cell;
} Step;

typedef struct {
    Step steps[MOST_STEPS];
    size_t length;
    size_t start, end; // the rows that it reads
    size_t records;
    bool marked[MOST_STEPS]; // the steps whose rows have all agreed with the model
    size_t agreed;           // how many they are
} Motif;

// A start that tells a line from others: a sign or a word.
static bool share_mark(const Row *a, const Row *b) {
    if (a->rule || b->rule) {
        return a->rule && b->rule;
    }
    return row_sign(a) ? row_sign(a) == row_sign(b)
                       : row_keyword(a).length > 1 && slice_equal(row_keyword(a), row_keyword(b));
}

static bool agrees(const Row *model, const Row *row) {
    if (row_sign(model) || (row_keyword(model).length > 1 && model->numbers < model->count - 1)) {
        return share_mark(model, row);
    }
    return (model->digited > 0 && rows_alike(model, row) && row->digited > 0) || share_mark(model, row) ||
           slice_equal(model->text, row->text);
}

static bool is_numerical(const Row *row) {
    return row->numbers * 2 > row->count;
}

static bool may_stand_for(const Row *model, const Row *row) {
    return !is_numerical(model) || (is_numerical(row) && (model->count == 1) == (row->count == 1));
}

// An uncounted table ends at a row like the step after it, or else at one unlike its own.
static size_t table_end(const Sheet *sheet, const Motif *motif, size_t step, size_t at) {
    const Row *model = motif->steps[step].model;
    const Row *after = motif->steps[(step + 1) % motif->length].model;
    for (; at < sheet->count && !sheet->items[at].gap_before; at++) {
        const Row *row = &sheet->items[at];
        bool foreign = is_numerical(model)
                           ? !is_numerical(row) ||
                                 (model->count > 2 && !rows_alike(model, row) && !row_is_numeric(model))
                           : row_sign(row) && !row_sign(model) && model->count == 1;
        if (foreign || (agrees(after, row) && !(is_numerical(model) && rows_alike(model, row)))) {
            break;
        }
    }
    return at;
}

typedef enum { MISFIT, FIT, AT_GAP } Outcome;

// Stores where each step of the record at `starts[0]` begins, and after them where it ends.
static Outcome read_record(const Sheet *sheet, const Motif *motif, size_t *starts) {
    for (size_t i = 0; i < motif->length; i++) {
        const Step *step = &motif->steps[i];
        size_t at = starts[i];
        uint64_t length = 1;
        if (step->counted) {
            const Row *counter = &sheet->items[starts[step->count_step]];
            if (step->count_cell >= counter->count ||
                !cell_count(&counter->cells[step->count_cell], &length)) {
                return MISFIT;
            }
        } else if (step->kind == PART_TABLE) {
            length = table_end(sheet, motif, i, at) - at;
        }
        for (uint64_t k = 0; k < length; k++, at++) {
            if (at == sheet->count) {
                return sheet->complete ? MISFIT : AT_GAP;
            }
            if (sheet->items[at].gap_before && at > starts[0]) {
                return AT_GAP;
            }
            bool fits = step->kind == PART_HEADING ? slice_equal(step->model->text, sheet->items[at].text)
                                                   : may_stand_for(step->model, &sheet->items[at]);
            if (!fits) {
                return MISFIT;
            }
        }
        starts[i + 1] = at;
    }
    return starts[motif->length] > starts[0] ? FIT : MISFIT;
}

// Whether a step's line could be told from all the others. A sign may also start another line by chance.
static bool is_distinct(const Motif *motif, size_t step) {
    const Row *model = motif->steps[step].model;
    size_t confused = 0;
    for (size_t i = 0; i < motif->length; i++) {
        const Row *other = motif->steps[i].model;
        confused += i != step && agrees(model, other) && !(row_sign(model) && model->count != other->count);
        if (motif->steps[i].counted && motif->steps[i].count_step == step) {
            return true;
        }
    }
    return confused == 0 && !model->rule;
}

// One of the distinct steps that have always agreed with their models must go on doing so, or the records
// have ended.
static bool keeps_marks(const Sheet *sheet, const Motif *motif, const size_t *starts, bool *marked) {
    bool still[MOST_STEPS] = {0};
    bool any = false;
    for (size_t i = 0; i < motif->length; i++) {
        const Step *step = &motif->steps[i];
        still[i] = marked[i] && step->kind != PART_TABLE && agrees(step->model, &sheet->items[starts[i]]);
        any |= still[i];
    }
    if (any) {
        memcpy(marked, still, sizeof still);
    }
    return any;
}

// After the gap, the records go on from some row of the tail.
static size_t rejoin(const Sheet *sheet, const Motif *motif, size_t at) {
    while (at < sheet->count && !sheet->items[at].gap_before) {
        at++;
    }
    size_t end = 0;
    for (size_t from = at; from < lesser(sheet->count, at + 200); from++) {
        size_t starts[MOST_STEPS + 1] = {from};
        while (starts[0] < sheet->count && agrees(motif->steps[0].model, &sheet->items[starts[0]]) &&
               read_record(sheet, motif, starts) == FIT) {
            starts[0] = starts[motif->length];
            end = greater(end, starts[0]);
        }
    }
    return end + MOST_STEPS > sheet->count ? end : sheet->count;
}

// Reads as many records as there are. With `repeat`, their rows are given to its parts.
static void read_records(Work *work, const Sheet *sheet, Motif *motif, Part *repeat) {
    size_t starts[MOST_STEPS + 1] = {motif->start};
    bool *marked = motif->marked;
    for (size_t i = 0; i < motif->length; i++) {
        marked[i] = is_distinct(motif, i);
    }
    motif->records = 0;
    Outcome outcome = FIT;
    while (starts[0] < sheet->count && outcome == FIT) {
        outcome = sheet->items[starts[0]].gap_before ? AT_GAP : read_record(sheet, motif, starts);
        if (outcome != FIT || !keeps_marks(sheet, motif, starts, marked)) {
            break;
        }
        size_t i = 0;
        for (Part *part = repeat ? repeat->body : NULL; part; part = part->next, i++) {
            part_add_run(work, part, sheet, starts[i], starts[i + 1]);
        }
        if (repeat) {
            APPEND(work, repeat->rows, &sheet->items[starts[0]]);
        }
        motif->records++;
        starts[0] = starts[motif->length];
    }
    motif->end = outcome == AT_GAP && motif->records > 0 ? rejoin(sheet, motif, starts[0]) : starts[0];
    motif->agreed = 0;
    for (size_t i = 0; i < motif->length; i++) {
        motif->agreed += marked[i];
    }
}

// The same kind of line twice over is a table, or a shorter pattern.
static bool is_varied(const Motif *motif) {
    for (size_t period = 1; period < motif->length; period++) {
        bool same = motif->length % period == 0;
        for (size_t i = period; same && i < motif->length; i++) {
            const Row *a = motif->steps[i - period].model;
            const Row *b = motif->steps[i].model;
            bool labelled = row_keyword(a).length > 2 && !share_mark(a, b) && motif->steps[i].section;
            same = share_mark(a, b) || (rows_alike(a, b) && !labelled);
        }
        if (same) {
            return false;
        }
    }
    return true;
}

// Among rows that are all alike, one may stand out in the first record by chance.
static bool stays_distinct(const Sheet *sheet, const Motif *motif) {
    for (size_t step = 0; step < motif->length; step++) {
        size_t agreeing = 0;
        for (size_t at = motif->start; at < motif->end && motif->marked[step]; at++) {
            agreeing += agrees(motif->steps[step].model, &sheet->items[at]);
        }
        if (motif->marked[step] &&
            (agreeing * 3 <= motif->records * 4 || motif->steps[step].section || !sheet->complete)) {
            return true;
        }
    }
    return false;
}

// Keeps the first of those that read the most, unless a later one tells more lines of a record apart.
static void consider(const Sheet *sheet, Motif *motif, Motif *best) {
    size_t least = best->end - best->start;
    if (sheet->count - motif->start < least || !is_varied(motif)) {
        return;
    }
    read_records(NULL, sheet, motif, NULL);
    size_t rows = motif->end - motif->start;
    bool counted = false;
    bool tabled = false;
    for (size_t i = 0; i < motif->length; i++) {
        counted |= motif->steps[i].counted;
        tabled |= motif->steps[i].kind == PART_TABLE;
    }
    bool convincing = motif->records >= (tabled || (motif->agreed > 1 && rows == sheet->count) ? 2U : 3U) ||
                      (counted && motif->records >= 2);
    bool finer = rows == least && motif->records == best->records && motif->start == best->start &&
                 motif->agreed > best->agreed;
    if (convincing && rows * 2 > sheet->count && (rows > least || finer) && stays_distinct(sheet, motif)) {
        *best = *motif;
    }
}

// False if the section cannot be a step.
static bool add_step(Motif *motif, const Part *section) {
    Step step = {section->kind, section->rows.items[0], section, false, 0, section->source.cell};
    for (size_t i = 0; i < motif->length; i++) {
        if (motif->steps[i].section == section->source.part) {
            step.counted = true;
            step.count_step = i;
        }
    }
    motif->steps[motif->length++] = step;
    return section->kind != PART_VALUES;
}

static void try_sections(const Sheet *sheet, PartList sections, Motif *best) {
    for (size_t first = 0; first < lesser(sections.count, MOST_STARTS); first++) {
        Motif motif = {.start = row_index(sheet, sections.items[first]->rows.items[0])};
        bool tabled = false;
        for (size_t i = first; i + 1 < sections.count && motif.length < MOST_STEPS; i++) {
            if (!add_step(&motif, sections.items[i]) || motif.steps[0].kind == PART_TABLE) {
                break;
            }
            tabled |= sections.items[i]->kind == PART_TABLE;
            if (tabled && agrees(motif.steps[0].model, sections.items[i + 1]->rows.items[0])) {
                consider(sheet, &motif, best);
            }
        }
    }
}

// With `open`, the last line of a record may come any number of times.
static void try_rows(const Sheet *sheet, bool open, Motif *best) {
    for (size_t start = 0; start < lesser(sheet->count, MOST_STARTS); start++) {
        Motif motif = {.start = start};
        for (size_t at = start; at + 1 < sheet->count && motif.length < (open ? 4 : MOST_PERIOD); at++) {
            Step *step = &motif.steps[motif.length++];
            *step = (Step){.kind = open && at > start ? PART_TABLE : PART_LINE, .model = &sheet->items[at]};
            if (motif.length > 1 && (!open || !agrees(motif.steps[0].model, step->model))) {
                consider(sheet, &motif, best);
            }
            step->kind = PART_LINE;
        }
    }
}

static Part *make_repeat(Work *work, const Sheet *sheet, Motif *motif) {
    Part *repeat = part_new(work, PART_REPEAT, (RowList){0});
    Part *parts[MOST_STEPS];
    for (size_t i = 0; i < motif->length; i++) {
        const Step *step = &motif->steps[i];
        Part *part = parts[i] = part_new(work, step->kind, (RowList){0});
        *(i == 0 ? &repeat->body : &parts[i - 1]->next) = part;
        part->nested = true;
        part->header = step->section ? step->section->header : NULL;
        if (step->counted) {
            part->source = (Reference){parts[step->count_step], step->count_cell};
            part->source.part->pinned = greater(part->source.part->pinned, step->count_cell + 1);
        }
    }
    read_records(work, sheet, motif, repeat);
    part_add_run(work, repeat, sheet, motif->end, motif->end);
    repeat->inner_blank = true;
    return repeat;
}

// Rows that were one table to begin with are no pattern, unless that table is nameless and the pattern
// strict.
static bool splits_a_table(const Sheet *sheet, PartList sections, const Motif *motif) {
    bool open = motif->steps[motif->length - 1].kind == PART_TABLE;
    for (size_t i = 0; i < sections.count; i++) {
        const Part *part = sections.items[i];
        size_t first = row_index(sheet, part->rows.items[0]);
        size_t from = greater(first, motif->start);
        size_t to = greater(from, lesser(first + part->rows.count, motif->end));
        bool whole = motif->start <= first && motif->end >= first + part->rows.count;
        bool holds_records = (to - from) * motif->records > (motif->end - motif->start) * 3 / 2;
        if (part->kind == PART_TABLE && (to - from) * 10 > (motif->end - motif->start) * 7 && holds_records &&
            (part->header || !whole || (open && !row_sign(motif->steps[0].model)))) {
            return true;
        }
    }
    return false;
}

// Whether the rows of its first run have one length, which those of the later runs never have.
static bool changes_shape(const Part *table) {
    const Row **rows = table->rows.items;
    bool later = false;
    for (size_t i = 1; i < table->rows.count; i++) {
        later |= rows[i] != rows[i - 1] + 1;
        if ((rows[i]->count == rows[0]->count) == later) {
            return false;
        }
    }
    return later;
}

// A loop in a record holds rows of one kind, or else mere text.
static bool has_mixed_table(const Part *repeat) {
    for (const Part *part = repeat->body; part; part = part->next) {
        size_t numerical = 0;
        size_t spaced = 0;
        size_t alike = 0;
        for (size_t i = 0; part->kind == PART_TABLE && i < part->rows.count; i++) {
            numerical += is_numerical(part->rows.items[i]);
            spaced += part->rows.items[i]->spaced;
            alike += rows_alike(part->rows.items[0], part->rows.items[i]);
        }
        bool text = numerical * 10 <= part->rows.count && spaced * 3 <= part->rows.count;
        bool uniform = alike * 10 >= part->rows.count * 8 || numerical == part->rows.count || part->header;
        // Two or three sections of numbers in different shapes are different tables, even if each is counted.
        bool unlike = repeat->rows.count <= 3 && numerical == part->rows.count && changes_shape(part);
        if (part->rows.count == 0 ||
            (part->kind == PART_TABLE && (unlike || (!part->source.part && !text && !uniform)))) {
            return true;
        }
    }
    return false;
}

// True if a pattern was proposed, and reads nearly all of the sheet.
static bool propose_best(Work *work, const Sheet *sheet, PartList sections, Motif *best, PlanList *plans,
                         double favour) {
    Part *repeat =
        best->records > 0 && !splits_a_table(sheet, sections, best) ? make_repeat(work, sheet, best) : NULL;
    if (repeat && !has_mixed_table(repeat)) {
        Part *first = link_sections(work, sheet, sections, best->start, repeat, best->end);
        count_records(first, repeat);
        propose(work, plans, sheet, first, favour);
        best->records = 0;
        return (best->end - best->start) * 10 >= sheet->count * 9;
    }
    *best = (Motif){0};
    return false;
}

bool find_repeats(Work *work, const Sheet *sheet, PartList sections, PlanList *plans) {
    Motif *best = MAKE(work, Motif, 1);
    try_sections(sheet, sections, best);
    bool patterned =
        propose_best(work, sheet, sections, best, plans, sheet->dialect.delimiter ? REGULAR * 0.9 : 0.9);
    if (sheet->dialect.delimiter) {
        return patterned;
    }
    *best = (Motif){0};
    try_rows(sheet, false, best);
    patterned |= propose_best(work, sheet, sections, best, plans, 1);
    try_rows(sheet, true, best); // it must read more than a fixed record did
    return propose_best(work, sheet, sections, best, plans, 1.05) || patterned;
}
