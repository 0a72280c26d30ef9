// What only the data can tell about a table: the names of its columns, in the order in which they first came,
// and what those of an open type hold. A surveyor takes one in a first pass, and a row plan is widened by it.
//
// Surveys of the parts of an input, merged in order, give the survey of the whole.
#ifndef VM_OUTPUT_SURVEY_SURVEY_H
#define VM_OUTPUT_SURVEY_SURVEY_H

#include "vm/output/survey/name_table.h"

enum { MOST_COLUMNS = 1 << 16, MOST_HEADER_BYTES = 16 << 20, MOST_SURVEY_ENTRIES = 1 << 20 };

struct bellows_survey {
    uint64_t subject; // tells the table that it is of from others; 0 while it is empty
    NameTable names;  // an entry comes after that of its scope
};

typedef struct bellows_survey Survey;

// Adds `count` entries of a table: those in `order`, or with NULL all from entry 1 on. Returns an error, or
// NULL.
bellows_error *survey_add(Survey *survey, uint64_t subject, const NameTable *later, const uint32_t *order,
                          size_t count);
// Refuses a survey that is of another table. NULL if it is not.
bellows_error *survey_check_subject(const Survey *survey, uint64_t subject);
bellows_error *survey_input_changed(const char *name);

#endif
