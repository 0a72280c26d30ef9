// The spellings of numbers that a description can ask for, and the text of computed numbers.
// Whatever is added to a Buffer here is in JSON's form, with '.' as its mark, or is NaN, Infinity or
// -Infinity; number_kind accepts it. The text that is given must not point into that Buffer.
#ifndef COMMON_NUMBER_SPELLING_H
#define COMMON_NUMBER_SPELLING_H

#include "common/number/number.h"
#include "common/text/buffer.h"

enum {
    SPELLING_OVERPUNCH = 1,
    SPELLING_TRAILING_SIGN = 2,
    SPELLING_PARENS = 4,
    SPELLING_BARE_EXPONENT = 8,
    SPELLING_ALL_FLAGS = 15,
    MAX_SCALE = 100,
};

// A zeroed Spelling allows only the plain one.
typedef struct {
    Slice thousands;
    uint32_t scale;
    unsigned flags;
} Spelling;

static inline bool spelling_is_plain(const Spelling *spelling) {
    return spelling->thousands.length == 0 && spelling->scale == 0 && spelling->flags == 0;
}

typedef enum {
    SPELLED_WRONG, // no number of that type
    SPELLED_PLAIN, // the word stands as it is
    SPELLED_ANEW,  // the number was added to the Buffer
} Spelled;

// `type` is NUMBER_INTEGER, for which a scale and a bare exponent mean nothing, or NUMBER_FLOAT.
// With `out` NULL, it only judges.
Spelled number_respell(const Spelling *spelling, Slice word, char point, NumberKind type, Buffer *out);

// These take a word that number_kind accepted, and keep its digits. The last two give a zero no minus.
void number_add_copy(Buffer *out, Slice number);
void number_add_negated(Buffer *out, Slice number);
void number_add_abs(Buffer *out, Slice number);

void number_add_integer(Buffer *out, int64_t value);
// With the fewest digits that read back the same, as JavaScript writes it: 0.1, 100, 1e+21, 1e-7; -0 is 0.
void number_add_double(Buffer *out, double value);

// What an Auto is; NUMBER_NONE for a string. number_kind accepts every number that this does.
NumberKind number_auto_kind(Slice word, char point);
// Whether a double holds such a number exactly: an Integer to the last unit, and a Float so that the double,
// written with as many digits, is the same number. For int64, ask number_to_integer.
bool number_fits_double(Slice number);

#endif
