// The reader of bellows.h. It gathers an input and options, and at the first read makes a stream and a
// machine of them.
#ifndef VM_API_READER_H
#define VM_API_READER_H

#include "common/files/input_file.h"
#include "vm/api/replay.h"
#include "vm/output/formats.h"

typedef enum { INPUT_PATH, INPUT_DESCRIPTOR, INPUT_MEMORY, INPUT_CALLBACK } InputKind;

typedef enum {
    READER_UNUSED,
    READER_GIVING_EVENTS,
    READER_GAVE_EVENTS,
    READER_SPENT, // read in another way
} ReaderState;

struct bellows_reader {
    const Program *program;
    ReaderState state;
    bellows_error *call_error;  // of the last call, if it was wrong
    bellows_error *start_error; // why there is no machine

    InputKind input_kind;
    bellows_read_fn *read;
    void *read_context;
    bellows_rewind_fn *rewind;
    Replay replay;
    InputFile file;
    Slice memory; // what is left of it
    Slice whole_memory;
    off_t file_start;
    SplitOptions split;
    uint64_t joined_pieces; // by machines that have been freed

    const Encoding *encoding;
    bool read_ahead;
    MachineOptions machine_options;
    OutputOptions output_options;
    char *select, *columns;
    bool *guarded;          // of the machine's options
    bellows_survey *survey; // from its own first pass
    uint64_t survey_size;   // of the start that a survey is content with, or 0

    Stream *stream;
    Machine *machine;
    EventBatch batch; // what bellows_next has yet to give
    bellows_event event;
    Buffer data_name; // for the next event

    char name[];
};

typedef struct bellows_reader Reader;

// Every call that can fail begins with this.
void reader_begin_call(Reader *reader);
// Fails the call, and leaves the reader as it was.
bellows_status reader_refuse(Reader *reader, bellows_error *error);
// Makes the machine, and moves on to `state`. False if the reader has been used, or the input cannot be.
bool reader_start(Reader *reader, ReaderState state, TableKind table);

// The steps of that. Those that give an error give NULL if there is none.
bool reader_open_input(Reader *reader, ReaderState state);
bellows_error *reader_prepare_rejects(Reader *reader, TableKind kind);
bellows_error *reader_survey_if_needed(Reader *reader, TableKind kind);
bellows_error *reader_make_machine(Reader *reader, const MachineOptions *options);
void reader_free_machine(Reader *reader);

// The status of bellows_last_error.
bellows_status reader_status(const Reader *reader);

#endif
