#include "vm/output/survey/questions.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/survey/seeds.h"

#include <stdlib.h>

// In CSV, a list has no cells, and a repeat that has no constant count holds JSON.
static bool has_columns_inside(const Slot *slot, TableKind kind) {
    return kind == TABLE_ARROW ||
           !(slot->kind == SLOT_LIST || (slot->kind == SLOT_REPEAT && slot->fixed_count < 0));
}

static Asks asks_of(const Slot *slot, TableKind kind) {
    if (slot->kind == SLOT_NAMED) {
        return ASKS_NAMES;
    }
    bool is_mixed = (slot->holds & (slot->holds - 1)) != 0;
    bool is_open =
        (slot->holds & HOLDS_AUTO) || slot->holds == HOLDS_DATETIME || (slot->in_named && is_mixed);
    return kind == TABLE_ARROW && slot->kind == SLOT_VALUE && is_open ? ASKS_TYPE : ASKS_NOTHING;
}

static void add_question(Questions *questions, const Slot *slot, uint32_t index) {
    Question *question = &questions->of[index];
    Question *owner = &questions->of[question->owner];
    questions->name_questions += question->asks == ASKS_NAMES;
    questions->type_questions += question->asks == ASKS_TYPE;
    questions->only_zones &= question->asks == ASKS_TYPE && slot->holds == HOLDS_DATETIME;
    if (question->asks == ASKS_TYPE && question->owner != 0 && owner->typed == 0) {
        owner->typed = index;
    }
    questions->subject = name_hash(questions->subject, (NameKey){index, slot->holds, slot->name});
}

static void ask(Questions *questions, const RowPlan *plan, bool *is_closed) {
    const Slot *slots = plan->tree.slots;
    Question *of = questions->of;
    for (uint32_t i = 1; i < plan->tree.count; i++) {
        uint32_t parent = slots[i].parent;
        bool is_in_row = plan->slots[i].role == ROLE_OWN || plan->slots[i].role == ROLE_CONTEXT;
        of[i].owner = of[parent].asks == ASKS_NAMES ? parent : of[parent].owner;
        of[i].rank = of[of[i].owner].size++;
        of[i].asks = is_in_row && !is_closed[parent] ? asks_of(&slots[i], plan->kind) : ASKS_NOTHING;
        is_closed[i] = is_in_row && (is_closed[parent] || !has_columns_inside(&slots[i], plan->kind));
        if (of[i].asks != ASKS_NOTHING) {
            add_question(questions, &slots[i], i);
        }
    }
    for (size_t i = plan->tree.count - 1; i > 0; i--) {
        of[i].has_names |= of[i].asks == ASKS_NAMES;
        of[slots[i].parent].has_names |= of[i].has_names;
    }
}

bellows_error *questions_init(Questions *questions, const RowPlan *plan) {
    *questions = (Questions){.of = calloc(plan->tree.count, sizeof(Question)),
                             .count = plan->tree.count,
                             .only_zones = true,
                             .subject = (uint64_t)plan->record << 8 | plan->kind};
    bool *is_closed = calloc(plan->tree.count, sizeof *is_closed);
    bool made = questions->of && is_closed && name_table_init(&questions->names);
    if (made) {
        ask(questions, plan, is_closed);
        questions->subject |= 1;
        made = questions->name_questions == 0 || seeds_plant(questions, plan);
        questions->seed_count = questions->is_seeded ? questions->names.count : 1;
    }
    free(is_closed);
    return made ? NULL : diagnostic_no_memory();
}

void questions_free(Questions *questions) {
    free(questions->of);
    name_table_free(&questions->names);
}
