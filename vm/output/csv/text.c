#include "vm/output/csv/text.h"

#include "vm/output/notice.h"

void csv_text_init(CsvText *writer, const Program *program, const OutputOptions *options) {
    writer->options = options;
    writer->guards_lone_signs = program->version == 1;
    writer->has_guarded = false;
    escapes_init(&writer->escapes);
    escapes_set(&writer->escapes, '"', "\"\"");
}

// One that a spreadsheet takes for a number: not Fortran's 1.5-103, which it would subtract, nor -inf.
static bool is_plain_number(Slice text) {
    if (number_kind(text, '.') == NUMBER_NONE) {
        return false;
    }
    NumberSpelling spelling;
    number_spell_xml(text, &spelling);
    return !spelling.special && spelling.count == 1;
}

static bool is_lone_sign(Slice text) {
    return text.length == 1 && (text.data[0] == '+' || text.data[0] == '-');
}

static bool needs_guard(CsvText *writer, Machine *machine, Slice text) {
    if (text.length == 0 || !csv_may_start_formula(text.data[0]) || writer->options->raw_cells ||
        is_plain_number(text) || (is_lone_sign(text) && !writer->guards_lone_signs)) {
        return false;
    }
    if (!writer->has_guarded) {
        writer->has_guarded = true;
        output_notify(machine, writer->options, NULL,
                      "text that a spreadsheet would take for a formula gets a leading apostrophe",
                      writer->options->dashes ? "--raw-cells turns this off" : "raw-cells turns this off");
    }
    return true;
}

static bool needs_quotes(Slice text) {
    return memchr(text.data, ',', text.length) || memchr(text.data, '"', text.length) ||
           memchr(text.data, '\n', text.length) || memchr(text.data, '\r', text.length);
}

void csv_add_text(CsvText *writer, Sink *sink, Slice text, uint32_t flags) {
    bool quoted = (flags & EVENT_NEEDS_CARE) && needs_quotes(text);
    if (quoted) {
        sink_add_byte(sink, '"');
    }
    if (!(flags & (EVENT_AUTO_INTEGER | EVENT_AUTO_FLOAT)) && needs_guard(writer, sink->machine, text)) {
        sink_add_byte(sink, '\'');
    }
    if (quoted) {
        add_escaped(sink, &writer->escapes, text);
        sink_add_byte(sink, '"');
    } else {
        sink_add(sink, text);
    }
}
