#include "vm/detect/sample.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"
#include "vm/input/stream.h"

enum {
    SAMPLE_BYTES = 32 << 10,
    LONG_LINE_BYTES =
        4 << 10,         // in its place where it ends in a line, which most formats must read to its end
    FEW_BYTES = 1 << 10, // whole lines of less than this say too little without the line that was cut
};

static bool ends_a_line(char byte) {
    return byte == '\n' || byte == '\r';
}

size_t line_start(Slice text, size_t at) {
    while (at > 0 && !ends_a_line(text.data[at - 1])) {
        at--;
    }
    return at;
}

size_t line_text_end(Slice text, size_t at) {
    while (at < text.length && !ends_a_line(text.data[at])) {
        at++;
    }
    return at;
}

size_t line_next(Slice text, size_t at) {
    at = line_text_end(text, at);
    return at + (at < text.length) + slice_starts_with(slice_from(text, at), slice_of("\r\n"));
}

// A file in the wrong encoding still has its format, and reading it will tell about the encoding.
static void mask_invalid_bytes(Buffer *text) {
    for (size_t at = 0; (at += utf8_valid_length(slice_from(buffer_slice(text), at))) < text->length;) {
        text->data[at++] = '?';
    }
}

static StreamStatus fill(Buffer *text, Stream *stream) {
    StreamStatus status = STREAM_OK;
    while (status == STREAM_OK && text->length < SAMPLE_BYTES) {
        size_t length = 0;
        status = stream_read(stream, text->data + text->length, SAMPLE_BYTES - text->length, &length);
        text->length += status == STREAM_OK ? length : 0;
    }
    return status;
}

bellows_error *sample_take(Sample *sample, Buffer *storage, bellows_read_fn *read, void *context,
                           const char *name, const Encoding *encoding) {
    Stream *stream = buffer_reserve(storage, SAMPLE_BYTES) ? stream_new(read, context, name, encoding) : NULL;
    if (!stream) {
        return diagnostic_no_memory();
    }
    StreamStatus status = fill(storage, stream);
    bellows_error *error = status == STREAM_FAILED ? stream_take_error(stream) : NULL;
    if (!error) {
        mask_invalid_bytes(storage);
        *sample = (Sample){.text = buffer_slice(storage),
                           .name = name,
                           .is_decoded = encoding || strcmp(stream_encoding_name(stream), "UTF-8") != 0};
    }
    if (!error && status != STREAM_END) {
        size_t whole_lines = line_start(sample->text, sample->text.length);
        sample->ending = whole_lines < FEW_BYTES ? ENDS_IN_LINE : ENDS_LINE;
        sample->text.length = whole_lines < FEW_BYTES ? sample->text.length : whole_lines;
        *sample = sample->ending == ENDS_IN_LINE ? sample_shortened(sample, LONG_LINE_BYTES) : *sample;
    }
    stream_free(stream);
    return error;
}

Sample sample_shortened(const Sample *sample, size_t length) {
    Sample shorter = *sample;
    if (length >= sample->text.length) {
        return shorter;
    }
    size_t end = line_next(sample->text, length);
    bool is_far = end - length > FEW_BYTES || (end == sample->text.length && sample->ending == ENDS_IN_LINE);
    size_t least = line_start(sample->text, length) + FEW_BYTES;
    length = length > least ? length : least;
    if (is_far && length < line_text_end(sample->text, least - FEW_BYTES)) {
        while (utf8_is_continuation(sample->text.data[length])) {
            length--;
        }
        shorter.ending = ENDS_IN_LINE;
        shorter.text.length = length;
    } else if (end < sample->text.length) {
        shorter.ending = ENDS_LINE;
        shorter.text.length = end;
    }
    return shorter;
}

Sample sample_before_line(const Sample *sample, uint64_t line) {
    Sample shorter = *sample;
    shorter.ending = ENDS_LINE;
    shorter.text.length = 0;
    for (; line > 1 && shorter.text.length < sample->text.length; line--) {
        shorter.text.length = line_next(sample->text, shorter.text.length);
    }
    return shorter;
}
