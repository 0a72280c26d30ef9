#include "common/cli/console.h"

#include "common/cli/files.h"

#include <stdlib.h>
#include <unistd.h>

DiagnosticStyle console_style(void) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    bool refused = (no_color && *no_color) || (terminal && strcmp(terminal, "dumb") == 0);
    return !refused && isatty(STDERR_FILENO) ? DIAGNOSTIC_COLOR : DIAGNOSTIC_PLAIN;
}

void console_report(const bellows_error *error, DiagnosticStyle style) {
    Buffer rendered = {0};
    diagnostic_render(&rendered, error, style);
    Slice text = rendered.failed ? slice_of(error->text) : buffer_slice(&rendered);
    (void)write_all(STDERR_FILENO, text.data, text.length); // there is nowhere to report a failure
    buffer_free(&rendered);
}

int console_fail(bellows_error *error, DiagnosticStyle style) {
    int status = diagnostic_exit_status(error->status);
    console_report(error, style);
    diagnostic_free(error);
    return status;
}

void console_notice(DiagnosticStyle style, const char *file, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    if (!message.failed) {
        bellows_error draft = {.severity = BELLOWS_NOTICE, .file = file, .message = buffer_string(&message)};
        bellows_error *notice = diagnostic_new(&draft);
        if (notice != diagnostic_no_memory()) { // the run goes on, so it is no time for an error
            console_report(notice, style);
        }
        diagnostic_free(notice);
    }
    buffer_free(&message);
}

bellows_error *console_name(bellows_error *error, const char *file) {
    if (!error || error->file) {
        return error;
    }
    bellows_error draft = *error;
    draft.file = file;
    bellows_error *named = diagnostic_new(&draft);
    diagnostic_free(error);
    return named;
}

bellows_error *console_usage_error(const char *command, const char *format, ...) {
    Buffer message = {0};
    Buffer hint = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    buffer_printf(&hint, "try '%s --help'", command);

    bellows_error draft = {.status = BELLOWS_USAGE,
                           .file = command,
                           .message = buffer_string(&message),
                           .hint = buffer_string(&hint)};
    bellows_error *error = message.failed || hint.failed ? diagnostic_no_memory() : diagnostic_new(&draft);
    buffer_free(&message);
    buffer_free(&hint);
    return error;
}

int console_print(const char *text, DiagnosticStyle style) {
    int failure = write_all(STDOUT_FILENO, text, strlen(text));
    return failure ? console_fail(diagnostic_system("<stdout>", "write", failure), style) : EXIT_SUCCESS;
}
