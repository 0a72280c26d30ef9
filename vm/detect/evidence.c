#include "vm/detect/evidence.h"

#include "vm/detect/trial.h"

enum {
    FIRST_BYTES = 512,             // within which most candidates fail
    BYTES_AFTER_PROBE = 512,       // that a candidate gets in which to notice it
    BYTES_AFTER_OPENING = 8 << 10, // for one that seeks its opening line
    BYTES_AFTER_LINE = 2 << 10,    // for one that counts lines
    PATIENCE = 12, // unnoticed probes in a row, after which one that fails or reads anything gets one in SOME
    SOME = 7,
    LEAST_VALUES_BEFORE_DAMAGE = 4,
};

typedef struct {
    size_t noticed, percent;
} Bar;

// More is asked of a description that would read anything at the start, of one that only pairs signs, and of
// one that fails.
static const Bar usual_bar = {5, 8};
static const Bar tolerant_bar = {6, 18};
static const Bar lax_bar = {8, 40};
static const Bar damaged_bar = {10, 25};
static const Bar known_damaged_bar = {6, 25};
// For one kind of probe.
static const Bar kind_bar = {3, 50};
static const Bar first_line_bar = {5, 50};

static bool clears(Tally tally, Bar bar) {
    return tally.noticed >= bar.noticed && 100 * tally.noticed >= bar.percent * tally.tried;
}

static size_t bytes_after(const Evidence *evidence, const Probe *probe) {
    if (probe->kind <= PROBE_OPENING && !evidence->has_values) {
        return BYTES_AFTER_OPENING;
    }
    bool needs_room = probe->kind <= PROBE_OPENING || probe->kind == PROBE_LOST_LINE;
    return needs_room ? BYTES_AFTER_LINE : BYTES_AFTER_PROBE;
}

static bool is_within(const Evidence *evidence, const Probe *probe) {
    return probe->from < evidence->part.text.length && probe->to <= evidence->part.text.length;
}

static bellows_status try_probe(Evidence *evidence, const Probe *probe) {
    Sample part = sample_shortened(&evidence->part, probe->to + bytes_after(evidence, probe));
    bellows_status status = trial_run(evidence->program, &part, probe, NULL);
    char old = part.text.data[probe->from];
    bool changes_word = probe->text.length == 1 && (is_letter(old) || is_digit(old));
    if (status == BELLOWS_MISMATCH && changes_word) {
        evidence->knows_words = true;
        evidence->knows_first_word |= probe->kind == PROBE_OPENING;
    }
    evidence->tallies[probe->kind].tried++;
    evidence->tallies[probe->kind].noticed += status == BELLOWS_MISMATCH;
    return status;
}

static bool try_kinds(Evidence *evidence, const Probes *probes, ProbeKind first, ProbeKind last) {
    for (const Probe *probe = probes->probes; probe < probes->probes + probes->count; probe++) {
        if (probe->kind >= first && probe->kind <= last && is_within(evidence, probe) &&
            try_probe(evidence, probe) == BELLOWS_NO_MEMORY) {
            return false;
        }
    }
    return true;
}

static bellows_status read_sample(const bellows_program *program, const Sample *sample, Attempt *attempt) {
    Sample start = sample_shortened(sample, FIRST_BYTES);
    bellows_status status = trial_run(program, &start, NULL, attempt);
    if (status != BELLOWS_OK || start.text.length == sample->text.length) {
        return status;
    }
    *attempt = (Attempt){0};
    return trial_run(program, sample, NULL, attempt);
}

bool evidence_begin(Evidence *evidence, const bellows_program *program, const Sample *sample,
                    const Probes *probes) {
    Attempt attempt = {0};
    bellows_status status = read_sample(program, sample, &attempt);
    *evidence =
        (Evidence){.program = program, .mismatch = attempt.mismatch, .has_values = attempt.values > 0};
    Sample part = *sample;
    if (status == BELLOWS_MISMATCH && attempt.values >= LEAST_VALUES_BEFORE_DAMAGE) {
        part = sample_before_line(sample, evidence->mismatch->line);
        status = part.text.length > 0 ? trial_run(program, &part, NULL, NULL) : status;
    }
    if (status != BELLOWS_OK) {
        return status != BELLOWS_NO_MEMORY;
    }
    evidence->part = part;
    return try_kinds(evidence, probes, PROBE_PROSE_FIRST, PROBE_OPENING);
}

