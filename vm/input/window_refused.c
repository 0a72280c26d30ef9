// Lets a run go on after a line that is not valid text.
#include "vm/input/window_parts.h"

Slice window_refused_line(const Window *window) {
    Slice none = {window->text, 0};
    if (window->state != WINDOW_INVALID && window->state != WINDOW_STRAY_MARK) {
        return none;
    }
    // A cutter leaves a part of a line only if it has a fault of its own.
    if (window->cutter.stream && !window_ends_line(window, window->filled - 1)) {
        return none;
    }
    size_t end = window->bad_at;
    while (!window_ends_line(window, end)) {
        end++;
    }
    size_t length = after_line_end(window->text, end) - window->limit;
    return end - window->limit > window->max_line ? none : (Slice){window->text + window->limit, length};
}

void window_pass_refused_line(Window *window) {
    size_t end = window->limit + window_refused_line(window).length;
    for (size_t at = window->limit; at < end; at++) {
        window->text[at] = (char)((unsigned char)window->text[at] > INT8_MAX ? '?' : window->text[at]);
    }
    window->state = WINDOW_MORE;
    window_accept_lines(window, window->filled - window->unfinished);
}
