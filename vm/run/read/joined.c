#include "vm/run/read/joined.h"

#include <stdlib.h>

enum { SEGMENTS_PER_MILESTONE = 64, MORE_BITS = 0x80 };

static void put_number(Buffer *steps, uint64_t number) {
    for (; number >= MORE_BITS; number /= MORE_BITS) {
        buffer_add_byte(steps, (char)(number % MORE_BITS + MORE_BITS));
    }
    buffer_add_byte(steps, (char)number);
}

static uint64_t take_number(const Buffer *steps, size_t *at) {
    uint64_t number = 0;
    for (uint64_t weight = 1;; weight *= MORE_BITS) {
        unsigned char byte = (unsigned char)steps->data[(*at)++];
        number += byte % MORE_BITS * weight;
        if (byte < MORE_BITS) {
            return number;
        }
    }
}

// A step is the text's length, and the bytes of the file that were left out. An odd one also has the number
// of lines and the lead.
static void put_step(Buffer *steps, Segment from, Segment to) {
    size_t length = to.at - from.at;
    bool odd = to.number != from.number + 1 || to.lead != from.lead;
    put_number(steps, length);
    put_number(steps, 2 * (to.offset - from.offset - length) + odd);
    if (odd) {
        put_number(steps, to.number - from.number);
        put_number(steps, to.lead);
    }
}

static Segment take_step(const Buffer *steps, size_t *at, Segment from) {
    size_t length = (size_t)take_number(steps, at);
    uint64_t left_out = take_number(steps, at);
    Segment to = {from.at + length, from.lead, from.offset + length + left_out / 2, from.number + 1};
    if (left_out % 2) {
        to.number = from.number + take_number(steps, at);
        to.lead = (size_t)take_number(steps, at);
    }
    return to;
}

static bool add_milestone(JoinedLine *joined) {
    Milestone *milestones = array_grow(joined->milestones, &joined->milestone_capacity,
                                       joined->milestone_count + 1, sizeof *milestones);
    if (milestones) {
        joined->milestones = milestones;
        milestones[joined->milestone_count++] = (Milestone){joined->last, joined->steps.length};
    }
    return milestones != NULL;
}

bool joined_add(JoinedLine *joined, const Line *line, size_t lead, size_t end) {
    Segment segment = {joined->text.length, lead, line->offset + lead, line->number};
    if (joined->segment_count++ == 0) {
        joined->first = segment;
    } else {
        put_step(&joined->steps, joined->last, segment);
    }
    joined->last = segment;
    buffer_add_slice(&joined->text, slice_part(line->text, lead, end));
    return !joined->text.failed && !joined->steps.failed &&
           (joined->segment_count % SEGMENTS_PER_MILESTONE != 0 || add_milestone(joined));
}

static Milestone milestone_before(const JoinedLine *joined, size_t at) {
    size_t low = 0;
    size_t high = joined->milestone_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (joined->milestones[middle].segment.at <= at) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low > 0 ? joined->milestones[low - 1] : (Milestone){joined->first, 0};
}

// The two segments on either side of `at`, which is before the last one.
static Segment find_segments(const JoinedLine *joined, size_t at, Segment *next) {
    Milestone walk = milestone_before(joined, at);
    while ((*next = take_step(&joined->steps, &walk.next_step, walk.segment)).at <= at) {
        walk.segment = *next;
    }
    return walk.segment;
}

Segment joined_segment_at(const JoinedLine *joined, size_t at) {
    Segment next;
    return at < joined->last.at ? find_segments(joined, at, &next) : joined->last;
}

bool joined_segment_after(const JoinedLine *joined, size_t at, Segment *segment) {
    if (at < joined->last.at) {
        find_segments(joined, at, segment);
    }
    return at < joined->last.at;
}

void joined_line_free(JoinedLine *joined) {
    buffer_free(&joined->text);
    buffer_free(&joined->steps);
    free(joined->milestones);
    free(joined);
}
