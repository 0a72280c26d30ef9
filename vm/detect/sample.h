// The start of an input, as UTF-8, on which candidates are tried.
#ifndef VM_DETECT_SAMPLE_H
#define VM_DETECT_SAMPLE_H

#include "common/bellows.h"
#include "common/text/encoding.h"

typedef enum {
    ENDS_FILE,
    ENDS_LINE,    // more lines follow
    ENDS_IN_LINE, // which was too long to take whole
} Ending;

typedef struct {
    Slice text;
    Ending ending;
    const char *name;
    bool is_decoded; // so a description's own encoding no longer applies
} Sample;

// The text lies in `storage`. `encoding` may be NULL. Returns NULL or an error.
bellows_error *sample_take(Sample *sample, Buffer *storage, bellows_read_fn *read, void *context,
                           const char *name, const Encoding *encoding);

// The sample up to about `length` bytes: to the end of that line, unless it is very long.
Sample sample_shortened(const Sample *sample, size_t length);
// The sample before a line, counted from 1.
Sample sample_before_line(const Sample *sample, uint64_t line);

// Where the line starts that has the byte at `at`, where its text ends, and where the next starts.
size_t line_start(Slice text, size_t at);
size_t line_text_end(Slice text, size_t at);
size_t line_next(Slice text, size_t at);

#endif
