// The threads that read the pieces of a job, each at most two ahead of the lead.
#ifndef VM_SPLIT_CREW_H
#define VM_SPLIT_CREW_H

#include "vm/split/piece.h"

typedef struct {
    PieceReader reader, trial;
    void *copy; // of the output's writer
    Buffer leap;
    bool is_done, is_good;
} Piece;

typedef struct Crew Crew;

// `output` may be NULL. NULL if the output refuses, or no thread or memory can be had.
Crew *crew_start(Job *job, size_t threads, uint64_t piece_count, const PieceOutput *output, void *lead);
// Gives the last piece back, and waits for the next. NULL if there is none, or it has failed.
Piece *crew_next(Crew *crew);
// It takes NULL.
void crew_stop(Crew *crew);

#endif
