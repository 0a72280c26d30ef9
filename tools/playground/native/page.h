// What the page calls. Results go to host_write and errors to host_report. An empty string means "not given".
#ifndef TOOLS_PLAYGROUND_NATIVE_PAGE_H
#define TOOLS_PLAYGROUND_NATIVE_PAGE_H

#include "vm/program.h"

#define EXPORTED __attribute__((used, visibility("default")))

// Writes the bytecode.
EXPORTED void page_compile(const char *source, size_t length, const char *name);
// NULL if the bytecode is refused.
EXPORTED Program *page_load(const void *bytes, size_t length, const char *name);
EXPORTED void page_free(Program *program);
// Writes nothing if the program is stripped.
EXPORTED void page_source(const Program *program);
// Writes a line for the record that makes a row unless another is selected, and then one for each that can.
EXPORTED void page_records(const Program *program);
// Writes a line for each instruction: its line and column in the description, and the name of its field.
EXPORTED void page_items(const Program *program);

// Writes the input as text. `program` gives the encoding if `encoding` does not, and may be NULL.
EXPORTED void page_decode(const Program *program, const char *name, const char *encoding);
// Writes the lines as the VM holds them, each with an LF, if the program has a `newline` or a `fallback`.
// For other programs they are what page_decode writes, and this writes nothing.
EXPORTED void page_lines(const Program *program, const char *name, const char *encoding);
// Writes three uint32_t for each item that is read: its instruction, and its offset and length in
// those lines.
EXPORTED void page_mark(const Program *program, const char *name, const char *encoding);
// Without a format, only checks the input.
EXPORTED void page_convert(const Program *program, const char *name, const char *encoding, const char *format,
                           const char *record, bool raw_cells);

// Writes a line with the index of each program that fits the input best. If none does but one comes near,
// writes that, and reports its error. `size` is in bytes, and `names` has a NUL after each program's name.
EXPORTED void page_detect(const Program *const *programs, size_t size, const char *names, const char *name,
                          const char *encoding);
// Writes a description.
EXPORTED void page_infer(const char *text, size_t length, const char *name);

#endif
