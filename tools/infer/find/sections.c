// Turns runs into tables and the rows between them into lines, and finds the Integers that count tables.
#include "tools/infer/find/find.h"

enum {
    MOST_TABLES = 12,      // the lesser ones are passed over
    MOST_LINES_BACK = 60,  // from a table to its count
    MOST_COUNT_CELLS = 12, // in a line that holds a count
    SMALL_SHARE = 8,       // a table with less than 1/8 of the text of the largest is small
    MOST_SECTIONS = 2000,
};

typedef struct {
    Work *work;
    const Sheet *sheet;
    RunList runs;
    PartList parts;
    size_t at; // the first row that has no part yet
} Sectioner;

static void add_lines(Sectioner *s, PartKind kind, size_t end) {
    for (; s->at < end; s->at++) {
        APPEND(s->work, s->parts, part_new(s->work, kind, sheet_rows(s->work, s->sheet, s->at, s->at + 1)));
    }
}

static uint64_t rows_between(const Sheet *sheet, size_t first, size_t end) {
    return sheet->items[end - 1].ordinal - sheet->items[first].ordinal + 1;
}

static size_t weight_of(const Sheet *sheet, const Run *run) {
    size_t weight = 0;
    for (size_t i = run->first; i < run->end; i++) {
        weight +=
            row_weight(&sheet->items[i]) * (sheet->items[i].numbers * 2 > sheet->items[i].count ? 3 : 1);
    }
    return weight * (run->top < run->first ? 4 : 1);
}

static bool is_akin(const Row *a, const Row *b) {
    return (a->numbers * 2 >= a->count) == (b->numbers * 2 >= b->count) &&
           row_has_float(a) == row_has_float(b) && b->numbers > 0 && (a->count > 1) == (b->count > 1);
}

// Where the table would end if `count` were its length, or 0 if no table ends there. Rows that differ in
// length may have been taken for several runs, and rows of another kind may have been taken for this one.
static size_t end_by_count(const Sheet *sheet, const Run *run, uint64_t count) {
    const Row *rows = sheet->items;
    if (count < 3 || count > sheet->count - run->first) {
        return 0;
    }
    size_t end = run->first + (size_t)count;
    for (size_t i = run->end; i < end; i++) {
        if (!is_akin(&rows[run->first], &rows[i])) {
            return 0;
        }
    }
    bool changes = end == sheet->count || (end >= run->end && !is_akin(&rows[end - 1], &rows[end])) ||
                   (rows[end].blank_before && !rows[end - 1].blank_before && !rows[end - 2].blank_before);
    if (!changes) { // all that are left of the run must differ from all before them
        bool floats = row_has_float(&rows[run->first]);
        size_t width = rows[run->first].count;
        changes = true;
        for (size_t i = run->first; changes && i < greater(end + 1, run->end); i++) {
            changes = (row_has_float(&rows[i]) == floats && rows[i].count == width) == (i < end);
        }
    }
    return changes && rows_between(sheet, run->first, end) == count ? end : 0;
}

// Numbers that fill lines but for the last.
static uint64_t wrapped_values(const Sheet *sheet, const Run *run, size_t *end) {
    const Row *rows = sheet->items;
    size_t width = rows[run->first].count;
    for (size_t i = run->first; i < run->end; i++) {
        if (!row_is_numeric(&rows[i]) || rows[i].count != width) {
            return 0;
        }
    }
    bool short_last =
        run->end < sheet->count && row_is_numeric(&rows[run->end]) && rows[run->end].count < width;
    *end = run->end + short_last;
    return width < 2
               ? 0
               : rows_between(sheet, run->first, run->end) * width + (short_last ? rows[run->end].count : 0);
}

static bool is_used(const Sectioner *s, Reference reference) {
    for (size_t i = s->parts.count; s->parts.items[i - 1] != reference.part; i--) {
        Reference source = s->parts.items[i - 1]->source;
        if (source.part == reference.part && source.cell == reference.cell) {
            return true;
        }
    }
    return false;
}

typedef struct {
    Reference source;
    size_t end;
    PartKind kind;
    int rank; // 0 for none
} Count;

