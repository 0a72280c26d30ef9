// A plan is a candidate description, as a tree. Each part holds the rows of the sample that it stands for.
//
// find/ makes plans from a sheet, fit/ gives their lines fields and names, and write/ spells them.
#ifndef INFER_PLAN_H
#define INFER_PLAN_H

#include "tools/infer/read/sheet.h"

typedef enum { AS_STRING, AS_INTEGER, AS_FLOAT, AS_DATE, AS_TIME, AS_DATE_TIME, AS_TEXT } ValueType;

enum { MOST_NULLS = 3 };

typedef struct Slot {
    Slice literal; // punctuation before the field
    bool valued;   // false if there is only the literal
    Slice label;   // what the file calls it
    Slice unit;
    const char *name;
    size_t cell; // the first cell of a row that it reads

    ValueType type;
    bool optional;
    bool referred; // a count or a condition uses it
    bool vacant;   // no row has a value
    bool clock;    // its values look like times of day, but may be durations
    bool serial;   // its values are 1, 2, 3…
    Slice nulls[MOST_NULLS];
    size_t null_count;
    const char *date_form;
    const char *pattern; // for a value of several words that has no columns
    char thousands;
    const char *doubt; // what a person should check

    size_t from, to; // columns, from 0, if `to` is not 0
    size_t gutter;   // a column at its end, from 1, that is blank in all rows; or 0
    size_t times;    // a fixed repeat
    bool ragged;     // as many as there are, or as the slot before says
    bool counted;
} Slot;

typedef struct {
    Slot *items;
    size_t count;
    char mark;   // the decimal mark
    double cost; // of the rows in this form, roughly in bytes
} Form;

typedef enum {
    PART_LINE,    // one line
    PART_HEADING, // a line of column names, or a rule
    PART_SKIP,    // lines that are passed over
    PART_TABLE,   // a loop of one line
    PART_VALUES,  // counted values that run over lines
    PART_REPEAT,  // a loop of the parts in `body`
    PART_CHOICE,  // a loop of whichever part in `body` has the next line's keyword
    PART_WHEN,    // `body`, if a cell of an earlier line has some value, or else if the next line suits it
} PartKind;

typedef struct {
    struct Part *part; // NULL if there is none
    size_t cell;
} Reference;

typedef struct {
    Slice *items;
    size_t count;
} SliceList;

typedef struct Part {
    PartKind kind;
    struct Part *next, *body;
    RowList rows;      // of a repeat, the first of each record
    RowList followers; // of a loop, the row after each run of it
    bool inner_blank;  // a blank line stands before some row of a run

    const Row *header, *units, *rule;
    bool doubtful_header;
    SliceList keywords; // that its lines start with
    Reference source;   // the count of a loop, or the cell that a condition tests
    SliceList values;   // for which the condition holds
    size_t pinned;      // this many of its cells must be fields, for something refers to the last
    bool nested;
    bool chosen; // it is an arm of a choice

    Form form;
    const char *name;
    uint64_t source_line; // where its line was last written
} Part;

typedef struct {
    const Sheet *sheet;
    Part *first;
    Part *main;    // the loop that makes the table
    double favour; // a factor on the cost
    double cost;
    bool guarded; // it must read rows that were not seen, so it asks for the blanks between columns
    bool loose;   // pass over free lines up to a mark, for their number differs from file to file
} Plan;

typedef struct {
    Plan *items;
    size_t count;
} PlanList;

Part *part_new(Work *work, PartKind kind, RowList rows);
// Adds the rows from `from` to `to`, as one run of a loop.
void part_add_run(Work *work, Part *part, const Sheet *sheet, size_t from, size_t to);
// The slot of a fitted part that a reference means, or NULL.
Slot *referred_slot(Reference reference);

static inline bool part_is_loop(const Part *part) {
    return part->kind == PART_TABLE || part->kind == PART_REPEAT || part->kind == PART_VALUES;
}

static inline bool part_has_form(const Part *part) {
    return part->kind == PART_LINE || part->kind == PART_TABLE || part->kind == PART_VALUES;
}

// A line of the root that nothing else depends on.
static inline bool part_is_free(const Part *part) {
    return part->kind == PART_LINE && !part->pinned && !part->nested;
}

// Lines of mere text inside a record are joined into one value.
static inline bool part_is_glued(const Part *part) {
    const Slot *slot = part->form.count == 1 ? part->form.items : NULL;
    return part->kind == PART_TABLE && part->nested && !part->chosen && slot && slot->valued &&
           !slot->ragged && (slot->type == AS_STRING || slot->type == AS_TEXT);
}

// Fits every line, picks the main table, and works out the cost.
void plan_weigh(Work *work, Plan *plan);
// Makes each long run of free lines a PART_SKIP.
void plan_fold_free_lines(Work *work, Plan *plan);
// How many lines of the sample are passed over or kept as mere text.
size_t plan_unexplained(const Plan *plan);
// The cost of a sheet in which nothing is explained.
double cost_as_text(const Sheet *sheet);

#endif
