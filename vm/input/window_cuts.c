// Fills a window from a cutter. Each line gets an LF, so that it is read as fast as any other.
#include "vm/input/window_parts.h"

#include "common/text/utf8.h"

void window_hide_inner_breaks(Window *window, size_t first_block, size_t blocks) {
    static const ScanClass classes[] = {SCAN_CONTROL, SCAN_SPACE};
    for (size_t at = first_block * SCAN_BLOCK; blocks-- > 0; at += SCAN_BLOCK) {
        uint64_t inner = bitmap_load(window->bitmaps[SCAN_CONTROL], at) & ~bitmap_load(window->line_ends, at);
        for (; inner != 0; inner &= inner - 1) {
            size_t index = at + lowest_bit(inner);
            for (size_t i = 0; is_line_end(window->text[index]) && i < COUNT_OF(classes); i++) {
                if (window->bitmaps[classes[i]]) {
                    bitmap_clear(window->bitmaps[classes[i]], index);
                }
            }
        }
    }
}

static bool add_text(Window *window, Slice text) {
    if (!window_make_room(window, text.length)) {
        return false;
    }
    memcpy(window->text + window->filled, text.data, text.length);
    window->filled += text.length;
    return true;
}

static bool add_fallback_text(Window *window, Slice bytes) {
    uint64_t room = (uint64_t)bytes.length * BYTE_TABLE_LONGEST + 1;
    if (!window_make_room(window, room)) {
        return false;
    }
    size_t at = window->filled;
    size_t length = 0;
    if (!byte_table_decode(stream_fallback(window->stream), &bytes, window->text + at, (size_t)room,
                           &length)) {
        window->state = WINDOW_BAD_FALLBACK;
        window->bad_byte = (unsigned char)bytes.data[0];
    }
    for (window->filled += length; window->fallen_back && at < window->filled; at++) {
        bitmap_set(window->fallen_back, at);
    }
    return window->state == WINDOW_MORE;
}

static bool add_cut(Window *window, Cut cut) {
    if (!(cut.falls_back ? add_fallback_text(window, cut.text) : add_text(window, cut.text))) {
        return false;
    }
    if (cut.kind == CUT_LINE) {
        if (window->line_ends) {
            bitmap_set(window->line_ends, window->filled);
        }
        window->text[window->filled++] = '\n';
    }
    return true;
}

// What there is of the line stays after the whole ones, for the message.
static void stop_in_line(Window *window, Slice text, WindowState state) {
    if (add_text(window, text)) {
        window->state = state;
    }
}

static void refuse_cut_character(Window *window, Slice text) {
    size_t last = text.length - 1;
    while (utf8_is_continuation(text.data[last])) {
        last--;
    }
    window->bad_at = window->filled + last;
    stop_in_line(window, text, WINDOW_CUT_CHARACTER);
}

// `text` is the start of a line, and all that the cutter has.
static void read_on(Window *window, Slice text) {
    Cutter *cutter = &window->cutter;
    if (cutter->status != STREAM_OK) {
        stop_in_line(window, cutter->status == STREAM_END ? slice_of("") : text,
                     window_state_after(cutter->status));
    } else if (text.length > window->max_line + 1 + cutter->file->newline.length) {
        stop_in_line(window, text, WINDOW_LONG_LINE);
    } else if (!cutter_read(cutter, window->read_size)) {
        window->state = WINDOW_NO_MEMORY;
    }
}

static Cut next_cut(Window *window) {
    Cut waiting = window->first_fallback;
    window->first_fallback.falls_back = false;
    return waiting.falls_back ? waiting : cutter_next(&window->cutter);
}

void window_take_cuts(Window *window) {
    size_t end = window->limit;
    while (window->state == WINDOW_MORE) {
        Cut cut = next_cut(window);
        if (cut.kind == CUT_NOTHING) {
            if (end == window->limit) {
                read_on(window, cut.text);
            }
            break;
        }
        if (cut.kind == CUT_CHARACTER) {
            refuse_cut_character(window, cut.text);
        } else if (cut.falls_back && cut.text.length > window->max_line) {
            stop_in_line(window, cut.text, WINDOW_LONG_LINE); // as if only its start had come
        } else if (cut.falls_back && !window->has_fallen_back) {
            window->has_fallen_back = true;
            window->first_fallback = cut;
            window->state = WINDOW_FALLS_BACK;
        } else if (add_cut(window, cut)) {
            end = window->filled;
        }
    }
    memset(window->text + window->filled, 0, WINDOW_PADDING - 1);
    if (end > window->limit) {
        window_accept_lines(window, end);
    }
}
