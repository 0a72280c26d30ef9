// From the NFA to a DFA, each of whose states is a set of steps.
#include "compiler/pattern/stages.h"

#include <stdlib.h>

// The first two bound the time and the memory that a hostile pattern can take.
enum { MAX_EFFORT = 1 << 25, MAX_MEMBERS = 1 << 22, SLOTS = 4 * PATTERN_MAX_STATES };

typedef struct {
    PatternWork *work;
    size_t effort;
    uint32_t round;     // one for each set that is gathered
    uint32_t *last_met; // for each step, the round
    uint16_t *met;      // the steps of this round
    size_t met_count;
    uint16_t *slots; // states, by their hash
} Subsets;

static void start_round(Subsets *subsets) {
    subsets->round++;
    subsets->met_count = 0;
}

static void meet(Subsets *subsets, uint16_t step) {
    if (subsets->last_met[step] != subsets->round) {
        subsets->last_met[step] = subsets->round;
        subsets->met[subsets->met_count++] = step;
    }
}

// Follows the forks, and keeps the other steps. Returns a hash that does not depend on their order.
static uint32_t follow_forks(Subsets *subsets) {
    uint32_t hash = 0;
    size_t kept = 0;
    for (size_t i = 0; i < subsets->met_count; i++) {
        uint16_t index = subsets->met[i];
        const NfaStep *step = &subsets->work->steps.items[index];
        if (index != 0 && step->set == 0) {
            meet(subsets, step->next);
            meet(subsets, step->other);
        } else {
            uint32_t mixed = (index + 1U) * 0x9E3779B1U;
            hash += (mixed ^ mixed >> 15) * 0x85EBCA6BU;
            subsets->met[kept++] = index;
        }
    }
    subsets->effort += subsets->met_count;
    subsets->met_count = kept;
    return hash;
}

static bool is_this_round(Subsets *subsets, const DfaState *state, uint32_t hash) {
    subsets->effort++;
    bool same = state->hash == hash && state->member_end - state->first_member == subsets->met_count;
    for (size_t i = state->first_member; same && i < state->member_end; i++, subsets->effort++) {
        same = subsets->last_met[subsets->work->members.items[i]] == subsets->round;
    }
    return same;
}

static bool add_state(Subsets *subsets, uint32_t hash) {
    PatternWork *work = subsets->work;
    if (work->states.count > PATTERN_MAX_STATES || work->members.count + subsets->met_count > MAX_MEMBERS) {
        return work_too_large(work);
    }
    DfaState state = {.first_member = (uint32_t)work->members.count,
                      .member_end = (uint32_t)(work->members.count + subsets->met_count),
                      .hash = hash,
                      .accepting = subsets->last_met[0] == subsets->round};
    for (size_t i = 0; i < subsets->met_count; i++) {
        if (!WORK_ADD(work, members, subsets->met[i])) {
            return false;
        }
    }
    return WORK_ADD(work, states, state);
}

// Finds or adds the state for the steps of this round.
static bool end_round(Subsets *subsets, uint16_t *state) {
    PatternWork *work = subsets->work;
    uint32_t hash = follow_forks(subsets);
    if (subsets->effort > MAX_EFFORT) {
        return work_too_large(work);
    }
    *state = 0;
    if (subsets->met_count == 0) {
        return true;
    }
    size_t slot = (hash >> 16) % SLOTS;
    for (; subsets->slots[slot] != 0; slot = (slot + 1) % SLOTS) {
        *state = subsets->slots[slot];
        if (is_this_round(subsets, &work->states.items[*state], hash)) {
            return true;
        }
    }
    *state = subsets->slots[slot] = (uint16_t)work->states.count;
    return add_state(subsets, hash);
}

static bool add_transition(Subsets *subsets, DfaState from, size_t class) {
    PatternWork *work = subsets->work;
    start_round(subsets);
    for (size_t i = from.first_member; i < from.member_end; i++, subsets->effort++) {
        const NfaStep *step = &work->steps.items[work->members.items[i]];
        if (work->terms.items[step->set].classes[class / 8] >> class % 8 & 1) {
            meet(subsets, step->next);
        }
    }
    uint16_t to = 0;
    return end_round(subsets, &to) && WORK_ADD(work, transitions, to);
}

static bool add_states(Subsets *subsets) {
    PatternWork *work = subsets->work;
    uint16_t start = 0;
    start_round(subsets);
    meet(subsets, work->first_step);
    bool added = WORK_ADD(work, states, (DfaState){0}) && end_round(subsets, &start);
    for (size_t state = start; added && state < work->states.count; state++) {
        for (size_t class = 0; added && class < work->class_count; class ++) {
            added = add_transition(subsets, work->states.items[state], class);
        }
    }
    return added;
}

bool pattern_build_dfa(PatternWork *work) {
    Subsets subsets = {.work = work,
                       .last_met = calloc(work->steps.count, sizeof(uint32_t)),
                       .met = calloc(work->steps.count, sizeof(uint16_t)),
                       .slots = calloc(SLOTS, sizeof(uint16_t))};
    work->no_memory = !subsets.last_met || !subsets.met || !subsets.slots;
    bool built = !work->no_memory && add_states(&subsets);
    free(subsets.last_met);
    free(subsets.met);
    free(subsets.slots);
    return built;
}
