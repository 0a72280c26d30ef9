// An instruction as the quick tier runs it: all that follows from the program alone is worked out.
#ifndef VM_RUN_QUICK_STEP_H
#define VM_RUN_QUICK_STEP_H

#include "vm/run/state.h"

typedef enum {
    DO_GENERAL,
    DO_SHARED, // it reads nothing, so the general tier's handler runs without leaving the quick tier

    DO_BRANCH, // all that only steers: if, else, not, layout, check and their ends
    DO_BREAK,
    DO_MARK, // begin or end a record that no loop numbers
    DO_RECORD,
    DO_NAMED_RECORD, // begin one whose name comes from a store
    DO_NAME,
    DO_REPEAT,
    DO_REPEAT_END,
    DO_LOOP,
    DO_LOOP_END,
    DO_NAMED_LOOP,  // one of those four or a break, where the data names the children
    DO_PEEKED_LOOP, // one of those four in a peek
    DO_CALL,
    DO_RETURN,
    DO_PEEK,
    DO_PEEK_END,
    DO_NEXT, // a peek that starts with a literal, a pattern, or literals in columns
    DO_PARTS_END,

    DO_COMPARE,
    DO_IN_RANGE, // compare a register of this call with a constant Integer
    DO_IS_TEXT,  // compare a register with a short constant string
    DO_SET,
    DO_MOVE,
    DO_CLEAR,
    DO_COUNT,
    DO_SUM,
    DO_LENGTH,
    DO_ARITHMETIC,
    DO_PRESENT,
    DO_INDEX,
    DO_PUT_CONSTANT,
    DO_PUT,
    DO_APPEND,
    DO_DELIMIT,

    DO_LINE,
    DO_TEXT_LINE, // a line that is one Text field
    DO_ROW,       // a line that starts with words
    DO_END_LINE,
    DO_MORE,
    DO_AT_END,
    DO_TAKE,
    DO_SKIP, // skip_line, skip_blanks or indent

    // These read an item. Those up to DO_CELL serve for fields with parts too.
    DO_WORD,
    DO_DELIMITED,
    DO_PATTERN,
    DO_MOMENT,
    DO_TEXT,
    DO_LAST_TEXT, // a Text field and the end of its line
    DO_CELL,
    DO_COLUMN,
    DO_MATCH,
    DO_MATCH_CELL,
    DO_MATCH_NOTHING,
} Action;

// Bytes that may be more than they seem.
typedef enum {
    MARK_LINE = 1,   // first in a line, it may make a comment or an empty row
    MARK_JOIN = 2,   // last in a line, it may join the next one; first, it may be a fold
    MARK_START = 4,  // first in an item, it may be a quote or a comment
    MARK_STOP = 8,   // it may start a literal that can come next
    MARK_SIGN = 16,  // it is such a literal
    MARK_CUT = 32,   // it may end a word
    MARK_BREAK = 64, // it does
    MARK_NULL = 128, // first in a value, it may start a null other than the step's `word`

    // Only for a pattern, which has no stops:
    MARK_FIRST = MARK_STOP,  // a match may start with it
    MARK_ENTERS = MARK_SIGN, // it leads into the pattern's loop, which a MARK_BREAK then ends
} Mark;

typedef struct {
    uint8_t of[UINT8_MAX + 1];
} Marks;

// Where a run goes on, past all that only steers, and with what flag.
typedef struct {
    const Step *step;
    bool flag;
} Branch;

typedef struct {
    ValueSource source;
    int64_t value;         // the number of a register, or a constant Integer
    const Value *constant; // or NULL
} Operand;

// Up to eight bytes, which one load compares.
typedef struct {
    uint64_t bits, mask; // the mask leaves out the case of a letter, if that is ignored
    uint32_t length;
    bool whole; // otherwise they are only the start of the text, or none of it
} Short;

// How a field and those after it are read in one run.
typedef enum {
    RUN_FIELDS, // `run` of them, from consecutive steps
    RUN_REPEAT, // this one, which is all that its `repeat` holds
    RUN_NAMED,  // likewise, with a name before each
    RUN_LOOP,   // this one, for as long as its line has more
} RunKind;

// The bytes that keep a value from being plain.
typedef enum { ODD_TEXT, ODD_INTEGER, ODD_FLOAT, ODD_ALWAYS } Odd;

// What a cell that is not blank must be, to need nothing but its event.
typedef enum { CELL_NEVER, CELL_ANY, CELL_PLAIN, CELL_AUTO } CellTest;

// What becomes of a field's text.
typedef enum { AS_TEXT, AS_INTEGER, AS_FLOAT, AS_AUTO, AS_OTHER, AS_PARTS } Judging;

// How much of a field's value is needed of its register.
typedef enum { BIND_NOTHING, BIND_PRESENCE, BIND_INTEGER, BIND_STRING, BIND_VALUE } Binding;

// How an event gets into the batch, if not by the step itself.
typedef enum { DIRECT, VIA_NAME, VIA_MERGE } Route;

enum { MOST_PART_DEPTH = 4, LAST_FUSED_COLUMN = 1024 };

struct Step {
    Action action;
    uint32_t code;       // of its event
    uint32_t event_size; // 0 if that is not output, or not DIRECT
    uint32_t number;     // a width, a column, a line mode or an opcode
    uint32_t column;     // of a cell, where a `column` comes just before it; or 0
    uint32_t target;     // a register
    uint32_t slot;       // of a loop
    uint32_t run;
    uint32_t blank_code; // of the event that is all that a blank cell needs, or 0
    uint8_t run_kind, judging, binding, route, cell_test;
    uint8_t odd;        // a value with none of these needs nothing but its event
    uint8_t odd_class;  // one with no bit in this bitmap is of its type, and plain
    uint8_t kind;       // of its node
    uint8_t digits;     // how many of the ten are right for it, if it need only be bound
    uint8_t odd_bitmap; // of its odd class
    uint8_t part_depth, peek_depth;
    bool notes_items; // an error may point at the last item
    bool optional, wraps;
    bool stays;         // under `wrap`, it may leave the cursor on a line that is used up
    bool may_be_empty;  // and then it is missing
    bool checks_nulls;  // even a value that is plain and unmarked may be one
    bool checks_xml;    // its text may have a character that XML refuses
    bool ignored;       // any text is right for it, and nothing is done with that
    bool numbered;      // a loop counts it as a record
    bool shares;        // DO_SHARED can stand in for it
    bool computes;      // and then its branches say where to go on
    bool ends_anywhere; // its literal may touch anything
    bool starts_word;   // its literal must not follow a letter
    bool marks_lines, joins, cuts, plain_digits;
    bool takes_digits;     // digits alone are right for it, and plain
    bool needs_text;       // a peek that cannot match at the end of a line
    bool watched;          // a `column` that may have to warn of a cut number
    char point, delimiter; // the last is 0 if there is none
    char quote;            // if it is the only one, and one byte

    const Step *next;
    const Step *fused;  // the step after those that it may run too; of a cell, the next one in its run
    Branch branches[2]; // by the flag, or by the result of a test. For a loop: go round, and leave
    uint8_t *marks;     // of each byte; steps share these tables
    Short word;         // the start of its literal or constant, or its first null
    Operand left, right;
    uint64_t range; // how far above `right` the range goes, around the ends of 64 bits if need be
    Literal literal;
    const LiteralList *stops;
    const Step *peek;        // the innermost around it, or NULL
    const Step *alternative; // of DO_NEXT: the one that comes next if it fails, and looks at the same text
    const Pattern *pattern;
    const Node *node;
    const Layout *layout;
    const Instruction *instruction;
};

#endif
