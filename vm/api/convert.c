// The ways to read that hand the whole run to an output.
#include "common/diagnostic/diagnostic.h"
#include "vm/api/reader.h"

bellows_status bellows_check(bellows_reader *reader) {
    reader_begin_call(reader);
    reader->machine_options.xml_characters = true;
    reader->machine_options.verdict_only = true;
    if (reader_start(reader, READER_SPENT, TABLE_NONE)) {
        EventBatch ignored;
        while (splitter_next(reader->output_options.splitter, reader->machine, &ignored)) {
        }
    }
    return reader_status(reader);
}

static const OutputFormat *find_format(const char *name) {
    static const OutputFormat *const formats[] = {
#define OUTPUT(name, ...) &name##_format,
#include "vm/output/formats.def"
    };
    for (size_t i = 0; name && i < COUNT_OF(formats); i++) {
        if (strcmp(name, formats[i]->name) == 0) {
            return formats[i];
        }
    }
    return NULL;
}

bellows_status bellows_write(bellows_reader *reader, const char *format, bellows_write_fn *write,
                             void *context) {
    reader_begin_call(reader);
    const OutputFormat *output = find_format(format);
    if (!output) {
        return reader_refuse(reader, diagnostic_printf(BELLOWS_USAGE, NULL,
                                                       "the format is xml, json, jsonl or csv, not \"%s\"",
                                                       format ? format : ""));
    }
    if (reader->output_options.columns && output->table == TABLE_NONE) {
        return reader_refuse(
            reader, diagnostic_printf(BELLOWS_USAGE, NULL,
                                      "columns can be picked in jsonl, csv and Arrow, not in %s", format));
    }
    reader->machine_options.xml_characters = output == &xml_format;
    reader->machine_options.escaped = output->escaped;
    reader->machine_options.run_ahead = reader->read_ahead;
    if (reader_start(reader, READER_SPENT, output->table)) {
        output->write(reader->program, reader->machine, &reader->output_options, write, context);
    }
    return reader_status(reader);
}

bellows_status bellows_arrow_stream(bellows_reader *reader, struct ArrowArrayStream *stream) {
    reader_begin_call(reader);
    if (reader_start(reader, READER_SPENT, TABLE_ARROW)) {
        open_arrow_stream(reader->program, reader->machine, &reader->output_options, stream);
    }
    return reader_status(reader);
}
