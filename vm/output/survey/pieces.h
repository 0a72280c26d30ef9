// A survey of an input that is split. The order of its findings matters, and they are few. So a piece counts
// only if it finds nothing new, and otherwise the lead reads it.
#ifndef VM_OUTPUT_SURVEY_PIECES_H
#define VM_OUTPUT_SURVEY_PIECES_H

#include "vm/split/split.h"

// Its lead is a Surveyor.
extern const PieceOutput survey_pieces;

#endif
