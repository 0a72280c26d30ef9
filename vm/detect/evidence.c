#include "vm/detect/evidence.h"

#include "vm/detect/trial.h"

enum {
    BYTES_AFTER_PROBE = 1 << 10, // that a candidate gets in which to notice it
    PATIENCE = 12, // unnoticed probes in a row, after which one that reads anything gets one in SOME
    SOME = 7,
    KNOWS_OPENING = 3, // of the opening probes. Two are noticed wherever the first line is a comment
    LEAST_VALUES_BEFORE_DAMAGE = 4,
};

typedef struct {
    size_t noticed, percent;
} Bar;

// More is asked of a description that would read anything at the start, and of one that fails.
static const Bar usual_bar = {5, 8};
static const Bar tolerant_bar = {8, 18};
static const Bar damaged_bar = {10, 25};

static bool try_probes(Evidence *evidence, const bellows_program *program, const Sample *sample,
                       const Probes *probes) {
    size_t unnoticed = 0;
    for (size_t i = 0; i < probes->count; i++) {
        const Probe *probe = &probes->probes[i];
        bool is_idle = unnoticed >= PATIENCE && !evidence->refuses_prose;
        if (probe->from >= sample->text.length || probe->to > sample->text.length ||
            (is_idle && i % SOME != 0)) {
            continue;
        }
        Sample part = sample_shortened(sample, probe->to + BYTES_AFTER_PROBE);
        bellows_status status = trial_run(program, &part, probe, NULL);
        if (status == BELLOWS_NO_MEMORY) {
            return false;
        }
        unnoticed = status == BELLOWS_MISMATCH ? 0 : unnoticed + 1;
        evidence->refuses_prose |= status == BELLOWS_MISMATCH && i == 0;
        evidence->noticed_changes +=
            status == BELLOWS_MISMATCH && i >= OPENING_PROBES && probe->from < probe->to;
        evidence->tried++;
        evidence->noticed += status == BELLOWS_MISMATCH;
        evidence->noticed_in_opening += status == BELLOWS_MISMATCH && i < OPENING_PROBES;
    }
    return true;
}

bool evidence_gather(Evidence *evidence, const bellows_program *program, const Sample *sample,
                     const Probes *probes) {
    Sample part = *sample;
    Attempt attempt = {0};
    bellows_status status = trial_run(program, sample, NULL, &attempt);
    *evidence = (Evidence){.mismatch = attempt.mismatch};
    // Many formats would read a file's comments, and notice a fault in their marks.
    if (attempt.values < (attempt.mismatch ? LEAST_VALUES_BEFORE_DAMAGE : 1)) {
        return status != BELLOWS_NO_MEMORY;
    }
    if (status == BELLOWS_MISMATCH) {
        part = sample_before_line(sample, evidence->mismatch->line);
        status = part.text.length > 0 ? trial_run(program, &part, NULL, NULL) : status;
    }
    return status == BELLOWS_OK ? try_probes(evidence, program, &part, probes) : status != BELLOWS_NO_MEMORY;
}

bool evidence_convinces(const Evidence *evidence) {
    if (!evidence->mismatch && evidence->noticed_in_opening >= KNOWS_OPENING) {
        return true;
    }
    Bar bar = evidence->mismatch ? damaged_bar : evidence->refuses_prose ? usual_bar : tolerant_bar;
    // In a file of comments, any strict format notices stray lines.
    return evidence->noticed_changes > 0 && evidence->noticed >= bar.noticed &&
           100 * evidence->noticed >= bar.percent * evidence->tried;
}
