// The state of the quick tier. It is on simple lines only, where every SCAN_SPACE byte is a blank or the
// line's end. HOT functions become part of one loop, and rarer ones stay APART from it.
//
// A function that gives a Step gives the one to run next, or NULL to leave its own to the general tier.
#ifndef VM_RUN_QUICK_STATE_H
#define VM_RUN_QUICK_STATE_H

#include "common/number/padded.h"
#include "vm/hot.h"
#include "vm/run/quick/step.h"

// After NO or UNSURE, at most an unused event has been written.
typedef enum { YES, NO, UNSURE } Verdict;

// A stretch of the window.
typedef struct {
    size_t at, length;
} Span;

// The machine's cursor, as indexes of the window. With no line open, `at` and `end` are the next one's start.
// In a field with parts, `start` and `end` are those of its text.
typedef struct {
    size_t start, at, end;
    size_t padding;
    uint64_t line;
    const Layout *layout;
    After after;
    bool open;
} Spot;

// The last line that was found to have content, for tests come in a row and all look at it.
typedef struct {
    size_t start, first, end;
    const Layout *layout; // or NULL
} SeenLine;

// Likewise, the last match of a pattern.
typedef struct {
    const Pattern *pattern;    // or NULL
    size_t first, end, length; // `end` is that of the text that it had
} SeenMatch;

typedef struct {
    Spot spot;
    Event *out;
    Machine *machine;
    Value *registers; // these two as in the machine
    Loop *loops;
    const char *text; // these six as in the window
    const uint8_t *bitmaps[SCAN_BITMAPS];
    uint64_t base, ascii_from;
    size_t limit, max_line;
    SeenLine seen_line;
    SeenMatch seen_match;

    Spot peeks[MAX_PEEK_DEPTH];     // where each open one began
    uint64_t furthest, idle_passes; // when the first did
    Spot parts[MOST_PART_DEPTH];    // the cursor after each open field with parts
    size_t known_parts;             // so many of those are open in the machine too
    bool names_later;               // a run is being read, whose names are added after it
} QuickState;

// By members, for a wide load would stall on the stores just before it.
HOT void copy_spot(Spot *to, const Spot *from) {
    to->start = from->start;
    to->at = from->at;
    to->end = from->end;
    to->padding = from->padding;
    to->line = from->line;
    to->layout = from->layout;
    to->after = from->after;
    to->open = from->open;
}

// Lets the compiler drop the test for a step that gave up.
HOT const Step *surely(const Step *step) {
    if (!step) {
        __builtin_unreachable();
    }
    return step;
}

HOT const Step *do_branch(QuickState *quick, const Step *step, bool result) {
    quick->machine->flag = step->branches[result].flag;
    return surely(step->branches[result].step);
}

HOT const Step *do_test(QuickState *quick, const Step *step, Verdict verdict) {
    if (verdict == YES) {
        return do_branch(quick, step, true);
    }
    return verdict == NO ? do_branch(quick, step, false) : NULL;
}

HOT const Step *end_peek(QuickState *quick, const Step *peek, bool matched) {
    copy_spot(&quick->spot, &quick->peeks[peek->peek_depth]);
    return do_branch(quick, peek, matched);
}

HOT uint64_t bits_at(const QuickState *quick, unsigned class, size_t at) {
    return bitmap_load(quick->bitmaps[class], at);
}

HOT uint64_t low_bits(uint64_t bits, size_t count) {
#if defined(__BMI2__) && defined(__x86_64__)
    return __builtin_ia32_bzhi_di(bits, count);
#else
    return bits & ((UINT64_C(1) << count) - 1);
#endif
}

HOT size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

HOT uint64_t offset_of(const QuickState *quick, size_t at) {
    return quick->base + at;
}

HOT uint64_t progress_of(const QuickState *quick, const Spot *spot) {
    return progress_at(offset_of(quick, spot->at), spot->after);
}

HOT unsigned marks_at(const QuickState *quick, const Step *step, size_t at) {
    return step->marks[(unsigned char)quick->text[at]];
}

HOT Slice span_text(const QuickState *quick, Span span) {
    return (Slice){quick->text + span.at, span.length};
}

HOT Span span_between(size_t start, size_t end) {
    return (Span){start, end - start};
}

HOT Span trim_span(const QuickState *quick, Span span) {
    Slice text = slice_trim(span_text(quick, span));
    return (Span){(size_t)(text.data - quick->text), text.length};
}

