#include "vm/output/survey/widening.h"

#include "common/diagnostic/diagnostic.h"

#include <stdlib.h>

enum { MOST_SLOTS = 1 << 19 };

typedef struct {
    RowPlan *plan;
    Widening *widening;
    Question *of;
    NameTable *names;
    size_t role_capacity;
    Slot *originals; // the slots as they were
    uint32_t *order; // the survey's entries in `names`, from 1
    size_t count;
    bool too_wide;
} Widener;

// Returns the first of them, or 0.
static uint32_t add_slots(Widener *widener, size_t count) {
    RowPlan *plan = widener->plan;
    SlotTree *tree = &plan->tree;
    widener->too_wide = tree->count + count > MOST_SLOTS;
    Slot *slots = widener->too_wide
                      ? NULL
                      : array_grow(tree->slots, &tree->capacity, tree->count + count, sizeof *slots);
    tree->slots = slots ? slots : tree->slots;
    RowSlot *roles =
        slots ? array_grow(plan->slots, &widener->role_capacity, tree->count + count, sizeof *roles) : NULL;
    if (!roles) {
        return 0;
    }
    plan->slots = roles;
    tree->count += count;
    return (uint32_t)(tree->count - count);
}

static bool add_places(Widening *widening, size_t count) {
    uint32_t *places = array_grow(widening->places, &widening->place_capacity, widening->place_count + count,
                                  sizeof *places);
    widening->places = places ? places : widening->places;
    for (size_t i = 0; places && i < count; i++) {
        places[widening->place_count++] = widening->nowhere;
    }
    return places != NULL;
}

// Makes it what it is if the data has nothing for it.
static void make_blank(Slot *slot, Asks asks) {
    if (asks == ASKS_NAMES) {
        slot->kind = SLOT_RECORD;
        slot->child_count = 0;
    } else if (asks == ASKS_TYPE) {
        slot->is_surveyed = slot->is_unseen = true;
        slot->holds = slot->holds & HOLDS_AUTO ? 0 : slot->holds;
    }
}

static bool copy_slot(Widener *widener, uint32_t original, uint32_t copy, uint32_t parent, uint32_t base) {
    RowPlan *plan = widener->plan;
    Slot slot = widener->originals[original];
    slot.parent = parent;
    make_blank(&slot, widener->of[original].asks);
    slot.first_child = add_slots(widener, slot.child_count);
    plan->tree.slots[copy] = slot;
    plan->slots[copy].role = plan->slots[original].role;
    widener->widening->places[base + widener->of[original].rank] = copy;
    bool made = slot.first_child != 0;
    for (uint32_t i = 0; i < slot.child_count && made; i++) {
        made = copy_slot(widener, widener->originals[original].first_child + i, slot.first_child + i, copy,
                         base);
    }
    return made;
}

static uint32_t place_of(const Widener *widener, uint32_t scope, uint32_t slot) {
    return scope == 0
               ? slot
               : widener->widening->places[widener->names->entries[scope].note + widener->of[slot].rank];
}

static void set_type(Widener *widener, uint32_t scope, uint32_t slot, Holds holds) {
    holds &= ~(Holds)(HOLDS_PLACE | HOLDS_AUTO);
    uint32_t place = place_of(widener, scope, slot);
    if (holds != 0 && place != widener->widening->nowhere) {
        widener->plan->tree.slots[place].holds = holds;
        widener->plan->tree.slots[place].is_unseen = false;
    }
}

static NameKey key_of_list(NameKey name) {
    return (NameKey){name.scope, name.slot, {0}};
}

static bool add_name(Widener *widener, uint32_t entry) {
    SlotTree *tree = &widener->plan->tree;
    NameKey key = name_table_key(widener->names, entry);
    uint32_t list = place_of(widener, key.scope, key.slot);
    if (tree->slots[list].child_count == 0) {
        uint32_t first = add_slots(
            widener, widener->names->entries[name_table_find(widener->names, key_of_list(key))].note);
        tree->slots[list].first_child = first;
    }
    uint32_t copy = tree->slots[list].first_child + tree->slots[list].child_count++;
    uint32_t base = widener->names->entries[entry].note = (uint32_t)widener->widening->place_count;
    if (copy == 0 || !add_places(widener->widening, widener->of[key.slot].size) ||
        !copy_slot(widener, widener->originals[key.slot].first_child, copy, list, base)) {
        return false;
    }
    tree->slots[copy].name = key.name;
    if (widener->of[key.slot].typed != 0) {
        set_type(widener, entry, widener->of[key.slot].typed, widener->names->entries[entry].holds);
    }
    return true;
}

// A survey may have been loaded from bytes.
static bool is_an_answer(const Widener *widener, NameKey key) {
    if (key.slot >= widener->widening->questions.count) {
        return false;
    }
    const NameEntry *scope = &widener->names->entries[key.scope];
    const Question *question = &widener->of[key.slot];
    return question->asks == (key.name.length > 0 ? ASKS_NAMES : ASKS_TYPE) &&
           question->owner == scope->slot && (key.scope == 0 || scope->length > 0);
}

static bellows_error *take_survey(Widener *widener, const NameTable *survey) {
    for (size_t i = 1; i < survey->count; i++) {
        NameKey key = name_table_key(survey, i);
        key.scope = widener->order[key.scope];
        if (!is_an_answer(widener, key)) {
            return diagnostic_printf(BELLOWS_USAGE, NULL, "the survey is damaged");
        }
        widener->order[i] = name_table_find_or_add(widener->names, key);
        if (widener->order[i] == NO_ENTRY) {
            return diagnostic_no_memory();
        }
        widener->names->entries[widener->order[i]].holds = survey->entries[i].holds;
    }
    return NULL;
}

