// The part of the input that is in memory: whole lines of valid UTF-8, with the scanner's bitmaps of them.
// An offset counts from the start of the decoded input, an index from the start of the window.
#ifndef VM_INPUT_WINDOW_H
#define VM_INPUT_WINDOW_H

#include "common/text/slice.h"
#include "vm/hot.h"
#include "vm/input/cutter.h"
#include "vm/scan/bitmap.h"
#include "vm/scan/numbers.h"

// What comes after the whole lines.
typedef enum {
    WINDOW_MORE,
    WINDOW_END,
    WINDOW_FALLS_BACK,    // the first line in the fallback. To read on, set the state to WINDOW_MORE
    WINDOW_INVALID,       // a line that is not UTF-8 at `bad_at`
    WINDOW_STRAY_MARK,    // a line that starts with a byte-order mark, at `bad_at`
    WINDOW_UNDECODABLE,   // a line that the stream could decode only up to `filled`
    WINDOW_BAD_FALLBACK,  // likewise, for the fallback and `bad_byte`
    WINDOW_CUT_CHARACTER, // a line whose fixed length ends inside the character at `bad_at`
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
    size_t unfinished; // with `bad_at`: the bytes after the last line end
    unsigned char bad_byte;
    bool stays; // the next advance does nothing
    // If set, the next advance leaves the text as it is. It trades it for this block from malloc, or NULL.
    char **trade;

    uint64_t ascii_from;   // no byte from this offset on is SCAN_HIGH
    bool has_noncharacter; // U+FFFE or U+FFFF has been seen, which no bitmap tells from other text

    // For a file with options of its own.
    const FileOptions *file;
    Cutter cutter;        // if its stream is set
    uint8_t *line_ends;   // a bitmap, if not every CR and LF ends a line
    uint8_t *fallen_back; // a bitmap of the text that came through the fallback, if its bytes are counted
    Cut first_fallback;   // while it waits
    bool has_fallen_back;
    bool wide_ascii; // bytes are counted, and even ASCII has several for a character
} Window;

// Once the stream is set. It also tells that what it needs to know.
void window_configure(Window *window, const FileOptions *file);

// These two come before the first advance.
void window_want_odd_numbers(Window *window);
// Only the first SCAN_MOST_SPECIAL such wishes are granted.
void window_want_special(Window *window, char byte);
bool window_is_special(const Window *window, char byte);

// Drops what is before the offset `keep`, and reads until there is another line or the state changes.
// The text moves.
void window_advance(Window *window, uint64_t keep);
// The line at the limit with its line end, if its bytes are all that is wrong with it. Otherwise empty.
Slice window_refused_line(const Window *window);
// Overwrites the wrong bytes of that line, and takes in those after it. The text does not move.
void window_pass_refused_line(Window *window);
// Drops all, and takes what the stream gives next as the line at this offset. Only with ordinary line ends.
void window_restart(Window *window, uint64_t offset);
void window_free(Window *window);

static inline bool window_ends_line(const Window *window, size_t index) {
    return window->line_ends ? bitmap_has(window->line_ends, index) : is_line_end(window->text[index]);
}

// The index of the next line, given that of a line end.
static inline size_t after_line_end(const char *text, size_t end) {
    return end + 1 + (UNLIKELY(text[end] == '\r') && text[end + 1] == '\n');
}

#endif
