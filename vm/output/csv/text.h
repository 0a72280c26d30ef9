// Text in a cell of CSV: quoted where it must be, and kept from being run as a formula by a spreadsheet.
#ifndef VM_OUTPUT_CSV_TEXT_H
#define VM_OUTPUT_CSV_TEXT_H

#include "vm/output/escape.h"
#include "vm/output/formats.h"

typedef struct {
    const OutputOptions *options;
    Escapes escapes;
    bool has_guarded;
} CsvText;

void csv_text_init(CsvText *writer, const OutputOptions *options);
// Without `needs_care`, the text is known to need no quotes.
void csv_add_text(CsvText *writer, Sink *sink, Slice text, bool needs_care);

static inline bool csv_may_start_formula(char first) {
    static const bool starts_formula[UCHAR_MAX + 1] = {
        ['='] = true, ['+'] = true, ['-'] = true, ['@'] = true, ['\t'] = true, ['\r'] = true};
    return starts_formula[(unsigned char)first];
}

// Gives a notice, or aborts the machine when out of memory. `hint` may be NULL.
void csv_notify(Machine *machine, const OutputOptions *options, const char *message, const char *hint);

#endif
