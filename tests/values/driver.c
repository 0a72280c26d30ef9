// Lets Python judge the libraries for patterns, dates and numbers. Each line of input is a question, whose
// words are parted by U+001F, and gets one line of output.
#include "common/moment/moment.h"
#include "common/number/spelling.h"
#include "common/pattern/pattern.h"
#include "compiler/pattern/compile.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static Slice next_word(Slice *line) {
    const char *mark = memchr(line->data, '\x1F', line->length);
    Slice word = slice_part(*line, 0, mark ? (size_t)(mark - line->data) : line->length);
    *line = slice_from(*line, word.length + (mark != NULL));
    return word;
}

static unsigned next_number(Slice *line) {
    int64_t number = 0;
    number_to_integer(next_word(line), &number);
    return (unsigned)number;
}

// IGNORE_CASE PATTERN TEXT...
static void answer_pattern(Slice line, Buffer *out) {
    bool ignore_case = next_number(&line);
    Buffer table = {0};
    PatternFault fault;
    Pattern pattern;
    if (!pattern_compile(next_word(&line), ignore_case, &table, &fault)) {
        buffer_printf(out, "%zu: %s", fault.offset, fault.message);
    } else if (pattern_load(buffer_slice(&table), &pattern)) {
        while (line.length > 0) {
            Slice text = next_word(&line);
            buffer_printf(out, "%zu,%d ", pattern_longest(&pattern, text, 0, NULL),
                          pattern_matches(&pattern, text));
        }
    }
    buffer_free(&table);
}

// KIND FORM TEXT
static void answer_moment(Slice line, Buffer *out) {
    MomentKind kind = (MomentKind)next_number(&line);
    Slice form = next_word(&line);
    const char *reason = form.length > 0 ? moment_form_fault(kind, form) : NULL;
    Moment moment;
    size_t length = reason ? 0 : moment_read_at(kind, form, line, 0, &moment, &reason);
    if (length == 0) {
        buffer_printf(out, "no: %s", reason ? reason : "shape");
        return;
    }
    moment_write(&moment, out);
    buffer_printf(out, " %" PRId64 "|", moment_microseconds(&moment));
    buffer_add_slice(out, slice_from(line, length));
}

// A B
static void answer_order(Slice line, Buffer *out) {
    Moment a;
    Moment b;
    int order = 0;
    if (moment_from_iso(MOMENT_DATETIME, next_word(&line), &a) &&
        moment_from_iso(MOMENT_DATETIME, line, &b)) {
        bool ordered = moment_compare(&a, &b, &order);
        buffer_printf(out, "%c %d", ordered ? "<=>"[order + 1] : '?', moment_loses_digits(&a));
    }
}

// TYPE POINT THOUSANDS SCALE FLAGS WORD
static void answer_respell(Slice line, Buffer *out) {
    NumberKind type = (NumberKind)next_number(&line);
    char point = next_word(&line).data[0];
    Spelling spelling = {.thousands = next_word(&line)};
    spelling.scale = next_number(&line);
    spelling.flags = next_number(&line);
    Spelled spelled = number_respell(&spelling, line, point, type, out);
    buffer_add_string(out, spelled == SPELLED_WRONG ? "wrong" : spelled == SPELLED_PLAIN ? "plain" : "");
}

static void answer_auto(Slice word, Buffer *out) {
    NumberKind kind = number_auto_kind(word, '.');
    buffer_add_string(out, kind == NUMBER_NONE ? "string" : kind == NUMBER_INTEGER ? "Integer" : "Float");
}

static void answer_fits(Slice word, Buffer *out) {
    buffer_add_string(out, number_fits_double(word) ? "yes" : "no");
}

static void answer_double(Slice word, Buffer *out) {
    number_add_double(out, number_to_double(word));
}

static void answer_signs(Slice word, Buffer *out) {
    number_add_negated(out, word);
    buffer_add_byte(out, ' ');
    number_add_abs(out, word);
}

static const struct {
    const char *name;
    void (*answer)(Slice line, Buffer *out);
} SUBJECTS[] = {{"pattern", answer_pattern}, {"moment", answer_moment}, {"order", answer_order},
                {"respell", answer_respell}, {"auto", answer_auto},     {"fits", answer_fits},
                {"double", answer_double},   {"signs", answer_signs}};

int main(void) {
    char *text = NULL;
    size_t capacity = 0;
    Buffer out = {0};
    for (ssize_t length = 0; (length = getline(&text, &capacity, stdin)) > 0; out.length = 0) {
        Slice line = {text, (size_t)length - 1};
        Slice subject = next_word(&line);
        for (size_t i = 0; i < COUNT_OF(SUBJECTS); i++) {
            if (slice_equal(subject, slice_of(SUBJECTS[i].name))) {
                SUBJECTS[i].answer(line, &out);
            }
        }
        puts(buffer_string(&out));
    }
    buffer_free(&out);
    free(text);
    return 0;
}
