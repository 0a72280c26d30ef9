#include "vm/run/keep/merge.h"

#include "vm/run/events.h"
#include "vm/run/instructions.h"
#include "vm/run/keep/stores.h"
#include "vm/run/places.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <stdlib.h>

enum { RELEASED_AT_ONCE = MAX_EVENTS_AT_ONCE / 2, WORTH_FREEING = 4096 };

typedef struct {
    uint64_t offset, line;
    uint64_t column; // 0 until it has been counted
    uint32_t code;
    uint32_t end; // of its text, where that of the next one starts
} HeldEvent;

typedef struct {
    uint32_t node; // the first with its key
    Buffer text;
    HeldEvent *events; // of a repeat, only those of its elements
    size_t count, capacity;
    size_t settled; // how many have their column
} Member;

// Each `merge` instruction has one. It cannot be entered twice, for it holds no visible call.
struct Merge {
    Merge *outer;
    MergeMode mode;
    size_t depth;     // of the nodes that have begun inside it
    Member *receiver; // of their events, or NULL to drop them
    Member *repeated; // by the group that has just begun, under `once`
    bool releasing;
    size_t next_member, next_event;
    size_t member_count;
    Member members[]; // in the order of their nodes
};

bool node_is_held_back(const Program *program, const Node *node) {
    while (!node->merged && node->kind != NODE_FORMAT) {
        node = &program->nodes[node->parent];
    }
    return node->merged;
}

// The first node that an instruction from this one on has.
static size_t first_node_from(const Program *program, size_t instruction) {
    size_t low = 0;
    for (size_t high = program->node_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (program->nodes[middle].instruction < instruction) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static int order_members(const void *a, const void *b) {
    uint32_t left = ((const Member *)a)->node;
    uint32_t right = ((const Member *)b)->node;
    return (left > right) - (left < right);
}

static Merge *merge_new(const Program *program, const Instruction *opener) {
    const Node *first = program->nodes + first_node_from(program, (size_t)(opener - program->code));
    const Node *end = program->nodes + first_node_from(program, opener->target);
    Merge *merge = calloc(1, sizeof *merge + (size_t)(end - first) * sizeof(Member));
    if (!merge) {
        return NULL;
    }
    size_t count = 0;
    for (const Node *node = first; node < end; node++) {
        if (node->merged && !node->hidden && node->parent == first->parent) {
            merge->members[count++].node = node->member;
        }
    }
    qsort(merge->members, count, sizeof(Member), order_members);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || merge->members[i].node != merge->members[merge->member_count - 1].node) {
            merge->members[merge->member_count++].node = merge->members[i].node;
        }
    }
    merge->mode = (MergeMode)opener->a;
    return merge;
}

Outcome run_merge(Machine *machine, const Instruction *instruction) {
    const Program *program = machine->program;
    if (machine->hidden_calls > 0) {
        return GOOD;
    }
    if (!machine->merges) {
        machine->merges = calloc(program->code_length, sizeof(Merge *));
    }
    Merge **merge = machine->merges ? &machine->merges[instruction - program->code] : NULL;
    if (merge && !*merge) {
        *merge = merge_new(program, instruction);
    }
    if (!merge || !*merge) {
        return fail_no_memory(machine);
    }
    (*merge)->outer = machine->merge;
    machine->merge = *merge;
    return GOOD;
}

static void free_member(Member *member) {
    buffer_free(&member->text);
    free(member->events);
    *member = (Member){.node = member->node};
}

static void empty_member(Machine *machine, Member *member) {
    budget_refund(machine, member->count, member->text.length);
    if (member->count + member->text.length > WORTH_FREEING) {
        free_member(member);
    }
    member->count = member->settled = member->text.length = 0;
}

static Outcome add_to_member(Machine *machine, Member *member, uint32_t code, Slice text,
                             const Place *place) {
    TRY(budget_spend(machine, text.length, "values that merge= holds back"));
    HeldEvent *events = array_grow(member->events, &member->capacity, member->count + 1, sizeof *events);
    member->events = events ? events : member->events;
    buffer_add_slice(&member->text, text);
    if (!events || member->text.failed) {
        return fail_no_memory(machine);
    }
    events[member->count++] = (HeldEvent){place->offset, place->line, place->pin ? place->pin->column : 0,
                                          code, (uint32_t)member->text.length};
    return GOOD;
}

