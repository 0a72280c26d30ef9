// Fields of several words in rows that are not read by columns: bracketed text, dates, and phrases.
#include "tools/infer/fit/slots.h"

enum { MOST_BRACKETED = 6, MOST_MOMENT_WORDS = 5 };

static void take_words(Fitter *f, size_t first, size_t last) {
    for (size_t i = 0; i < f->rows.count; i++) {
        f->values[i] = cells_text(f->rows.items[i], first, last);
    }
}

// ---- Brackets ----

// The cell, from this one on, that closes a bracket which every row opens here; or else 0.
static size_t bracket_end(const Fitter *f, size_t first, size_t end) {
    for (size_t last = first + 1; last < lesser(end, first + MOST_BRACKETED); last++) {
        bool closed = true;
        for (size_t i = 0; closed && i < f->rows.count; i++) {
            Slice text = cells_text(f->rows.items[i], first, last);
            closed = f->rows.items[i]->cells[first].text.length > 1 && text.data[0] == '[' &&
                     memchr(text.data, ']', text.length) == text.data + text.length - 1;
        }
        if (closed) {
            return last;
        }
    }
    return 0;
}

static void add_bracketed(Fitter *f, size_t first, size_t last) {
    take_words(f, first, last);
    Slice text = f->values[0];
    for (size_t i = 0; i < f->rows.count; i++) {
        f->values[i] = slice_part(f->values[i], 1, f->values[i].length - 1);
    }
    slots_add_field(f, (Slot){.literal = slice_part(text, 0, 1), .cell = first});
    Slot *slot = &f->form.items[f->form.count - 1];
    slot->type = slot->type == AS_STRING ? AS_TEXT : slot->type;
    slots_add(f, (Slot){.literal = slice_from(text, text.length - 1), .cell = last});
}

// ---- Dates ----

// One of 'M' (month), 'd' (day), 'y' (year), 't' (time), 'z' (zone), 'p' (AM or PM) and '?'.
static char role_of(const Cell *word) {
    static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    Slice text = word->text;
    for (size_t i = 0; text.length == 3 && months[i]; i += 3) {
        if (memcmp(text.data, months + i, 3) == 0) {
            return 'M';
        }
    }
    if (word->kind == CELL_INTEGER && is_digit(text.data[0])) {
        return (char)(text.length <= 2 ? 'd' : text.length == 4 && is_among(text.data[0], "12") ? 'y' : '?');
    }
    if (word->kind == CELL_MIXED && text.length > 4 && is_digit(text.data[1])) {
        bool zone = is_among(text.data[0], "+-") && text.data[3] == ':';
        return (char)(zone ? 'z' : is_digit(text.data[0]) && text.data[2] == ':' ? 't' : '?');
    }
    return slice_equal(text, slice_of("AM")) || slice_equal(text, slice_of("PM")) ? 'p' : '?';
}

// A listing may give the time of recent entries and the year of the others, so a mix counts as a time.
static char common_role(const Fitter *f, size_t cell) {
    char role = role_of(&f->rows.items[0]->cells[cell]);
    for (size_t i = 1; i < f->rows.count && role != '?'; i++) {
        char other = role_of(&f->rows.items[i]->cells[cell]);
        role = (char)(other == role ? role : is_among(role, "ty") && is_among(other, "ty") ? 't' : '?');
    }
    return role;
}

// The last word of a date or a time that every row begins here; or else 0.
static size_t moment_end(const Fitter *f, size_t first, size_t end) {
    static const char *const orders[] = {"Mdytz", "Mdty", "Mdyt", "tMdy", "dMyt", "Mdt", "Mdy", "dMy", "tp"};
    char roles[MOST_MOMENT_WORDS + 1] = {0};
    for (size_t i = 0; i < MOST_MOMENT_WORDS && first + i < end && (i == 0 || roles[i - 1] != '?'); i++) {
        roles[i] = common_role(f, first + i);
    }
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (slice_starts_with(slice_of(roles), slice_of(orders[i]))) {
            return first + strlen(orders[i]) - 1;
        }
    }
    return 0;
}

size_t slots_add_joined(Fitter *f, size_t first, size_t end) {
    if (f->dialect.delimiter || f->part->pinned || f->part->header || f->rows.count < 2) {
        return 0;
    }
    end = lesser(end, f->fewest);
    size_t last = bracket_end(f, first, end);
    if (last > 0) {
        add_bracketed(f, first, last);
        return last + 1 - first;
    }
    last = f->dialect.quote ? 0 : moment_end(f, first, end);
    if (last > 0) {
        take_words(f, first, last);
        const char *pattern = work_format(f->work, "\\S+(\\s+\\S+){%zu}", last - first);
        slots_add_field(f, (Slot){.cell = first, .label = slice_of("moment"), .pattern = pattern});
    }
    return last > 0 ? last + 1 - first : 0;
}

// ---- Phrases ----

static bool has_blank(Slice text) {
    return memchr(text.data, ' ', text.length) != NULL;
}

static Slice next_phrase(const Row *row, size_t *cell) {
    size_t first = (*cell)++;
    while (*cell < row->count && row->cells[*cell].from <= row->cells[*cell - 1].to + 1) {
        ++*cell;
    }
    return cells_text(row, first, *cell - 1);
}

// Several words under several words may be columns that stand close together.
static bool has_phrases_of(const Row *row, const Row *header) {
    size_t cell = 0;
    size_t word = 0;
    while (cell < row->count && word < header->count) {
        bool spaced = has_blank(next_phrase(row, &cell));
        if (has_blank(next_phrase(header, &word)) && spaced) {
            return false;
        }
    }
    return cell == row->count && word == header->count && !memchr(row->text.data, '\t', row->text.length);
}

bool slots_add_phrases(Fitter *f) {
    const Row *header = f->part->header;
    size_t count = header && !f->dialect.quote ? row_phrases(header) : 0;
    bool regular = count > 1 && f->most > count;
    for (size_t i = 0; regular && i < f->rows.count; i++) {
        regular = has_phrases_of(f->rows.items[i], header);
    }
    size_t *places = regular ? MAKE(f->work, size_t, f->rows.count) : NULL;
    for (size_t k = 0, word = 0; regular && k < count; k++) {
        bool spaced = false;
        for (size_t i = 0; i < f->rows.count; i++) {
            f->values[i] = next_phrase(f->rows.items[i], &places[i]);
            spaced |= has_blank(f->values[i]);
        }
        Slot slot = {.cell = k, .label = next_phrase(header, &word)};
        slot.type = spaced && k + 1 == count ? AS_TEXT : AS_STRING;
        slot.pattern = spaced && k + 1 < count ? "\\S+( \\S+)*" : NULL;
        slots_add_field(f, slot);
    }
    return regular;
}
