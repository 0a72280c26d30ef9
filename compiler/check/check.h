// Finds what the grammar cannot, and fills in the members of the tree that are marked "from the checker":
//
//   types.c        the type section, and the type of each field
//   names.c        which names each format reads, and where they can be used
//   calls.c        which formats call which
//   qualifiers.c   which qualifiers there are, and where each can stand
//   layouts.c      those that set the layout
//   spellings.c    those that say how numbers and dates are spelled
//   file.c         those that hold for the whole file
//   loops.c        those of an `each` or a `skip`
//   items.c        the rules of a data line
//   patterns.c     patterns, each compiled once
//   values.c       the types and constants of expressions
//   functions.c    functions, `x[i]` and `??`
//   computed.c     computed fields, and their types
//   tests.c        comparisons, and tests that cannot hold
//   warnings.c        lines that are legal, but can hardly be meant
#ifndef COMPILER_CHECK_CHECK_H
#define COMPILER_CHECK_CHECK_H

#include "compiler/tree.h"

// If it reports no error, the tree is fit for the generator.
void check_description(Compiler *compiler, Description *description);

#endif
