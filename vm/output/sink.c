#include "vm/output/sink.h"

#include "common/diagnostic/diagnostic.h"
#include "common/number/padded.h"

#include <errno.h>
#include <stdlib.h>

bool sink_open(Sink *sink, Machine *machine, bellows_write_fn *write, void *context) {
    *sink = (Sink){.write = write, .context = context, .machine = machine};
    // The padding lets sink_add_range read a short piece at the very end.
    sink->start = malloc(SINK_CAPACITY + SHORT_TEXT);
    if (!sink->start) {
        machine_abort(machine, diagnostic_no_memory());
        return false;
    }
    sink->next = sink->held = sink->start;
    sink->end = sink->start + SINK_CAPACITY;
    return true;
}

bool sink_open_holding(Sink *sink, Machine *machine, bellows_write_fn *write, void *context) {
    sink->holds = sink_open(sink, machine, write, context);
    return sink->holds;
}

bool sink_open_store(Sink *sink, Machine *machine) {
    return sink_open_holding(sink, machine, NULL, NULL);
}

static void check_spooling(Sink *sink, int error) {
    if (error && !sink->failed) {
        sink->failed = true;
        machine_abort(sink->machine, diagnostic_system(spool_folder(), "use a temporary file", error));
    }
}

static void write_out(Sink *sink, const char *bytes, size_t length) {
    int error = sink->failed || length == 0 ? 0 : sink->write(sink->context, bytes, length);
    if (error) {
        sink->failed = true;
        machine_abort(sink->machine, diagnostic_system(NULL, "write the output", error));
    }
}

// Takes the bytes before `rest` out of the buffer.
static void drop_until(Sink *sink, const char *rest) {
    size_t kept = (size_t)(sink->next - rest);
    sink->first += (uint64_t)(rest - sink->start);
    memmove(sink->start, rest, kept);
    sink->held = sink->start;
    sink->next = sink->start + kept;
}

void sink_flush(Sink *sink) {
    const char *rest = sink->holds ? sink->held : sink->next;
    if (rest != sink->start) {
        write_out(sink, sink->start, (size_t)(rest - sink->start));
        drop_until(sink, rest);
    }
}

void sink_close(Sink *sink) {
    sink_flush(sink);
    spool_close(&sink->spool);
    buffer_free(&sink->piece);
    free(sink->start);
}

bool sink_next_batch(Sink *sink, EventBatch *batch) {
    if (machine_may_block(sink->machine)) {
        sink_flush(sink);
    }
    return splitter_next(sink->splitter, sink->machine, batch);
}

int sink_keep_piece(void *context, const void *bytes, size_t length) {
    Buffer *piece = &((Sink *)context)->piece;
    if (piece->length + length > MOST_PIECE_OUTPUT) {
        return EFBIG;
    }
    buffer_add(piece, bytes, length);
    return piece->failed ? ENOMEM : 0;
}

void sink_join(Sink *sink, Sink *copy, uint64_t before) {
    Slice rest = {buffer_string(&copy->piece), copy->piece.length};
    for (const char *mark; before > 0 && (mark = memchr(rest.data, PIECE_NUMBER_MARK, rest.length));) {
        sink_add(sink, (Slice){rest.data, (size_t)(mark - rest.data)});
        uint64_t number = 0;
        for (mark++; *mark >= '0' && *mark <= '9'; mark++) {
            number = 10 * number + (uint64_t)(*mark - '0');
        }
        sink_add_count(sink, before + number);
        sink_release(sink);
        rest = slice_from(rest, (size_t)(mark - rest.data));
    }
    sink_flush(sink);
    write_out(sink, rest.data, rest.length);
    copy->piece.length = 0;
}

static void spool_buffer(Sink *sink) {
    if (!sink->failed) {
        Slice bytes = {sink->start, (size_t)(sink->next - sink->start)};
        check_spooling(sink, spool_append(&sink->spool, bytes));
    }
    drop_until(sink, sink->next);
}

void sink_make_room(Sink *sink) {
    sink_flush(sink);
    if (sink->end - sink->next < SINK_MOST_RESERVED) {
        spool_buffer(sink);
    }
}

static size_t at_most(uint64_t length, size_t most) {
    return length < most ? (size_t)length : most;
}

void sink_release_spool(Sink *sink) {
    spool_buffer(sink);
    for (uint64_t done = 0; done < sink->spool.length && !sink->failed; done += SINK_CAPACITY) {
        size_t length = at_most(sink->spool.length - done, SINK_CAPACITY);
        check_spooling(sink, spool_read(&sink->spool, done, sink->start, length));
        write_out(sink, sink->start, length);
    }
    sink->spool.length = 0;
}

void sink_add_in_parts(Sink *sink, Slice text) {
    while (text.length > 0) {
        size_t length = at_most(text.length, SINK_MOST_RESERVED);
        memcpy(sink_reserve(sink, length), text.data, length);
        sink->next += length;
        text = slice_from(text, length);
    }
}

void sink_add_number(Sink *sink, const NumberSpelling *spelling) {
    for (size_t i = 0; i < spelling->count; i++) {
        sink_add(sink, spelling->pieces[i]);
    }
}

void sink_add_count(Sink *sink, uint64_t count) {
    if (count < NINE_DIGITS) {
        char *out = sink_reserve(sink, SHORT_TEXT);
        sink->next = out + spell_eight_digits(out, (uint32_t)count);
        return;
    }
    char digits[2 * SHORT_TEXT];
    size_t start = SHORT_TEXT;
    do {
        digits[--start] = (char)('0' + count % 10);
        count /= 10;
    } while (count > 0);
    sink->next = put_short(sink_reserve(sink, SHORT_TEXT), digits + start, SHORT_TEXT - start);
}

// The range lies in the store's spool.
static void add_spooled(Sink *sink, const Sink *store, SinkRange range) {
    while (range.from < range.to && !sink->failed) {
        size_t length = at_most(range.to - range.from, SINK_MOST_RESERVED);
        uint64_t offset = store->spool.length - (store->first - range.from);
        check_spooling(sink, spool_read(&store->spool, offset, sink_reserve(sink, length), length));
        sink->next += length;
        range.from += length;
    }
}

void sink_add_range(Sink *sink, const Sink *store, SinkRange range) {
    if (store->failed || sink->failed) {
        sink_flush(sink);
        sink->failed = true;
        return;
    }
    if (range.from < store->first) {
        uint64_t spooled_to = range.to < store->first ? range.to : store->first;
        add_spooled(sink, store, (SinkRange){range.from, spooled_to});
        range.from = spooled_to;
    }
    if (range.from < range.to) {
        const char *text = store->start + (range.from - store->first);
        sink_add_padded(sink, (Slice){text, (size_t)(range.to - range.from)});
    }
}

void sink_truncate(Sink *sink, uint64_t position) {
    if (position < sink->first) {
        sink->spool.length = sink->failed ? 0 : sink->spool.length - (sink->first - position);
        sink->first = position;
    }
    sink->next = sink->start + (position - sink->first);
}
