// Where tables of one shape stand among lines that follow no pattern, their rows are one table, and the
// other lines are kept as text.
#include "tools/infer/find/find.h"

// The rows are told by their types, so they must have enough of those.
static bool is_tellable(const Part *part) {
    const Row *row = part->rows.items[0];
    return part->kind == PART_TABLE && row->numbers > 1 && row->numbers * 2 >= row->count;
}

static bool has_floats_alike(const Row *a, const Row *b) {
    return rows_alike(a, b) && a->numbers == b->numbers && row_has_float(a) == row_has_float(b);
}

void find_interrupted(Work *work, const Sheet *sheet, PartList sections, bool patterned, PlanList *plans) {
    const Part *largest = NULL;
    size_t most = 0;
    for (size_t i = 0; i < sections.count; i++) {
        const Part *part = sections.items[i];
        size_t weight =
            part->rows.count * part->rows.items[0]->count * (row_has_float(part->rows.items[0]) ? 4 : 1);
        if (is_tellable(part) && weight > most) {
            largest = part;
            most = weight;
        }
    }
    if (!largest) {
        return;
    }
    Part *table = part_new(work, PART_TABLE, (RowList){0});
    size_t runs = 0;
    bool inside = false;
    for (const Row *row = sheet->items; row < sheet->items + sheet->count; row++) {
        bool in_largest =
            row >= largest->rows.items[0] && row <= largest->rows.items[largest->rows.count - 1];
        bool member = in_largest || has_floats_alike(largest->rows.items[0], row);
        bool lasts = row + 1 < sheet->items + sheet->count && has_floats_alike(row, row + 1);
        RowList *list = member ? &table->rows : &table->followers;
        APPEND(work, *list, row);
        runs += member && !inside && lasts;
        inside = member;
    }
    bool narrow = largest->rows.items[0]->count <= 4;
    if (runs < (narrow || largest->source.part ? 4U : 2U)) {
        return;
    }
    table->nested = table->chosen = true;
    table->header = largest->header;
    table->next = part_new(work, PART_SKIP, table->followers);
    Part *choice = part_new(work, PART_CHOICE, (RowList){0});
    choice->body = table;
    // As several tables the rows cost the same, but are of less use.
    propose(work, plans, sheet, choice, patterned ? 1.3 : runs > 2 ? 0.85 : 0.95);
}
