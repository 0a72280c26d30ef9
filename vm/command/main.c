// belvm: loads a program, and then shows it or reads data with it.
#include "common/cli/console.h"
#include "vm/command/batch.h"
#include "vm/command/conversion.h"
#include "vm/command/finding.h"
#include "vm/command/loading.h"
#include "vm/command/table_writer.h"
#include "vm/command/targets.h"
#include "vm/command/union.h"
#include "vm/command/view.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

static int use_program(const Options *options) {
    Task task = {0};
    bellows_error *error = table_writer_check(options);
    error = error ? error : task_load(&task, options);
    error = error ? error : conversion_check_options(&task);
    error = error ? error : targets_prepare(options, buffer_string(&task.path));
    error = error ? error : union_survey(&task);
    int status = EXIT_SUCCESS;
    if (!error && options->view) {
        error = view_show(&task);
    } else if (!error) {
        status = batch_run(&task);
    }
    task_free(&task);
    return error ? console_fail(error, options->style) : status;
}

static int detect(const Options *options) {
    Finder finder = {.options = options};
    int status = finder_name_formats(&finder);
    finder_free(&finder);
    return status;
}

static bellows_error *add_information(Buffer *text, const Options *options) {
    if (options->given[OPTION_HELP]) {
        help_add(text);
    } else if (options->given[OPTION_VERSION]) {
        buffer_add_string(text, "belvm (Bellows) " BELLOWS_VERSION "\n");
    } else if (options->given[OPTION_LIST_OUTPUTS]) {
        outputs_list(text);
    } else {
        return gallery_list(text, options->command);
    }
    return NULL;
}

static int inform(const Options *options) {
    Buffer text = {0};
    bellows_error *error = add_information(&text, options);
    if (!error && text.failed) {
        error = diagnostic_no_memory();
    }
    int status =
        error ? console_fail(error, options->style) : console_print(buffer_string(&text), options->style);
    buffer_free(&text);
    return status;
}

static int act(const Options *options) {
    const char *const *given = options->given;
    if (given[OPTION_HELP] || given[OPTION_VERSION] || given[OPTION_LIST_FORMATS] ||
        given[OPTION_LIST_OUTPUTS]) {
        return inform(options);
    }
    return given[OPTION_DETECT] ? detect(options) : use_program(options);
}

// If a standard stream is closed, a file could get its number, and messages would land in the result.
// What takes its place is open the wrong way round, so using it still fails.
static void fill_closed_streams(void) {
    struct pollfd streams[] = {{.fd = STDIN_FILENO}, {.fd = STDOUT_FILENO}, {.fd = STDERR_FILENO}};
    poll(streams, COUNT_OF(streams), 0);
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        if (streams[i].revents & POLLNVAL) {
            open("/dev/null", streams[i].fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

int main(int argc, char **argv) {
    fill_closed_streams();
    Options options;
    bellows_error *error = options_parse(&options, argc, argv);
    int status = error ? console_fail(error, options.style) : act(&options);
    options_free(&options);
    return status;
}
