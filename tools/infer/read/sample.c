#include "tools/infer/read/sample.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "vm/input/stream.h"

#include <stdlib.h>

enum {
    PIECE = 64 << 10,
    TAIL_BYTES = 32 << 10,
    LONGEST_LINE = 1 << 20, // of a longer line, only this much is learned from
    FETCHED_LINES = 20,     // for a quoted field may span lines
    CONTROL_Z = 0x1A,
};

// Takes whole lines, or pieces of one that is long. Returns false when it wants no more.
typedef bool Visitor(void *context, Slice text);

// Makes each CR LF and each CR a LF, in place.
static size_t unify_line_ends(char *text, size_t length, bool *after_cr) {
    if (!*after_cr && !memchr(text, '\r', length)) {
        return length;
    }
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        bool dropped = *after_cr && text[i] == '\n';
        *after_cr = text[i] == '\r';
        if (!dropped) {
            text[kept++] = (char)(*after_cr ? '\n' : text[i]);
        }
    }
    return kept;
}

static bellows_error *visit_text(Origin *origin, const Encoding *encoding, Visitor *visit, void *context,
                                 bool *undecodable) {
    origin_rewind(origin);
    Stream *stream = stream_new(origin_read, origin, origin->name, encoding);
    char *piece = malloc(PIECE);
    bellows_error *error = stream && piece ? NULL : diagnostic_no_memory();
    bool after_cr = false;
    for (bool more = stream && piece; more;) {
        size_t length = 0;
        StreamStatus status = stream_read(stream, piece, PIECE, &length);
        *undecodable = status == STREAM_UNDECODABLE;
        error = status == STREAM_FAILED ? stream_take_error(stream) : NULL;
        more =
            status == STREAM_OK && visit(context, (Slice){piece, unify_line_ends(piece, length, &after_cr)});
    }
    free(piece);
    if (stream) {
        stream_free(stream);
    }
    return error;
}

// The length of the first line, with its end if it has one.
static size_t first_line_length(Slice text) {
    const char *end = text.length && text.data ? memchr(text.data, '\n', text.length) : NULL;
    return end ? (size_t)(end - text.data) + 1 : text.length;
}

// Eight bytes at a time: this is all that most of a large file is read for.
static uint64_t count_line_ends(Slice text) {
    const uint64_t ones = 0x0101010101010101U;
    const uint64_t lows = ones * 0x7F;
    uint64_t count = 0;
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= text.length; at += sizeof word) {
        memcpy(&word, text.data + at, sizeof word);
        word ^= ones * '\n';
        count += (~(((word & lows) + lows) | word | lows) >> 7) * ones >> 56;
    }
    for (; at < text.length; at++) {
        count += text.data[at] == '\n';
    }
    return count;
}

// Adds a piece of a line, unless that has become too long. A long line is cut at a blank or a comma.
static void add_bounded(Buffer *out, Slice piece, size_t *line_length) {
    bool ends = piece.data[piece.length - 1] == '\n';
    if (*line_length < LONGEST_LINE) {
        buffer_add_slice(out, piece);
        *line_length += piece.length;
    } else if (ends && !out->failed) {
        size_t cut = out->length - 1;
        while (out->length - cut < PIECE && !is_among(out->data[cut], " \t,;")) {
            cut--;
        }
        while (out->length - cut < PIECE + UTF8_MAX_BYTES && utf8_is_continuation(out->data[cut])) {
            cut--;
        }
        out->length = cut;
        buffer_add_byte(out, '\n');
    }
    *line_length = ends ? 0 : *line_length;
}

typedef struct {
    Buffer *head, *tail;
    size_t head_bytes, line_length;
    uint64_t lines_after_head;
    bool tail_cut;
} Sampler;

static bool add_to_sample(void *context, Slice text) {
    Sampler *sampler = context;
    while (text.length > 0 && (sampler->head->length < sampler->head_bytes || sampler->line_length > 0)) {
        size_t length = first_line_length(text);
        add_bounded(sampler->head, slice_part(text, 0, length), &sampler->line_length);
        text = slice_from(text, length);
    }
    Buffer *tail = sampler->tail;
    sampler->lines_after_head += count_line_ends(text);
    if (tail->length + text.length > TAIL_BYTES) {
        text = slice_from(text, text.length - lesser(text.length, TAIL_BYTES));
        size_t kept = TAIL_BYTES - text.length;
        if (kept > 0) {
            memmove(tail->data, tail->data + tail->length - kept, kept);
        }
        tail->length = kept;
        sampler->tail_cut = true;
    }
    buffer_add_slice(tail, text);
    return !tail->failed && !sampler->head->failed;
}

bool is_sound_text(Slice text) {
    return utf8_valid_length(text) == text.length;
}

bellows_error *take_sample_of(Work *work, Origin *origin, const Encoding *encoding, size_t head_bytes,
                              Sample *sample) {
    Sampler sampler = {.head = work_buffer(work), .tail = work_buffer(work), .head_bytes = head_bytes};
    *sample = (Sample){0};
    bellows_error *error = visit_text(origin, encoding, add_to_sample, &sampler, &sample->undecodable);
    if (error) {
        return error;
    }
    if (sampler.line_length >= LONGEST_LINE) {
        add_bounded(sampler.head, slice_of("\n"), &sampler.line_length);
    }
    Slice tail = work_contents(work, sampler.tail);
    if (sampler.tail_cut) {
        sample->tail = slice_from(tail, first_line_length(tail));
        sample->gap = greater(1, (size_t)(sampler.lines_after_head - count_line_ends(sample->tail)));
    } else {
        buffer_add_slice(sampler.head, tail);
    }
    sample->head = work_contents(work, sampler.head);
    Slice *last = sampler.tail_cut ? &sample->tail : &sample->head;
    last->length -= last->length > 0 && last->data[last->length - 1] == CONTROL_Z;
    sample->undecodable |= !is_sound_text(sample->head) || !is_sound_text(sample->tail);
    return NULL;
}

typedef struct {
    const uint64_t *numbers;
    Buffer **texts;
    size_t count;  // of those that are not complete
    uint64_t line; // that the next text belongs to
} Fetcher;

static bool add_to_fetched(void *context, Slice text) {
    Fetcher *fetcher = context;
    uint64_t ends = count_line_ends(text);
    if (fetcher->line + ends < fetcher->numbers[0]) {
        fetcher->line += ends;
        return true;
    }
    while (text.length > 0 && fetcher->count > 0) {
        Slice piece = slice_part(text, 0, first_line_length(text));
        for (size_t i = 0; i < fetcher->count && fetcher->numbers[i] <= fetcher->line; i++) {
            if (fetcher->texts[i]->length < LONGEST_LINE) {
                buffer_add_slice(fetcher->texts[i], piece);
            }
        }
        fetcher->line += piece.data[piece.length - 1] == '\n';
        for (; fetcher->count > 0 && fetcher->line >= fetcher->numbers[0] + FETCHED_LINES; fetcher->count--) {
            fetcher->numbers++;
            fetcher->texts++;
        }
        text = slice_from(text, piece.length);
    }
    return fetcher->count > 0;
}

bellows_error *fetch_lines_of(Origin *origin, const Encoding *encoding, const uint64_t *numbers,
                              Buffer **texts, size_t count) {
    Fetcher fetcher = {numbers, texts, count, 1};
    bool undecodable = false;
    return visit_text(origin, encoding, add_to_fetched, &fetcher, &undecodable);
}
