// Finds the lines of a stream for which the description says how they end, or that have a line in a second
// encoding. Other streams go straight to the window, whose scanner finds their lines.
#ifndef VM_INPUT_CUTTER_H
#define VM_INPUT_CUTTER_H

#include "vm/input/stream.h"
#include "vm/program.h"

typedef enum {
    CUT_LINE,      // without its end
    CUT_LINES,     // one or more, with their ends as usual
    CUT_NOTHING,   // more must be read. The text is the start of a line
    CUT_CHARACTER, // the line would end inside the character that is last in the text
} CutKind;

typedef struct {
    CutKind kind;
    Slice text;
    bool falls_back; // it is one line, in the stream's fallback
} Cut;

// All but the first two start as zeros.
typedef struct {
    Stream *stream;
    const FileOptions *file;
    StreamStatus status;
    Buffer bytes;
    size_t start;     // of the next line in `bytes`
    size_t lines_end; // after the last ordinary line end in `bytes`
    bool may_pass_cr, may_pass_lf;
    // How far the next line has been searched, and how much of its fixed length that was.
    size_t searched, counted;
    bool by_bytes; // it has proved not to be UTF-8
} Cutter;

static inline bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static inline bool has_own_newline(const FileOptions *file) {
    return file->newline.length > 0 || file->line_length > 0;
}

// For ordinary lines: starts with what the stream has given already, and its last status. False when out of
// memory.
bool cutter_take_over(Cutter *cutter, Stream *stream, StreamStatus status, Slice text);
// Reads once, and sets the status. False when out of memory.
bool cutter_read(Cutter *cutter, size_t size);
// Takes what comes next. Its text is valid until the next read.
Cut cutter_next(Cutter *cutter);
void cutter_free(Cutter *cutter);

#endif
