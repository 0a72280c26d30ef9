#include "vm/input/window_parts.h"

#include "common/text/utf8.h"

#include <stdlib.h>

enum {
    CONTROL_Z = 0x1A,
    BYTE_ORDER_MARK = 0xFEFF,
    FIRST_NONCHARACTER = 0xFFFE,
    LAST_NONCHARACTER = 0xFFFF,
    // What is kept is scanned again. Past this size the window grows by half, which keeps that linear.
    MUCH_KEPT = 16 << 10,
};

void window_configure(Window *window, const FileOptions *file) {
    window->file = file;
    if (file->byte_widths) {
        stream_count_bytes(window->stream);
    }
    stream_allow_fallback(window->stream, file->fallback);
    window->cutter = (Cutter){.stream = has_own_newline(file) ? window->stream : NULL, .file = file};
}

void window_want_special(Window *window, char byte) {
    window->wanted[SCAN_SPECIAL] = true;
    char *room = memchr(window->chosen.special, 0, SCAN_MOST_SPECIAL);
    if (room && !window_is_special(window, byte)) {
        *room = byte;
    }
}

bool window_is_special(const Window *window, char byte) {
    return window->wanted[SCAN_SPECIAL] &&
           ((signed char)byte < ' ' || memchr(window->chosen.special, byte, SCAN_MOST_SPECIAL));
}

void window_want_odd_numbers(Window *window) {
    window->wanted[SCAN_DIGIT] = window->wanted[SCAN_ODD_INTEGER] = window->wanted[SCAN_ODD_FLOAT] = true;
}

static bool trade_text(Window *window) {
    char *other = realloc(*window->trade, window->capacity);
    if (other) {
        *window->trade = window->text;
        window->text = other;
    }
    window->trade = NULL;
    return other != NULL;
}

// These bitmaps are set a bit at a time, so all after the text is kept clear.
static void drop_marks(uint8_t *bitmap, size_t dropped, size_t filled) {
    if (bitmap) {
        memmove(bitmap, bitmap + dropped / 8, filled / 8 + 1);
        memset(bitmap + filled / 8 + 1, 0, dropped / 8);
    }
}

static bool grow_marks(uint8_t **bitmap, size_t old_capacity, size_t capacity) {
    uint8_t *grown = realloc(*bitmap, capacity / 8);
    if (grown) {
        memset(grown + old_capacity / 8, 0, (capacity - old_capacity) / 8);
        *bitmap = grown;
    }
    return grown != NULL;
}

static void drop_before(Window *window, uint64_t keep) {
    size_t dropped = (size_t)(keep - window->base) / SCAN_BLOCK * SCAN_BLOCK;
    const char *old_text = window->text;
    if (window->trade && !trade_text(window)) {
        window->state = WINDOW_NO_MEMORY;
        return;
    }
    if (dropped == 0 && window->text == old_text) {
        return;
    }
    window->base += dropped;
    window->limit -= dropped;
    window->filled -= dropped;
    memmove(window->text, old_text + dropped, window->filled);
    drop_marks(window->line_ends, dropped, window->filled);
    drop_marks(window->fallen_back, dropped, window->filled);
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        if (window->bitmaps[i]) {
            memmove(window->bitmaps[i], window->bitmaps[i] + dropped / 8,
                    (window->limit / SCAN_BLOCK + 2) * 8);
        }
    }
}

static bool grow(Window *window, uint64_t needed) {
    uint64_t capacity = (needed + window->filled / 2 + MUCH_KEPT) / SCAN_BLOCK * SCAN_BLOCK;
    char *text = capacity <= PTRDIFF_MAX ? realloc(window->text, (size_t)capacity) : NULL;
    if (!text) {
        return false;
    }
    window->text = text;
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        if (i >= SCAN_FIRST_OPTIONAL && !window->wanted[i]) {
            continue;
        }
        uint8_t *bitmap = realloc(window->bitmaps[i], (size_t)capacity / 8);
        if (!bitmap) {
            return false;
        }
        window->bitmaps[i] = bitmap;
    }
    const FileOptions *file = window->file;
    if ((has_own_newline(file) && !grow_marks(&window->line_ends, window->capacity, (size_t)capacity)) ||
        (file->fallback && file->byte_widths &&
         !grow_marks(&window->fallen_back, window->capacity, (size_t)capacity))) {
        return false;
    }
    window->capacity = (size_t)capacity;
    return true;
}

bool window_make_room(Window *window, uint64_t size) {
    uint64_t needed = window->filled + size + WINDOW_PADDING;
    if (needed > window->capacity && !grow(window, needed)) {
        window->state = WINDOW_NO_MEMORY;
        return false;
    }
    return true;
}

// The index of the first byte in the range that is refused, or `end`. Sets the state to say why.
static size_t validate(Window *window, size_t at, size_t end) {
    while ((at = bitmap_next_before(window->bitmaps[SCAN_HIGH], at, end)) < end) {
        do {
            uint32_t character;
            size_t length = utf8_decode((Slice){window->text + at, end - at}, &character);
            // Joining files leaves such marks, and nobody would see one in a value.
            bool stray =
                length > 0 && character == BYTE_ORDER_MARK && (at == 0 || window_ends_line(window, at - 1));
            if (length == 0 || stray) {
                window->state = stray ? WINDOW_STRAY_MARK : WINDOW_INVALID;
                return at;
            }
            window->has_noncharacter |= character == FIRST_NONCHARACTER || character == LAST_NONCHARACTER;
            at += length;
        } while ((unsigned char)window->text[at] > INT8_MAX);
    }
    return end;
}

