// The line that a diagnostic shows.
#include "common/diagnostic/diagnostic.h"

#include "common/text/glyph.h"
#include "common/text/utf8.h"

#define ELLIPSIS "..."

enum { WINDOW_CHARACTERS = 100 };

_Static_assert((size_t)WINDOW_CHARACTERS *UTF8_MAX_BYTES + 2 * sizeof ELLIPSIS <= EXCERPT_CAPACITY,
               "a full window fits in an Excerpt");

// The bytes of `line` that are shown, and how many characters that makes.
typedef struct {
    Slice line;
    size_t start, end;
    size_t characters;
} Window;

// A tab becomes spaces, so that the caret stands right whatever the terminal's tab stops are.
static Glyph first_shown(Slice text) {
    static const Glyph tab = {.text = "    ", .length = 4, .characters = 4, .taken = 1};
    return text.data[0] == '\t' ? tab : glyph_first(text);
}

static Glyph last_shown(Slice text) {
    size_t start = text.length - 1;
    while (start > 0 && text.length - start < UTF8_MAX_BYTES && utf8_is_continuation(text.data[start])) {
        start--;
    }
    Glyph glyph = first_shown(slice_from(text, start));
    return start + glyph.taken == text.length ? glyph : first_shown(slice_from(text, text.length - 1));
}

static void widen_right(Window *window, size_t most) {
    while (window->end < window->line.length) {
        Glyph glyph = first_shown(slice_from(window->line, window->end));
        if (window->characters + glyph.characters > most) {
            return;
        }
        window->characters += glyph.characters;
        window->end += glyph.taken;
    }
}

static void widen_left(Window *window, size_t most) {
    while (window->start > 0) {
        Glyph glyph = last_shown(slice_part(window->line, 0, window->start));
        if (window->characters + glyph.characters > most) {
            return;
        }
        window->characters += glyph.characters;
        window->start -= glyph.taken;
    }
}

// Shows `text` at `*out` and moves that on. Returns how many characters the first `counted` bytes made.
static size_t show(char **out, Slice text, size_t counted) {
    size_t characters = 0;
    for (size_t at = 0; at < text.length;) {
        Glyph glyph = first_shown(slice_from(text, at));
        memcpy(*out, glyph.text, glyph.length);
        *out += glyph.length;
        characters += at < counted ? glyph.characters : 0;
        at += glyph.taken;
    }
    return characters;
}

void excerpt_make(Excerpt *excerpt, Slice line, size_t at, size_t length) {
    line.data = line.data ? line.data : "";
    at = at < line.length ? at : line.length;
    Window window = {.line = line, .start = at, .end = at};
    widen_right(&window, WINDOW_CHARACTERS / 2);
    widen_left(&window, WINDOW_CHARACTERS);
    widen_right(&window, WINDOW_CHARACTERS);

    char *out = excerpt->text;
    excerpt->caret_offset = show(&out, slice_of(window.start > 0 ? ELLIPSIS : ""), SIZE_MAX);
    excerpt->caret_offset += show(&out, slice_part(line, window.start, at), SIZE_MAX);
    size_t width = show(&out, slice_part(line, at, window.end), length);
    excerpt->caret_width = width > 0 ? width : 1;
    show(&out, slice_of(window.end < line.length ? ELLIPSIS : ""), 0);
    *out = '\0';
}

void excerpt_attach(const Excerpt *excerpt, bellows_error *draft) {
    draft->excerpt = excerpt->text;
    draft->caret_offset = excerpt->caret_offset;
    draft->caret_width = excerpt->caret_width;
}
