// The part of an example that is learned from: its first lines and its last, as text with LF line ends.
#ifndef INFER_READ_SAMPLE_H
#define INFER_READ_SAMPLE_H

#include "common/text/encoding.h"
#include "tools/infer/read/origin.h"
#include "tools/infer/work.h"

typedef struct {
    Slice head, tail;
    uint64_t gap;     // how many lines lie between them
    bool undecodable; // it is not text in the encoding
} Sample;

// The head has about `head_bytes`. Returns NULL, or why the example cannot be read.
bellows_error *take_sample_of(Work *work, Origin *origin, const Encoding *encoding, size_t head_bytes,
                              Sample *sample);

// Whether it is valid UTF-8.
bool is_sound_text(Slice text);

// Adds to `texts[i]` the line numbered `numbers[i]`, and a few after it. The numbers ascend.
bellows_error *fetch_lines_of(Origin *origin, const Encoding *encoding, const uint64_t *numbers,
                              Buffer **texts, size_t count);

#endif