HOT Slice open_text(const QuickState *quick) {
    return span_text(quick, span_between(quick->spot.start, quick->spot.end));
}

HOT bool span_has(const QuickState *quick, unsigned class, Span span) {
    if (LIKELY(span.length <= BITMAP_SPAN)) {
        return low_bits(bits_at(quick, class, span.at), span.length) != 0;
    }
    size_t end = span.at + span.length;
    return bitmap_next_before(quick->bitmaps[class], span.at, end) < end;
}

HOT bool span_is_ascii(const QuickState *quick, Span span) {
    return LIKELY(offset_of(quick, span.at) >= quick->ascii_from) || !span_has(quick, SCAN_HIGH, span);
}

// The text must have eight readable bytes.
HOT bool starts_with_short(const char *text, const Short *word) {
    return (load_eight(text) & word->mask) == word->bits;
}

HOT bool is_short(Slice text, const Short *word) {
    return text.length == word->length && starts_with_short(text.data, word);
}

// The first byte from `at` on that is no blank; from `end` on if there is none. False if that is far away,
// for the general tier remembers long runs of blanks.
HOT bool skip_blanks(const QuickState *quick, size_t at, size_t end, size_t *first) {
    // The processor guesses these two cases, and need not wait for the bitmap.
    const char *text = quick->text + at;
    if ((uint8_t)text[0] > ' ') {
        *first = at;
        return true;
    }
    if (text[0] == ' ' && (uint8_t)text[1] > ' ') {
        *first = at + 1;
        return true;
    }
    size_t blanks = lowest_bit(~bits_at(quick, SCAN_SPACE, at) | UINT64_C(1) << BITMAP_SPAN);
    *first = at + blanks;
    return blanks < BITMAP_SPAN || *first >= end;
}

HOT const Value *register_of(const QuickState *quick, const Operand *operand) {
    return (LIKELY(operand->source == SOURCE_REGISTER) ? quick->registers : quick->machine->all_registers) +
           operand->value;
}

HOT const Value *value_of(const QuickState *quick, const Operand *operand) {
    return operand->constant ? operand->constant : register_of(quick, operand);
}

HOT bool integer_of(const QuickState *quick, const Operand *operand, int64_t *integer) {
    if (operand->source == SOURCE_NUMBER) {
        *integer = operand->value;
        return true;
    }
    const Value *value = register_of(quick, operand);
    *integer = value->integer;
    return value->kind == VALUE_INTEGER;
}

// An event that is not output is written all the same, and then written over.
HOT Event *next_event(Event *event, const Step *step) {
    return (Event *)(void *)((char *)event + step->event_size);
}

HOT void put_event(QuickState *quick, const Step *step, uint32_t code, Slice text, size_t at) {
    *quick->out = (Event){text.data, offset_of(quick, at), (uint32_t)text.length, code};
    quick->out = next_event(quick->out, step);
}

HOT void put_mark(QuickState *quick, const Step *step) {
    put_event(quick, step, step->code, (Slice){no_text, 0}, quick->spot.at);
}

HOT uint32_t recode(uint32_t code, EventKind kind) {
    return code / EVENT_KINDS * EVENT_KINDS + kind;
}

HOT Place place_of_span(const QuickState *quick, Span item, size_t padding) {
    return (Place){offset_of(quick, item.at), quick->spot.line, (uint32_t)item.length, (uint32_t)padding,
                   NULL};
}

HOT void note_item(QuickState *quick, const Step *step, Span item) {
    if (step->notes_items) {
        quick->machine->last_item = place_of_span(quick, item, quick->spot.padding);
    }
}

// Code of the general tier that reads nothing can run between these two. All that it may ask of the cursor is
// its place and its progress, so an empty one stands in.
HOT void begin_sharing(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    machine->instruction = step->instruction;
    machine->cursor.line.offset = offset_of(quick, quick->spot.at);
    machine->cursor.line.number = quick->spot.line;
    machine->cursor.after = quick->spot.after;
    machine->cursor.open = quick->spot.open;
    if (LIKELY(machine->hidden_calls == 0)) {
        machine->event_count = (size_t)(quick->out - machine->events);
    }
}

// False if the run has stopped.
HOT bool end_sharing(QuickState *quick, Outcome outcome) {
    Machine *machine = quick->machine;
    quick->out = machine->events + machine->event_count;
    machine->stopped |= outcome != GOOD;
    return outcome == GOOD;
}

#endif
