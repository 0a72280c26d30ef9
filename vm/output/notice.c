#include "vm/output/notice.h"

#include "common/diagnostic/diagnostic.h"

void output_notify(Machine *machine, const OutputOptions *options, const char *file, const char *message,
                   const char *hint) {
    if (!options->report) {
        return;
    }
    bellows_error *notice = diagnostic_new(
        &(bellows_error){.severity = BELLOWS_NOTICE, .file = file, .message = message, .hint = hint});
    if (notice == diagnostic_no_memory()) {
        machine_abort(machine, notice);
        return;
    }
    options->report(options->report_context, notice);
    diagnostic_free(notice);
}

void output_notify_built(Machine *machine, const OutputOptions *options, const char *file, Buffer *message,
                         Buffer *hint) {
    if (message->failed || hint->failed) {
        machine_abort(machine, diagnostic_no_memory());
    } else {
        output_notify(machine, options, file, buffer_string(message), buffer_string(hint));
    }
    buffer_free(message);
    buffer_free(hint);
}

bellows_error *output_refuse(Buffer *message, Buffer *hint) {
    bellows_error draft = {.status = BELLOWS_USAGE,
                           .message = buffer_string(message),
                           .hint = hint->length > 0 ? buffer_string(hint) : NULL};
    bellows_error *error = message->failed || hint->failed ? diagnostic_no_memory() : diagnostic_new(&draft);
    buffer_free(message);
    buffer_free(hint);
    return error;
}
