// Where words, literals and comments begin and end in the text of one line.
#ifndef VM_RUN_READ_TEXT_H
#define VM_RUN_READ_TEXT_H

#include "vm/program.h"

static inline bool is_delimited(const Layout *layout) {
    return layout->delimiter.length > 0;
}

// A blank that is not the delimiter.
static inline bool is_spacing(const Layout *layout, char c) {
    return is_blank(c) && !slice_starts_with((Slice){&c, 1}, layout->delimiter);
}

static inline bool mark_at(Slice line, size_t at, Slice mark) {
    return slice_starts_with(slice_from(line, at), mark);
}

// Likewise, where the delimiter may have several characters. False at the line's end.
static inline bool spacing_at(const Layout *layout, Slice line, size_t at) {
    return at < line.length && is_blank(line.data[at]) && !mark_at(line, at, layout->delimiter);
}

// The length of the character at `at` if the layout's `punct` has it, or 0.
size_t punct_at(const Layout *layout, Slice line, size_t at);
// The comment that starts at `at`, or NULL. The longest marker wins.
const Comment *comment_at(const Layout *layout, Slice line, size_t at);

// Moves `*at` over `*text`, and takes what matched off that. If the line ends where the text has a blank, the
// rest of the text is left.
bool pass_text(const Layout *layout, Slice line, size_t *at, Slice *text);
// Whether a literal whose text matches from `start`, or up to `end`, stands apart from what is next to it.
bool literal_may_start(Literal literal, Slice line, size_t start);
bool literal_may_end(const Layout *layout, Literal literal, Slice line, size_t end, const LiteralList *stops);
// Whether the literal is at `*at`. If so, moves that past it. `stops` may be NULL, here and below.
bool pass_literal(const Layout *layout, Literal literal, Slice line, size_t *at, const LiteralList *stops);
// Whether `text` is the literal and nothing else.
bool literal_equals(const Layout *layout, Literal literal, Slice text);

// Whether a word or cell that began at `start` must end at `at`, which is in the line.
bool breaks_word(const Layout *layout, Slice line, size_t start, size_t at, const LiteralList *stops);
// Likewise, for free text.
bool text_ends_at(const Layout *layout, Slice line, size_t start, size_t at, const LiteralList *stops);
// The end of the word, or of the delimited cell, that starts at `start`.
size_t word_end(const Layout *layout, Slice line, size_t start, const LiteralList *stops);
// Whether a word or cell that has got as far as `at` ends there, or has only blanks left.
bool word_ends_at(const Layout *layout, Slice line, size_t at, const LiteralList *stops);
// The end of the free text that starts at `start`.
size_t text_end(const Layout *layout, Slice line, size_t start, const LiteralList *stops);

#endif
