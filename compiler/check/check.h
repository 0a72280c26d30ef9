// Finds what the grammar cannot, and fills in the members of the tree that are marked "from the checker":
//
//   types.c        the type section, and the type of each field
//   names.c        which names each format reads, and where they can be used
//   calls.c        which formats call which
//   layouts.c      layout qualifiers
//   loops.c        the other qualifiers of an `each`
//   items.c        the rules of a data line
//   values.c       the types and constants of expressions
//   tests.c        comparisons, and tests that cannot hold
//   warnings.c        lines that are legal, but can hardly be meant
#ifndef COMPILER_CHECK_CHECK_H
#define COMPILER_CHECK_CHECK_H

#include "compiler/tree.h"

// If it reports no error, the tree is fit for the generator.
void check_description(Compiler *compiler, Description *description);

#endif
