// Makes and prints bellows_error values. Fill a draft on the stack with borrowed strings, then call
// diagnostic_new. Control characters and invalid bytes are made visible here, so callers need not care.
#ifndef COMMON_DIAGNOSTIC_DIAGNOSTIC_H
#define COMMON_DIAGNOSTIC_DIAGNOSTIC_H

#include "common/bellows.h"
#include "common/text/buffer.h"

// Copies the draft into one allocation and renders its `text`. Never NULL: see diagnostic_no_memory.
bellows_error *diagnostic_new(const bellows_error *draft);
// An error with a message alone. `file` may be NULL.
bellows_error *diagnostic_printf(bellows_status status, const char *file, const char *format, ...)
    PRINTF_LIKE(3);
// BELLOWS_IO: "FILE: error: cannot ACTION: REASON". ENOMEM gives diagnostic_no_memory.
bellows_error *diagnostic_system(const char *file, const char *action, int system_error);
// A constant, which diagnostic_free leaves alone.
bellows_error *diagnostic_no_memory(void);
void diagnostic_free(bellows_error *error);
// Stores the error in `*out`, or frees it if `out` is NULL. Returns its status.
bellows_status diagnostic_give(bellows_error *error, bellows_error **out);

enum { EXCERPT_CAPACITY = 512 };

// A line ready to print: a window around the place if the line is long, with nothing unsafe in it.
typedef struct {
    char text[EXCERPT_CAPACITY];
    uint64_t caret_offset, caret_width;
} Excerpt;

// `at` and `length` are the bytes of `line` to mark. The time taken does not grow with the line.
void excerpt_make(Excerpt *excerpt, Slice line, size_t at, size_t length);
// Points the draft at the excerpt.
void excerpt_attach(const Excerpt *excerpt, bellows_error *draft);

// Adds `text` with control characters, NUL and invalid bytes spelled out. After `most` characters it is
// cut, and "..." added.
void diagnostic_add_visible(Buffer *out, Slice text, size_t most);

typedef enum { DIAGNOSTIC_PLAIN, DIAGNOSTIC_COLOR, DIAGNOSTIC_JSON } DiagnosticStyle;

// Adds the error as the commands print it, with a final line end. JSON takes one line.
void diagnostic_render(Buffer *out, const bellows_error *error, DiagnosticStyle style);
// The commands' exit status, 0 to 3.
int diagnostic_exit_status(bellows_status status);

#endif
