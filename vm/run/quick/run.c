#include "vm/run/quick/quick.h"

#include "vm/run/quick/handover.h"
#include "vm/run/quick/loop.h"
#include "vm/run/quick/plan.h"

static const Step *run_from(QuickState *quick, const Step *step) {
#ifdef QUICK_AVX2
    if (quick->machine->window.kernel->has_bmi) {
        return run_steps_with_avx2(quick, step);
    }
#endif
    return run_steps(quick, step);
}

static void keep_plan_current(Machine *machine) {
    if (UNLIKELY(machine->delimiter_changes != machine->planned_changes)) {
        plan_again(machine);
    }
}

void quick_run(Machine *machine) {
    keep_plan_current(machine);
    const Step *step = &machine->steps[machine->instruction - machine->program->code];
    QuickState quick;
    if (step->action != DO_GENERAL && quick_take_over(&quick, machine)) {
        quick_give_back(&quick, run_from(&quick, step));
    }
}

void quick_run_pass(Machine *machine, const Instruction *opener) {
    keep_plan_current(machine);
    Step *end = &machine->steps[opener->target];
    const Step planned = *end;
    end->action = DO_GENERAL;
    end->shares = false;
    quick_run(machine);
    *end = planned;
}
