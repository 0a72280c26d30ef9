#include "vm/detect/contest.h"

enum { SOLID_WEIGHT = 14 }; // more than a format has that knows only the opening
enum { CLEAR_LEAD = 10 };   // noticed probes in the first lines, after which the rest may be spared

size_t contest_weight(const Evidence *evidence) {
    bool is_strict = evidence_refuses_prose(evidence) || evidence_of_opening(evidence) >= KNOWS_OPENING;
    size_t weight = (is_strict ? 2 : 1) * evidence_total(evidence).noticed + 1;
    if (evidence_is_narrow(evidence) && weight < SOLID_WEIGHT) {
        return SOLID_WEIGHT + weight;
    }
    return evidence_convinces(evidence) ? weight : 0;
}

const Evidence *contest_strongest(const Contest *contest, bool with_mismatch) {
    const Evidence *strongest = NULL;
    for (size_t i = 0; i < contest->count; i++) {
        const Evidence *evidence = &contest->evidence[i];
        if ((evidence->mismatch != NULL) == with_mismatch &&
            contest_weight(evidence) > (strongest ? contest_weight(strongest) : 0)) {
            strongest = evidence;
        }
    }
    return strongest;
}

size_t contest_needed_for_damage(const Evidence *fitting) {
    return fitting ? 3 * contest_weight(fitting) / 4 + 1 : 0;
}

static bool is_favourite(const Evidence *evidence) {
    return !evidence->mismatch && evidence_of_opening(evidence) == OPENING_PROBES;
}

// Whether one candidate knows well how the file starts, and no other reads it or knows its start.
static bool opening_decides(const Contest *contest) {
    size_t contenders = 0;
    bool is_sure = false;
    for (size_t i = 0; i < contest->count; i++) {
        const Evidence *evidence = &contest->evidence[i];
        contenders +=
            evidence_of_opening(evidence) >= KNOWS_OPENING || (evidence->has_values && !evidence->mismatch);
        is_sure |= is_favourite(evidence);
    }
    return is_sure && contenders == 1;
}

// Whether one that reads the sample has noticed much, and twice as much as any other.
static bool has_clear_leader(const Contest *contest) {
    const Evidence *leader = contest_strongest(contest, false);
    size_t noticed = leader ? evidence_total(leader).noticed : 0;
    size_t rivals = 0;
    for (size_t i = 0; i < contest->count; i++) {
        rivals += 2 * evidence_total(&contest->evidence[i]).noticed > noticed;
    }
    bool knows_opening = leader && is_favourite(leader) && contest_weight(leader) >= SOLID_WEIGHT;
    return rivals == 1 && (noticed >= CLEAR_LEAD || knows_opening);
}

// A lone favourite comes last, and needs only to get a clear lead. False when out of memory.
static bool probe_first_lines(Contest *contest, const Probes *probes) {
    size_t favourites = 0;
    for (size_t i = 0; i < contest->count; i++) {
        favourites += is_favourite(&contest->evidence[i]);
    }
    Evidence *favourite = NULL;
    size_t most = SOLID_WEIGHT / 4;
    for (Evidence *evidence = contest->evidence; evidence < contest->evidence + contest->count; evidence++) {
        if (favourites == 1 && is_favourite(evidence)) {
            favourite = evidence;
        } else if (!evidence_widen(evidence, probes, PROBE_EARLY, (Goal){0, SIZE_MAX})) {
            return false;
        } else if (evidence_total(evidence).noticed > most) {
            most = evidence_total(evidence).noticed;
        }
    }
    return !favourite || evidence_widen(favourite, probes, PROBE_EARLY, (Goal){0, 2 * most + 1});
}

// False when out of memory.
static bool probe_further(Contest *contest, const Probes *probes) {
    bool ok = probe_first_lines(contest, probes);
    if (has_clear_leader(contest)) {
        return ok;
    }
    for (size_t i = 0; ok && i < contest->count; i++) {
        ok = contest->evidence[i].mismatch ||
             evidence_widen(&contest->evidence[i], probes, PROBE_LATER, (Goal){0, SIZE_MAX});
    }
    const Evidence *strongest = contest_strongest(contest, false);
    bool is_open = !strongest || contest_weight(strongest) < SOLID_WEIGHT;
    for (size_t i = 0; ok && is_open && i < contest->count; i++) {
        ok = evidence_look_again(&contest->evidence[i], probes);
    }
    size_t needed = contest_needed_for_damage(contest_strongest(contest, false));
    for (size_t i = 0; ok && i < contest->count; i++) {
        ok = !contest->evidence[i].mismatch ||
             evidence_widen(&contest->evidence[i], probes, PROBE_LATER, (Goal){needed, SIZE_MAX});
    }
    return ok;
}

bool contest_run(Contest *contest, const bellows_program *const *candidates, const Sample *sample) {
    Probes probes;
    probes_plan(&probes, sample->text);
    for (size_t i = 0; i < contest->count; i++) {
        if (!evidence_begin(&contest->evidence[i], candidates[i], sample, &probes)) {
            return false;
        }
    }
    return opening_decides(contest) || probe_further(contest, &probes);
}