static Count rank_count(const Sheet *sheet, const Run *run, uint64_t count, uint64_t values,
                        size_t values_end) {
    if (count == rows_between(sheet, run->first, run->end)) {
        return (Count){.end = run->end, .kind = PART_TABLE, .rank = 6};
    }
    if (count == values && count >= 6) {
        return (Count){.end = values_end, .kind = PART_VALUES, .rank = 4};
    }
    size_t end = end_by_count(sheet, run, count);
    return (Count){.end = end, .kind = PART_TABLE, .rank = end ? 2 : 0};
}

// The nearest of the best counts. A small one, or one of mere words, counts only from close by, and one in
// use only if it is exact.
static Count find_count(const Sectioner *s, const Run *run) {
    Count best = {0};
    bool wordy = !run->header && s->sheet->items[run->first].numbers * 3 < s->sheet->items[run->first].count;
    size_t values_end = 0;
    uint64_t values = wrapped_values(s->sheet, run, &values_end);
    for (size_t back = 1; back <= lesser(s->parts.count, MOST_LINES_BACK); back++) {
        Part *part = s->parts.items[s->parts.count - back];
        const Row *row = part->rows.items[0];
        for (size_t i = 0; part->kind == PART_LINE && row->count <= MOST_COUNT_CELLS && i < row->count; i++) {
            uint64_t count = 0;
            if (!cell_count(&row->cells[i], &count) ||
                ((count < 4 || wordy) && back > (wordy ? 8U : 3U) && !part->pinned)) {
                continue;
            }
            Count found = rank_count(s->sheet, run, count, values, values_end);
            found.source = (Reference){part, i};
            if (found.rank > 0 && is_used(s, found.source)) {
                found.rank = found.rank > 2 && count > 4 ? found.rank - 1 : 0;
            }
            best = found.rank > best.rank ? found : best;
        }
    }
    return best;
}

// A line of counts may look like the rows after it.
static bool counts_the_rest(const Sheet *sheet, const Run *run) {
    const Row *row = &sheet->items[run->first];
    uint64_t rest = rows_between(sheet, run->first, run->end) - 1;
    for (size_t i = 0; i < row->count && rest >= 2 && row_is_numeric(row) && !row_has_float(row); i++) {
        uint64_t count = 0;
        uint64_t next = 0;
        bool descends = i < row[1].count && cell_count(&row[1].cells[i], &next) && next + 1 == rest &&
                        i < row[2].count && cell_count(&row[2].cells[i], &next) && next + 2 == rest;
        if (cell_count(&row->cells[i], &count) && count == rest && !descends) {
            return true;
        }
    }
    return false;
}

static void add_table(Sectioner *s, const Run *run, Count count) {
    add_lines(s, PART_HEADING, run->first);
    Part *table = part_new(s->work, count.rank ? count.kind : PART_TABLE, (RowList){0});
    s->at = count.rank ? count.end : run->end;
    part_add_run(s->work, table, s->sheet, run->first, s->at);
    table->header = run->header;
    table->units = run->units;
    for (size_t i = run->top; i < run->first; i++) {
        table->rule = s->sheet->items[i].rule ? &s->sheet->items[i] : table->rule;
    }
    table->doubtful_header = run->doubtful_header;
    if (count.rank) {
        table->source = count.source;
        count.source.part->pinned = greater(count.source.part->pinned, count.source.cell + 1);
    }
    APPEND(s->work, s->parts, table);
}

static Count count_run(Sectioner *s, Run *run) {
    Count count = find_count(s, run);
    if (count.rank < 5 && run->top == run->first && counts_the_rest(s->sheet, run)) {
        run->top = ++run->first;
        add_lines(s, PART_LINE, run->first);
        count = find_count(s, run);
    }
    if (count.rank && !run->header) {
        return count;
    }
    // A title may have been taken for a header; under a count, it needs to be aligned with the rows.
    if (count.rank && run->doubtful_header) {
        add_lines(s, PART_LINE, run->first);
        *run = (Run){.first = run->first, .end = run->end, .top = run->first};
    }
    return count;
}

