#include "vm/output/survey/seeds.h"

// A pick with many dots can be read in very many ways.
enum { MOST_STEPS = 10000 };

typedef struct Trail Trail;

// The names on the way to a column, the innermost first.
struct Trail {
    const Trail *outer;
    uint32_t slot;
    Slice name;
};

typedef struct {
    Questions *questions;
    const RowPlan *plan;
    bool plants;
    bool failed;
    size_t meanings, steps;
} Tracer;

static uint32_t plant(Tracer *tracer, const Trail *trail) {
    if (!trail) {
        return 0;
    }
    NameKey key = {plant(tracer, trail->outer), trail->slot, trail->name};
    uint32_t entry = tracer->failed ? NO_ENTRY : name_table_find_or_add(&tracer->questions->names, key);
    tracer->failed = entry == NO_ENTRY;
    return entry;
}

static void trace(Tracer *tracer, uint32_t index, Slice rest, const Trail *trail);

// `rest` starts with the name.
static void trace_names(Tracer *tracer, uint32_t index, Slice rest, const Trail *trail) {
    for (size_t end = 1; end <= rest.length && tracer->steps <= MOST_STEPS; end++) {
        if (end == rest.length || rest.data[end] == '.') {
            Trail inner = {trail, index, slice_part(rest, 0, end)};
            trace(tracer, tracer->plan->tree.slots[index].first_child, slice_from(rest, end), &inner);
        }
    }
}

static void trace_after(Tracer *tracer, uint32_t index, Slice name, Slice rest, const Trail *trail) {
    if (slice_starts_with(rest, name)) {
        trace(tracer, index, slice_from(rest, name.length), trail);
    }
}

static void trace_end(Tracer *tracer, uint32_t index, const Trail *trail) {
    if (tracer->questions->of[index].has_names) {
        tracer->meanings += trail ? 0 : 2; // all of its names are wanted
    } else if (!trail || tracer->plan->tree.slots[index].kind != SLOT_RECORD) {
        tracer->meanings++;
        plant(tracer, tracer->plants ? trail : NULL);
    }
}

// `rest` is what the pick has after the name of this slot.
static void trace(Tracer *tracer, uint32_t index, Slice rest, const Trail *trail) {
    const Slot *slots = tracer->plan->tree.slots;
    const Slot *slot = &slots[index];
    if (++tracer->steps > MOST_STEPS) {
        tracer->meanings += 2;
    } else if (slot->wraps && slot->child_count == 1) {
        trace(tracer, slot->first_child, rest, trail);
    } else if (rest.length == 0) {
        trace_end(tracer, index, trail);
    } else if (rest.data[0] != '.') {
        return;
    } else if (slot->kind == SLOT_NAMED) {
        trace_names(tracer, index, slice_from(rest, 1), trail);
    } else if (slot->kind == SLOT_REPEAT && tracer->plan->kind == TABLE_CSV && slot->fixed_count > 0) {
        size_t end = 1;
        while (end < rest.length && is_digit(rest.data[end])) {
            end++;
        }
        trace(tracer, slot->first_child, slice_from(rest, end), trail);
    } else if (slot->kind == SLOT_RECORD) {
        for (uint32_t child = slot->first_child; child < slot->first_child + slot->child_count; child++) {
            trace_after(tracer, child, slots[child].name, slice_from(rest, 1), trail);
        }
    }
}

static void trace_in_record(Tracer *tracer, uint32_t index, Slice pick) {
    const RowPlan *plan = tracer->plan;
    const Slot *record = &plan->tree.slots[index];
    if (index == plan->record && plan->spread != 0) {
        trace_names(tracer, plan->spread, pick, NULL);
    } else if (index == plan->record && !record->wraps) {
        for (uint32_t child = record->first_child; child < record->first_child + record->child_count;
             child++) {
            trace_after(tracer, child, plan->tree.slots[child].name, pick, NULL);
        }
    } else if (index != plan->record && slice_equal(pick, record->node->name)) {
        tracer->meanings++;
    } else {
        trace_after(tracer, index, record->node->name, pick, NULL);
    }
}

// A `#` may be a number that tells namesakes apart, and a backslash may spell a NUL.
static bool has_one_meaning(Tracer *tracer, Slice pick) {
    const RowPlan *plan = tracer->plan;
    tracer->steps = 0;
    tracer->meanings = plan->options->file_name && slice_equal(pick, slice_of("file"));
    for (uint32_t slot = plan->record;; slot = slot_owner(&plan->tree, &plan->tree.slots[slot])) {
        trace_in_record(tracer, slot, pick);
        if (slot == 0) {
            break;
        }
    }
    return tracer->meanings == 1 && !memchr(pick.data, '#', pick.length) &&
           !memchr(pick.data, '\\', pick.length);
}

bool seeds_plant(Questions *questions, const RowPlan *plan) {
    Tracer tracer = {.questions = questions, .plan = plan};
    questions->is_seeded = plan->picks.count > 0;
    for (size_t i = 0; i < plan->picks.count && questions->is_seeded; i++) {
        questions->is_seeded = has_one_meaning(&tracer, name_list_at(&plan->picks, i));
    }
    tracer.plants = true;
    for (size_t i = 0; i < plan->picks.count && questions->is_seeded; i++) {
        has_one_meaning(&tracer, name_list_at(&plan->picks, i));
    }
    return !tracer.failed;
}
