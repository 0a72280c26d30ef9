// From the tree to an NFA, backwards: each function takes in `*step` what follows its term, and leaves there
// where the term starts.
#include "compiler/pattern/stages.h"

// Visits are limited too, for a repeat of nothing adds no step.
enum { MAX_STEPS = 32768, MAX_VISITS = 1 << 20 };

typedef struct {
    PatternWork *work;
    size_t visits;
} Builder;

static bool add_step(Builder *builder, NfaStep added, uint16_t *step) {
    PatternWork *work = builder->work;
    *step = (uint16_t)work->steps.count;
    return work->steps.count < MAX_STEPS ? WORK_ADD(work, steps, added) : work_too_large(work);
}

static bool add_fork(Builder *builder, uint16_t other, uint16_t *step) {
    return add_step(builder, (NfaStep){.next = *step, .other = other}, step);
}

static bool build_term(Builder *builder, uint32_t index, uint16_t *step);

// Once or more.
static bool build_loop(Builder *builder, uint32_t body, uint16_t *step) {
    if (!add_fork(builder, *step, step)) {
        return false;
    }
    uint16_t fork = *step;
    if (!build_term(builder, body, step)) {
        return false;
    }
    builder->work->steps.items[fork].next = *step;
    return true;
}

// An optional copy that is left out skips all the later ones, which keeps the DFA's states small.
static bool build_repeat(Builder *builder, const Term *repeat, uint16_t *step) {
    uint16_t after = *step;
    bool loops = repeat->most == TERM_UNBOUNDED;
    uint32_t copies = !loops ? repeat->most : repeat->least > 0 ? repeat->least : 1;
    for (uint32_t copy = copies; copy > 0; copy--) {
        bool built = loops && copy == copies ? build_loop(builder, repeat->last_child, step)
                                             : build_term(builder, repeat->last_child, step);
        if (!built || (copy > repeat->least && !add_fork(builder, after, step))) {
            return false;
        }
    }
    return true;
}

static bool build_children(Builder *builder, const Term *parent, uint16_t *step) {
    const Term *terms = builder->work->terms.items;
    uint16_t after = *step;
    for (uint32_t child = parent->last_child; child != 0; child = terms[child].previous_sibling) {
        bool forks = parent->kind == TERM_CHOICE && child != parent->last_child;
        uint16_t later = *step;
        *step = forks ? after : later;
        if (!build_term(builder, child, step) || (forks && !add_fork(builder, later, step))) {
            return false;
        }
    }
    return true;
}

static bool build_term(Builder *builder, uint32_t index, uint16_t *step) {
    const Term *term = &builder->work->terms.items[index];
    if (++builder->visits > MAX_VISITS) {
        return work_too_large(builder->work);
    }
    if (term->kind == TERM_SET) {
        return add_step(builder, (NfaStep){.set = index, .next = *step}, step);
    }
    return term->kind == TERM_REPEAT ? build_repeat(builder, term, step)
                                     : build_children(builder, term, step);
}

bool pattern_build_nfa(PatternWork *work) {
    Builder builder = {.work = work};
    return add_step(&builder, (NfaStep){0}, &work->first_step) &&
           build_term(&builder, work->root, &work->first_step);
}
