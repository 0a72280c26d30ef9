#include "compiler/problems.h"

#include "common/diagnostic/diagnostic.h"

enum {
    MOST_SHOWN = 60,
    MOST_TRIED = 2000, // candidates for one guess, so that a vast source fails quickly
    MOST_TYPOS = 2,
    SHORTEST_START = 3,
    EXCERPT_REACH = 4096, // in bytes from the place; far more than an excerpt shows
};

static bool comes_after(Span a, Span b) {
    return a.line != b.line ? a.line > b.line : a.column > b.column;
}

Problem *add_problem(Compiler *compiler, bellows_severity severity, Span span, const char *format, ...) {
    Problem *problem = NEW(compiler, Problem);
    va_list arguments;
    va_start(arguments, format);
    *problem = (Problem){severity, span, .message = compiler_vformat(compiler, format, arguments)};
    va_end(arguments);
    size_t *count = severity == BELLOWS_ERROR ? &compiler->error_count : &compiler->warning_count;
    if (++*count <= MAX_PROBLEMS) {
        Problem **link = &compiler->problems;
        while (*link && !comes_after((*link)->span, span)) {
            link = &(*link)->next;
        }
        problem->next = *link;
        *link = problem;
    } else if (severity == BELLOWS_ERROR) {
        compiler_give_up(compiler);
    }
    return problem;
}

void refuse_size(Compiler *compiler, Span span, int limit, const char *what) {
    error_at(compiler, span, "the description is too large: it needs more than %d %s", limit, what)->hint =
        SHORTEN_HINT;
    compiler_give_up(compiler);
}

const char *shown(Compiler *compiler, Slice text) {
    compiler->scratch.length = 0;
    diagnostic_add_visible(&compiler->scratch, text, MOST_SHOWN);
    return compiler_copy(compiler, compiler_contents(compiler, &compiler->scratch)).data;
}

const char *shown_place(Compiler *compiler, Span span) {
    return compiler_format(compiler, "%s:%u:%u", compiler->name, (unsigned)span.line, (unsigned)span.column);
}

static void make_excerpt(Excerpt *excerpt, Slice source, Slice marked) {
    size_t at = (size_t)(marked.data - source.data);
    size_t start = at;
    while (start > 0 && at - start < EXCERPT_REACH && source.data[start - 1] != '\n') {
        start--;
    }
    const char *line_end = memchr(marked.data, '\n', source.length - at);
    size_t end = line_end ? (size_t)(line_end - source.data) : source.length;
    excerpt_make(excerpt, slice_part(source, start, end), at - start, marked.length);
}

static bool report_one(const Compiler *compiler, const Problem *problem, bellows_report_fn *report,
                       void *context) {
    bellows_error draft = {
        .status = problem->severity == BELLOWS_ERROR ? BELLOWS_MISMATCH : BELLOWS_OK,
        .severity = problem->severity,
        .file = compiler->name,
        .line = problem->span.line,
        .column = problem->span.column,
        .message = problem->message,
        .note = problem->note,
        .hint = problem->hint,
    };
    Excerpt excerpt;
    if (problem->span.text.data) {
        make_excerpt(&excerpt, compiler->source, problem->span.text);
        excerpt_attach(&excerpt, &draft);
    }
    bellows_error *error = diagnostic_new(&draft);
    if (error->status == BELLOWS_NO_MEMORY) {
        return false;
    }
    report(context, error);
    diagnostic_free(error);
    return true;
}

bool problems_report(const Compiler *compiler, bellows_report_fn *report, void *context) {
    for (const Problem *problem = compiler->problems; problem; problem = problem->next) {
        if (!report_one(compiler, problem, report, context)) {
            return false;
        }
    }
    if (compiler->error_count <= MAX_PROBLEMS && compiler->warning_count <= MAX_PROBLEMS) {
        return true;
    }
    Problem rest = {BELLOWS_NOTICE, .message = compiler->error_count > MAX_PROBLEMS
                                                   ? "there are more errors than are shown"
                                                   : "there are more warnings than are shown"};
    return report_one(compiler, &rest, report, context);
}

// Whether at most `typos` wrong, missing, added or swapped letters make one word the other. Case is free.
static bool is_within(Slice a, Slice b, int typos) {
    while (a.length > 0 && b.length > 0 && to_lower(a.data[0]) == to_lower(b.data[0])) {
        a = slice_from(a, 1);
        b = slice_from(b, 1);
    }
    if (a.length == 0 || b.length == 0 || typos == 0) {
        return a.length + b.length <= (size_t)typos;
    }
    bool swapped = a.length > 1 && b.length > 1 && a.data[0] == b.data[1] && a.data[1] == b.data[0];
    return is_within(slice_from(a, 1), slice_from(b, 1), typos - 1) ||
           is_within(slice_from(a, 1), b, typos - 1) || is_within(a, slice_from(b, 1), typos - 1) ||
           (swapped && is_within(slice_from(a, 2), slice_from(b, 2), typos - 1));
}

// Whether either word is the start of the other, as with `int` and `Integer`.
static bool is_short_for(Slice a, Slice b) {
    size_t length = a.length < b.length ? a.length : b.length;
    return length >= SHORTEST_START && is_within(slice_part(a, 0, length), slice_part(b, 0, length), 0);
}

void guess_consider(Guess *guess, Slice candidate) {
    // Any short word is near any other, so they are allowed fewer typos.
    size_t length = guess->word.length > candidate.length ? guess->word.length : candidate.length;
    int most = length > 5 ? MOST_TYPOS : length > 1;
    if (guess->word.length == 1 && candidate.data[0] != '#') {
        most = 0;
    }
    if (guess->best.length > 0 && guess->typos <= most) {
        most = guess->typos - 1;
    }
    for (int typos = 0; typos <= most; typos++) {
        if (is_within(guess->word, candidate, typos)) {
            guess->best = candidate;
            guess->typos = typos;
            return;
        }
    }
    if (guess->best.length == 0 && is_short_for(guess->word, candidate)) {
        guess->best = candidate;
        guess->typos = MOST_TYPOS + 1;
    }
}

void guess_among_keys(Guess *guess, const Dictionary *candidates) {
    for (const Entry *entry = candidates->first; entry && guess->tried++ < MOST_TRIED; entry = entry->next) {
        guess_consider(guess, entry->key);
    }
}

const char *guess_hint(Compiler *compiler, const Guess *guess, const char *otherwise) {
    if (guess->best.length == 0) {
        return otherwise;
    }
    return compiler_format(compiler, "did you mean `%s`?", shown(compiler, guess->best));
}
