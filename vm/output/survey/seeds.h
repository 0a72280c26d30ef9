// Traces the columns that are picked back to names in the data, before any has been read. That spares CSV the
// first pass, and lets a few columns be taken from data that names too many.
#ifndef VM_OUTPUT_SURVEY_SEEDS_H
#define VM_OUTPUT_SURVEY_SEEDS_H

#include "vm/output/survey/questions.h"

// If each pick can mean only one column, sets `is_seeded` and adds the names. False when out of memory.
bool seeds_plant(Questions *questions, const RowPlan *plan);

#endif
