// Makes bellows_error values; diagnostic_render.c prints them.
#include "common/diagnostic/diagnostic.h"

#include "common/text/glyph.h"

#include <errno.h>
#include <stdlib.h>

enum { MOST_FOUND_CHARACTERS = 200 };

static const bellows_error no_memory = {
    .status = BELLOWS_NO_MEMORY,
    .system_error = ENOMEM,
    .text = "error: out of memory\n",
    .message = "out of memory",
};

void diagnostic_add_visible(Buffer *out, Slice text, size_t most) {
    for (size_t count = 0; text.length > 0; count++) {
        if (count == most) {
            buffer_add_string(out, "...");
            return;
        }
        Glyph glyph = glyph_first(text);
        buffer_add(out, glyph.text, glyph.length);
        text = slice_from(text, glyph.taken);
    }
}

// Moves the strings of `error` into `block`, behind the error itself, and returns the block.
static bellows_error *pack(Buffer *block, bellows_error *error) {
    const char **strings[] = {&error->file,        &error->message, &error->field, &error->expected,
                              &error->found,       &error->excerpt, &error->path,  &error->note,
                              &error->source_file, &error->hint};
    size_t offsets[COUNT_OF(strings)] = {0};
    buffer_add(block, error, sizeof *error);
    diagnostic_render(block, error, DIAGNOSTIC_PLAIN);
    buffer_add_byte(block, '\0');
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        if (*strings[i]) {
            offsets[i] = block->length;
            size_t most = strings[i] == &error->found ? MOST_FOUND_CHARACTERS : SIZE_MAX;
            diagnostic_add_visible(block, slice_of(*strings[i]), most);
            buffer_add_byte(block, '\0');
        }
    }
    if (block->failed) {
        return NULL;
    }
    error->text = block->data + sizeof *error;
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        *strings[i] = offsets[i] ? block->data + offsets[i] : NULL;
    }
    return memcpy(block->data, error, sizeof *error);
}

bellows_error *diagnostic_new(const bellows_error *draft) {
    Buffer block = {0};
    bellows_error copy = *draft;
    bellows_error *error = pack(&block, &copy);
    if (!error) {
        buffer_free(&block);
        return diagnostic_no_memory();
    }
    return error;
}

// Frees the message.
static bellows_error *new_with_message(bellows_error draft, Buffer *message) {
    draft.message = buffer_string(message);
    bellows_error *error = message->failed ? diagnostic_no_memory() : diagnostic_new(&draft);
    buffer_free(message);
    return error;
}

bellows_error *diagnostic_printf(bellows_status status, const char *file, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    return new_with_message((bellows_error){.status = status, .file = file}, &message);
}

bellows_error *diagnostic_system(const char *file, const char *action, int system_error) {
    if (system_error == ENOMEM) {
        return diagnostic_no_memory();
    }
    Buffer message = {0};
    char reason[128];
    if (strerror_r(system_error, reason, sizeof reason) == 0) {
        buffer_printf(&message, "cannot %s: %s", action, reason);
    } else {
        buffer_printf(&message, "cannot %s: error %d", action, system_error);
    }
    return new_with_message((bellows_error){.status = BELLOWS_IO, .system_error = system_error, .file = file},
                            &message);
}

bellows_error *diagnostic_no_memory(void) {
    return (bellows_error *)&no_memory;
}

void diagnostic_free(bellows_error *error) {
    if (error != &no_memory) {
        free(error);
    }
}

bellows_status diagnostic_give(bellows_error *error, bellows_error **out) {
    bellows_status status = error->status;
    if (out) {
        *out = error;
    } else {
        diagnostic_free(error);
    }
    return status;
}

int diagnostic_exit_status(bellows_status status) {
    return status == BELLOWS_IO || status == BELLOWS_NO_MEMORY ? BELLOWS_USAGE : (int)status;
}
