// Finding a description for the data.
#include "common/diagnostic/diagnostic.h"
#include "tools/infer/bellows_infer.h"
#include "tools/playground/native/host.h"
#include "tools/playground/native/page.h"

#include <stdlib.h>

static void send_detection(const bellows_detection *detection) {
    Buffer out = {0};
    if (detection->count == 0 && detection->error) {
        buffer_printf(&out, "%zu\n", detection->nearest);
        report_to_page(NULL, detection->error);
    }
    for (size_t i = 0; i < detection->count; i++) {
        buffer_printf(&out, "%zu\n", detection->best[i]);
    }
    send_buffer(&out);
}

void page_detect(const Program *const *programs, size_t size, const char *names, const char *name,
                 const char *encoding) {
    size_t count = size / sizeof(const Program *);
    const char **each_name = calloc(count + 1, sizeof *each_name);
    if (!each_name) {
        send_error(diagnostic_no_memory());
        return;
    }
    for (size_t i = 0; i < count; i++, names += strlen(names) + 1) {
        each_name[i] = names;
    }
    bellows_error *error = NULL;
    bellows_detection *detection = bellows_detect(programs, each_name, count, read_from_page, NULL, name,
                                                  *encoding ? encoding : NULL, &error);
    if (detection) {
        send_detection(detection);
    }
    send_error(error);
    bellows_detection_free(detection);
    free(each_name);
}

void page_infer(const char *text, size_t length, const char *name) {
    bellows_example example = {.name = name, .bytes = text, .length = length};
    bellows_infer(&example, 1, NULL, write_to_page, report_to_page, NULL);
}
