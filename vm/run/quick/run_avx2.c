// The quick tier's loop with AVX2, and the shifts and bit counts that came with it.
#ifdef QUICK_AVX2
#include "vm/run/quick/loop.h"

const Step *run_steps_with_avx2(QuickState *quick, const Step *step) {
    return run_steps(quick, step);
}
#endif
