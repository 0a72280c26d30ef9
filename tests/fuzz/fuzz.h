// What the fuzz targets share. A target takes any bytes, and aborts if a promise is broken.
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "common/bellows.h"
#include "common/text/buffer.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

// ---- support.c ----

// Prints the promise and the evidence, and aborts.
_Noreturn void broken(const char *promise, Slice evidence);
void expect(bool holds, const char *promise, Slice evidence);
void expect_same(const char *promise, const Buffer *one, const Buffer *other);
// Takes the text before the first `mark` off `rest`, with the mark; or all of it.
Slice take_part(Slice *rest, const char *mark);
void read_whole_file(const char *path, Buffer *bytes);
// Adds to the Buffer that is its context, and fails once that is large.
bellows_write_fn collect;
// The status of compiling; the product goes to `out`.
bellows_status compile(Slice source, bellows_product product, Buffer *out);
// Loads what the compiler wrote.
bellows_program *load_compiled(const Buffer *bytecode);

// ---- well_formed.c, well_formed_json.c ----

// Valid UTF-8 in which the only control characters are tabs and line ends.
void expect_printable(Slice text);
void expect_xml(Slice text);
void expect_csv(Slice text);
// No object may have a key twice.
void expect_json(Slice text);
void expect_json_lines(Slice text);

// ---- exercise.c ----

void exercise_views(const bellows_program *program);
// Reads the data in several ways, which must agree and give well-formed output.
void exercise_runs(const bellows_program *program, Slice data);

#endif
