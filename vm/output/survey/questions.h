// What a table has to ask of the data: which lists name its columns, and which values decide their own type.
#ifndef VM_OUTPUT_SURVEY_QUESTIONS_H
#define VM_OUTPUT_SURVEY_QUESTIONS_H

#include "vm/output/rows/rows.h"
#include "vm/output/survey/survey.h"

typedef enum { ASKS_NOTHING, ASKS_NAMES, ASKS_TYPE } Asks;

typedef struct {
    Asks asks;
    uint32_t owner; // the nearest slot around it that asks for names, or 0
    uint32_t rank;  // among the slots of that owner
    uint32_t size;  // of an owner: how many slots it has
    uint32_t typed; // of an owner but 0: the slot whose type is noted on the name's own entry, or 0
    bool has_names; // it asks for them, or a slot inside it does

    uint32_t scope; // of an owner, during a run: the entry of its latest name, or NO_ENTRY
} Question;

typedef struct {
    Question *of; // by slot, before the plan is widened
    size_t count;
    size_t name_questions, type_questions;
    bool only_zones;  // so the first value of each column answers them
    uint64_t subject; // see Survey

    // If each column that is picked can be traced to one place, the other names do not matter.
    bool is_seeded;
    NameTable names;   // starts with the names that are picked, if so
    size_t seed_count; // with entry 0
} Questions;

// Takes a plan that has only its roles. Returns an error, or NULL. Free them in either case.
bellows_error *questions_init(Questions *questions, const RowPlan *plan);
void questions_free(Questions *questions);

static inline bool questions_are_open(const Questions *questions) {
    return questions->name_questions + questions->type_questions > 0;
}

#endif
