// The option `columns` for JSON Lines: a filter that takes whole rows, and writes their picked members.
//
// It works on the rows' text, because only a row itself knows which names the data gives it.
#ifndef VM_OUTPUT_ROWS_JSONL_PICKS_H
#define VM_OUTPUT_ROWS_JSONL_PICKS_H

#include "vm/output/escape.h"
#include "vm/output/rows/rows.h"
#include "vm/output/survey/name_table.h"

typedef struct {
    Slice value; // in the row at hand, or empty
    size_t depth;
} JsonlPick;

typedef struct {
    const RowPlan *plan;
    const Escapes *escapes;
    Sink out;
    Buffer row, path;
    NameTable wanted; // the picks, each with its number from 1 as the note, and the objects around them
    JsonlPick *picks;
    NameTable
        known;    // the columns of the description; then those that are picked, and a few more, of the data
    bool is_open; // the data names columns
} JsonlPicker;

// Aborts the machine if it fails. Close it in either case; a zeroed one may be closed too.
bool jsonl_picker_open(JsonlPicker *picker, const RowPlan *plan, const Escapes *escapes,
                       bellows_write_fn *write, void *context);
// Its context is the picker.
bellows_write_fn jsonl_picker_write;
// After the last row, reports a pick that no row had.
void jsonl_picker_finish(JsonlPicker *picker);
void jsonl_picker_close(JsonlPicker *picker);

#endif
