// Writes single lines of a description, and the entries of its type section that they need.
#ifndef INFER_WRITE_LINES_H
#define INFER_WRITE_LINES_H

#include "tools/infer/write/write.h"

typedef struct {
    Work *work;
    Plan *plan;
    Dialect dialect;
    Buffer *out, *types;
    size_t depth, name_width;
    uint64_t line;
    size_t guarded_column; // the last one on this line
    size_t doubts;
} Writer;

void writer_begin_line(Writer *w, const char *text);
void writer_end_line(Writer *w, const char *doubt);
void writer_whole_line(Writer *w, const char *text);
void writer_end_with_remark(Writer *w, const char *words, Slice text);
void write_qualifier(Buffer *out, const char *name, Slice value);
void write_form_line(Writer *w, Part *part);
// The header is matched, so that a file with its columns in another order is refused.
void write_heading(Writer *w, const Part *part);
size_t widest_declared_name(const Part *part);

#endif
