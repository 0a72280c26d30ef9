// Sorts all characters into classes, such that no set of the pattern tells two of a class apart.
#include "compiler/pattern/stages.h"

#include <stdlib.h>

enum { MAX_SPANS = 1024 };

static bool fail_for_variety(PatternWork *work) {
    return work_fail(work, 0, "this pattern names too many different characters",
                     "use ranges, as in [a-z], or say what may not come, as in [^,]");
}

static int compare_spans(const void *a, const void *b) {
    return (int)((const CharacterSpan *)a)->first - (int)((const CharacterSpan *)b)->first;
}

static bool start_span(PatternWork *work, uint32_t first) {
    return first > TABLE_LAST_CHARACTER || WORK_ADD(work, spans, (CharacterSpan){.first = first});
}

static bool find_spans(PatternWork *work) {
    bool added = start_span(work, 0) && start_span(work, TABLE_ASCII);
    for (size_t i = 0; added && i < work->ranges.count; i++) {
        added =
            start_span(work, work->ranges.items[i].first) && start_span(work, work->ranges.items[i].last + 1);
    }
    if (!added) {
        return false;
    }
    CharacterSpan *spans = work->spans.items;
    qsort(spans, work->spans.count, sizeof *spans, compare_spans);
    size_t count = 1;
    for (size_t i = 1; i < work->spans.count; i++) {
        if (spans[i].first != spans[count - 1].first) {
            spans[count++] = spans[i];
        }
    }
    work->spans.count = count;
    return count <= MAX_SPANS || fail_for_variety(work);
}

static size_t span_from(const PatternWork *work, uint32_t first) {
    const CharacterSpan *found = bsearch(&(CharacterSpan){.first = first}, work->spans.items,
                                         work->spans.count, sizeof *found, compare_spans);
    return found ? (size_t)(found - work->spans.items) : work->spans.count;
}

static void mark_spans(const PatternWork *work, const Term *set, bool inside[MAX_SPANS]) {
    memset(inside, set->negated, work->spans.count);
    for (size_t i = set->first_range; i < set->range_end; i++) {
        size_t from = span_from(work, work->ranges.items[i].first);
        memset(inside + from, !set->negated, span_from(work, work->ranges.items[i].last + 1) - from);
    }
}

static bool split_classes(PatternWork *work, const Term *set) {
    bool inside[MAX_SPANS];
    mark_spans(work, set, inside);
    uint16_t numbers[PATTERN_MAX_CLASSES][2] = {{0}}; // from 1
    uint16_t count = 0;
    for (size_t i = 0; i < work->spans.count; i++) {
        uint16_t *number = &numbers[work->spans.items[i].class][inside[i]];
        *number = *number > 0 ? *number : ++count;
        work->spans.items[i].class = (uint8_t)(*number - 1);
    }
    work->class_count = count;
    return count <= PATTERN_MAX_CLASSES || fail_for_variety(work);
}

static void note_classes(const PatternWork *work, Term *set) {
    bool inside[MAX_SPANS];
    mark_spans(work, set, inside);
    for (size_t i = 0; i < work->spans.count; i++) {
        uint8_t class = work->spans.items[i].class;
        set->classes[class / 8] |= (uint8_t)(inside[i] << class % 8);
    }
}

bool pattern_find_classes(PatternWork *work) {
    work->class_count = 1;
    if (!find_spans(work)) {
        return false;
    }
    Term *terms = work->terms.items;
    for (size_t i = 0; i < work->terms.count; i++) {
        if (terms[i].kind == TERM_SET && !split_classes(work, &terms[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < work->terms.count; i++) {
        if (terms[i].kind == TERM_SET) {
            note_classes(work, &terms[i]);
        }
    }
    return true;
}
