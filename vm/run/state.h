// The inside of a machine, shared by the files of vm/run.
//
// The general tier runs one instruction at a time, knows the whole language and makes every error. The quick
// tier (quick/) runs the common cases of the same instructions, and leaves to the general tier whatever it
// is not sure of.
//
// The window moves only between instructions, and never while events point into it. An instruction that
// needs more input changes nothing and returns STARVED, to be run again. So instructions that read work on a
// copy of the cursor, and store it last.
#ifndef VM_RUN_STATE_H
#define VM_RUN_STATE_H

#include "common/text/buffer.h"
#include "vm/input/window.h"
#include "vm/run/machine.h"
#include "vm/run/value.h"

typedef enum {
    GOOD,
    NO_MATCH,    // from an instruction, only inside a peek
    END_OF_FILE, // never from an instruction
    STARVED,
    STOPPED, // the run is over, with or without an error
} Outcome;

#define TRY(call)               \
    do {                        \
        Outcome tried = (call); \
        if (tried != GOOD) {    \
            return tried;       \
        }                       \
    } while (0)

// Whether the instruction must end here, whatever it was looking for.
static inline bool is_interruption(Outcome outcome) {
    return outcome >= STARVED;
}

enum {
    MAX_IDLE_PASSES = 1 << 16,
    IDLE_PASSES_PER_VALUE = 4, // more for each value that is kept
    MAX_LIVE_SLOTS = 1 << 20,  // registers, and likewise loops, of all open calls together
};

typedef struct {
    uint64_t passes_left; // of a `repeat`, with the current one
    uint64_t count;       // of a `repeat`
    uint64_t records;     // begun so far
    uint64_t pass_start;  // of a `loop`: the progress when this pass began
    uint64_t first_line;  // of a `loop`
    Place origin;         // of a `repeat`: where its count was read
} Loop;

typedef struct {
    const Instruction *call; // NULL for the root
    const Instruction *format;
    size_t first_register, first_loop;
} Frame;

typedef struct {
    const Instruction *instruction;
    Cursor cursor;
    size_t part_depth;
} Peek;

// The last search for a line with content, so that the lines that it passed are not passed again.
typedef struct {
    uint64_t window_moves; // it holds only while the machine's are as many
    uint64_t from, to;
    Cursor found;
    Outcome outcome;
} Lookahead;

// Likewise, the last run of blanks or delimiters inside a line.
typedef struct {
    const char *line;
    const Layout *layout;
    size_t from, to;
} Filler;

typedef struct {
    Filler blanks, with_delimiters;
} Fillers;

// What was worked out last, so that asking in order takes linear time.
typedef struct {
    uint64_t offset, line, column;
} Landmark;

// The place of an event of this batch whose line has left the window.
typedef struct {
    uint64_t offset, line;
    Pin *pin;
    uint32_t code;
} FarPlace;

typedef struct Block Block;
typedef struct Glue Glue;
typedef struct Guard Guard;
typedef struct Merge Merge;
typedef struct Naming Naming;
typedef struct Store Store;
typedef struct Pipeline Pipeline;
typedef struct Scratch Scratch;
typedef struct Step Step;
typedef struct Trace Trace;

struct Machine {
    const Program *program;
    Pipeline *pipeline; // while it runs ahead; the options keep these two off the other thread's cache lines
    bool may_run_ahead;
    MachineOptions options;

    // Control.
    const Instruction *instruction;  // to run now
    const Instruction *next;         // to run after it; jumps change this
    const Instruction *last_compare; // or `matches`
    bool flag;
    Frame *frames;
    size_t frame_count, frame_capacity;
    Value *all_registers, *registers; // of all frames, and of the last
    size_t register_count, register_capacity;
    Value *constants; // two for each string, as text and as a number; see compute/operands.h
    Loop *all_loops, *loops;
    size_t loop_count, loop_capacity;
    Peek peeks[MAX_PEEK_DEPTH];
    size_t peek_depth;
    size_t hidden_calls;
    uint64_t furthest; // progress
    uint64_t idle_passes;

