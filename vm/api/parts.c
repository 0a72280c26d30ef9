// One input that is read in parts, by several processes.
#include "common/diagnostic/diagnostic.h"
#include "vm/api/reader.h"

static void set_part(Reader *reader, uint64_t from, uint64_t to) {
    if (reader->state == READER_UNUSED) {
        reader->split.is_part = reader->machine_options.keeps_blank_lines = true;
        reader->split.from = reader->output_options.rows_from = from;
        reader->split.to = reader->output_options.rows_to = to > 0 ? to : 1;
    }
}

bellows_status bellows_scout(bellows_reader *reader, uint64_t from, uint64_t to, bellows_write_fn *write,
                             void *context) {
    reader_begin_call(reader);
    set_part(reader, from, to);
    reader->machine_options.verdict_only = true;
    if (!reader_start(reader, READER_SPENT, TABLE_NONE)) {
        return reader_status(reader);
    }
    Buffer route = {0};
    if (reader->output_options.splitter) {
        splitter_scout(reader->output_options.splitter, &route);
    }
    int failure = route.failed ? ENOMEM : route.length > 0 ? write(context, route.data, route.length) : 0;
    buffer_free(&route);
    reader_free_machine(reader); // a fault is for the reader of the rows to report
    return failure ? reader_refuse(reader, diagnostic_system(NULL, "write the output", failure)) : BELLOWS_OK;
}

void bellows_use_part(bellows_reader *reader, uint64_t from, uint64_t to, const void *leaps, size_t length) {
    set_part(reader, from, to);
    reader->split.route = (Slice){leaps, length};
}
