#include "vm/split/leap.h"

#include "vm/run/keep/stores.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <math.h>

// A piece's loop starts with this many records and passes to come. Opening it anew resets both.
#define MANY (UINT64_C(1) << 62)

// Each loop that ends with the pass has counted one. A piece starts with the most.
enum { IDLE_AT_SEAM = 256 };

static Loop *loop_of(const Machine *machine, const LoopPlan *plan) {
    return &machine->all_loops[machine->program->code[plan->opener].loops];
}

static bool is_counted(const Machine *machine, const LoopPlan *plan) {
    return machine->program->code[plan->opener].opcode == OP_REPEAT;
}

static Store *root_store(const Machine *machine, uint32_t index) {
    return store_of(machine, tagged(index, SOURCE_ROOT_REGISTER));
}

bool is_at_seam(const Machine *machine, const LoopPlan *plan) {
    return machine->instruction == &machine->program->code[plan->opener + 1] && machine->frame_count == 1 &&
           !machine->stopped && !machine->cursor.open && machine->peek_depth == 0 &&
           machine->glue_count == 0 && machine->naming_count == 0 && !machine->merge &&
           machine->idle_passes <= IDLE_AT_SEAM && machine->furthest == cursor_progress(&machine->cursor) &&
           loop_of(machine, plan)->records > 0 &&
           (is_counted(machine, plan) || loop_of(machine, plan)->pass_start == machine->furthest);
}

void premise_take(Buffer *premise, Machine *machine, const LoopPlan *plan) {
    premise->length = 0;
    pack_word(premise, plan->opener);
    pack_delimiters(premise, machine);
    for (uint32_t i = 0; i < plan->register_count; i++) {
        if (plan->uses[i] & USE_NEEDS) {
            pack_value(premise, machine, &machine->registers[i]);
        }
        if (plan->uses[i] & USE_NEEDS_STORE) {
            pack_store(premise, root_store(machine, i));
        }
    }
}

// All that points into the window must have been pinned.
static void move_to(Machine *machine, uint64_t offset, uint64_t line) {
    stream_restart(machine->window.stream);
    window_restart(&machine->window, offset);
    machine->cursor = cursor_before(offset, line);
    machine->first_line = (Landmark){offset, line, 1};
    machine->furthest = cursor_progress(&machine->cursor);
    machine->starved = true;
}

// No run without keep-going has such a value, so it tells what a piece has not set.
static const Value untouched = {.kind = VALUE_SPOILED};

static void mark_store_untouched(Machine *machine, uint32_t index) {
    const uint64_t one_value[] = {1, VALUE_SPOILED, 0, 0};
    unpack_store(&(Unpacking){{(const char *)one_value, sizeof one_value}, machine, 0, {0}}, index);
}

static bool store_is_untouched(const Store *store) {
    return store && store->count > 0 && store_value(store, 0).kind == untouched.kind;
}

static void give_registers(Unpacking *from, const LoopPlan *plan) {
    Machine *machine = from->machine;
    for (uint32_t i = 0; i < plan->register_count; i++) {
        uint8_t use = plan->uses[i];
        machine->registers[i] = use & USE_NEEDS    ? unpack_value(from)
                                : use & USE_COUNTS ? (Value){.kind = VALUE_INTEGER}
                                : use & USE_SETS   ? untouched
                                                   : (Value){0};
        if (use & USE_NEEDS_STORE) {
            unpack_store(from, i);
        } else if (use & USE_SETS_STORE) {
            mark_store_untouched(machine, i);
        } else {
            stores_drop(machine, i, 1);
        }
    }
}

void piece_begin(Machine *machine, const LoopPlan *plan, Slice premise, uint64_t offset) {
    if (!storage_collect(machine, UINT64_MAX)) {
        fail_no_memory(machine);
    }
    move_to(machine, offset, FIRST_PIECE_LINE);
    for (EventBatch ignored; machine->frame_count == 0 && machine_step(machine, &ignored);) {
    }
    if (machine->stopped) {
        return;
    }
    Unpacking from = {premise, machine, FIRST_PIECE_LINE, {0}};
    machine->instruction = &machine->program->code[unpack_word(&from) + 1];
    unpack_delimiters(&from);
    give_registers(&from, plan);
    *loop_of(machine, plan) =
        (Loop){.passes_left = MANY, .count = MANY, .records = MANY, .pass_start = machine->furthest};
    machine->idle_passes = IDLE_AT_SEAM;
    machine->last_compare = NULL;
    machine->empty_text_line = 0;
    machine->last_item = (Place){.line = LINE_OF_ITEM_BEFORE};
    if (!storage_pin_column(machine, &machine->last_item, 1)) {
        machine->last_item = (Place){0};
        fail_no_memory(machine);
    }
}

bool piece_is_in_loop(const Machine *machine, const LoopPlan *plan) {
    return !machine->stopped && is_in_loop(machine, plan) && loop_of(machine, plan)->records >= MANY;
}

static void pack_registers(Buffer *leap, Machine *machine, const LoopPlan *plan) {
    for (uint32_t i = 0; i < plan->register_count; i++) {
        if (plan->uses[i] & USE_SETS) {
            pack_value(leap, machine, &machine->registers[i]);
        }
        if (plan->uses[i] & USE_SETS_STORE) {
            bool is_set = !store_is_untouched(root_store(machine, i));
            pack_word(leap, is_set);
            if (is_set) {
                pack_store(leap, root_store(machine, i));
            }
        }
    }
}

