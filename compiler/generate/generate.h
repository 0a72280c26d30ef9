// From a checked tree to the bytes of a .bbc file:
//
//   statements.c   formats and blocks
//   loops.c        `each` and `skip`
//   layouts.c      going into a block that has a layout, and out again
//   lines.c        data lines
//   items.c        the items in them
//   fields.c       a field's node, and where its value goes
//   naming.c       records that are named by a key inside them
//   merge.c        loops with `merge`
//   rows.c         the record that `table=` names
//   expressions.c  tests and values
//   tallies.c      the registers behind count(), sum() and x[i]
//   stops.c        the literals that can come next after each item
//   keys.c         the names in JSON
//   tables.c       strings, lists, layouts and patterns, each stored once
//   code.c         instructions, nodes and registers
//   file.c         the sections of the file
#ifndef COMPILER_GENERATE_GENERATE_H
#define COMPILER_GENERATE_GENERATE_H

#include "compiler/tree.h"

// Gives up with an error at the first limit of the bytecode that the description passes.
Slice generate_bytecode(Compiler *compiler, const Description *description, bool with_source);

#endif
