// Text from the file, as it may stand in a description.
#include "common/diagnostic/diagnostic.h"
#include "tools/infer/write/write.h"

enum { LONGEST_REMARK = 60 };

static void write_escaped(Buffer *out, Slice text, bool squeezed) {
    buffer_add_byte(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (squeezed && is_blank(c)) {
            buffer_add_string(out, i > 0 && is_blank(text.data[i - 1]) ? "" : " ");
        } else if (c == '\t') {
            buffer_add_string(out, "\\t");
        } else {
            buffer_add_string(out, c == '"' || c == '\\' ? "\\" : "");
            buffer_add_byte(out, c);
        }
    }
    buffer_add_byte(out, '"');
}

void write_punctuation(Buffer *out, Slice text) {
    write_escaped(out, text, true);
}

void write_string(Buffer *out, Slice text) {
    if (text.length > 0 && (memchr(text.data, '\'', text.length) || memchr(text.data, '\t', text.length))) {
        write_escaped(out, text, false);
        return;
    }
    buffer_add_byte(out, '\'');
    buffer_add_slice(out, text);
    buffer_add_byte(out, '\'');
}

void write_remark(Buffer *out, Slice text) {
    diagnostic_add_visible(out, slice_trim(text), LONGEST_REMARK);
}
