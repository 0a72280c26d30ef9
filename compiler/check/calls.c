// Which formats call which. Chains of calls can be as long as the source, so nothing here recurs on them.
#include "compiler/check/checker.h"

void collect_formats(Checker *checker) {
    Compiler *compiler = checker->compiler;
    for (Format *format = checker->description->formats; format; format = format->next) {
        if (format->broken) {
            continue;
        }
        if (name_is_dollar(format->name.text)) {
            error_at(compiler, format->name, "a format cannot be called `$`")->hint =
                "give it a name that starts with a letter; a field `$` inside it is the value of a call";
        } else if (name_is_hidden(format->name.text)) {
            error_at(compiler, format->name, "a format cannot be hidden")->hint =
                "give it a name that starts with a letter; to hide a call, put it in `each _ num=1`";
        }
        Entry *entry = dictionary_add(compiler, &checker->formats, format->name.text);
        const Format *first = entry->value;
        if (!first) {
            entry->value = format;
            continue;
        }
        Problem *problem =
            error_at(compiler, format->name, "there is a format `%s` already", shown(compiler, entry->key));
        problem->note = compiler_format(compiler, "it is at %s", shown_place(compiler, first->name));
        problem->hint = "give one of the two another name";
    }
}

static void find_callee(Checker *checker, const Format *caller, Statement *call) {
    Compiler *compiler = checker->compiler;
    Slice name = call->name.text;
    call->callee = dictionary_get(&checker->formats, name);
    if (call->callee || dictionary_find(&checker->description->broken_names, name)) {
        return;
    }
    Guess guess = {.word = name};
    guess_among_keys(&guess, &checker->formats);
    const char *text = shown(compiler, name);
    const char *hint =
        compiler_format(compiler, "define it with `format %s`, after the `tamrof` of this one", text);
    if (dictionary_find(&caller->fields, slice_of("format")) && dictionary_find(&caller->fields, name)) {
        hint = compiler_format(compiler, "is a `tamrof` missing? Inside a format, `format %s` is two fields",
                               text);
    }
    error_at(compiler, call->name, "there is no format `%s`", text)->hint =
        guess_hint(compiler, &guess, hint);
}

static void find_callees(Checker *checker) {
    for (const Format *format = checker->description->formats; format; format = format->next) {
        for (const Call *call = format->calls; call; call = call->next) {
            find_callee(checker, format, call->statement);
        }
    }
}

typedef struct Pending {
    const Format *format;
    struct Pending *next;
} Pending;

static Pending *reach(Compiler *compiler, Format *format, uint32_t horizon, Pending *rest) {
    if (!format || format->reached) {
        return rest;
    }
    format->reached = true;
    format->root_horizon = horizon;
    Pending *pending = NEW(compiler, Pending);
    *pending = (Pending){format, rest};
    return pending;
}

// The root's last call comes first, so each format gets the furthest horizon that it has.
static void reach_from_root(Compiler *compiler, Format *root) {
    root->reached = true;
    for (const Call *start = root->calls; start; start = start->next) {
        uint32_t horizon = start->loop ? start->loop->to : start->position;
        Pending *pending = reach(compiler, start->statement->callee, horizon, NULL);
        while (pending) {
            const Format *caller = pending->format;
            pending = pending->next;
            for (const Call *call = caller->calls; call; call = call->next) {
                pending = reach(compiler, call->statement->callee, horizon, pending);
            }
        }
    }
}

void link_calls(Checker *checker, Format *root) {
    Compiler *compiler = checker->compiler;
    size_t errors = compiler->error_count;
    find_callees(checker);
    reach_from_root(compiler, root);
    if (checker->description->broken || compiler->error_count > errors) {
        return;
    }
    for (const Entry *entry = checker->formats.first; entry; entry = entry->next) {
        const Format *format = entry->value;
        if (!format->reached) {
            const char *name = shown(compiler, entry->key);
            warning_at(compiler, format->name, "the format `%s` is never called", name)->hint =
                compiler_format(compiler, "the first format is the root, and a line <%s> calls this one",
                                name);
        }
    }
}

// The call that is sure to be made before anything is read, or NULL.
static const Statement *first_call(const Format *format) {
    const Statement *statement = format->body;
    while (statement && statement->kind != STATEMENT_CALL) {
        const Loop *loop = statement->loop;
        if (statement->kind == STATEMENT_CHECK || statement->kind == STATEMENT_COMPUTED) {
            statement = statement->next;
        } else if (statement->kind == STATEMENT_WITH ||
                   (loop && !loop->seek && loop->until == UNTIL_COUNT && loop->limit &&
                    expression_is_positive(loop->limit))) {
            statement = statement->body;
        } else {
            return NULL;
        }
    }
    return statement;
}

static void report_endless_call(Compiler *compiler, const Format *format) {
    const Statement *call = first_call(format);
    const char *name = shown(compiler, format->name.text);
    Problem *problem = error_at(compiler, call->name, "`%s` calls itself before it reads anything", name);
    if (call->callee != format) {
        problem->note = compiler_format(compiler, "`%s` leads back to it", shown(compiler, call->name.text));
    }
    problem->hint = "read something before the call; for a list, use `each`";
}

// Until something is read, the inner call finds all as the outer one did, and takes the same way.
static void warn_of_endless_calls(Compiler *compiler, const Format *format, const Statement *statement) {
    while (statement && statement->kind == STATEMENT_CHECK) {
        statement = statement->next;
    }
    if (!statement) {
        return;
    }
    if (statement->callee == format) {
        warning_at(compiler, statement->name,
                   "if it gets here, `%s` calls itself for ever, as it has read nothing yet",
                   shown(compiler, format->name.text))
            ->hint = "read something before the call; next() only looks";
    }
    for (const Arm *arm = statement->arms; arm; arm = arm->next) {
        warn_of_endless_calls(compiler, format, arm->body);
    }
    if (!statement->loop || !(statement->loop->separator || statement->loop->seek)) {
        warn_of_endless_calls(compiler, format, statement->body);
    }
}

void check_endless_calls(Checker *checker) {
    for (Format *start = checker->description->formats; start; start = start->next) {
        if (!first_call(start)) {
            warn_of_endless_calls(checker->compiler, start, start->body);
        }
        Format *format = start;
        while (format && !format->visitor) {
            format->visitor = start;
            const Statement *call = first_call(format);
            format = call ? call->callee : NULL;
        }
        if (format && format->visitor == start) {
            report_endless_call(checker->compiler, format);
        }
    }
}
