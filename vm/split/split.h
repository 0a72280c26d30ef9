// Reads one input on several threads.
//
// The caller's machine, the lead, runs in order until it is in a long loop. Other threads then guess where
// later passes start, and each reads and writes a piece. A piece counts only if the lead stands exactly at
// its start, in the state that it assumed; the lead then leaps to its end. A piece with anything else to
// tell, such as an error, a warning or the loop's end, is dropped, and the lead reads that text itself.
#ifndef VM_SPLIT_SPLIT_H
#define VM_SPLIT_SPLIT_H

#include "vm/run/machine.h"

enum { MOST_THREADS = 256, TEXT_PIECE_SIZE = 256 << 10, TABLE_PIECE_SIZE = 1 << 20 };
enum { MOST_PIECE_OUTPUT = 32 << 20 }; // a piece that makes more is dropped

// See bellows_on_random_access.
typedef struct {
    bellows_read_at_fn *read_at;
    bellows_seek_fn *seek;
    void *context;
    uint64_t size;
} RandomAccess;

// How an output writes pieces. A piece is whole records of one list, which has had a record before. Its
// writer is a copy of the lead's, and serves for one piece after another.
typedef struct {
    size_t piece_size;
    // On the lead's thread, between two records of the list. NULL if it cannot be split here;
    // any other failure aborts the machine.
    void *(*open)(void *lead, uint32_t list, Machine *machine);
    // On another thread. A failure aborts the copy's machine. `end` may be NULL; false drops the piece.
    void (*take)(void *copy, EventBatch batch);
    bool (*end)(void *copy);
    // On the lead's thread again. `join` may be NULL.
    void (*join)(void *lead, void *copy);
    void (*close)(void *copy);
    // Counts records of the list that have been leapt over unwritten. False if none can be. It may be NULL.
    bool (*skip)(void *lead, uint32_t list, uint64_t records);
} PieceOutput;

typedef struct {
    RandomAccess input;
    size_t threads;
    size_t piece_size; // or 0 for the output's own
    // For one part of an input, which is read without threads. See bellows_scout.
    bool is_part;
    uint64_t from, to;
    Slice route;
} SplitOptions;

typedef struct Splitter Splitter;

// For a machine that has not begun. NULL if it cannot be split, or there is no memory for that.
Splitter *splitter_new(Machine *machine, const SplitOptions *options);
// Before the machine is freed. These all take NULL.
void splitter_free(Splitter *splitter);
// Before the first batch. Without it, the pieces are only checked. Returns the splitter.
Splitter *splitter_use(Splitter *splitter, const PieceOutput *output, void *lead);
// As machine_next. A piece is joined during the call, which then gives an empty batch.
bool splitter_next(Splitter *splitter, Machine *machine, EventBatch *batch);
// In place of all batches: adds the leap over the part to `route`, if it can find one.
void splitter_scout(Splitter *splitter, Buffer *route);
// How many pieces have counted.
uint64_t splitter_joined(const Splitter *splitter);

#endif
