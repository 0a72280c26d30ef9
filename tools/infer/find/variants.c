// Records of one line, some of which are followed by lines of another kind. If a cell of the first line says
// when, it becomes the condition.
#include "tools/infer/find/find.h"

enum { MOST_STARTS = 40, MOST_EXTRA_LINES = 3, MOST_VALUES = 4, LEAST_RECORDS = 6 };

typedef struct {
    RowList with, without; // first lines
    RowList extras[MOST_EXTRA_LINES];
    size_t extra_count;
    size_t end;
} Variants;

static bool is_twin(const Row *a, const Row *b) {
    return rows_alike(a, b) && a->numbers == b->numbers;
}

// How many lines after `at` are not first lines, up to one more than a record may have.
static size_t extras_after(const Sheet *sheet, const Row *model, size_t at) {
    size_t count = 0;
    while (at + count + 1 < sheet->count && count <= MOST_EXTRA_LINES &&
           !is_twin(model, &sheet->items[at + count + 1])) {
        count++;
    }
    return count;
}

static bool has_extras(const Variants *variants, const Row *row, size_t following) {
    for (size_t i = 0; i < variants->extra_count; i++) {
        if (i >= following || !is_twin(variants->extras[i].items[0], row + i + 1)) {
            return false;
        }
    }
    return variants->extra_count > 0;
}

static Variants gather(Work *work, const Sheet *sheet, size_t start) {
    Variants variants = {.end = start};
    const Row *model = &sheet->items[start];
    while (variants.end < sheet->count && is_twin(model, &sheet->items[variants.end])) {
        const Row *row = &sheet->items[variants.end];
        size_t following = extras_after(sheet, model, variants.end);
        bool first = variants.extra_count == 0 && following > 0 && following <= MOST_EXTRA_LINES;
        variants.extra_count = first ? following : variants.extra_count;
        bool extended = first || has_extras(&variants, row, following);
        for (size_t i = 0; extended && i < variants.extra_count; i++) {
            APPEND(work, variants.extras[i], row + i + 1);
        }
        RowList *list = extended ? &variants.with : &variants.without;
        APPEND(work, *list, row);
        variants.end += 1 + (extended ? variants.extra_count : 0);
    }
    return variants;
}

static bool holds(SliceList list, Slice text) {
    for (size_t i = 0; i < list.count; i++) {
        if (slice_equal(list.items[i], text)) {
            return true;
        }
    }
    return false;
}

// The few values of this cell that bring the further lines, or none if it does not decide.
static SliceList deciding_values(Work *work, const Variants *variants, size_t cell) {
    SliceList values = {0};
    for (size_t i = 0; i < variants->with.count && values.count <= MOST_VALUES; i++) {
        const Row *row = variants->with.items[i];
        if (cell >= row->count ||
            (row->cells[cell].kind != CELL_INTEGER && row->cells[cell].kind != CELL_WORD)) {
            return (SliceList){0};
        }
        if (!holds(values, row->cells[cell].text)) {
            APPEND(work, values, row->cells[cell].text);
        }
    }
    bool decides = values.count <= MOST_VALUES && values.count * 2 <= variants->with.count;
    for (size_t i = 0; decides && i < variants->without.count; i++) {
        const Row *row = variants->without.items[i];
        decides = cell < row->count && !holds(values, row->cells[cell].text);
    }
    return decides ? values : (SliceList){0};
}

static Part *make_record(Work *work, const Sheet *sheet, const Variants *variants, size_t start) {
    Part *line = part_new(work, PART_LINE, (RowList){0});
    Part *repeat = part_new(work, PART_REPEAT, (RowList){0});
    for (size_t at = start; at < variants->end; at++) {
        if (is_twin(&sheet->items[start], &sheet->items[at])) {
            APPEND(work, line->rows, &sheet->items[at]);
            APPEND(work, repeat->rows, &sheet->items[at]);
        }
    }
    part_add_run(work, repeat, sheet, variants->end, variants->end);
    repeat->inner_blank = line->nested = true;
    repeat->body = line;
    Part *when = line->next = part_new(work, PART_WHEN, variants->extras[0]);
    when->followers = line->rows;
    for (size_t cell = 0; cell < sheet->items[start].count; cell++) {
        SliceList values = deciding_values(work, variants, cell);
        if (values.count > 0 && (!when->source.part || values.count <= when->values.count)) {
            when->values = values;
            when->source = (Reference){line, cell};
            line->pinned = cell + 1;
        }
    }
    Part **link = &when->body;
    for (size_t i = 0; i < variants->extra_count; i++, link = &(*link)->next) {
        *link = part_new(work, PART_LINE, variants->extras[i]);
        (*link)->nested = true;
    }
    return repeat;
}

void find_variants(Work *work, const Sheet *sheet, PlanList *plans) {
    for (size_t start = 0; start < lesser(sheet->count, MOST_STARTS);) {
        Variants variants = gather(work, sheet, start);
        size_t records = variants.with.count + variants.without.count;
        if (variants.with.count < 2 || variants.without.count < 2 || records < LEAST_RECORDS ||
            (variants.end - start) * 2 <= sheet->count || sheet->items[start].digited == 0) {
            start = variants.with.count == 0 ? greater(start + 1, variants.end) : start + 1;
            continue;
        }
        if (rows_open_alike(&sheet->items[start], variants.extras[0].items[0])) {
            return;
        }
        Part *repeat = make_record(work, sheet, &variants, start);
        PartList lines = find_sections(work, sheet, (RunList){0}, false);
        Part *first = link_sections(work, sheet, lines, start, repeat, variants.end);
        count_records(first, repeat);
        // Rows with a cell left out look the same, so without a condition this is the less likely reading.
        propose(work, plans, sheet, first, repeat->body->pinned && repeat->source.part ? 0.8 : 1.15);
        return;
    }
}
