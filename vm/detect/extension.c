#include "vm/detect/extension.h"

#include "vm/detect/sample.h"

#include <strings.h>

static bool is_in_word(Slice text, size_t at) {
    return at < text.length && (is_letter(text.data[at]) || is_digit(text.data[at]));
}

static Slice opening_comment(Slice source) {
    size_t end = 0;
    while (slice_starts_with(slice_from(source, end), slice_of("//"))) {
        end = line_next(source, end);
    }
    return slice_part(source, 0, end);
}

static bool mentions(Slice text, Slice word) {
    for (size_t at = 1; at + word.length <= text.length; at++) {
        if (strncasecmp(text.data + at, word.data, word.length) == 0 && !is_in_word(text, at - 1) &&
            !is_in_word(text, at + word.length)) {
            return true;
        }
    }
    return false;
}

bool extension_suggests(const char *file, const char *format, const Program *program) {
    const char *slash = strrchr(file, '/');
    size_t stem = format ? strcspn(format, "@") : 0;
    for (const char *dot = strchr(slash ? slash : file, '.'); dot; dot = strchr(dot + 1, '.')) {
        size_t length = strcspn(dot + 1, ".");
        if (length > 0 && ((length == stem && strncasecmp(dot + 1, format, stem) == 0) ||
                           mentions(opening_comment(program->source), (Slice){dot, length + 1}))) {
            return true;
        }
    }
    return false;
}
