// Errors and warnings. They are kept until the end, so that they come out in the order of the source
// whichever stage found them. The caller adds a note or a hint to the Problem that it gets back.
#ifndef COMPILER_PROBLEMS_H
#define COMPILER_PROBLEMS_H

#include "compiler/dictionary.h"

// Of each kind. The next error ends the compilation; further warnings are only counted.
enum { MAX_PROBLEMS = 100 };

typedef struct Problem {
    bellows_severity severity;
    Span span;
    const char *message, *note, *hint;
    struct Problem *next;
} Problem;

Problem *add_problem(Compiler *compiler, bellows_severity severity, Span span, const char *format, ...)
    PRINTF_LIKE(4);
#define error_at(compiler, ...) add_problem(compiler, BELLOWS_ERROR, __VA_ARGS__)
#define warning_at(compiler, ...) add_problem(compiler, BELLOWS_WARNING, __VA_ARGS__)

#define SHORTEN_HINT "say what repeats just once, with `each`, `{n}` or a format of its own"
// Reports "the description is too large: it needs more than LIMIT WHAT", and gives up.
_Noreturn void refuse_size(Compiler *compiler, Span span, int limit, const char *what);

// Text of the source as a message may hold it: cut if long, and with nothing unsafe in it.
const char *shown(Compiler *compiler, Slice text);
// "FILE:LINE:COLUMN"
const char *shown_place(Compiler *compiler, Span span);

// Passes the problems to `report`. False if memory ran out.
bool problems_report(const Compiler *compiler, bellows_report_fn *report, void *context);

// The search for what a misspelled word was meant to be. Start with {.word = ...}.
typedef struct {
    Slice word;
    Slice best; // empty while nothing is near
    int typos;
    int tried;
} Guess;

void guess_consider(Guess *guess, Slice candidate);
void guess_among_keys(Guess *guess, const Dictionary *candidates);
// "did you mean ...?", or `otherwise`.
const char *guess_hint(Compiler *compiler, const Guess *guess, const char *otherwise);

#endif
