#include "common/number/spelling.h"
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
    return say(out, word.length > 1 && occurrences(word, "*") == word.length,
               "Fortran writes asterisks for a number that is too wide for its columns; the value is lost");
}

// Whether the field would read the word if it had this spelling besides its own.
static bool would_read(const Symptom *symptom, Spelling added, char point) {
    const Reading *reading = symptom->field ? symptom->field->reading : NULL;
    if (reading && added.thousands.length == 0) {
        added.thousands = reading->spelling.thousands;
    }
    added.flags |= reading ? reading->spelling.flags : 0;
    Slice word = slice_trim(bad_number(symptom));
    return word.length > 0 && symptom->field->kind != NODE_NUMBOOL &&
           number_respell(&added, word, point,
                          symptom->field->kind == NODE_FLOAT ? NUMBER_FLOAT : NUMBER_INTEGER,
                          NULL) != SPELLED_WRONG;
}

// The description has said what the mark means, so no other meaning is offered.
static bool wrong_groups(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    const Reading *reading = word.length > 0 ? symptom->field->reading : NULL;
    Slice mark = reading ? reading->spelling.thousands : (Slice){0};
    char bare[LONGEST_NUMBER];
    size_t length = 0;
    for (size_t at = 0; mark.length > 0 && at < word.length;) {
        if (slice_starts_with(slice_from(word, at), mark)) {
            at += mark.length;
        } else {
            bare[length++] = word.data[at++];
        }
    }
    NumberKind kind = length > 0 ? number_kind((Slice){bare, length}, symptom->layout->point) : NUMBER_NONE;
    return say(
        out,
        length < word.length &&
            (kind == NUMBER_INTEGER || (kind == NUMBER_FLOAT && symptom->field->kind == NODE_FLOAT)),
        "thousands= wants groups of three digits before the decimal mark; the first may have fewer, and "
        "no leading 0");
}

static bool decimal_mark(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    bool comma = symptom->layout->point == ',';
    if (word.length == 0 || symptom->field->kind != NODE_FLOAT || !is_number(word, comma ? '.' : ',')) {
        return false;
    }
    buffer_add_string(out, comma ? "this has a decimal point, but the description says decimal=','"
                                 : "if the comma is a decimal comma, give the format decimal=','");
    const char *mark = comma ? "." : ",";
    if (would_read(symptom, (Spelling){.thousands = slice_of(mark)}, symptom->layout->point)) {
        buffer_printf(out, "; if it parts thousands, give thousands='%s'", mark);
    }
    return true;
}

static bool grouped_digits(Buffer *out, const Symptom *symptom) {
    static const char *const marks[] = {",", ".", "'", " ", "_"};
    char point = symptom->layout->point;
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        bool may_be_two_values = marks[i][0] == ' ' && symptom->found->kind == FOUND_CELL;
        if (marks[i][0] != point && !may_be_two_values &&
            would_read(symptom, (Spelling){.thousands = slice_of(marks[i])}, point)) {
            char quote = marks[i][0] == '\'' ? '"' : '\'';
            buffer_printf(out, "if its digits are in groups, give the format thousands=%c%s%c", quote,
                          marks[i], quote);
            return true;
        }
    }
    return say(out, point == '.' && would_read(symptom, (Spelling){.thousands = slice_of(".")}, ','),
               "if points part its thousands, give the format thousands='.' decimal=','");
}

static bool other_spelling(Buffer *out, const Symptom *symptom) {
    static const struct {
        unsigned flag;
        const char *hint;
    } spellings[] = {
        {SPELLING_TRAILING_SIGN, "for a sign after the digits, give the format sign=trailing"},
        {SPELLING_PARENS, "if parentheses mean minus, give the format sign=parens"},
        {SPELLING_OVERPUNCH,
         "if the last character is a digit with its sign, as in COBOL, give the format sign=overpunch"},
        {SPELLING_BARE_EXPONENT, "if the end is an exponent with no letter, give the format exponent=bare"},
    };
    char point = symptom->layout->point;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        Spelling spelling = {.flags = spellings[i].flag};
        if (would_read(symptom, spelling, point)) {
            return say(out, true, spellings[i].hint);
        }
        spelling.thousands = slice_of(point == '.' ? "," : ".");
        if (would_read(symptom, spelling, point)) {
            buffer_printf(out, "%s thousands='%s'", spellings[i].hint, spelling.thousands.data);
            return true;
        }
    }
    return false;
}

// Three runs of digits, of which the first or the last is a year, with one mark between them.
static bool date(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    bool has_marks = false;
    for (const char *const *mark = (const char *const[]){"-", "/", ".", NULL}; *mark && word.length >= 8;
         mark++) {
        bool year_first = word.data[4] == **mark && is_digit(word.data[0]);
        has_marks |= occurrences(word, *mark) == 2 && (year_first || word.data[word.length - 5] == **mark);
    }
    size_t digits = 0;
    for (size_t at = 0; at < word.length; at++) {
        digits += is_digit(word.data[at]);
    }
    if (!has_marks || word.length > 10 || digits + 2 != word.length || word.data[1] == '.') {
        return false;
    }
    buffer_printf(out, "if this is a date, write %s::Date", symptom->field->name.data);
    return true;
}

static bool touch_at_a_minus(Slice word, char point) {
    size_t start = 0;
    for (size_t at = 1; at < word.length; at++) {
        if (word.data[at] == '-' && is_digit(word.data[at - 1])) {
            if (!is_number(slice_part(word, start, at), point)) {
                return false;
            }
            start = at;
        }
    }
    return start > 0 && is_number(slice_from(word, start), point);
}

// With no sign between them, one point is near the next only if they are no version number.
static bool touch_at_a_digit(Slice word, char point) {
    for (size_t at = 3; at + 3 <= word.length; at++) {
        Slice left = slice_part(word, 0, at);
        Slice right = slice_from(word, at);
        if (is_digit(word.data[at - 1]) && is_digit(word.data[at]) &&
            number_kind(left, point) == NUMBER_FLOAT && number_kind(right, point) == NUMBER_FLOAT) {
            return true;
        }
    }
    return false;
}

static bool touching_numbers(Buffer *out, const Symptom *symptom) {
    Slice word = bad_number(symptom);
    char point = symptom->layout->point;
    bool at_a_minus = touch_at_a_minus(word, point);
    if ((!at_a_minus && !touch_at_a_digit(word, point)) || is_delimited(symptom->layout) ||
        symptom->found->kind == FOUND_CELL) {
        return false;
    }
    const char *name = symptom->field->name.data;
    const char *type = type_name(symptom->field->kind);
    buffer_printf(out, "if these are numbers that touch, read them by width, as in %s::%s%%8", name, type);
    if (at_a_minus) {
        buffer_printf(out, ", or by a pattern: %s::%s~'-?[0-9%c]+'", name, type, point);
    }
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
        size_t end = found->at + found->length;
        bool digit_follows = found->kind == FOUND_CELL && end < found->line.text.length &&
                             is_digit(found->line.text.data[end]);
        buffer_add_string(out, digit_follows ? "the columns may have shifted; or " : "");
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
    return fortran_overflow(out, symptom) || wrong_groups(out, symptom) || decimal_mark(out, symptom) ||
           wrong_kind_of_number(out, symptom) || grouped_digits(out, symptom) ||
           other_spelling(out, symptom) || date(out, symptom) || touching_numbers(out, symptom) ||
           missing_value(out, symptom);
}