void window_accept_lines(Window *window, size_t end) {
    size_t first = window->limit / SCAN_BLOCK;
    uint8_t *bitmaps[SCAN_BITMAPS];
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        bitmaps[i] = window->bitmaps[i] ? window->bitmaps[i] + first * 8 : NULL;
    }
    size_t blocks = end / SCAN_BLOCK + 2 - first;
    if (window->kernel->classify(window->text + first * SCAN_BLOCK, blocks, window->chosen, bitmaps)) {
        window->ascii_from = window->base + end;
        size_t valid = validate(window, window->limit, end);
        if (valid < end) {
            window->bad_at = valid;
            window->unfinished = window->filled - end;
            for (end = valid; end > window->limit && !window_ends_line(window, end - 1);) {
                end--;
            }
        }
    }
    if (window->line_ends) {
        window_hide_inner_breaks(window, first, blocks);
    }
    if (window->wanted[SCAN_ODD_FLOAT]) {
        scan_numbers(window->kernel, window->text + first * SCAN_BLOCK, blocks, bitmaps);
    }
    window->wide_ascii = window->file->byte_widths && stream_bytes_of(window->stream, slice_of(" ")) > 1;
    window->limit = end;
}

static void end_last_line(Window *window) {
    if (window->filled > window->limit && window->text[window->filled - 1] == CONTROL_Z) {
        window->filled--;
    }
    if (window->filled > window->limit) {
        window->text[window->filled++] = '\n';
    }
}

// The end of the last whole line, if that is after `from`.
static size_t end_of_lines(const Window *window, size_t from) {
    size_t end = window->filled;
    if (window->state == WINDOW_MORE && window->text[end - 1] == '\r') {
        end--; // it may be half of a CRLF
    }
    while (end > from && !is_line_end(window->text[end - 1])) {
        end--;
    }
    return end > from ? end : window->limit;
}

WindowState window_state_after(StreamStatus status) {
    static const WindowState states[] = {[STREAM_OK] = WINDOW_MORE,
                                         [STREAM_END] = WINDOW_END,
                                         [STREAM_UNDECODABLE] = WINDOW_UNDECODABLE,
                                         [STREAM_FAILED] = WINDOW_STREAM_FAILED};
    return states[status];
}

// With a fallback, the cutter takes over at the first line that is anything but whole and valid.
static void hand_to_cutter(Window *window, StreamStatus status) {
    Slice rest = {window->text + window->limit, window->filled - window->limit};
    window->state =
        cutter_take_over(&window->cutter, window->stream, status, rest) ? WINDOW_MORE : WINDOW_NO_MEMORY;
    window->filled = window->limit;
    memset(window->text + window->filled, 0, WINDOW_PADDING - 1);
}

static void read_once(Window *window) {
    size_t unsearched = window->filled > window->limit ? window->filled - 1 : window->limit;
    size_t length = 0;
    StreamStatus status =
        stream_read(window->stream, window->text + window->filled, window->read_size, &length);
    if (status != STREAM_OK && window->file->fallback) {
        hand_to_cutter(window, status);
        return;
    }
    window->state = window_state_after(status);
    window->filled += window->state == WINDOW_MORE ? length : 0;
    if (window->state == WINDOW_END) {
        end_last_line(window);
    }
    memset(window->text + window->filled, 0, WINDOW_PADDING - 1);

    size_t end = end_of_lines(window, unsearched);
    if (end > window->limit) {
        window_accept_lines(window, end);
    }
    // The last byte may yet turn out to be a line end or a final Ctrl-Z.
    if (window->state == WINDOW_MORE && window->filled - window->limit > window->max_line + 1) {
        window->state = WINDOW_LONG_LINE;
    }
    if (window->state != WINDOW_MORE && window->file->fallback) {
        hand_to_cutter(window, status);
    }
}

void window_advance(Window *window, uint64_t keep) {
    if (window->stays) {
        window->stays = false;
        return;
    }
    drop_before(window, keep);
    size_t wanted = window->limit + (window->limit > MUCH_KEPT ? window->limit / 2 : 1);
    while (window->state == WINDOW_MORE && window->limit < wanted &&
           window_make_room(window, window->read_size)) {
        if (window->cutter.stream) {
            window_take_cuts(window);
        } else {
            read_once(window);
        }
    }
}

void window_restart(Window *window, uint64_t offset) {
    window->cutter = (Cutter){.file = window->file, .bytes = window->cutter.bytes};
    window->cutter.bytes.length = 0;
    window->base = window->ascii_from = offset;
    window->limit = window->filled = 0;
    window->state = WINDOW_MORE;
    window->stays = false;
}

void window_free(Window *window) {
    cutter_free(&window->cutter);
    free(window->line_ends);
    free(window->fallen_back);
    free(window->text);
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        free(window->bitmaps[i]);
    }
}
