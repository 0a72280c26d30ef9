#include "vm/run/report/trace.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/glyph.h"
#include "vm/run/read/parts.h"
#include "vm/run/report/draft.h"
#include "vm/run/report/report.h"

#include <inttypes.h>
#include <stdlib.h>

enum { DATA_WIDTH = 40, MOST_SHOWN = 100 };

struct Trace {
    Buffer out;
    Slice *source_lines; // from 1
    size_t source_line_count;
    uint64_t shown_line;
    uint32_t shown_source_line;
};

bool trace_begin(Machine *machine) {
    Slice source = machine->program->source;
    size_t count = 2;
    for (size_t at = 0; at < source.length; at++) {
        count += source.data[at] == '\n';
    }
    Trace *trace = machine->trace = calloc(1, sizeof *trace);
    if (!trace) {
        return false;
    }
    trace->source_lines = calloc(count, sizeof *trace->source_lines);
    if (!trace->source_lines) {
        return false;
    }
    trace->source_line_count = 1;
    for (size_t start = 0, at = 0; source.length > 0 && at <= source.length; at++) {
        if (at == source.length || source.data[at] == '\n') {
            trace->source_lines[trace->source_line_count++] = slice_trim(slice_part(source, start, at));
            start = at + 1;
        }
    }
    return true;
}

void trace_free(Trace *trace) {
    if (trace) {
        buffer_free(&trace->out);
        free(trace->source_lines);
        free(trace);
    }
}

static Outcome write_line(Machine *machine) {
    Buffer *out = &machine->trace->out;
    out->length = slice_trim_end(buffer_slice(out)).length;
    buffer_add_byte(out, '\n');
    if (out->failed) {
        return fail_no_memory(machine);
    }
    int failure = machine->options.trace(machine->options.trace_context, out->data, out->length);
    out->length = 0;
    return failure != 0 ? fail_with(machine, diagnostic_system(NULL, "write the trace", failure)) : GOOD;
}

void observe(Machine *machine, SeenKind kind, const Place *place) {
    if (machine->options.observer) {
        Seen seen = {kind,          machine->instruction, place->line, place_column(machine, place),
                     place->offset, place->length};
        machine->options.observer(machine->options.observer_context, &seen);
    }
}

Outcome trace_line(Machine *machine, const Line *line) {
    line = whole_line(line);
    Trace *trace = machine->trace;
    uint32_t source_line = machine->instruction->source_line;
    if (!trace || machine->peek_depth > 0 || line->offset == line->next_offset ||
        (line->number == trace->shown_line && source_line == trace->shown_source_line)) {
        return GOOD;
    }
    trace->shown_line = line->number;
    trace->shown_source_line = source_line;
    Buffer *out = &trace->out;
    buffer_printf(out, "%5" PRIu64 " | ", line->number);
    size_t start = out->length;
    diagnostic_add_visible(out, line->text, MOST_SHOWN);
    if (source_line > 0 && source_line < trace->source_line_count) {
        size_t width = glyph_columns(slice_from(buffer_slice(out), start));
        buffer_printf(out, "%*s %4" PRIu32 " | ", width < DATA_WIDTH ? (int)(DATA_WIDTH - width) : 0, "",
                      source_line);
        diagnostic_add_visible(out, trace->source_lines[source_line], MOST_SHOWN);
    }
    return write_line(machine);
}

Outcome trace_skipped(Machine *machine, const Cursor *cursor) {
    Place place = place_in_line(&cursor->line, cursor_index(cursor), cursor_rest(cursor).length);
    observe(machine, SEEN_SKIPPED, &place);
    if (!machine->trace) {
        return GOOD;
    }
    TRY(trace_line(machine, &cursor->line));
    buffer_add_string(&machine->trace->out, "      |   (skipped)");
    return write_line(machine);
}

Outcome trace_value(Machine *machine, const Slice *text) {
    if (!machine->trace || machine->peek_depth > 0) {
        return GOOD;
    }
    Buffer *out = &machine->trace->out;
    buffer_printf(out, "      |   %*s%s ", 2 * (int)machine->part_depth, "",
                  machine->program->nodes[machine->instruction->a].name.data);
    buffer_add_string(out, text ? "= " : "is missing");
    if (text) {
        add_quoted(out, *text);
    }
    buffer_add_string(out, machine->instruction->opcode == OP_PUT ? " (computed)" : "");
    return write_line(machine);
}
