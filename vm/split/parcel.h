// Values and stores as bytes, so that they can go from one machine to another.
#ifndef VM_SPLIT_PARCEL_H
#define VM_SPLIT_PARCEL_H

#include "vm/run/state.h"

// A piece does not know its line numbers, and counts from here. Places that it was given keep theirs.
#define FIRST_PIECE_LINE (UINT64_C(1) << 62)
// The line of the item that was read last before the piece.
#define LINE_OF_ITEM_BEFORE (FIRST_PIECE_LINE - 1)

void pack_word(Buffer *out, uint64_t word);
void pack_text(Buffer *out, Slice text);
void pack_place(Buffer *out, Machine *machine, const Place *place);
void pack_value(Buffer *out, Machine *machine, const Value *value);
// `store` may be NULL.
void pack_store(Buffer *out, const Store *store);
void pack_delimiters(Buffer *out, const Machine *machine);

// Past the end, all is zero or empty. A lack of memory stops the machine.
typedef struct {
    Slice rest;
    Machine *machine;
    uint64_t first_line; // what FIRST_PIECE_LINE stands for
    Place item_before;
} Unpacking;

uint64_t unpack_word(Unpacking *from);
Slice unpack_text(Unpacking *from);
uint64_t unpack_line(Unpacking *from);
Place unpack_place(Unpacking *from);
Value unpack_value(Unpacking *from);
// One value of a store, after the word that counts them. Its text is in the parcel.
Value unpack_kept(Unpacking *from);
// In place of the store of this register of the root.
void unpack_store(Unpacking *from, uint32_t index);
void unpack_delimiters(Unpacking *from);

#endif
