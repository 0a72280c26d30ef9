// The ways to see structure in a sheet. Each adds the plans that it thinks possible; their cost decides.
#ifndef INFER_FIND_FIND_H
#define INFER_FIND_FIND_H

#include "tools/infer/plan.h"

// A delimiter that parts most lines equally is rarely chance, so it beats a reading by words of equal cost.
static const double REGULAR = 0.8;

// All plans for a sample, weighed, with the cheapest first. Those that explain too little are left out.
PlanList find_plans(Work *work, const Sample *sample);

// One table with a delimiter, and perhaps titles and a footer.
void find_delimited(Work *work, const Sheet *sheet, PlanList *plans);
// Kinds of line that their first word tells apart. It is only a fallback if the sheet is `patterned`.
void find_keywords(Work *work, const Sheet *sheet, bool patterned, PlanList *plans);

// ---- Runs of similar rows ----

typedef struct {
    size_t first, end; // rows of the sheet
    size_t top;        // where its heading begins; `first` if it has none
    const Row *header, *units;
    bool doubtful_header;
} Run;

typedef struct {
    Run *items;
    size_t count;
} RunList;

// The runs of two rows or more, and single rows under a heading, in order.
RunList find_runs(Work *work, const Sheet *sheet);
// Leaves out of a run of words the few rows at its edges that are of another kind.
void trim_margins(const Sheet *sheet, Run *run);
// Looks above the run, but not above `floor`, for the names of its columns.
void find_header(const Sheet *sheet, Run *run, size_t floor);

// ---- Sections ----

// The sheet as tables and single lines, in order. They are not linked yet.
typedef struct {
    Part **items;
    size_t count;
} PartList;

// A table whose length an earlier Integer gives is counted by it, if `counting`.
PartList find_sections(Work *work, const Sheet *sheet, RunList runs, bool counting);
// Links the parts that lie wholly before row `from`, then `middle`, then those from row `to` on.
Part *link_sections(Work *work, const Sheet *sheet, PartList parts, size_t from, Part *middle, size_t to);

// Has the repeat counted by the last Integer before it that is the number of its records.
void count_records(Part *first, Part *repeat);

// Sections that come again and again, and records of a fixed number of lines. True if they make up
// nearly all of the sheet.
bool find_repeats(Work *work, const Sheet *sheet, PartList sections, PlanList *plans);
// One table that lines of other kinds interrupt. It is only a fallback if the sheet is `patterned`.
void find_interrupted(Work *work, const Sheet *sheet, PartList sections, bool patterned, PlanList *plans);
// Records with further lines that are there only at times.
void find_variants(Work *work, const Sheet *sheet, PlanList *plans);

static inline size_t row_index(const Sheet *sheet, const Row *row) {
    return (size_t)(row - sheet->items);
}

static inline void propose(Work *work, PlanList *plans, const Sheet *sheet, Part *first, double favour) {
    Plan plan = {.sheet = sheet, .first = first, .favour = favour};
    APPEND(work, *plans, plan);
}

#endif
