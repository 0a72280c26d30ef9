// Guesses where a pass starts. A wrong guess costs time, and changes no result.
#include "vm/run/quick/signs.h"
#include "vm/split/piece.h"

enum {
    GLANCE = 8 << 10,
    LOOKED_AT = 128, // of a line
    MOST_TRIALS = 48,
    LONG_PASS_LINES = 16, // a trial of such a pass would take too long
    LONG_PASS_BYTES = 16 << 10,
};

typedef struct {
    const Job *job;
    uint64_t offset; // of `text`
    size_t length;
    char text[GLANCE + STRING_PADDING];
} Glance;

// The text from `offset` on: at least LOOKED_AT bytes, unless the input ends before.
static Slice glance_at(Glance *glance, uint64_t offset) {
    const Job *job = glance->job;
    if (offset < glance->offset || offset + LOOKED_AT > glance->offset + glance->length) {
        glance->offset = offset;
        if (job->input.read_at(job->input.context, offset + job->mark_length, glance->text, GLANCE,
                               &glance->length) != 0) {
            glance->length = 0;
        }
    }
    return slice_from((Slice){glance->text, glance->length}, (size_t)(offset - glance->offset));
}

// The start of the first line after `offset`, or NO_SEAM if there is none before `limit`.
static uint64_t next_line(Glance *glance, uint64_t offset, uint64_t limit) {
    enum { AT_ONCE = 64 };
    for (Slice text; offset < limit && (text = glance_at(glance, offset)).length > 1;) {
        uint64_t ends = signs_at(text.data, AT_ONCE, '\n') | signs_at(text.data, AT_ONCE, '\r');
        size_t length = text.length - 1 < AT_ONCE ? text.length - 1 : AT_ONCE;
        size_t end = ends != 0 ? lowest_bit(ends) : AT_ONCE;
        if (end < length && !(text.data[end] == '\r' && text.data[end + 1] == '\n')) {
            return offset + end + 1;
        }
        offset += end < length ? end + 1 : length;
    }
    return NO_SEAM;
}

static bool has_long_passes(const Job *job) {
    return job->pass_lines > LONG_PASS_LINES || job->pass_bytes > LONG_PASS_BYTES;
}

// A sign that the line starts with, or else the kind of its first character.
static uint8_t start_of(Slice line) {
    size_t at = 0;
    while (at < line.length && at < LOOKED_AT && is_blank(line.data[at])) {
        at++;
    }
    if (at == line.length || at == LOOKED_AT || is_line_end(line.data[at])) {
        return 0;
    }
    char byte = line.data[at];
    return is_letter(byte) ? 'a' : is_digit(byte) || byte == '-' ? '0' : (uint8_t)byte;
}

// What the first lines of passes are likely to share: their start in its lowest byte, and perhaps their
// number of words.
static uint32_t look_of(const Job *job, Slice line) {
    uint8_t first = start_of(line);
    if (first == '>' || first == '@') {
        return job->pass_lines > 1 || has_long_passes(job) ? first : 0;
    }
    uint32_t words = 0;
    for (size_t i = 0; i < line.length && i < LOOKED_AT && !is_line_end(line.data[i]); i++) {
        words += !is_blank(line.data[i]) && (i == 0 || is_blank(line.data[i - 1]));
    }
    return has_long_passes(job) ? (words + 1) << 8 | first : 0;
}

static bool looks_right(const Job *job, Slice line) {
    return start_of(line) == (uint8_t)job->look && look_of(job, line) == job->look;
}

void guess_prepare(Job *job) {
    job->look = look_of(job, glance_at(&(Glance){.job = job}, job->start));
}

// Where a pass from `start` ends, or NO_SEAM. That end is right even after blank lines or half a record.
static uint64_t try_pass(Job *job, PieceReader *trial, uint64_t start) {
    if ((trial->machine || piece_reader_init(trial, job, true)) &&
        piece_read(trial, start, start + 1, NULL, NULL)) {
        return seam_offset(trial->machine);
    }
    piece_reader_free(trial);
    *trial = (PieceReader){0};
    return NO_SEAM;
}

uint64_t guess_seam(Job *job, PieceReader *trial, uint64_t offset) {
    Glance glance = {.job = job};
    uint64_t limit = offset + 4 * job->piece_size + GLANCE;
    uint64_t line = offset - 1;
    for (size_t trials = 0; trials < MOST_TRIALS && (line = next_line(&glance, line, limit)) != NO_SEAM;) {
        if (job->look == 0 || looks_right(job, glance_at(&glance, line))) {
            uint64_t seam = has_long_passes(job) ? line : try_pass(job, trial, line);
            if (seam != NO_SEAM) {
                return seam;
            }
            trials++;
        }
    }
    return NO_SEAM;
}
