#include "vm/input/cutter.h"

#include "common/text/utf8.h"

enum { CONTROL_Z = 0x1A };

static Slice rest_of(const Cutter *cutter) {
    return slice_from(buffer_slice(&cutter->bytes), cutter->start);
}

static bool has_ended(const Cutter *cutter) {
    return cutter->status != STREAM_OK;
}

// A last CR may be half of a CRLF.
static void find_lines_end(Cutter *cutter, size_t from) {
    const char *text = cutter->bytes.data;
    size_t end = cutter->bytes.length;
    end -= end > 0 && text[end - 1] == '\r' && !has_ended(cutter);
    while (end > from && !is_line_end(text[end - 1])) {
        end--;
    }
    cutter->lines_end = end > from ? end : 0;
}

bool cutter_take_over(Cutter *cutter, Stream *stream, StreamStatus status, Slice text) {
    cutter->stream = stream;
    cutter->status = status;
    buffer_add_slice(&cutter->bytes, text);
    find_lines_end(cutter, 0);
    return !cutter->bytes.failed;
}

bool cutter_read(Cutter *cutter, size_t size) {
    Buffer *bytes = &cutter->bytes;
    size_t kept = bytes->length - cutter->start;
    if (cutter->start > 0) {
        memmove(bytes->data, bytes->data + cutter->start, kept);
    }
    bytes->length = kept;
    cutter->start = 0;
    if (!buffer_reserve(bytes, size)) {
        return false;
    }
    size_t length = 0;
    cutter->status = stream_read(cutter->stream, bytes->data + kept, size, &length);
    bytes->length += length;
    if (!has_own_newline(cutter->file)) {
        find_lines_end(cutter, kept - (kept > 0));
    }
    return true;
}

static bool needs_fallback(const Cutter *cutter, Slice line) {
    return cutter->file->fallback && stream_fallback(cutter->stream) &&
           (cutter->by_bytes || utf8_valid_length(line) < line.length);
}

static Cut take_line(Cutter *cutter, Slice rest, size_t length, size_t end_length, bool passes_line_end) {
    Slice line = {rest.data, length};
    Cut cut = {CUT_LINE, line, needs_fallback(cutter, line)};
    cutter->start += length + end_length;
    cutter->searched = cutter->counted = 0;
    cutter->by_bytes = false;
    cutter->may_pass_cr = cutter->may_pass_lf = passes_line_end;
    return cut;
}

// For a line whose end is not there: at the end of the file it needs none.
static Cut take_last_line(Cutter *cutter, Slice rest) {
    size_t length = rest.length - (rest.length > 0 && rest.data[rest.length - 1] == CONTROL_Z);
    if (cutter->status != STREAM_END || length == 0) {
        return (Cut){CUT_NOTHING, rest, false};
    }
    return take_line(cutter, rest, length, rest.length - length, false);
}

// ---- Ordinary lines: as many valid ones as there are, or else one that is not ----

static Cut cut_valid_lines(Cutter *cutter, Slice rest) {
    if (cutter->lines_end <= cutter->start) {
        return take_last_line(cutter, rest);
    }
    Slice lines = {rest.data, cutter->lines_end - cutter->start};
    size_t valid = stream_fallback(cutter->stream) ? utf8_valid_length(lines) : lines.length;
    size_t end = valid;
    while (end > 0 && !is_line_end(lines.data[end - 1])) {
        end--;
    }
    bool falls_back = end == 0;
    if (falls_back) {
        for (end = valid; !is_line_end(lines.data[end]);) {
            end++;
        }
        end += 1 + slice_starts_with(slice_from(lines, end), slice_of("\r\n"));
    }
    cutter->start += end;
    return (Cut){CUT_LINES, {rest.data, end}, falls_back};
}

// ---- Lines that end at a mark ----