// If the picks are all there, the other names get no columns. Otherwise the message will need them.
static void drop_unpicked(Widener *widener) {
    const Questions *questions = &widener->widening->questions;
    size_t seeds = 1;
    for (size_t i = 1; i < widener->count; i++) {
        seeds += widener->order[i] < questions->seed_count;
    }
    size_t kept = 1;
    for (size_t i = 1; i < widener->count; i++) {
        const NameEntry *entry = &widener->names->entries[widener->order[i]];
        widener->order[kept] = widener->order[i];
        kept += !questions->is_seeded || seeds < questions->seed_count ||
                (entry->length > 0 ? widener->order[i] : entry->scope) < questions->seed_count;
    }
    widener->count = kept;
}

// A list's children must stand together, so each list gets an entry that counts them.
static bool count_names(Widener *widener) {
    size_t total = 0;
    for (size_t i = 1; i < widener->count; i++) {
        NameKey key = name_table_key(widener->names, widener->order[i]);
        if (key.name.length > 0) {
            uint32_t list = name_table_find_or_add(widener->names, key_of_list(key));
            widener->too_wide = ++total > MOST_COLUMNS;
            if (list == NO_ENTRY || widener->too_wide) {
                return false;
            }
            widener->names->entries[list].note++;
        }
    }
    return true;
}

static bool add_copies(Widener *widener) {
    Widening *widening = widener->widening;
    RowPlan *plan = widener->plan;
    widening->nowhere = add_slots(widener, 1);
    if (widening->nowhere == 0 || !add_places(widening, widening->questions.count) || !count_names(widener)) {
        return false;
    }
    plan->tree.slots[widening->nowhere] = (Slot){.node = plan->tree.slots->node, .first_site = NO_SITE};
    for (size_t i = 0; i < widening->questions.count; i++) {
        make_blank(&plan->tree.slots[i], widener->of[i].asks);
    }
    for (size_t i = 1; i < widener->count; i++) {
        const NameEntry *entry = &widener->names->entries[widener->order[i]];
        if (entry->length == 0) {
            set_type(widener, entry->scope, entry->slot, entry->holds);
        } else if (!add_name(widener, widener->order[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < widening->questions.count; i++) {
        plan->slots[i].role = widener->of[i].owner != 0 ? ROLE_NONE : plan->slots[i].role;
    }
    return true;
}

static bellows_error *widen(Widener *widener, const Survey *survey) {
    const SlotTree *tree = &widener->plan->tree;
    if (!widener->originals || !widener->order || !widener->widening->bases) {
        return diagnostic_no_memory();
    }
    memcpy(widener->originals, tree->slots, tree->count * sizeof *tree->slots);
    for (uint32_t i = 0; i < widener->count; i++) {
        widener->order[i] = i;
    }
    bellows_error *error = survey ? survey_check_subject(survey, widener->widening->questions.subject) : NULL;
    error = survey && !error ? take_survey(widener, &survey->names) : error;
    if (error) {
        return error;
    }
    drop_unpicked(widener);
    if (add_copies(widener)) {
        return NULL;
    }
    return widener->too_wide
               ? diagnostic_printf(
                     BELLOWS_USAGE, NULL,
                     "the data names over %d columns, which is too many for a table; use JSON Lines",
                     MOST_COLUMNS)
               : diagnostic_no_memory();
}

bellows_error *row_plan_widen(RowPlan *plan, const Survey *survey) {
    Widening *widening = calloc(1, sizeof *widening);
    bellows_error *error = widening ? questions_init(&widening->questions, plan) : diagnostic_no_memory();
    if (!widening || error || !questions_are_open(&widening->questions)) {
        widening_free(widening);
        return error;
    }
    plan->widening = widening;
    widening->stray = NO_ENTRY;
    widening->bases = calloc(plan->tree.count, sizeof *widening->bases);
    Widener widener = {.plan = plan,
                       .widening = widening,
                       .of = widening->questions.of,
                       .names = &widening->questions.names,
                       .role_capacity = plan->tree.count,
                       .originals = calloc(plan->tree.count, sizeof(Slot)),
                       .count = survey ? survey->names.count : widening->questions.seed_count};
    widener.order = calloc(widener.count, sizeof *widener.order);
    error = widen(&widener, survey);
    free(widener.originals);
    free(widener.order);
    return error;
}

void widening_free(Widening *widening) {
    if (widening) {
        questions_free(&widening->questions);
        free(widening->places);
        free(widening->bases);
        free(widening);
    }
}

// ---- Strays ----

void row_plan_note_stray(RowPlan *plan, uint32_t slot) {
    while (plan->slots[slot].role != ROLE_ROW && plan->slots[slot].role != ROLE_AROUND) {
        slot = plan->tree.slots[slot].parent;
    }
    plan->widening->stray = slot < plan->widening->stray ? slot : plan->widening->stray;
}

void row_plan_follow_unknown(RowPlan *plan, uint32_t slot) {
    plan->widening->bases[slot] = 0;
    if (!plan->widening->questions.is_seeded) {
        row_plan_note_stray(plan, slot);
    }
}

uint32_t row_plan_follow_stray(RowPlan *plan, uint32_t slot, const Event *event) {
    Widening *widening = plan->widening;
    if (!widening->has_failed && event_kind(event) == EVENT_END) {
        if (slot == plan->record) {
            widening->has_failed = true;
            machine_abort(plan->machine, survey_input_changed(plan->options->input_name));
        } else if (slot == widening->stray) {
            widening->stray = NO_ENTRY;
        }
    }
    return widening->has_failed ? widening->nowhere : slot;
}
