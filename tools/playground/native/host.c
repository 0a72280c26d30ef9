#include "tools/playground/native/host.h"

#include "common/diagnostic/diagnostic.h"

#include <errno.h>

int read_from_page(void *context, void *buffer, size_t capacity, size_t *length) {
    (void)context;
    int count = host_read(buffer, capacity);
    *length = count < 0 ? 0 : (size_t)count;
    return count < 0 ? ECANCELED : 0;
}

int write_to_page(void *context, const void *bytes, size_t length) {
    (void)context;
    return host_write(bytes, length) ? 0 : ECANCELED;
}

void report_to_page(void *context, const bellows_error *error) {
    (void)context;
    if (!error || error->system_error == ECANCELED) {
        return;
    }
    Buffer json = {0};
    diagnostic_render(&json, error, DIAGNOSTIC_JSON);
    Slice report = json.failed ? slice_of("{\"severity\":\"error\",\"message\":\"out of memory\"}")
                               : buffer_slice(&json);
    host_report(report.data, report.length);
    buffer_free(&json);
}

void send_error(bellows_error *error) {
    report_to_page(NULL, error);
    diagnostic_free(error);
}

void send_buffer(Buffer *buffer) {
    if (buffer->failed) {
        send_error(diagnostic_no_memory());
    } else {
        host_write(buffer->data, buffer->length);
    }
    buffer_free(buffer);
}
