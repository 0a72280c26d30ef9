#include "vm/command/loading.h"

#include "common/cli/console.h"
#include "common/cli/files.h"
#include "vm/command/gallery.h"

#include <sys/stat.h>
#include <unistd.h>

static bool is_bytecode_file(const char *path) {
    struct stat facts;
    // Reading anything else might wait, or use the data up.
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return false;
    }
    bellows_program *program = bellows_load_path(path, NULL);
    bellows_program_free(program);
    return program != NULL;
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
    if (is_bytecode_file(last)) {
        buffer_printf(hint, "the arguments are swapped; the bytecode comes first: belvm %s %s", last,
                      options->bytecode);
    } else if (strcmp(path_extension(last), ".bel") == 0) {
        buffer_printf(hint, "compile the description with 'belc %s', and give the .bbc file first", last);
    } else if (is_standard_stream(last)) {
        buffer_add_string(hint, "if this is the data, name a .bbc file before it, or a format with --from");
    }
}

// Adds what the command line tells about why the bytecode did not load.
static bellows_error *with_hint(bellows_error *error, const Options *options, const char *command) {
    Buffer hint = {0};
    // The loader knows better of a description, and of bytecode that is damaged.
    if (strcmp(error->message, "this is not Bellows bytecode") == 0 && options->input_count > 0) {
        add_hint_for_other_file(&hint, options);
    } else if (error->status == BELLOWS_IO && is_in_gallery(command, options->bytecode)) {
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
static void notice_newer_edition(const Options *options, const char *command) {
    const char *name = options->given[OPTION_FROM];
    Gallery gallery = {0};
    bellows_error *error = isatty(STDERR_FILENO) ? gallery_open(&gallery, command) : NULL;
    const char *newer = gallery_newer_edition(&gallery, name);
    if (newer) {
        console_notice(options->style, COMMAND, "%s has a newer edition: --from %s", name, newer);
    }
    diagnostic_free(error);
    gallery_free(&gallery);
}

bellows_error *load_program(const Options *options, const char *command, Buffer *path,
                            bellows_program **program) {
    bellows_error *error = NULL;
    if (options->bytecode) {
        buffer_add_string(path, is_standard_stream(options->bytecode) ? "/dev/stdin" : options->bytecode);
        error = path->failed ? diagnostic_no_memory() : NULL;
    } else {
        error = gallery_find(path, command, options->given[OPTION_FROM]);
    }
    if (error) {
        return error;
    }
    *program = bellows_load_path(buffer_string(path), &error);
    if (!error && !options->bytecode) {
        notice_newer_edition(options, command);
    }
    return error && options->bytecode ? with_hint(error, options, command) : error;
}
