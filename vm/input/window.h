// The part of the input that is in memory: whole lines of valid UTF-8, with the scanner's bitmaps of them.
// An offset counts from the start of the decoded input, an index from the start of the window.
#ifndef VM_INPUT_WINDOW_H
#define VM_INPUT_WINDOW_H

#include "common/text/slice.h"
#include "vm/hot.h"
#include "vm/input/stream.h"
#include "vm/scan/bitmap.h"
#include "vm/scan/numbers.h"

// What comes after the whole lines.
typedef enum {
    WINDOW_MORE,
    WINDOW_END,
    WINDOW_INVALID,     // a line that is not UTF-8 at `bad_at`
    WINDOW_STRAY_MARK,  // a line that starts with a byte-order mark, at `bad_at`
    WINDOW_UNDECODABLE, // a line that the stream could decode only up to `filled`
    WINDOW_LONG_LINE,
    WINDOW_STREAM_FAILED,
    WINDOW_NO_MEMORY,
} WindowState;

typedef struct {
    Stream *stream;
    const ScanKernel *kernel;
    size_t read_size, max_line;
    bool wanted[SCAN_BITMAPS]; // of the optional bitmaps; the others stay NULL
    ScanBytes chosen;

    char *text;
    uint8_t *bitmaps[SCAN_BITMAPS];
    uint64_t base; // the offset of text[0]
    size_t limit;  // of the whole lines. Each has a line end, the file's last line too
    size_t filled, capacity;
    WindowState state;
    size_t bad_at;
    // If set, the next advance leaves the text as it is. It trades it for this block from malloc, or NULL.
    char **trade;

    uint64_t ascii_from;   // no byte from this offset on is SCAN_HIGH
    bool has_noncharacter; // U+FFFE or U+FFFF has been seen, which no bitmap tells from other text
} Window;

// These three come before the first advance. There is only one delimiter: false if another has been chosen.
bool window_want_delimiter(Window *window, char delimiter);
void window_want_odd_numbers(Window *window);
// Only the first SCAN_MOST_SPECIAL such wishes are granted.
void window_want_special(Window *window, char byte);
bool window_is_special(const Window *window, char byte);

// Drops what is before the offset `keep`, and reads until there is another line or the state changes.
// The text moves.
void window_advance(Window *window, uint64_t keep);
void window_free(Window *window);

static inline bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

// The index of the next line, given that of a line end.
static inline size_t after_line_end(const char *text, size_t end) {
    return end + 1 + (UNLIKELY(text[end] == '\r') && text[end + 1] == '\n');
}

#endif
