#include "tools/infer/fit/slots.h"

enum {
    LEAST_REPEAT = 10,       // this many nameless numbers of one type become a repeat
    MOST_LITERAL_CELLS = 12, // in a line whose words are taken for literals
};

static const double SLOT_COST = 1;

bool values_all_equal(const Fitter *f) {
    for (size_t i = 1; i < f->rows.count; i++) {
        if (!slice_equal(f->values[i], f->values[0])) {
            return false;
        }
    }
    return true;
}

void slots_add(Fitter *f, Slot slot) {
    f->form.cost += SLOT_COST;
    APPEND(f->work, f->form, slot);
}

// In a table, a word that never changes is still a value, unless it is the table's keyword.
static bool is_literal(const Fitter *f, const Slot *slot) {
    const Part *part = f->part;
    Slice text = f->values[0];
    bool wordy = text.length > 0 && !kind_is_number(cell_kind(text)) && !f->dialect.delimiter;
    if (!wordy || slot->referred || slot->type == AS_TEXT || !values_all_equal(f) || !can_be_quoted(text)) {
        return false;
    }
    if (part->kind == PART_LINE && f->rows.count == 1) {
        bool outermost = f->rows.items[0]->ordinal == 0 || !part->next;
        bool capitals = to_lower(text.data[text.length - 1]) != text.data[text.length - 1];
        bool mere_word = f->most == 1 && !row_sign(f->rows.items[0]) && !(outermost && capitals);
        return cell_kind(text) == CELL_WORD && (part->keywords.count ? slot->cell == 0 : !mere_word);
    }
    if (part->kind == PART_LINE && !slot->to) {
        return f->most <= MOST_LITERAL_CELLS && (slot->cell == 0 || cell_kind(text) == CELL_WORD);
    }
    bool keyword = part->nested && !part->source.part && !part->header && text.length > 2;
    return slot->cell == 0 && (part->keywords.count > 0 || (keyword && f->fewest > 1));
}

// A key that all values start with, as in size=4, is a literal before the field.
static Slice common_key(const Fitter *f) {
    Slice first = f->values[0];
    size_t length = 0;
    while (length < first.length && (is_letter(first.data[length]) || first.data[length] == '_')) {
        length++;
    }
    Slice key = slice_part(first, 0,
                           length > 0 && length < first.length && first.data[length] == '=' ? length + 1 : 0);
    for (size_t i = 0; i < f->rows.count; i++) {
        if (!slice_starts_with(f->values[i], key) || f->values[i].length == key.length) {
            return (Slice){0};
        }
    }
    return key;
}

void slots_add_field(Fitter *f, Slot slot) {
    slot.referred = f->part->pinned > 0 && slot.cell + 1 == f->part->pinned;
    if (slot.literal.length == 0 && is_literal(f, &slot)) {
        f->form.cost += (double)f->values[0].length * 0.5;
        slots_add(f, (Slot){.literal = f->values[0], .cell = slot.cell});
        return;
    }
    if (!f->dialect.delimiter && !f->dialect.quote && !slot.to && !slot.pattern && slot.type != AS_TEXT &&
        slot.literal.length == 0) {
        slot.literal = common_key(f);
        for (size_t i = 0; i < f->rows.count; i++) {
            f->values[i] = slice_from(f->values[i], slot.literal.length);
        }
    }
    slot.valued = true;
    f->form.cost += fit_type(f->work, &slot, f->values, f->rows.count, f->mark);
    slots_add(f, slot);
}

void slots_add_cell(Fitter *f, size_t cell, Slice label) {
    for (size_t i = 0; i < f->rows.count; i++) {
        const Row *row = f->rows.items[i];
        f->values[i] = cell < row->count ? row->cells[cell].text : (Slice){0};
    }
    const Row *units = f->part->units;
    bool has_unit = units && cell < units->count && (f->dialect.delimiter || units->count == f->most);
    slots_add_field(
        f, (Slot){.cell = cell, .label = label, .unit = has_unit ? units->cells[cell].text : (Slice){0}});
}

void slots_add_text(Fitter *f, Slot slot, size_t skipped) {
    bool words = true;
    for (size_t i = 0; i < f->rows.count; i++) {
        const Row *row = f->rows.items[i];
        Slice rest = slot.cell < row->count ? cells_text(row, slot.cell, row->count - 1) : (Slice){0};
        f->values[i] = slice_trim(slice_from(rest, lesser(skipped, rest.length)));
        CellKind kind = cell_kind(f->values[i]);
        bool one_word = kind == CELL_MIXED && f->rows.count > 2 &&
                        !memchr(f->values[i].data, ' ', f->values[i].length) &&
                        !memchr(f->values[i].data, '\t', f->values[i].length);
        words &= kind_is_number(kind) || (one_word && slot.literal.length > 1);
    }
    slot.type = words ? AS_STRING : AS_TEXT;
    slots_add_field(f, slot);
}

void slots_add_ragged(Fitter *f, Slot slot) {
    SliceList values = {0};
    for (size_t i = 0; i < f->rows.count; i++) {
        for (size_t cell = slot.cell; cell < f->rows.items[i]->count; cell++) {
            APPEND(f->work, values, f->rows.items[i]->cells[cell].text);
        }
    }
    slot.valued = slot.ragged = true;
    f->form.cost += fit_type(f->work, &slot, values.items, values.count, f->mark);
    f->form.cost += slot.counted || f->part->kind == PART_VALUES ? 0 : (double)f->rows.count * 0.5;
    slots_add(f, slot);
}

void slots_add_cells(Fitter *f, size_t count, const Slice *labels) {
    for (size_t cell = 0; cell < count;) {
        size_t joined = slots_add_joined(f, cell, count);
        if (joined == 0) {
            slots_add_cell(f, cell, labels ? labels[cell] : (Slice){0});
        }
        cell += greater(1, joined);
    }
}

static bool is_plain_number(const Slot *slot) {
    return slot->valued && (slot->type == AS_INTEGER || slot->type == AS_FLOAT) && slot->label.length == 0 &&
           slot->literal.length == 0 && !slot->optional && !slot->null_count && !slot->thousands &&
           !slot->from && !slot->to && !slot->ragged && !slot->serial;
}

void slots_gather_repeats(Fitter *f) {
    Slot *slots = f->form.items;
    size_t kept = 0;
    for (size_t i = 0, end = 0; i < f->form.count; i = greater(end, i + 1)) {
        bool floats = false;
        bool integers = false;
        for (end = i;
             end < f->form.count && is_plain_number(&slots[end]) && slots[end].cell >= f->part->pinned;
             end++) {
            floats |= slots[end].type == AS_FLOAT;
            integers |= slots[end].type == AS_INTEGER;
        }
        size_t times = end - i;
        bool after_keyword = kept > 0 && !slots[kept - 1].valued && end == f->form.count && times > 1;
        bool whole_line = f->part->kind == PART_LINE && times == f->form.count && times > 2;
        bool repeat = floats && integers ? times >= (size_t)LEAST_REPEAT * 2 ||
                                               (after_keyword && times <= 4 && slots[i].type == AS_FLOAT)
                                         : times >= LEAST_REPEAT || after_keyword || whole_line;
        slots[kept] = slots[i];
        if (repeat) {
            slots[kept].times = times;
            slots[kept].type = floats ? AS_FLOAT : AS_INTEGER;
        }
        end = repeat ? end : i;
        kept++;
    }
    f->form.count = kept;
}
