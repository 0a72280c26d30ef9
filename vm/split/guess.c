// Guesses where a pass starts. A wrong guess costs time, and changes no result.
#include "vm/split/piece.h"

enum {
    GLANCE = 4 << 10,
    LOOKED_AT = 128, // of a line
    MOST_TRIALS = 48,
    LONG_PASS_LINES = 16, // a trial of such a pass would take too long
    LONG_PASS_BYTES = 16 << 10,
};

typedef struct {
    const Job *job;
    uint64_t offset; // of `text`
    size_t length;
    char text[GLANCE];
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
    for (Slice text; offset < limit && (text = glance_at(glance, offset)).length > 1;) {
        for (size_t i = 0; i + 1 < text.length; i++) {
            if (text.data[i] == '\n' || (text.data[i] == '\r' && text.data[i + 1] != '\n')) {
                return offset + i + 1;
            }
        }
        offset += text.length - 1;
    }
    return NO_SEAM;
}

static bool has_long_passes(const Job *job) {
    return job->pass_lines > LONG_PASS_LINES || job->pass_bytes > LONG_PASS_BYTES;
}

// What the first lines of passes are likely to share: a sign that they start with, or else the kind of their
// first character and their number of words.
static uint32_t look_of(const Job *job, Slice line) {
    uint32_t first = 0;
    uint32_t words = 0;
    for (size_t i = 0; i < line.length && i < LOOKED_AT && !is_line_end(line.data[i]); i++) {
        char byte = line.data[i];
        if (!is_blank(byte) && (i == 0 || is_blank(line.data[i - 1])) && words++ == 0) {
            first = is_letter(byte) ? 'a' : (byte >= '0' && byte <= '9') || byte == '-' ? '0' : (uint8_t)byte;
        }
    }
    if (first == '>' || first == '@') {
        return job->pass_lines > 1 || has_long_passes(job) ? first : 0;
    }
    return has_long_passes(job) ? (words + 1) << 8 | first : 0;
}

void guess_prepare(Job *job) {
    job->look = look_of(job, glance_at(&(Glance){.job = job}, job->start));
}

// Where a pass from `start` ends, or NO_SEAM. That end is right even after blank lines or half a record.
static uint64_t try_pass(Job *job, uint64_t start) {
    PieceReader reader;
    bool fits = piece_reader_init(&reader, job, true) && piece_read(&reader, start, start + 1, NULL, NULL);
    uint64_t end = fits ? seam_offset(reader.machine) : NO_SEAM;
    piece_reader_free(&reader);
    return end;
}

uint64_t guess_seam(Job *job, uint64_t offset) {
    Glance glance = {.job = job};
    uint64_t limit = offset + 4 * job->piece_size + GLANCE;
    uint64_t line = offset - 1;
    for (size_t trials = 0; trials < MOST_TRIALS && (line = next_line(&glance, line, limit)) != NO_SEAM;) {
        if (job->look == 0 || look_of(job, glance_at(&glance, line)) == job->look) {
            uint64_t seam = has_long_passes(job) ? line : try_pass(job, line);
            if (seam != NO_SEAM) {
                return seam;
            }
            trials++;
        }
    }
    return NO_SEAM;
}