    // Input.
    Window window;
    uint64_t window_moves;
    Cursor cursor;
    Place last_item;
    uint64_t empty_text_line; // the last line on which Text read nothing, for a hint
    bool *cut_numbers;        // by node, once there is one: it has been warned of
    Layout *layouts;          // the program's, with the delimiters that have been set
    Buffer *delimiters;       // their text
    Lookahead *lookaheads;    // one for each layout
    Fillers fillers;
    Landmark first_line, last_line, last_column;
    Part *parts;
    size_t part_depth, part_capacity;
    PatternMemo memo;
    uint64_t memo_offset; // of the line that it is about

    // Text outside the window; see storage.h.
    JoinedLine *joined_lines;
    Scratch *scratch;
    Pin *pins;
    Block **blocks;
    size_t block_count, block_capacity;
    uint64_t uncollected; // bytes of these that were made since the last collection
    uint64_t collections;
    uint64_t survivors; // how many things it went over and left
    Buffer unquoted, composed;

    // What the description asks to keep; see keep/.
    Store **stores; // by register, as far as there are any
    size_t store_capacity;
    Naming *namings;
    size_t naming_count, naming_capacity;
    Glue *glues;
    size_t glue_count, glue_capacity;
    Merge **merges; // by instruction
    Merge *merge;   // the innermost open one
    uint64_t kept_values, kept_bytes;

    // Output.
    Event own_events[EVENT_BATCH_CAPACITY];
    Event *events; // those, unless the pipeline has a place for them
    size_t event_count;
    FarPlace *far_places; // with room for a batch, from version 2
    size_t far_count;
    bool starved, told_of_wait, stopped;
    bellows_error *error;
    uint64_t passed_errors;
    bellows_error **notices; // for the first thread to report
    size_t notice_count, notice_capacity;

    Step *steps;                                 // of the quick tier, or NULL
    uint64_t delimiter_changes, planned_changes; // so far, and when the steps were made
    Trace *trace;

    Guard *guard;          // if rows are set aside; see rejects/
    bool on_trial;         // a failure may yet be taken back
    uint64_t last_fetched; // the offset of the line that the general tier looked at last
};

// No instruction, and no turn of the quick tier's loop, makes more events than this.
enum { MAX_EVENTS_AT_ONCE = 128 };

// Where the run will go on reading, once any peek is over.
static inline const Cursor *oldest_cursor(const Machine *machine) {
    return machine->peek_depth > 0 ? &machine->peeks[0].cursor : &machine->cursor;
}

static inline const Layout *current_layout(const Machine *machine) {
    return &machine->layouts[machine->instruction->layout];
}

// The `repeat` or `loop` that numbers this `record`, or NULL.
static inline const Instruction *loop_of_record(const Program *program, const Instruction *record) {
    const Node *parent = &program->nodes[program->nodes[record->a].parent];
    return node_is_array(parent) ? &program->code[parent->instruction] : NULL;
}

static inline bool opens_parts(const Instruction *instruction) {
    return instruction->opcode == OP_PARTS || instruction->opcode == OP_PARTS_CELL;
}

// Whether the run has got further in the file.
static inline bool note_progress(Machine *machine, uint64_t progress) {
    if (progress <= machine->furthest) {
        return false;
    }
    machine->furthest = progress;
    machine->idle_passes = 0;
    return true;
}

// Values that were kept without reading anything add nothing to it.
static inline uint64_t idle_limit(const Machine *machine) {
    uint64_t bytes = machine->furthest / 2;
    return MAX_IDLE_PASSES +
           IDLE_PASSES_PER_VALUE * (machine->kept_values < bytes ? machine->kept_values : bytes);
}

// Counts a pass of a loop, or a call. False once too many in a row have got no further.
static inline bool count_pass(Machine *machine, uint64_t progress) {
    return note_progress(machine, progress) || ++machine->idle_passes <= idle_limit(machine);
}

#endif
