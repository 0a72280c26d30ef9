// Runs the stages, and writes the table that common/pattern/table.h describes.
#include "compiler/pattern/stages.h"

#include <stdlib.h>

static void add_number(Buffer *out, size_t value) {
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8)};
    buffer_add(out, bytes, sizeof bytes);
}

// Gives the states of one sort the numbers from `next` on. Returns the next that is free.
static uint16_t number_states(const PatternWork *work, bool accepting, uint16_t next, uint16_t *numbers) {
    for (size_t state = 1; state < work->states.count; state++) {
        if (work->states.items[state].accepting == accepting) {
            numbers[state] = next++;
        }
    }
    return next;
}

static void add_rows(const PatternWork *work, bool accepting, const uint16_t *numbers, Buffer *out) {
    for (size_t i = 0; i < work->transitions.count; i++) {
        if (work->states.items[1 + i / work->class_count].accepting == accepting) {
            add_number(out, numbers[work->transitions.items[i]]);
        }
    }
}

static void add_classes(const PatternWork *work, size_t ascii_spans, Buffer *out) {
    const CharacterSpan *spans = work->spans.items;
    for (size_t i = 0; i < ascii_spans; i++) {
        for (uint32_t character = spans[i].first; character < spans[i + 1].first; character++) {
            buffer_add(out, &spans[i].class, 1);
        }
    }
    for (size_t i = ascii_spans; i < work->spans.count; i++) {
        add_number(out, spans[i].first);
        add_number(out, spans[i].first >> 16 | (uint32_t)spans[i].class << 8);
    }
}

static void add_table(const PatternWork *work, Slice source, Buffer *out) {
    uint16_t numbers[PATTERN_MAX_STATES + 1] = {0};
    uint16_t first_accepting = number_states(work, false, 1, numbers);
    number_states(work, true, first_accepting, numbers);
    size_t ascii_spans = 0;
    while (work->spans.items[ascii_spans].first < TABLE_ASCII) {
        ascii_spans++;
    }
    add_number(out, work->states.count - 1);
    add_number(out, work->class_count);
    add_number(out, work->spans.count - ascii_spans);
    add_number(out, numbers[1]);
    add_number(out, first_accepting);
    add_classes(work, ascii_spans, out);
    add_rows(work, false, numbers, out);
    add_rows(work, true, numbers, out);
    buffer_add_slice(out, source);
}

bool pattern_compile(Slice source, bool ignore_case, Buffer *out, PatternFault *fault) {
    *fault = (PatternFault){0};
    PatternWork work = {.fault = fault};
    bool built = pattern_parse(&work, source, ignore_case) && pattern_find_classes(&work) &&
                 pattern_build_nfa(&work) && pattern_build_dfa(&work);
    if (built) {
        add_table(&work, source, out);
    }
    out->failed = out->failed || work.no_memory;
    free(work.terms.items);
    free(work.ranges.items);
    free(work.spans.items);
    free(work.steps.items);
    free(work.states.items);
    free(work.members.items);
    free(work.transitions.items);
    return built && !out->failed;
}
