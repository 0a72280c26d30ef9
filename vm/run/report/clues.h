// What the files of hints share. Each of their functions looks for one cause; if it is there, the function
// words the hint and returns true.
#ifndef VM_RUN_REPORT_CLUES_H
#define VM_RUN_REPORT_CLUES_H

#include "vm/run/read/text.h"
#include "vm/run/report/draft.h"
#include "vm/run/report/hints.h"

// A hint looks at no more of a line than this.
enum { SAMPLE = 4096 };

static inline Slice sample_of(Slice line) {
    return slice_part(line, 0, line.length < SAMPLE ? line.length : SAMPLE);
}

static inline size_t occurrences(Slice text, const char *mark) {
    size_t count = 0;
    text = sample_of(text);
    for (size_t at = 0; at < text.length; at++) {
        count += mark_at(text, at, slice_of(mark));
    }
    return count;
}

static inline bool say(Buffer *out, bool applies, const char *hint) {
    buffer_add_string(out, applies ? hint : "");
    return applies;
}

static inline Slice line_of(const Symptom *symptom) {
    return symptom->found->line.text;
}

// number_hints.c: why a word is no number.
bool number_hint(Buffer *out, const Symptom *symptom);

// reading_hints.c: for dates, patterns, parts and names from the data.
bool moment_hint(Buffer *out, const Symptom *symptom);
bool pattern_hint(Buffer *out, const Symptom *symptom);
bool part_hint(Buffer *out, const Symptom *symptom);
bool names_hint(Buffer *out, const Symptom *symptom);

#endif
