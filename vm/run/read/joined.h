// A line that is made of several lines of the file, and the way back from its text to those.
#ifndef VM_RUN_READ_JOINED_H
#define VM_RUN_READ_JOINED_H

#include "common/text/buffer.h"
#include "vm/run/cursor.h"

// What one line of the file gave.
typedef struct {
    size_t at;   // in the joined text
    size_t lead; // the length of the fold mark before it
    uint64_t offset, number;
} Segment;

// A Segment may be ten times the size of its line. So only one in so many is kept whole, and the others as
// their distance from the one before, which mostly takes two bytes.
typedef struct {
    Segment segment;
    size_t next_step; // in `steps`
} Milestone;

struct JoinedLine {
    JoinedLine *older;
    size_t serial; // one more than that of the newest line when it was made
    const Layout *layout;
    Slice closer; // of the quote or comment in which it began
    Line line;
    Buffer text;

    size_t segment_count;
    Segment first, last;
    Buffer steps;
    Milestone *milestones;
    size_t milestone_count, milestone_capacity;
};

// Adds a segment, and its text. False when out of memory.
bool joined_add(JoinedLine *joined, const Line *line, size_t lead, size_t end);
// The last segment that starts at or before `at`.
Segment joined_segment_at(const JoinedLine *joined, size_t at);
// The one after that. False if there is none.
bool joined_segment_after(const JoinedLine *joined, size_t at, Segment *segment);
void joined_line_free(JoinedLine *joined);

#endif
