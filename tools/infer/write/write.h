// Spells a fitted and named plan as a description.
#ifndef INFER_WRITE_WRITE_H
#define INFER_WRITE_WRITE_H

#include "common/text/encoding.h"
#include "tools/infer/plan.h"

typedef struct {
    Slice text;
    size_t doubts; // how many comments ask for a check
} Draft;

// `encoding` may be NULL. It also sets each part's `source_line`.
Draft write_description(Work *work, Plan *plan, const Encoding *encoding, bool encoding_guessed);

// ---- Shared by the files of write/ ----

// Adds `text` in double quotes, with each run of blanks as one. It must be one that can_be_quoted.
void write_punctuation(Buffer *out, Slice text);
// Adds `text` in single quotes, if those can hold it.
void write_string(Buffer *out, Slice text);
// Adds `text` so that it cannot leave a comment, cut if long.
void write_remark(Buffer *out, Slice text);

// Adds a test that holds for all rows of `yes` and for none of `no`, and returns true; or adds nothing.
// One by marks asks for a first word or sign, and one by types for the types of the first cells.
bool write_test_by_marks(Buffer *out, Dialect dialect, RowList yes, RowList no);
bool write_test_by_types(Buffer *out, Dialect dialect, RowList yes, RowList no);

#endif
