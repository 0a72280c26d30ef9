// Finds and reads the pieces of one loop. Any number of threads may use a Job.
#ifndef VM_SPLIT_PIECE_H
#define VM_SPLIT_PIECE_H

#include "vm/split/leap.h"
#include "vm/split/split.h"

#include <stdatomic.h>

#define NO_SEAM UINT64_MAX

// Offsets are those of the machine, which leave out a byte-order mark.
typedef struct {
    RandomAccess input;
    size_t mark_length;
    LoopPlan plan;
    Buffer premise;
    Program program; // the lead's, but for its code
    MachineOptions options;
    const bool *cut_numbers; // the lead's, or NULL
    uint64_t start, piece_size;
    uint64_t pass_bytes, pass_lines; // on average, so far
    uint32_t look;                   // of the first line of the pass at `start`
    atomic_bool is_cancelled;
} Job;

// For a lead at a seam, which must stay in that loop. Set the input, the plan and the sizes first. False if
// it cannot be done; free it in either case.
bool job_begin(Job *job, Machine *lead);
void job_free(Job *job);

// A machine that reads pieces. A zeroed one may be freed; it must not move.
typedef struct {
    Job *job;
    Stream *stream;
    Machine *machine;
    uint64_t position, pause,
        limit; // of its source: a read stops short at the second, and fails at the third
    bool has_warned;
} PieceReader;

bool piece_reader_init(PieceReader *reader, Job *job, bool is_trial);
void piece_reader_free(PieceReader *reader);
// Reads from `start` to the first seam from `stop` on. `output` may be NULL. After false, it can only be
// freed.
bool piece_read(PieceReader *reader, uint64_t start, uint64_t stop, const PieceOutput *output, void *copy);

// guess.c: a likely seam from `offset` on, or NO_SEAM. It depends on nothing but the job and the text.
// `trial` is zeroed at first, serves from one guess to the next, and must be freed.
uint64_t guess_seam(Job *job, PieceReader *trial, uint64_t offset);
// Sets the job's `look`.
void guess_prepare(Job *job);

#endif
