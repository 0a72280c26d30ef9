// Text in a cell of CSV: quoted where it must be, and kept from being run as a formula by a spreadsheet.
#ifndef VM_OUTPUT_CSV_TEXT_H
#define VM_OUTPUT_CSV_TEXT_H

#include "vm/output/escape.h"
#include "vm/output/formats.h"

typedef struct {
    const OutputOptions *options;
    Escapes escapes;
    bool guards_lone_signs; // as the outputs of version 1 always have
    bool has_guarded;
} CsvText;

void csv_text_init(CsvText *writer, const Program *program, const OutputOptions *options);
// `flags` are those of an event.
void csv_add_text(CsvText *writer, Sink *sink, Slice text, uint32_t flags);

static inline bool csv_may_start_formula(char first) {
    static const bool starts_formula[UCHAR_MAX + 1] = {
        ['='] = true, ['+'] = true, ['-'] = true, ['@'] = true, ['\t'] = true, ['\r'] = true};
    return starts_formula[(unsigned char)first];
}

#endif