PartList find_sections(Work *work, const Sheet *sheet, RunList runs, bool counting) {
    Sectioner s = {.work = work, .sheet = sheet, .runs = runs};
    size_t largest = 0;
    for (size_t i = 0; i < runs.count; i++) {
        largest = greater(largest, weight_of(sheet, &runs.items[i]));
    }
    for (size_t i = 0; i < runs.count; i++) {
        Run run = runs.items[i];
        if (run.top < s.at) { // a count has taken its first rows
            run = (Run){.first = greater(s.at, run.first), .end = run.end, .top = greater(s.at, run.first)};
        }
        if (run.first >= run.end) {
            continue;
        }
        add_lines(&s, PART_LINE, run.top);
        const Row *row = &sheet->items[run.first];
        bool countable = counting && s.parts.count < MOST_SECTIONS && row->digited > 0;
        Count count = countable ? count_run(&s, &run) : (Count){0};
        bool numeric = row_is_numeric(row) && run.end - run.first > 2;
        bool clear = (run.header && !run.doubtful_header) || row->numbers * 2 > row->count;
        if (count.rank || numeric || weight_of(sheet, &run) * (clear ? SMALL_SHARE : 2) >= largest) {
            add_table(&s, &run, count);
            i -= s.at + 1 < run.end; // the rest of the run is looked at again
        }
    }
    add_lines(&s, PART_LINE, sheet->count);
    return s.parts;
}

// The length below which tables are passed over, so that few are left.
static size_t least_length(PartList parts) {
    for (size_t least = 0;; least = least * 2 + 1) {
        size_t tables = 0;
        for (size_t i = 0; i < parts.count; i++) {
            tables += part_is_loop(parts.items[i]) && parts.items[i]->rows.count >= least;
        }
        if (tables <= MOST_TABLES) {
            return least;
        }
    }
}

// Each plan gets copies of its own, with references among them.
static Part *copy_section(Work *work, const Sheet *sheet, const Part *part, size_t skipped, Part **copy_at) {
    Part *copy = part_new(work, part->kind, (RowList){0});
    size_t first = row_index(sheet, part->rows.items[0]);
    *copy = *part;
    copy->rows = sheet_rows(work, sheet, first + skipped, first + part->rows.count);
    copy->pinned = 0;
    Part *counter = part->source.part ? copy_at[row_index(sheet, part->source.part->rows.items[0])] : NULL;
    copy->source.part = skipped ? NULL : counter;
    if (copy->source.part) {
        counter->pinned = greater(counter->pinned, part->source.cell + 1);
    } else if (copy->kind == PART_VALUES) {
        copy->kind = PART_TABLE;
    }
    copy_at[first] = copy;
    return copy;
}

Part *link_sections(Work *work, const Sheet *sheet, PartList parts, size_t from, Part *middle, size_t to) {
    Part **copy_at = MAKE(work, Part *, sheet->count);
    PartList kept = {0};
    for (size_t i = 0; i < parts.count; i++) {
        size_t first = row_index(sheet, parts.items[i]->rows.items[0]);
        if (first < from || first + parts.items[i]->rows.count > to) {
            APPEND(work, kept, parts.items[i]);
        }
    }
    size_t least = least_length(kept);
    Part head = {0};
    Part *last = &head;
    for (size_t i = 0; i <= kept.count; i++) {
        const Part *part = i < kept.count ? kept.items[i] : NULL;
        size_t first = part ? row_index(sheet, part->rows.items[0]) : sheet->count;
        size_t end = part ? first + part->rows.count : first;
        if (part && first < from && end > from) { // the middle begins inside it
            last = last->next = part_new(work, PART_SKIP, sheet_rows(work, sheet, first, from));
        }
        if (middle && (!part || end > from)) {
            for (last->next = middle; last->next; last = last->next) {
            }
            middle = NULL;
        }
        if (part && (end <= from || end > to)) {
            size_t skipped = end > from && first < to ? to - first : 0;
            last = last->next = copy_section(work, sheet, part, skipped, copy_at);
            last->kind = part_is_loop(last) && last->rows.count < least ? PART_SKIP : last->kind;
        }
    }
    return head.next;
}

void count_records(Part *first, Part *repeat) {
    for (Part *part = first; part != repeat && repeat->rows.count > 2; part = part->next) {
        const Row *row = part->rows.items[0];
        for (size_t i = 0; part->kind == PART_LINE && row->count <= MOST_COUNT_CELLS && i < row->count; i++) {
            uint64_t count = 0;
            if (cell_count(&row->cells[i], &count) && count == repeat->rows.count) {
                repeat->source = (Reference){part, i};
            }
        }
    }
    if (repeat->source.part) {
        repeat->source.part->pinned = greater(repeat->source.part->pinned, repeat->source.cell + 1);
    }
}
