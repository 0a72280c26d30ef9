// The state of the quick tier, and how it finds its way in a line. It is on simple lines only, where every
// SCAN_SPACE byte is a blank or the line's end. HOT functions become part of one loop, and rarer ones stay
// APART from it.
#ifndef VM_RUN_QUICK_STATE_H
#define VM_RUN_QUICK_STATE_H

#include "vm/hot.h"
#include "vm/run/quick/step.h"

// After NO or UNSURE, at most an unused event has been written.
typedef enum { YES, NO, UNSURE } Verdict;

// A stretch of the window.
typedef struct {
    size_t at, length;
} Span;

// The machine's cursor, as indexes of the window. With no line open, `at` and `end` are the next one's start.
typedef struct {
    Machine *machine;
    Value *registers; // these two as in the machine, for no step makes a call
    Loop *loops;
    const char *text; // these six as in the window
    const uint8_t *bitmaps[SCAN_BITMAPS];
    uint64_t base, ascii_from;
    size_t limit, max_line;

    size_t start, at, end;
    size_t padding;
    uint64_t line;
    After after;
    bool open;
    const Layout *layout;
    Event *out;

    Span item; // the last one
    size_t item_padding;
    uint64_t item_line; // 0 if there has been none
} QuickState;

// Lets the compiler drop the test for a step that gave up.
HOT const Step *surely(const Step *step) {
    if (!step) {
        __builtin_unreachable();
    }
    return step;
}

HOT const uint8_t *bitmap_of(const QuickState *quick, unsigned class) {
    return quick->bitmaps[class];
}

HOT uint64_t offset_of(const QuickState *quick, size_t at) {
    return quick->base + at;
}

HOT unsigned marks_at(const QuickState *quick, const Step *step, size_t at) {
    return step->marks[(unsigned char)quick->text[at]];
}

// An event that is not output is written all the same, and then written over.
HOT Event *next_event(Event *event, const Step *step) {
    return (Event *)(void *)((char *)event + step->event_size);
}

HOT void put_event(QuickState *quick, const Step *step, uint32_t code, Slice text, size_t at) {
    *quick->out = (Event){text.data, offset_of(quick, at), (uint32_t)text.length, code};
    quick->out = next_event(quick->out, step);
}

HOT bool span_has(const QuickState *quick, unsigned class, Span span) {
    const uint8_t *bitmap = bitmap_of(quick, class);
    if (LIKELY(span.length <= BITMAP_SPAN)) {
        return lowest_bit(bitmap_load(bitmap, span.at) | UINT64_C(1) << BITMAP_SPAN) < span.length;
    }
    return bitmap_next_before(bitmap, span.at, span.at + span.length) < span.at + span.length;
}

HOT bool span_is_ascii(const QuickState *quick, Span span) {
    return LIKELY(offset_of(quick, span.at) >= quick->ascii_from) || !span_has(quick, SCAN_HIGH, span);
}

// The first byte from `at` on that is no blank; from `end` on if there is none. False if that is far away,
// for the general tier remembers long runs of blanks.
HOT bool skip_blanks(const QuickState *quick, size_t at, size_t end, size_t *first) {
    size_t blanks = lowest_bit(~bitmap_load(bitmap_of(quick, SCAN_SPACE), at) | UINT64_C(1) << BITMAP_SPAN);
    *first = at + blanks;
    return blanks < BITMAP_SPAN || *first >= end;
}

// The start of the next line, or 0 if this control character ends no line.
HOT size_t after_control(const QuickState *quick, size_t at) {
    if (LIKELY(quick->text[at] == '\n')) {
        return at + 1;
    }
    return quick->text[at] == '\r' ? after_line_end(quick->text, at) : 0;
}

// Finds the line at `start`, and returns the start of the next one. Returns 0 unless it is there and simple.
HOT size_t find_line(const QuickState *quick, size_t start, Span *line) {
    if (UNLIKELY(start >= quick->limit)) {
        return 0;
    }
    size_t end = bitmap_next(bitmap_of(quick, SCAN_CONTROL), start);
    *line = (Span){start, end - start};
    return LIKELY(line->length <= quick->max_line) ? after_control(quick, end) : 0;
}

HOT void pass_line(QuickState *quick, size_t next_start) {
    quick->at = quick->end = next_start;
    quick->line++;
}

