// The spellings of numbers: which words are numbers, their values, and their form in each output.
// Nothing here depends on the locale.
#ifndef COMMON_NUMBER_NUMBER_H
#define COMMON_NUMBER_NUMBER_H

#include "common/text/slice.h"

#include <stdint.h>

// Every Integer spelling is a Float spelling too; NUMBER_FLOAT means that it is only that.
typedef enum { NUMBER_NONE, NUMBER_INTEGER, NUMBER_FLOAT } NumberKind;

// `point` is the decimal mark, '.' or ','. The other one makes a word no number.
NumberKind number_kind(Slice word, char point);

// The same for a plain one, which every output takes as it is: -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?
NumberKind number_plain_kind(Slice word);

// False if no number starts with this.
static inline bool may_start_number(char first) {
    return first <= '9' ? first >= '+' : to_lower(first) == 'n' || to_lower(first) == 'i';
}

// The functions below take words that number_kind accepted, with either decimal mark.

// False if the Integer does not fit.
bool number_to_integer(Slice integer, int64_t *value);
// Correctly rounded.
double number_to_double(Slice number);
// The same but quicker, where 8 bytes after the number are readable.
double number_to_double_padded(Slice number);
// Orders two Integers of any length: negative, 0 or positive.
int number_compare_integers(Slice a, Slice b);

// A number respelled, as pieces to be written in turn, so that its length does not matter.
// One that needs no mending is a single piece: the word itself.
typedef struct {
    Slice pieces[6];
    size_t count;
    bool special; // not a number, or infinite
} NumberSpelling;

// As xs:double and as JSON spell it. The quotes that JSON needs around a special value are left out.
void number_spell_xml(Slice number, NumberSpelling *spelling);
void number_spell_json(Slice number, NumberSpelling *spelling);

#endif