static void unpack_registers(Unpacking *from, const LoopPlan *plan) {
    for (uint32_t i = 0; i < plan->register_count; i++) {
        Value value = plan->uses[i] & USE_SETS ? unpack_value(from) : untouched;
        if (value.kind != untouched.kind) {
            from->machine->registers[i] = value;
        }
        if (plan->uses[i] & USE_SETS_STORE && unpack_word(from)) {
            unpack_store(from, i);
        }
    }
}

void leap_take(Buffer *leap, Machine *machine, const LoopPlan *plan, uint64_t start) {
    const Loop *loop = loop_of(machine, plan);
    leap->length = 0;
    pack_word(leap, start);
    pack_word(leap, seam_offset(machine));
    pack_word(leap, MANY - loop->passes_left);
    for (uint32_t i = 0; i < plan->register_count; i++) {
        if (plan->uses[i] & USE_COUNTS) {
            pack_word(leap, (uint64_t)machine->registers[i].integer);
        } else if (plan->uses[i] & USE_SUMS) {
            pack_store(leap, root_store(machine, i));
        }
    }
    pack_word(leap, loop->records - MANY);
    pack_word(leap, machine->cursor.line.next_number);
    pack_word(leap, machine->idle_passes);
    pack_word(leap, machine->empty_text_line);
    pack_word(leap, machine->last_compare ? (uint64_t)(machine->last_compare - machine->program->code) : 0);
    pack_place(leap, machine, &machine->last_item);
    pack_delimiters(leap, machine);
    pack_registers(leap, machine, plan);
}

// False wherever `sum` might fail.
static bool add_term(Value *total, const Value *term) {
    if (term->kind == VALUE_MISSING) {
        return true;
    }
    if (total->kind == VALUE_INTEGER && term->kind == VALUE_INTEGER) {
        int64_t before = total->integer;
        *total = (Value){.kind = VALUE_INTEGER};
        return !__builtin_add_overflow(before, term->integer, &total->integer);
    }
    if ((total->kind != VALUE_INTEGER && total->kind != VALUE_FLOAT) ||
        (term->kind != VALUE_INTEGER && term->kind != VALUE_FLOAT)) {
        return false;
    }
    *total = (Value){.kind = VALUE_FLOAT, .real = value_as_double(total) + value_as_double(term)};
    return !isinf(total->real);
}

static bool add_to_total(Unpacking *from, uint8_t use, Value *total) {
    uint64_t count = unpack_word(from);
    if (use & USE_COUNTS) {
        return count == 0 || (total->kind == VALUE_INTEGER &&
                              add_term(total, &(Value){.kind = VALUE_INTEGER, .integer = (int64_t)count}));
    }
    bool is_good = true;
    for (; count > 0 && is_good; count--) {
        Value term = unpack_kept(from);
        is_good = add_term(total, &term);
    }
    return is_good;
}

static bool add_to_totals(Unpacking *from, const LoopPlan *plan, bool is_trial) {
    for (size_t i = 0; i < plan->register_count; i++) {
        Value copy = from->machine->registers[i];
        if (plan->uses[i] & (USE_COUNTS | USE_SUMS) &&
            !add_to_total(from, plan->uses[i], is_trial ? &copy : &from->machine->registers[i])) {
            return false;
        }
    }
    return true;
}

// What only hints depend on.
static void unpack_clues(Unpacking *from) {
    Machine *machine = from->machine;
    uint64_t empty_text_line = unpack_line(from);
    uint64_t last_compare = unpack_word(from);
    machine->empty_text_line = empty_text_line ? empty_text_line : machine->empty_text_line;
    machine->last_compare = last_compare ? &machine->program->code[last_compare] : machine->last_compare;
    machine->last_item = unpack_place(from);
}

bool leap_make(Machine *machine, const LoopPlan *plan, Slice leap) {
    Loop *loop = loop_of(machine, plan);
    Unpacking from = {leap, machine, machine->cursor.line.next_number, {0}};
    uint64_t start = unpack_word(&from);
    uint64_t end = unpack_word(&from);
    uint64_t passes = unpack_word(&from);
    Unpacking trial = from;
    // A piece had the other half of the budget.
    if (start != seam_offset(machine) || (is_counted(machine, plan) && passes >= loop->passes_left) ||
        machine->kept_bytes > machine->options.max_line / 2 || !add_to_totals(&trial, plan, true)) {
        return false;
    }
    if (!storage_collect(machine, UINT64_MAX)) {
        fail_no_memory(machine);
        return false;
    }
    from.item_before = machine->last_item;
    add_to_totals(&from, plan, false);
    loop->passes_left -= passes;
    loop->records += unpack_word(&from);
    move_to(machine, end, unpack_line(&from));
    loop->pass_start = machine->furthest;
    uint64_t idle_passes = unpack_word(&from);
    machine->idle_passes = end > start ? idle_passes : machine->idle_passes;
    unpack_clues(&from);
    unpack_delimiters(&from);
    unpack_registers(&from, plan);
    return true;
}