HOT void close_line(QuickState *quick) {
    pass_line(quick, after_line_end(quick->text, quick->end));
    quick->padding = 0;
    quick->after = AFTER_START;
    quick->open = false;
}

// Whether no line is open, and the very next byte shows that the next one has content and stands alone.
HOT bool content_is_next(const QuickState *quick, const Step *step) {
    size_t at = quick->at;
    return !quick->open && at < quick->limit && (uint8_t)quick->text[at] > ' ' &&
           (LIKELY(!step->marks_lines) ||
            (!(marks_at(quick, step, at) & MARK_LINE) && step->layout->join.length == 0));
}

// Finds the line after this one, or unless `any`, the first with content among the next few. Returns how many
// lines on that is, or 0 if one is not simple.
HOT size_t find_following_line(const QuickState *quick, const Step *step, bool any, Span *line) {
    enum { MOST_LINES = 4 };
    size_t start = quick->open ? after_line_end(quick->text, quick->end) : quick->at;
    for (size_t lines = 1; lines <= MOST_LINES; lines++) {
        size_t next_start = find_line(quick, start, line);
        if (UNLIKELY(next_start == 0)) {
            return 0;
        }
        size_t first = start;
        size_t end = start + line->length;
        if ((uint8_t)quick->text[start] <= ' ' && UNLIKELY(!skip_blanks(quick, start, end, &first))) {
            return 0;
        }
        if (LIKELY(first < end)) {
            bool marked = UNLIKELY(step->marks_lines) && (marks_at(quick, step, first) & MARK_LINE) |
                                                             (marks_at(quick, step, end - 1) & MARK_JOIN);
            return marked ? 0 : lines;
        }
        if (step->layout->join.length > 0 || any) {
            return step->layout->join.length == 0;
        }
        start = next_start;
    }
    return 0;
}

HOT void enter_line(QuickState *quick, const Step *step, Span line) {
    quick->start = quick->at = line.at;
    quick->end = line.at + line.length;
    quick->padding = 0;
    quick->after = AFTER_START;
    quick->open = true;
    quick->layout = step->layout;
}

HOT bool open_following_line(QuickState *quick, const Step *step, bool any) {
    Span line;
    size_t lines = find_following_line(quick, step, any, &line);
    if (UNLIKELY(lines == 0)) {
        return false;
    }
    quick->line += lines - !quick->open;
    enter_line(quick, step, line);
    return true;
}

// Under `wrap`: stays if something is left of this line, and otherwise opens the next. The general tier would
// do that too, so it does no harm if the step gives up after it; unless its item may be missing.
HOT bool reach_content(QuickState *quick, const Step *step, bool any) {
    size_t first;
    if (!skip_blanks(quick, quick->at, quick->end, &first)) {
        return false;
    }
    if (first < quick->end) {
        return !(marks_at(quick, step, first) & MARK_LINE);
    }
    return !step->optional && open_following_line(quick, step, any);
}

HOT Verdict quick_line(QuickState *quick, const Step *step) {
    Span line;
    if (LIKELY(content_is_next(quick, step) && find_line(quick, quick->at, &line))) {
        enter_line(quick, step, line);
        return YES;
    }
    bool any = step->number != LINE_NONBLANK;
    if (UNLIKELY(quick->open)) {
        return step->wraps && reach_content(quick, step, any) ? YES : UNSURE;
    }
    return open_following_line(quick, step, any) ? YES : UNSURE;
}

HOT Verdict quick_end_line(QuickState *quick) {
    size_t first;
    if (UNLIKELY(quick->at != quick->end) &&
        (!skip_blanks(quick, quick->at, quick->end, &first) || first < quick->end)) {
        return UNSURE;
    }
    if (LIKELY(quick->open)) {
        close_line(quick);
    }
    return YES;
}

HOT Verdict quick_more(const QuickState *quick, const Step *step) {
    enum { MOST_FILLER = 32 };
    size_t first = quick->at;
    if (step->delimiter) {
        size_t limit = first + MOST_FILLER;
        while (first < quick->end &&
               (quick->text[first] == step->delimiter || is_blank(quick->text[first]))) {
            if (++first == limit) {
                return UNSURE;
            }
        }
    } else if (first != quick->end && !skip_blanks(quick, first, quick->end, &first)) {
        return UNSURE;
    }
    if (first >= quick->end) {
        return step->wraps ? UNSURE : NO;
    }
    return marks_at(quick, step, first) & MARK_START ? UNSURE : YES;
}

#endif
