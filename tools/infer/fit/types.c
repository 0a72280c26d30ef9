#include "common/moment/moment.h"
#include "common/number/number.h"
#include "tools/infer/fit/fit.h"

#include <stdio.h>

// What a byte costs, where one of unexplained text costs 1.
static const double NUMBER_RATE = 0.42;
static const double WORD_RATE = 0.75;
static const double TEXT_RATE = 0.92;
static const double CELL_COST = 0.3;

typedef struct {
    size_t kinds[CELL_MIXED + 1];
    size_t present; // neither empty nor a null spelling
    size_t bytes;
    size_t tangled_bytes; // in values that look like several columns
    bool padded;          // an Integer has a leading zero, so it is a code
    bool many_nulls;
} Inventory;

// With each run of blanks counted once, as in the cost of bare text.
static size_t squeezed_length(Slice text) {
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        length += i == 0 || !is_blank(text.data[i]) || !is_blank(text.data[i - 1]);
    }
    return length;
}

static void note_null(Slot *slot, Inventory *inventory, Slice text) {
    for (size_t i = 0; i < slot->null_count; i++) {
        if (slice_equal(slot->nulls[i], text)) {
            return;
        }
    }
    inventory->many_nulls |= slot->null_count == MOST_NULLS;
    if (slot->null_count < MOST_NULLS) {
        slot->nulls[slot->null_count++] = text;
    }
}

static Inventory take_inventory(Slot *slot, const Slice *values, size_t count) {
    Inventory inventory = {0};
    for (size_t i = 0; i < count; i++) {
        Slice text = values[i];
        CellKind kind = cell_kind(text);
        if (kind == CELL_NULL && number_kind(text, '.')) {
            kind = CELL_FLOAT;
        } else if (kind == CELL_NULL) {
            note_null(slot, &inventory, text);
        }
        inventory.kinds[kind]++;
        inventory.present += kind > CELL_NULL;
        size_t length = kind >= CELL_WORD ? squeezed_length(text) : text.length;
        bool tangled = length < text.length || (kind >= CELL_WORD && memchr(text.data, '\t', text.length));
        inventory.bytes += length;
        inventory.tangled_bytes += tangled ? length : 0;
        inventory.padded |= kind == CELL_INTEGER && text.length > 2 && text.data[0] == '0';
    }
    return inventory;
}

// Digits in groups of three, and perhaps a fraction.
static bool is_grouped(Slice text, char thousands, char mark) {
    size_t at = is_among(text.data[0], "+-");
    size_t groups = 0;
    for (;; at++, groups++) {
        size_t start = at;
        while (at < text.length && is_digit(text.data[at])) {
            at++;
        }
        if (groups == 0 ? at == start || at - start > 3 || text.data[start] == '0' : at - start != 3) {
            return false;
        }
        if (at == text.length || text.data[at] != thousands) {
            return at == text.length ||
                   (text.data[at] == mark && cell_kind(slice_from(text, at + 1)) == CELL_INTEGER);
        }
    }
}

static bool fit_number(Slot *slot, const Slice *values, size_t count, char mark) {
    char thousands = mark == '.' ? ',' : '.';
    bool fraction = false;
    bool grouped = false;
    for (size_t i = 0; i < count; i++) {
        NumberKind kind = values[i].length ? number_kind(values[i], mark) : NUMBER_NONE;
        if (kind == NUMBER_NONE && cell_kind(values[i]) > CELL_NULL) {
            if (!is_grouped(values[i], thousands, mark)) {
                return false;
            }
            grouped = true;
            fraction |= memchr(values[i].data, mark, values[i].length) != NULL;
        }
        fraction |= kind == NUMBER_FLOAT;
    }
    slot->type = fraction ? AS_FLOAT : AS_INTEGER;
    slot->thousands = (char)(grouped ? thousands : 0);
    return true;
}

static bool all_read(MomentKind kind, const char *form, const Slice *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Moment moment;
        if (cell_kind(values[i]) > CELL_NULL &&
            !moment_read(kind, slice_of(form), values[i], &moment, NULL)) {
            return false;
        }
    }
    return true;
}

static bool fit_moment_form(Work *work, Slot *slot, const char *date, const Slice *values, size_t count) {
    static const char *const clocks[] = {"",          " %H:%M:%S",    " %H:%M",      " %H:%M:%S.%f",
                                         " %I:%M %p", " %I:%M:%S %p", ":%H:%M:%S %z"};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        char form[64];
        (void)snprintf(form, sizeof form, "%s%s", date, clocks[i]);
        if (all_read(i ? MOMENT_DATETIME : MOMENT_DATE, form, values, count)) {
            slot->type = i ? AS_DATE_TIME : AS_DATE;
            slot->date_form = work_format(work, "%s", form);
            return true;
        }
    }
    return false;
}

static bool are_clock_times(const Slice *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (values[i].length < strlen("00:00:00") && cell_kind(values[i]) > CELL_NULL) {
            return false;
        }
    }
    return all_read(MOMENT_TIME, "", values, count);
}

