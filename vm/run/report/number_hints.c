#include "common/number/number.h"
#include "vm/run/report/clues.h"

enum { LONGEST_NUMBER = 64 };

// The word that should have been a number, or nothing.
static Slice bad_number(const Symptom *symptom) {
    const Found *found = symptom->found;
    bool applies = symptom->field && node_is_number(symptom->field) && found->kind <= FOUND_CELL &&
                   found->text.length <= LONGEST_NUMBER;
    return slice_part(found->text, 0, applies ? found->text.length : 0);
}

static bool is_number(Slice word, char point) {
    return number_kind(word, point) != NUMBER_NONE;
}

static bool fortran_overflow(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    return say(out, occurrences(word, "**") > 0,
               "Fortran writes asterisks for a number that is too wide for its columns; the value is lost");
}

static bool decimal_mark(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    bool comma = symptom->layout->point == ',';
    if (word.length == 0 || symptom->field->kind != NODE_FLOAT || !is_number(word, comma ? '.' : ',')) {
        return false;
    }
    return say(out, true,
               comma ? "this has a decimal point, but the description says decimal=','"
                     : "if the comma is a decimal comma, give the format decimal=','");
}

static bool grouped_digits(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    size_t groups = 0;
    size_t digits = 0;
    for (size_t at = word.length; at-- > 0;) {
        char c = word.data[at];
        if (is_digit(c)) {
            digits++;
            continue;
        }
        bool parts = (c == ',' || c == '.' || c == '\'' || c == ' ') && at > 0 && is_digit(word.data[at - 1]);
        if (!parts && !(at == 0 && c == '-')) {
            return false;
        }
        groups += parts && digits == 3 && c != symptom->layout->point;
        digits = 0;
    }
    return say(out, groups > 0 && symptom->found->kind != FOUND_CELL,
               "a number cannot have its digits in groups; save the file without thousands separators");
}

static bool touching_numbers(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    char point = symptom->layout->point;
    size_t parts = 0;
    size_t start = 0;
    for (size_t at = 1; at <= word.length; at++) {
        if (at == word.length || (word.data[at] == '-' && is_digit(word.data[at - 1]))) {
            Slice part = slice_part(word, start, at);
            parts += is_number(part, point) ? 1 : LONGEST_NUMBER;
            start = at;
        }
    }
    bool touch = (parts > 1 && parts < LONGEST_NUMBER) || occurrences(word, ".") == 2;
    if (!touch || is_delimited(symptom->layout) || symptom->found->kind == FOUND_CELL ||
        !(is_digit(word.data[word.length - 1]))) {
        return false;
    }
    buffer_printf(out, "these look like numbers that touch; read them by width, as in %s::%s%%8",
                  symptom->field->name.data, type_name(symptom->field->kind));
    return true;
}

static bool wrong_kind_of_number(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    if (word.length == 0 || !is_number(word, symptom->layout->point)) {
        return false;
    }
    if (symptom->found->kind == FOUND_QUOTED && !is_delimited(symptom->layout)) {
        return say(out, true, "quoted text is always a string, unless the format has a delim");
    }
    return say(out, true,
               symptom->field->kind == NODE_NUMBOOL ? "a NumBool is 0 or 1"
                                                    : "if it need not be a whole number, make it a Float");
}

static bool missing_value(Buffer *out, const Symptom *symptom) {
    static const char *const spellings[] = {"NA", "N/A", "#N/A", "null", "None", "NaN", "-", "--", ".", "?"};
    static const Layout any_case = {.ignore_case = true};
    const Found *found = symptom->found;
    if (!symptom->field || !node_is_number(symptom->field) || found->kind > FOUND_CELL) {
        return false;
    }
    const char *name = symptom->field->name.data;
    const char *type = type_name(symptom->field->kind);
    if (found->text.length == 0) {
        buffer_add_string(out, found->kind == FOUND_CELL ? "the columns may have shifted; or " : "");
        buffer_printf(out, "if the value may be missing, write %s::%s?", name, type);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (literal_equals(&any_case, (Literal){LITERAL_WORDS, slice_of(spellings[i])}, found->text)) {
            buffer_printf(out, "if this means \"missing\", write %s::%s? and give the format null='%.*s'",
                          name, type, (int)found->text.length, found->text.data);
            return true;
        }
    }
    return false;
}

bool number_hint(Buffer *out, const Symptom *symptom) {
    return fortran_overflow(out, symptom) || decimal_mark(out, symptom) ||
           wrong_kind_of_number(out, symptom) || grouped_digits(out, symptom) ||
           touching_numbers(out, symptom) || missing_value(out, symptom);
}
