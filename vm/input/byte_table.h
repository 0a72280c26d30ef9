// A one-byte encoding as a table. Each byte stays one character, and so one column, whereas iconv would
// compose a letter and the accent after it.
#ifndef VM_INPUT_BYTE_TABLE_H
#define VM_INPUT_BYTE_TABLE_H

#include "common/text/encoding.h"

enum { BYTE_TABLE_LONGEST = 3 }; // of a character, in UTF-8

typedef struct {
    struct {
        char text[BYTE_TABLE_LONGEST];
        unsigned char length; // 0 if the byte stands for nothing
    } of[256];
} ByteTable;

// Returns as converter_open does.
int byte_table_make(ByteTable *table, const Encoding *encoding);
// Takes bytes off the front of `in` while there is room for the longest character and a byte more. False if
// it stops at one that stands for nothing.
bool byte_table_decode(const ByteTable *table, Slice *in, char *out, size_t capacity, size_t *length);

#endif
