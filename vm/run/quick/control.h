// The quick tier's blocks, loops and calls. control.c has them in full.
#ifndef VM_RUN_QUICK_CONTROL_H
#define VM_RUN_QUICK_CONTROL_H

#include "vm/run/frames.h"
#include "vm/run/quick/items.h"

HOT const Step *do_steer(QuickState *quick, const Step *step) {
    const Step *next = do_branch(quick, step, quick->machine->flag);
    return next == step ? NULL : next; // it stays at the end of a check that failed
}

HOT const Step *do_mark(QuickState *quick, const Step *step) {
    put_mark(quick, step);
    return surely(step->next);
}

HOT const Step *do_record(QuickState *quick, const Step *step) {
    quick->loops[step->slot].records++;
    return do_mark(quick, step);
}

// What a peek passes is not read, so it must not count as progress.
HOT uint64_t progress_made(const QuickState *quick, bool peeking) {
    return progress_of(quick, peeking ? &quick->peeks[0] : &quick->spot);
}

HOT const Step *leave_loop(QuickState *quick, const Step *step) {
    put_event(quick, step, recode(step->code, EVENT_END), (Slice){no_text, 0}, quick->spot.at);
    return surely(step->branches[1].step);
}

HOT const Step *begin_repeat(QuickState *quick, const Step *step, uint64_t count, bool peeking) {
    Loop *loop = &quick->loops[step->slot];
    note_progress(quick->machine, progress_made(quick, peeking));
    loop->passes_left = loop->count = count;
    loop->records = 0;
    put_mark(quick, step);
    return count > 0 ? surely(step->branches[0].step) : leave_loop(quick, step);
}

HOT const Step *do_repeat(QuickState *quick, const Step *step, bool peeking) {
    int64_t count;
    if (UNLIKELY(!integer_of(quick, &step->left, &count) || count < 0)) {
        return NULL;
    }
    quick->loops[step->slot].origin =
        step->left.source == SOURCE_NUMBER ? (Place){0} : register_of(quick, &step->left)->place;
    return begin_repeat(quick, step, (uint64_t)count, peeking);
}

HOT const Step *do_repeat_end(QuickState *quick, const Step *step, bool peeking) {
    if (UNLIKELY(!count_pass(quick->machine, progress_made(quick, peeking)))) {
        return NULL;
    }
    return --quick->loops[step->slot].passes_left > 0 ? surely(step->branches[0].step)
                                                      : leave_loop(quick, step);
}

// One that starts with `more` has a `fused` step, and at the end of a line it is over at once.
HOT const Step *do_loop(QuickState *quick, const Step *step) {
    put_mark(quick, step);
    if (step->fused && quick->spot.at == quick->spot.end) {
        quick->machine->flag = true;
        return leave_loop(quick, step);
    }
    Loop *loop = &quick->loops[step->slot];
    loop->records = 0;
    loop->pass_start = progress_of(quick, &quick->spot);
    loop->first_line = quick->spot.line;
    return surely(step->next);
}

HOT const Step *do_loop_end(QuickState *quick, const Step *step, bool peeking) {
    Loop *loop = &quick->loops[step->slot];
    uint64_t progress = progress_of(quick, &quick->spot);
    bool counts = !peeking || step->peek_depth > 1;
    if (UNLIKELY(progress <= loop->pass_start ||
                 (counts && !count_pass(quick->machine, progress_made(quick, peeking))))) {
        return NULL;
    }
    loop->pass_start = progress;
    return surely(step->branches[0].step);
}

HOT const Step *do_break(QuickState *quick, const Step *step) {
    return quick->machine->flag ? leave_loop(quick, step) : surely(step->next);
}

// These two have the plain action as their `number`.

APART const Step *do_peeked_loop(QuickState *quick, const Step *step) {
    if (step->number == DO_REPEAT) {
        return do_repeat(quick, step, true);
    }
    return step->number == DO_REPEAT_END ? do_repeat_end(quick, step, true) : do_loop_end(quick, step, true);
}

APART const Step *do_named_loop(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    if (machine->hidden_calls > 0) {
        return NULL;
    }
    if (step->number == DO_LOOP) {
        if (!naming_has_room(machine)) {
            return NULL;
        }
        (void)naming_begin(machine, step->instruction);
        return do_loop(quick, step);
    }
    if (step->number == DO_REPEAT) {
        const Store *store = store_of(machine, step->instruction->b);
        if (!naming_has_room(machine)) {
            return NULL;
        }
        if (store) {
            (void)naming_begin(machine, step->instruction);
        }
        quick->loops[step->slot].origin = (Place){0};
        return begin_repeat(quick, step, store ? store->count : 0, false);
    }
    bool leaves = step->number == DO_BREAK ? machine->flag : quick->loops[step->slot].passes_left == 1;
    const Step *next = step->number == DO_BREAK ? do_break(quick, step) : do_repeat_end(quick, step, false);
    if (next && leaves) {
        naming_end(machine);
    }
    return next;
}

APART const Step *do_named_record(QuickState *quick, const Step *step) {
    if (!names_are_ready(quick, 1)) {
        return NULL;
    }
    count_record_of(quick, step);
    put_mark(quick, step);
    add_names(quick, step, 1);
    return step->next;
}

// Its event is the BEGIN of what it names. Once the name has been added, the general handler finds it there.
APART const Step *do_name(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    if (machine->hidden_calls > 0) {
        return NULL;
    }
    Naming *naming = &machine->namings[machine->naming_count - 1];
    const Value *key = register_of(quick, &step->left);
    size_t start = naming->names.text.length;
    if (naming->store || !naming_add_safely(machine, &naming->names, key)) {
        return NULL;
    }
    if (step->event_size > 0) {
        Slice name = slice_from(buffer_slice(&naming->names.text), start);
        name = name.length == key->text.length && key->home != HOME_BLOCK ? key->text
                                                                          : storage_copy(machine, name);
        if (!name.data) {
            return NULL;
        }
        put_event(quick, step, event_code(step->node->parent, EVENT_VALUE) | EVENT_NEEDS_CARE, name,
                  quick->spot.at);
        put_mark(quick, step);
    }
    naming->children++;
    return step->next;
}

HOT void follow_frames(QuickState *quick) {
    quick->registers = quick->machine->registers;
    quick->loops = quick->machine->loops;
}

APART const Step *do_call(QuickState *quick, const Step *step) {
    Machine *machine = quick->machine;
    const Instruction *format = step->fused->instruction;
    if (UNLIKELY(!frame_fits(machine, format) || !count_pass(machine, progress_made(quick, false)))) {
        return NULL;
    }
    frame_push(machine, step->instruction, format);
    follow_frames(quick);
    put_mark(quick, step);
    return step->fused->next;
}

APART const Step *do_return(QuickState *quick) {
    Machine *machine = quick->machine;
    const Instruction *call = machine->frames[machine->frame_count - 1].call;
    const Step *step = call ? &machine->steps[call - machine->program->code] : NULL;
    if (UNLIKELY(!step || step->action != DO_CALL)) {
        return NULL;
    }
    frame_pop(machine);
    follow_frames(quick);
    put_event(quick, step, recode(step->code, EVENT_END), (Slice){no_text, 0}, quick->spot.at);
    return step->next;
}

#endif
