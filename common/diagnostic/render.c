// Prints a bellows_error, for people or as JSON.
#include "common/diagnostic/diagnostic.h"

#include "common/text/glyph.h"
#include "common/text/utf8.h"

#include <inttypes.h>

#define BOLD "\033[1m"
#define GREEN "\033[1;32m"
#define PLAIN "\033[0m"

enum { LEAST_GUTTER = 5 };

static const struct {
    const char *name, *color;
} severities[] = {
    [BELLOWS_ERROR] = {"error", "\033[1;31m"},
    [BELLOWS_WARNING] = {"warning", "\033[1;35m"},
    [BELLOWS_NOTICE] = {"notice", "\033[1;36m"},
};

typedef struct {
    Buffer *out;
    bool color;
} Printer;

static void paint(const Printer *printer, const char *color) {
    buffer_add_string(printer->out, printer->color ? color : "");
}

static void add_text(Buffer *out, const char *text) {
    diagnostic_add_visible(out, slice_of(text ? text : ""), SIZE_MAX);
}

static void add_copies(Buffer *out, char byte, size_t count) {
    for (size_t i = 0; i < count; i++) {
        buffer_add_byte(out, byte);
    }
}

static void add_place(Buffer *out, const char *file, uint64_t line, uint64_t column) {
    add_text(out, file);
    if (line) {
        buffer_printf(out, "%s%" PRIu64, file ? ":" : "", line);
    }
    if (line && column) {
        buffer_printf(out, ":%" PRIu64, column);
    }
}

static void add_headline(const Printer *printer, const bellows_error *error) {
    if (error->file || error->line) {
        paint(printer, BOLD);
        add_place(printer->out, error->file, error->line, error->column);
        buffer_add_string(printer->out, ": ");
    }
    paint(printer, severities[error->severity].color);
    buffer_printf(printer->out, "%s:", severities[error->severity].name);
    paint(printer, PLAIN);
    buffer_add_byte(printer->out, ' ');
    add_text(printer->out, error->message);
    buffer_add_byte(printer->out, '\n');
}

static void add_excerpt(const Printer *printer, const bellows_error *error) {
    Buffer *out = printer->out;
    Slice rest = slice_of(error->excerpt);
    size_t start = out->length;
    buffer_printf(out, "%*.0" PRIu64, LEAST_GUTTER, error->line);
    size_t gutter = out->length - start;
    buffer_add_string(out, slice_trim_end(rest).length > 0 ? " | " : " |");
    diagnostic_add_visible(out, slice_trim_end(rest), SIZE_MAX);
    buffer_add_byte(out, '\n');

    Slice before = slice_part(rest, 0, utf8_offset(rest, (size_t)error->caret_offset));
    rest = slice_from(rest, before.length);
    size_t width = glyph_columns(slice_part(rest, 0, utf8_offset(rest, (size_t)error->caret_width)));
    add_copies(out, ' ', gutter);
    buffer_add_string(out, " | ");
    add_copies(out, ' ', glyph_columns(before));
    paint(printer, GREEN);
    buffer_add_byte(out, '^');
    add_copies(out, '~', width > 0 ? width - 1 : 0);
    paint(printer, PLAIN);
    buffer_add_byte(out, '\n');
}

static void add_path(Buffer *out, const bellows_error *error) {
    buffer_add_string(out, "  in ");
    add_text(out, error->path);
    if (error->record_count) {
        buffer_printf(out, ", record %" PRIu64 " of %" PRIu64, error->record, error->record_count);
    }
    if (error->record_count && error->counted_line) {
        buffer_add_string(out, " (counted at ");
        add_place(out, error->file, error->counted_line, error->counted_column);
        buffer_add_byte(out, ')');
    }
    buffer_add_byte(out, '\n');
}

static void add_remark(const Printer *printer, const char *label, const char *text) {
    if (text) {
        paint(printer, BOLD);
        buffer_printf(printer->out, "  %s: ", label);
        paint(printer, PLAIN);
        add_text(printer->out, text);
        buffer_add_byte(printer->out, '\n');
    }
}

static void add_for_people(const Printer *printer, const bellows_error *error) {
    add_headline(printer, error);
    if (error->excerpt) {
        add_excerpt(printer, error);
    }
    if (error->path) {
        add_path(printer->out, error);
    }
    if (error->source_line) {
        buffer_add_string(printer->out, "  described at ");
        add_place(printer->out, error->source_file, error->source_line, error->source_column);
        buffer_add_byte(printer->out, '\n');
    }
    add_remark(printer, "note", error->note);
    add_remark(printer, "hint", error->hint);
}

static void add_json_string(Buffer *out, const char *key, const char *value) {
    if (!value) {
        return;
    }
    buffer_printf(out, ",\"%s\":\"", key);
    for (Slice rest = slice_of(value); rest.length > 0;) {
        Glyph glyph = glyph_first(rest);
        if (glyph.text[0] == '"' || glyph.text[0] == '\\') {
            buffer_add_byte(out, '\\');
        }
        buffer_add(out, glyph.text, glyph.length);
        rest = slice_from(rest, glyph.taken);
    }
    buffer_add_byte(out, '"');
}

static void add_json_number(Buffer *out, const char *key, uint64_t value) {
    if (value) {
        buffer_printf(out, ",\"%s\":%" PRIu64, key, value);
    }
}

// The keys are the members of bellows_error, and those that do not apply are left out.
static void add_json(Buffer *out, const bellows_error *error) {
    buffer_printf(out, "{\"severity\":\"%s\"", severities[error->severity].name);
    add_json_string(out, "file", error->file);
    add_json_number(out, "line", error->line);
    add_json_number(out, "column", error->column);
    add_json_string(out, "message", error->message);
    add_json_string(out, "field", error->field);
    add_json_string(out, "expected", error->expected);
    add_json_string(out, "found", error->found);
    add_json_string(out, "excerpt", error->excerpt);
    if (error->excerpt) {
        buffer_printf(out, ",\"caret_offset\":%" PRIu64, error->caret_offset);
        add_json_number(out, "caret_width", error->caret_width);
    }
    add_json_string(out, "path", error->path);
    add_json_number(out, "record", error->record);
    add_json_number(out, "record_count", error->record_count);
    add_json_number(out, "counted_line", error->counted_line);
    add_json_number(out, "counted_column", error->counted_column);
    add_json_string(out, "source_file", error->source_file);
    add_json_number(out, "source_line", error->source_line);
    add_json_number(out, "source_column", error->source_column);
    add_json_string(out, "note", error->note);
    add_json_string(out, "hint", error->hint);
    buffer_add_string(out, "}\n");
}

void diagnostic_render(Buffer *out, const bellows_error *error, DiagnosticStyle style) {
    if (style == DIAGNOSTIC_JSON) {
        add_json(out, error);
    } else {
        add_for_people(&(Printer){out, style == DIAGNOSTIC_COLOR}, error);
    }
}
