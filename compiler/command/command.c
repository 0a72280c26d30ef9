#include "compiler/command/command.h"

#include "common/bytecode/bytecode.h"
#include "common/cli/console.h"
#include "common/cli/files.h"
#include "common/cli/output_file.h"
#include "common/files/input_file.h"
#include "compiler/command/launcher.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum { READ_SIZE = 64 << 10 };

// The compilation of one source.
typedef struct {
    const Options *options;
    const char *self; // argv[0]
    DiagnosticStyle style;
    const char *path, *name; // of the source; they differ for standard input
    Buffer source, target, product;
} Job;

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

// Stops once it has more than the compiler takes, since a device may never end.
static bellows_error *read_source(Job *job) {
    InputFile file = {0};
    Buffer *source = &job->source;
    bellows_error *error = is_standard(job->path) ? input_file_borrow(&file, STDIN_FILENO, job->name)
                                                  : input_file_open(&file, job->path);
    for (size_t length = 1; !error && length > 0 && source->length <= MAX_FILE_SIZE;) {
        int failure = buffer_reserve(source, READ_SIZE)
                          ? input_file_read(&file, source->data + source->length, READ_SIZE, &length)
                          : ENOMEM;
        if (failure == INPUT_FILE_SHRANK) {
            error = diagnostic_printf(BELLOWS_IO, job->name, "the file shrank while it was read");
        } else if (failure) {
            error = diagnostic_system(job->name, "read", failure);
        } else {
            source->length += length;
        }
    }
    input_file_close(&file);
    return error;
}

static bellows_error *refuse_target(const Job *job, const char *message) {
    return diagnostic_new(&(bellows_error){
        .status = BELLOWS_USAGE, .file = job->name, .message = message, .hint = "name another file with -o"});
}

static bellows_error *choose_target(Job *job) {
    const Options *options = job->options;
    if (options->output || options->emit || is_standard(job->path)) {
        buffer_add_string(&job->target, options->output ? options->output : "-");
    } else {
        buffer_add(&job->target, job->path, (size_t)(path_extension(job->path) - job->path));
        buffer_add_string(&job->target, options->executable ? "" : ".bbc");
    }
    const char *target = buffer_string(&job->target);
    if (job->target.failed) {
        return diagnostic_no_memory();
    }
    if (is_standard(target)) {
        bool garbles = !options->emit && isatty(STDOUT_FILENO);
        return garbles ? refuse_target(job, "bytecode is not written to a terminal") : NULL;
    }
    bool is_source = same_regular_file(is_standard(job->path) ? "/dev/stdin" : job->path, target);
    return is_source ? refuse_target(job, "the output would overwrite the description") : NULL;
}

static bellows_error *save(Job *job) {
    bellows_error *error = choose_target(job);
    if (error) {
        return error;
    }
    if (job->options->executable && job->product.length > MAX_FILE_SIZE) {
        return diagnostic_new(
            &(bellows_error){.status = BELLOWS_MISMATCH,
                             .file = job->name,
                             .message = "with its #! line, the bytecode would be over 16 MiB",
                             .hint = "leave out -x"});
    }
    const char *target = buffer_string(&job->target);
    int failure = output_file_save(target, buffer_slice(&job->product), job->options->executable);
    return failure ? diagnostic_system(is_standard(target) ? "<stdout>" : target, "write", failure) : NULL;
}

static int keep_product(void *context, const void *bytes, size_t length) {
    Job *job = context;
    buffer_add(&job->product, bytes, length);
    return job->product.failed ? ENOMEM : 0;
}

static void report(void *context, const bellows_error *error) {
    const Job *job = context;
    console_report(error, job->style);
}

static void notice_no_belvm(Job *job) {
    bellows_error *notice =
        diagnostic_new(&(bellows_error){.severity = BELLOWS_NOTICE,
                                        .file = buffer_string(&job->target),
                                        .message = "it runs only where belvm is on PATH"});
    console_fail(notice, job->style);
}

static int compile(Job *job) {
    const Options *options = job->options;
    bellows_error *error = read_source(job);
    if (error) {
        return console_fail(error, job->style);
    }
    bool lacks_belvm = options->executable && !launcher_add(&job->product, job->self);
    bellows_status status = bellows_compile(job->source.data, job->source.length, job->name,
                                            options_product(options), keep_product, report, job);
    if (status != BELLOWS_OK || options->check) {
        return diagnostic_exit_status(status);
    }
    error = save(job);
    if (!error && lacks_belvm) {
        notice_no_belvm(job);
    }
    return error ? console_fail(error, job->style) : 0;
}

int run_command(Options options, int argc, char **argv) {
    bellows_error *error = options_parse(&options, argc, argv);
    DiagnosticStyle style =
        options.errors && strcmp(options.errors, "json") == 0 ? DIAGNOSTIC_JSON : console_style();
    if (error) {
        return console_fail(error, style);
    }
    if (options.help || options.version) {
        char version[64];
        snprintf(version, sizeof version, "%s (Bellows) " BELLOWS_VERSION "\n", options.command);
        return console_print(options.help ? help_text : version, style);
    }
    int worst = 0;
    for (int i = 0; i < options.source_count; i++) {
        const char *path = options.sources[i];
        Job job = {&options, argv[0], style, .path = path, .name = is_standard(path) ? "<stdin>" : path};
        int status = compile(&job);
        worst = status > worst ? status : worst;
        buffer_free(&job.source);
        buffer_free(&job.target);
        buffer_free(&job.product);
    }
    return worst;
}
