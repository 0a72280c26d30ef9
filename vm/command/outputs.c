#include "vm/command/outputs.h"

#include "common/cli/files.h"

#include <strings.h>

static const Output outputs[] = {
#define OUTPUT(name, ...) {#name, __VA_ARGS__, NULL},
#define TABLE_OUTPUT(name, ...) {#name, __VA_ARGS__, &name##_table_format},
#include "vm/output/formats.def"
};

const Output *output_find(const char *name) {
    for (const Output *output = outputs; output < outputs + COUNT_OF(outputs); output++) {
        if (strcasecmp(name, output->name) == 0 ||
            (output->other_name && strcasecmp(name, output->other_name) == 0)) {
            return output;
        }
    }
    return NULL;
}

const Output *output_for_path(const char *path) {
    const char *extension = path_extension(path);
    const Output *output = *extension ? output_find(extension + 1) : NULL;
    return output && strcmp(output->name, output->extension) == 0 ? output : NULL;
}

const Output *output_default(void) {
    return outputs;
}

void outputs_add_names(Buffer *out, unsigned traits) {
    size_t left = 0;
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        left += (outputs[i].traits & traits) == traits;
    }
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if ((outputs[i].traits & traits) == traits) {
            left--;
            buffer_printf(out, "%s%s", outputs[i].name, left > 1 ? ", " : left == 1 ? " or " : "");
        }
    }
}

void outputs_list(Buffer *out) {
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        buffer_printf(out, "%-8s %s\n", outputs[i].name, outputs[i].summary);
    }
}