static bool is_due(const Evidence *evidence, const Probe *probe, ProbeKind kind) {
    return probe->kind == kind && is_within(evidence, probe);
}

static bool is_open(Goal goal, size_t noticed, size_t left) {
    return noticed + left >= goal.needed && noticed < goal.enough;
}

bool evidence_widen(Evidence *evidence, const Probes *probes, ProbeKind kind, Goal goal) {
    // Without values, it may have read only comments, and would notice a fault in their marks.
    size_t left = 0;
    for (size_t i = 0; evidence->has_values && i < probes->count; i++) {
        left += is_due(evidence, &probes->probes[i], kind);
    }
    bool may_idle = evidence->mismatch || !evidence_refuses_prose(evidence);
    for (size_t i = 0; left > 0 && is_open(goal, evidence_total(evidence).noticed, left); i++) {
        const Probe *probe = &probes->probes[i];
        left -= is_due(evidence, probe, kind);
        if (!is_due(evidence, probe, kind) ||
            (may_idle && evidence->unnoticed >= PATIENCE && i % SOME != 0)) {
            continue;
        }
        bellows_status status = try_probe(evidence, probe);
        if (status == BELLOWS_NO_MEMORY) {
            return false;
        }
        evidence->unnoticed = status == BELLOWS_MISMATCH ? 0 : evidence->unnoticed + 1;
        evidence->noticed_changes += status == BELLOWS_MISMATCH && probe->from < probe->to;
    }
    return true;
}

static bool refuses_stray_lines(const Evidence *evidence) {
    return clears(evidence->tallies[PROBE_STRAY_LINE], (Bar){1, kind_bar.percent});
}

bool evidence_look_again(Evidence *evidence, const Probes *probes) {
    if (evidence->mismatch || !evidence->has_values) {
        return true;
    }
    ProbeKind first = evidence_refuses_prose(evidence) ? PROBE_FIRST_LINE : PROBE_STRAY_LINE;
    return try_kinds(evidence, probes, first, PROBE_STRAY_LINE) &&
           (!refuses_stray_lines(evidence) || try_kinds(evidence, probes, PROBE_LOST_LINE, PROBE_KINDS));
}

Tally evidence_total(const Evidence *evidence) {
    Tally total = {0};
    for (size_t kind = 0; kind <= PROBE_LATER; kind++) {
        total.tried += evidence->tallies[kind].tried;
        total.noticed += evidence->tallies[kind].noticed;
    }
    return total;
}

size_t evidence_of_opening(const Evidence *evidence) {
    return evidence->tallies[PROBE_PROSE_FIRST].noticed + evidence->tallies[PROBE_OPENING].noticed;
}

bool evidence_refuses_prose(const Evidence *evidence) {
    return evidence->tallies[PROBE_PROSE_FIRST].noticed > 0;
}

// A table checks nothing but its delimiters, a diff its counts of lines, and a log how an entry starts.
bool evidence_is_narrow(const Evidence *evidence) {
    for (size_t kind = PROBE_LOST_LINE; kind < PROBE_KINDS; kind++) {
        if (clears(evidence->tallies[kind], kind_bar)) {
            return true;
        }
    }
    return clears(evidence->tallies[PROBE_FIRST_LINE], first_line_bar);
}

static Bar bar_for(const Evidence *evidence) {
    if (evidence->mismatch) {
        return evidence->knows_first_word ? known_damaged_bar : damaged_bar;
    }
    if (evidence_refuses_prose(evidence)) {
        return usual_bar;
    }
    bool takes_any_line =
        evidence->noticed_changes + evidence_of_opening(evidence) == evidence_total(evidence).noticed;
    return takes_any_line && !evidence->knows_words ? lax_bar : tolerant_bar;
}

bool evidence_convinces(const Evidence *evidence) {
    // Signs alone may open a comment or a quotation.
    bool knows_opening =
        evidence->knows_first_word &&
        evidence_of_opening(evidence) >= (evidence->mismatch ? OPENING_PROBES : KNOWS_OPENING);
    if (knows_opening || evidence_is_narrow(evidence)) {
        return true;
    }
    // In a file of comments, any strict format notices stray lines.
    return evidence->noticed_changes > 0 && clears(evidence_total(evidence), bar_for(evidence));
}