static Cut cut_at_mark(Cutter *cutter, Slice rest) {
    Slice mark = cutter->file->newline;
    for (size_t at = cutter->searched; at + mark.length <= rest.length; at++) {
        const char *found = memchr(rest.data + at, mark.data[0], rest.length - at);
        at = found ? (size_t)(found - rest.data) : rest.length;
        if (found && (mark.length == 1 || slice_starts_with(slice_from(rest, at), mark))) {
            return take_line(cutter, rest, at, mark.length, !is_line_end(mark.data[mark.length - 1]));
        }
    }
    cutter->searched = rest.length < mark.length ? 0 : rest.length - mark.length + 1;
    return take_last_line(cutter, rest);
}

// ---- Lines of one length ----

// Passes ASCII without line ends, eight characters at a time.
static void count_plain_words(Cutter *cutter, Slice rest) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    size_t wanted = cutter->file->line_length - cutter->counted;
    size_t at = cutter->searched;
    size_t end = wanted < rest.length - at ? at + wanted : rest.length;
    for (uint64_t word; end - at >= sizeof word; at += sizeof word) {
        memcpy(&word, rest.data + at, sizeof word);
        if ((word | (word - ones * ('\r' + 1))) & ones * 0x80) {
            break;
        }
    }
    while (at < end && (signed char)rest.data[at] > '\r') {
        at++;
    }
    cutter->counted += at - cutter->searched;
    cutter->searched = at;
}

static bool may_become_valid(const Cutter *cutter, Slice bytes) {
    for (size_t i = 1; i < bytes.length && i < UTF8_MAX_BYTES; i++) {
        if (!utf8_is_continuation(bytes.data[i])) {
            return false;
        }
    }
    return bytes.length < UTF8_MAX_BYTES && !has_ended(cutter);
}

static Cut cut_at_length(Cutter *cutter, Slice rest) {
    const FileOptions *file = cutter->file;
    bool narrow = !file->byte_widths || stream_bytes_of(cutter->stream, slice_of(" ")) == 1;
    for (;;) {
        if (narrow) {
            count_plain_words(cutter, rest);
        }
        Slice next = slice_from(rest, cutter->searched);
        if (cutter->counted == file->line_length || (next.length > 0 && is_line_end(next.data[0]))) {
            return take_line(cutter, rest, cutter->searched, 0, true);
        }
        if (next.length == 0 || (next.length == 1 && next.data[0] == CONTROL_Z)) {
            return take_last_line(cutter, rest);
        }
        uint32_t character;
        size_t length = cutter->by_bytes ? 1 : utf8_decode(next, &character);
        if (length == 0 && may_become_valid(cutter, next)) {
            return (Cut){CUT_NOTHING, rest, false};
        }
        if (length == 0) {
            // Without a fallback the window refuses the line, so it must hold this byte.
            cutter->by_bytes = true;
            if (stream_fallback(cutter->stream)) {
                cutter->searched = cutter->counted = 0;
            }
            continue;
        }
        cutter->searched += length;
        cutter->counted +=
            file->byte_widths ? stream_bytes_of(cutter->stream, (Slice){next.data, length}) : 1;
        if (cutter->counted > file->line_length) {
            return (Cut){CUT_CHARACTER, {rest.data, cutter->searched}, false};
        }
    }
}

// The line before was given at once, so that a slow pipe is not held up for its optional line end.
static void pass_line_end(Cutter *cutter) {
    const Buffer *bytes = &cutter->bytes;
    if (cutter->may_pass_cr && cutter->start < bytes->length) {
        cutter->start += bytes->data[cutter->start] == '\r';
        cutter->may_pass_cr = false;
    }
    if (cutter->may_pass_lf && cutter->start < bytes->length) {
        cutter->start += bytes->data[cutter->start] == '\n';
        cutter->may_pass_lf = false;
    }
}

Cut cutter_next(Cutter *cutter) {
    pass_line_end(cutter);
    Slice rest = rest_of(cutter);
    if (cutter->file->newline.length > 0) {
        return cut_at_mark(cutter, rest);
    }
    return cutter->file->line_length > 0 ? cut_at_length(cutter, rest) : cut_valid_lines(cutter, rest);
}

void cutter_free(Cutter *cutter) {
    buffer_free(&cutter->bytes);
}
