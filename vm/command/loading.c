#include "vm/command/loading.h"

#include "common/cli/console.h"
#include "common/cli/files.h"
#include "vm/command/finding.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TELLING_BYTES = 8 << 10 }; // enough for a #! line and what follows it

static bool is_foreign(const bellows_error *error) {
    return strcmp(error->message, "this is not Bellows bytecode") == 0;
}

typedef enum { UNREADABLE, DATA, PROGRAM } FileKind;

// A PROGRAM is bytecode, perhaps damaged, or a description.
static FileKind kind_of(const char *path) {
    if (strcmp(path_extension(path), ".bbc") == 0 || strcmp(path_extension(path), ".bel") == 0) {
        return PROGRAM;
    }
    struct stat facts;
    // Reading anything else might wait, or use the data up.
    if (is_standard_stream(path) || stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return UNREADABLE;
    }
    char start[TELLING_BYTES];
    size_t length = 0;
    InputFile file;
    bellows_error *error = input_file_open(&file, path);
    FileKind kind = error || input_file_read(&file, start, sizeof start, &length) != 0 ? UNREADABLE : DATA;
    if (kind == DATA && length > 0) {
        bellows_program_free(bellows_load_memory(start, length, path, &error));
        kind = error && is_foreign(error) ? DATA : PROGRAM;
    }
    diagnostic_free(error);
    input_file_close(&file);
    return kind;
}

bool operand_is_data(const char *first, const char *last) {
    return kind_of(first) == DATA && kind_of(last) != PROGRAM;
}

static bool is_in_gallery(const char *command, const char *name) {
    Buffer path = {0};
    bellows_error *error = gallery_find(&path, command, name);
    diagnostic_free(error);
    buffer_free(&path);
    return !error;
}

static void add_hint_for_other_file(Buffer *hint, const Options *options) {
    const char *last = options->inputs[options->input_count - 1];
    if (strcmp(path_extension(last), ".bel") == 0) {
        buffer_printf(hint, "compile the description with 'belc %s', and give the .bbc file first", last);
    } else if (kind_of(last) == PROGRAM) {
        buffer_printf(hint, "the arguments are swapped; the bytecode comes first: belvm %s %s", last,
                      options->bytecode);
    } else if (is_standard_stream(last)) {
        buffer_add_string(hint, "if this is the data, name a .bbc file before it, or use --from auto");
    }
}

// Adds what the command line tells about why the bytecode did not load.
static bellows_error *with_hint(bellows_error *error, const Options *options) {
    Buffer hint = {0};
    // The loader knows better of a description, and of bytecode that is damaged.
    if (is_foreign(error) && options->input_count > 0) {
        add_hint_for_other_file(&hint, options);
    } else if (error->status == BELLOWS_IO && is_in_gallery(options->command, options->bytecode)) {
        buffer_printf(&hint, "for the gallery's format of this name, use --from %s", options->bytecode);
    }
    if (hint.length > 0) {
        bellows_error draft = *error;
        draft.hint = buffer_string(&hint);
        bellows_error *hinted = diagnostic_new(&draft);
        diagnostic_free(error);
        error = hinted;
    }
    buffer_free(&hint);
    return error;
}

// Only for a person: a script that names an edition must stay as quiet as it was.
static void notice_newer_edition(const Options *options) {
    const char *name = options->given[OPTION_FROM];
    Gallery gallery = {0};
    bellows_error *error = isatty(STDERR_FILENO) ? gallery_open(&gallery, options->command) : NULL;
    const char *newer = gallery_newer_edition(&gallery, name);
    if (newer) {
        console_notice(options->style, COMMAND, "%s has a newer edition: --from %s", name, newer);
    }
    diagnostic_free(error);
    gallery_free(&gallery);
}

static bellows_error *find_program(Task *task) {
    const Options *options = task->options;
    Finder finder = {.options = options};
    const char *name = NULL;
    bellows_error *error = finder_find(&finder, task->sources, &task->path, &name);
    if (!error && name) {
        buffer_add_string(&task->gallery_name, name);
        console_notice(options->style, input_name(options->inputs[0]), "reading it as %s", name);
    } else if (!error) {
        console_notice(options->style, options->inputs[0], "reading it with %s", buffer_string(&task->path));
    }
    finder_free(&finder);
    return error;
}

static bellows_error *locate_program(Task *task) {
    const Options *options = task->options;
    if (options->finds_format) {
        return find_program(task);
    }
    if (options->bytecode) {
        buffer_add_string(&task->path,
                          is_standard_stream(options->bytecode) ? "/dev/stdin" : options->bytecode);
        return NULL;
    }
    buffer_add_string(&task->gallery_name, options->given[OPTION_FROM]);
    bellows_error *error = gallery_find(&task->path, options->command, options->given[OPTION_FROM]);
    if (!error) {
        notice_newer_edition(options);
    }
    return error;
}

bellows_error *task_load(Task *task, const Options *options) {
    *task = (Task){.options = options, .sources = calloc(options->input_count + 1, sizeof *task->sources)};
    for (size_t i = 0; task->sources && i < options->input_count; i++) {
        task->sources[i].path = options->inputs[i];
    }
    bellows_error *error = task->sources ? locate_program(task) : diagnostic_no_memory();
    if (error || task->path.failed || task->gallery_name.failed) {
        return error ? error : diagnostic_no_memory();
    }
    task->program = bellows_load_path(buffer_string(&task->path), &error);
    return error && options->bytecode ? with_hint(error, options) : error;
}

void task_free(Task *task) {
    for (size_t i = 0; task->sources && i < task->options->input_count; i++) {
        source_free(&task->sources[i]);
    }
    free(task->sources);
    bellows_survey_free(task->survey);
    bellows_program_free(task->program);
    buffer_free(&task->path);
    buffer_free(&task->gallery_name);
}