// For the first event of a member.
static void choose_receiver(Machine *machine, Merge *merge, const Node *node) {
    Member *member = bsearch(&(Member){.node = node->member}, merge->members, merge->member_count,
                             sizeof(Member), order_members);
    bool again = member && member->count > 0 && node->kind != NODE_REPEAT;
    if (again && merge->mode == MERGE_LAST) {
        empty_member(machine, member);
    }
    merge->receiver = again && merge->mode != MERGE_LAST ? NULL : member;
    merge->repeated = again && merge->mode == MERGE_ONCE ? member : NULL;
}

Outcome merge_hold(Machine *machine, uint32_t code, Slice text, const Place *place) {
    Merge *merge = machine->merge;
    const Event event = {.code = code};
    const Node *node = &machine->program->nodes[event_node(&event)];
    EventKind kind = event_kind(&event);
    merge->depth -= kind == EVENT_END;
    bool outermost = merge->depth == 0;
    merge->depth += kind == EVENT_BEGIN;
    if (outermost && kind == EVENT_MISSING) {
        return GOOD;
    }
    if (outermost && kind != EVENT_END) {
        choose_receiver(machine, merge, node);
    }
    if (merge->repeated && kind != EVENT_BEGIN) {
        const Member *member = merge->repeated;
        merge->repeated = NULL;
        return fail_second_value(machine, member->node, place, member->events[0].line);
    }
    bool wanted = merge->receiver && !(outermost && node->kind == NODE_REPEAT);
    return wanted ? add_to_member(machine, merge->receiver, code, text, place) : GOOD;
}

static Outcome release_event(Machine *machine, const Member *member, size_t index) {
    const HeldEvent *held = &member->events[index];
    Slice text = slice_part(buffer_slice(&member->text), index > 0 ? held[-1].end : 0, held->end);
    Place place = {.offset = held->offset, .line = held->line, .length = (uint32_t)text.length};
    text = storage_copy(machine, text);
    bool far = place_is_far(machine, &place);
    if (!text.data || (far && !storage_pin_column(machine, &place, held->column))) {
        return fail_no_memory(machine);
    }
    return add_event(machine, held->code, text, &place);
}

// One held event, with what comes before the first and after the last.
static Outcome release_next(Machine *machine, Merge *merge) {
    Member *member = &merge->members[merge->next_member];
    bool gathers = machine->program->nodes[member->node].kind == NODE_REPEAT;
    if (gathers && merge->next_event == 0) {
        TRY(emit_mark(machine, member->node, EVENT_BEGIN));
    }
    if (merge->next_event < member->count) {
        return release_event(machine, member, merge->next_event++);
    }
    if (gathers || member->count == 0) {
        TRY(emit_mark(machine, member->node, gathers ? EVENT_END : EVENT_MISSING));
    }
    empty_member(machine, member);
    merge->next_member++;
    merge->next_event = 0;
    return GOOD;
}

Outcome merge_release(Machine *machine, const Instruction *opener) {
    if (machine->hidden_calls > 0) {
        return GOOD;
    }
    Merge *merge = machine->merges[opener - machine->program->code];
    if (!merge->releasing) {
        machine->merge = merge->outer;
        merge->next_member = 0;
    }
    for (size_t i = 0; i < RELEASED_AT_ONCE && merge->next_member < merge->member_count; i++) {
        TRY(release_next(machine, merge));
    }
    merge->releasing = merge->next_member < merge->member_count;
    machine->next -= merge->releasing;
    return GOOD;
}

void merges_settle(Machine *machine) {
    for (Merge *merge = machine->merge; merge; merge = merge->outer) {
        for (Member *member = merge->members; member < merge->members + merge->member_count; member++) {
            for (; member->settled < member->count; member->settled++) {
                HeldEvent *held = &member->events[member->settled];
                Place place = {.offset = held->offset, .line = held->line};
                held->column = held->column ? held->column : place_column(machine, &place);
            }
        }
    }
}

void merges_free(Machine *machine) {
    for (size_t i = 0; machine->merges && i < machine->program->code_length; i++) {
        Merge *merge = machine->merges[i];
        for (size_t member = 0; merge && member < merge->member_count; member++) {
            free_member(&merge->members[member]);
        }
        free(merge);
    }
    free(machine->merges);
}