static void fit_moment(Work *work, Slot *slot, const Slice *values, size_t count) {
    static const char *const clear[] = {"%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y",  "%d-%b-%Y", "%d %b %Y",
                                        "%d/%b/%Y", "%b %d %Y", "%b %d, %Y", "%Y-%b-%d", "%a, %d %b %Y"};
    static const char *const either[][2] = {{"%d/%m/%Y", "%m/%d/%Y"}, {"%d-%m-%Y", "%m-%d-%Y"}};
    static const char *const short_years[] = {"%d/%m/%y", "%m/%d/%y", "%d.%m.%y", "%d-%b-%y"};
    slot->type = all_read(MOMENT_DATE, "", values, count)       ? AS_DATE
                 : all_read(MOMENT_DATETIME, "", values, count) ? AS_DATE_TIME
                 : are_clock_times(values, count)               ? AS_TIME
                                                                : AS_STRING;
    slot->clock = all_read(MOMENT_TIME, "", values, count);
    for (size_t i = 0; i < COUNT_OF(clear) && slot->type == AS_STRING; i++) {
        fit_moment_form(work, slot, clear[i], values, count);
    }
    for (size_t i = 0; i < COUNT_OF(either) && slot->type == AS_STRING; i++) {
        Slot other = {0};
        bool day_first = fit_moment_form(work, slot, either[i][0], values, count);
        if (fit_moment_form(work, day_first ? &other : slot, either[i][1], values, count) && day_first) {
            slot->doubt = work_format(work, "is it form='%s' or form='%s'? Kept as text", slot->date_form,
                                      other.date_form);
            slot->type = AS_STRING;
            slot->date_form = NULL;
            return;
        }
    }
    for (size_t i = 0; i < COUNT_OF(short_years) && slot->type == AS_STRING && !slot->doubt; i++) {
        Slot other = {0};
        if (fit_moment_form(work, &other, short_years[i], values, count)) {
            slot->doubt = work_format(work, "a date with a short year, such as form='%s'? Kept as text",
                                      other.date_form);
        }
    }
}

// Such as -999, -9999.9 and -999.25.
static bool is_sentinel(Slice text) {
    size_t nines = 0;
    while (nines + 1 < text.length && text.data[nines + 1] == '9') {
        nines++;
    }
    return nines >= 3 && text.data[0] == '-' && (nines + 1 == text.length || text.data[nines + 1] == '.');
}

static void remark_on_numbers(Work *work, Slot *slot, const Slice *values, size_t count) {
    int64_t first = 0;
    slot->serial = slot->type == AS_INTEGER && count > 2;
    for (size_t i = 0; i < count; i++) {
        int64_t value = 0;
        slot->serial =
            slot->serial && cell_kind(values[i]) == CELL_INTEGER && number_to_integer(values[i], &value);
        first = i == 0 ? value : first;
        slot->serial = slot->serial && (first == 0 || first == 1) && (value == first + (int64_t)i || i > 50);
        if (!slot->doubt && is_sentinel(values[i]) && values[i].length < 20) {
            slot->doubt =
                work_format(work, "if %.*s stands for a missing value, add null='%.*s'",
                            (int)values[i].length, values[i].data, (int)values[i].length, values[i].data);
        }
    }
}

// Among numbers, one word that is always the same may be how the file spells a missing value.
static void remark_on_words(Work *work, Slot *slot, const Slice *values, size_t count) {
    Slice word = {0};
    for (size_t i = 0; i < count; i++) {
        CellKind kind = cell_kind(values[i]);
        if (kind >= CELL_WORD && word.length > 0 && !slice_equal(word, values[i])) {
            slot->doubt = "mostly numbers, but kept as text";
            return;
        }
        word = kind >= CELL_WORD ? values[i] : word;
    }
    slot->doubt =
        word.length < 20 && can_be_quoted(word)
            ? work_format(work, "numbers but for %.*s; if that means missing, make it Float null='%.*s'",
                          (int)word.length, word.data, (int)word.length, word.data)
            : NULL;
}

double fit_type(Work *work, Slot *slot, const Slice *values, size_t count, char mark) {
    Inventory inventory = take_inventory(slot, values, count);
    size_t numbers =
        inventory.kinds[CELL_INTEGER] + inventory.kinds[CELL_FLOAT] + inventory.kinds[CELL_COMMA_FLOAT];
    bool typable = slot->type != AS_TEXT && inventory.present > 0 && !inventory.many_nulls;
    bool code = inventory.padded && numbers == inventory.kinds[CELL_INTEGER] && !slot->referred;
    if (typable && numbers == inventory.present && !code && fit_number(slot, values, count, mark)) {
        remark_on_numbers(work, slot, values, count);
    } else if (typable && inventory.kinds[CELL_MIXED] == inventory.present) {
        fit_moment(work, slot, values, count);
    } else if (typable && numbers < inventory.present && numbers * 4 >= inventory.present * 3) {
        remark_on_words(work, slot, values, count);
    }
    bool text = slot->type == AS_STRING || slot->type == AS_TEXT;
    slot->null_count = text ? 0 : slot->null_count;
    slot->vacant = inventory.kinds[CELL_EMPTY] == count && !slot->ragged;
    slot->optional = inventory.kinds[CELL_EMPTY] > 0 && slot->type != AS_TEXT;

    double share =
        slot->type == AS_TEXT || inventory.present == 0 ? 0 : (double)numbers / (double)inventory.present;
    double rate = slot->type == AS_TEXT ? TEXT_RATE : !text ? NUMBER_RATE : WORD_RATE - share * share * 0.25;
    return (double)inventory.bytes * rate + (double)inventory.tangled_bytes * (1.1 - rate) +
           (double)(count - inventory.kinds[CELL_EMPTY]) * CELL_COST;
}
