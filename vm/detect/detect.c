// bellows_detect: gathers the evidence for each candidate, and weighs it.
#include "common/diagnostic/diagnostic.h"
#include "vm/detect/evidence.h"
#include "vm/detect/extension.h"

#include <stdlib.h>

// The probes are a sample, so a candidate that notices this share of the best one's may be as good.
enum { CLOSE_PERCENT = 90 };
enum { SOLID_WEIGHT = 14 }; // more than a format has that knows only the opening
enum { CLEAR_LEAD = 10 };   // noticed probes in the first lines, after which the rest may be spared

typedef struct {
    bellows_detection result; // first, so that the caller's pointer is to the whole
    size_t *best;
    double *scores;
    Evidence *evidence;
    size_t count;
    const char *const *names; // or NULL. Only while it is being made, like `file`
    const char *file;
} Detection;

// A format that would read anything at the start counts half: it also reads many a stricter one's files.
static size_t weight_of(const Evidence *evidence) {
    bool is_strict = evidence_refuses_prose(evidence) || evidence_of_opening(evidence) >= KNOWS_OPENING;
    size_t weight = (is_strict ? 2 : 1) * evidence_total(evidence).noticed + 1;
    if (evidence_is_narrow(evidence) && weight < SOLID_WEIGHT) {
        return SOLID_WEIGHT + weight;
    }
    return evidence_convinces(evidence) ? weight : 0;
}

// Among the convincing ones that read all of the sample, or among those that do not. NULL if there is none.
static const Evidence *find_strongest(const Detection *detection, bool with_mismatch) {
    const Evidence *strongest = NULL;
    for (size_t i = 0; i < detection->count; i++) {
        const Evidence *evidence = &detection->evidence[i];
        if ((evidence->mismatch != NULL) == with_mismatch &&
            weight_of(evidence) > (strongest ? weight_of(strongest) : 0)) {
            strongest = evidence;
        }
    }
    return strongest;
}

// A damaged file of a strict format must not pass for a sound file of a loose one. This many noticed probes
// show that it is one.
static size_t needed_for_damage(const Evidence *fitting) {
    return fitting ? 3 * weight_of(fitting) / 4 + 1 : 0;
}

static bool is_favourite(const Evidence *evidence) {
    return !evidence->mismatch && evidence_of_opening(evidence) == OPENING_PROBES;
}

// Whether one candidate knows well how the file starts, and no other reads it or knows its start.
static bool opening_decides(const Detection *detection) {
    size_t contenders = 0;
    bool is_sure = false;
    for (size_t i = 0; i < detection->count; i++) {
        const Evidence *evidence = &detection->evidence[i];
        contenders +=
            evidence_of_opening(evidence) >= KNOWS_OPENING || (evidence->has_values && !evidence->mismatch);
        is_sure |= is_favourite(evidence);
    }
    return is_sure && contenders == 1;
}

// Whether one that reads the sample has noticed much, and twice as much as any other.
static bool has_clear_leader(const Detection *detection) {
    const Evidence *leader = find_strongest(detection, false);
    size_t noticed = leader ? evidence_total(leader).noticed : 0;
    size_t rivals = 0;
    for (size_t i = 0; i < detection->count; i++) {
        rivals += 2 * evidence_total(&detection->evidence[i]).noticed > noticed;
    }
    bool knows_opening = leader && is_favourite(leader) && weight_of(leader) >= SOLID_WEIGHT;
    return rivals == 1 && (noticed >= CLEAR_LEAD || knows_opening);
}

// A lone favourite comes last, and needs only to get a clear lead. False when out of memory.
static bool probe_first_lines(Detection *detection, const Probes *probes) {
    size_t favourites = 0;
    for (size_t i = 0; i < detection->count; i++) {
        favourites += is_favourite(&detection->evidence[i]);
    }
    Evidence *favourite = NULL;
    size_t most = SOLID_WEIGHT / 4;
    for (Evidence *evidence = detection->evidence; evidence < detection->evidence + detection->count;
         evidence++) {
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
static bool probe_further(Detection *detection, const Probes *probes) {
    bool ok = probe_first_lines(detection, probes);
    if (has_clear_leader(detection)) {
        return ok;
    }
    for (size_t i = 0; ok && i < detection->count; i++) {
        ok = detection->evidence[i].mismatch ||
             evidence_widen(&detection->evidence[i], probes, PROBE_LATER, (Goal){0, SIZE_MAX});
    }
    const Evidence *strongest = find_strongest(detection, false);
    bool is_open = !strongest || weight_of(strongest) < SOLID_WEIGHT;
    for (size_t i = 0; ok && is_open && i < detection->count; i++) {
        ok = evidence_look_again(&detection->evidence[i], probes);
    }
    size_t needed = needed_for_damage(find_strongest(detection, false));
    for (size_t i = 0; ok && i < detection->count; i++) {
        ok = !detection->evidence[i].mismatch ||
             evidence_widen(&detection->evidence[i], probes, PROBE_LATER, (Goal){needed, SIZE_MAX});
    }
    return ok;
}

static bool fits(const Evidence *evidence, const Evidence *strongest, size_t percent) {
    return !evidence->mismatch && 100 * weight_of(evidence) >= percent * weight_of(strongest);
}

static bool is_suggested(const Detection *detection, size_t index) {
    return extension_suggests(detection->file, detection->names ? detection->names[index] : NULL,
                              detection->evidence[index].program);
}

static void choose_best(Detection *detection, const Evidence *strongest) {
    size_t count = 0;
    for (size_t i = 0; i < detection->count; i++) {
        if (fits(&detection->evidence[i], strongest, CLOSE_PERCENT) && is_suggested(detection, i)) {
            detection->best[count++] = i;
        }
    }
    bool extension_decides = count == 1;
    count = extension_decides ? 1 : 0;
    for (size_t i = 0; !extension_decides && i < detection->count; i++) {
        if (fits(&detection->evidence[i], strongest, 100)) {
            detection->best[count++] = i;
        }
    }
    detection->result.count = count;
}

// The one candidate that the file's name speaks for, among all or among those that read the sample. Or NULL.
static const Evidence *find_suggested(const Detection *detection, bool must_read) {
    const Evidence *suggested = NULL;
    size_t count = 0;
    for (size_t i = 0; i < detection->count; i++) {
        if (!(must_read && detection->evidence[i].mismatch) && is_suggested(detection, i)) {
            suggested = &detection->evidence[i];
            count++;
        }
    }
    return count == 1 ? suggested : NULL;
}

static bool is_damage_likelier(const Evidence *damaged, const Evidence *fitting) {
    bool only_it_knows_opening =
        evidence_of_opening(damaged) == OPENING_PROBES && evidence_of_opening(fitting) < KNOWS_OPENING;
    size_t noticed = evidence_total(damaged).noticed;
    return noticed >= needed_for_damage(fitting) ||
           (only_it_knows_opening && noticed >= evidence_total(fitting).noticed);
}

// The name alone is too little where the first values are wrong: .ts is not only Touchstone's.
static bool may_be_damaged(const Evidence *suggested, const Evidence *nearest) {
    return suggested->mismatch && (nearest ? evidence_convinces(suggested) : suggested->has_values);
}

static void blame(Detection *detection, const Evidence *nearest) {
    detection->result.nearest = (size_t)(nearest - detection->evidence);
    detection->result.error = nearest->mismatch;
}

static void weigh(Detection *detection) {
    const Evidence *fitting = find_strongest(detection, false);
    const Evidence *nearest = find_strongest(detection, true);
    const Evidence *suggested = find_suggested(detection, false);
    const Evidence *unopposed = fitting || (nearest && !suggested) ? NULL : find_suggested(detection, true);
    if (fitting && !(nearest && is_damage_likelier(nearest, fitting))) {
        choose_best(detection, fitting);
    } else if (unopposed && (unopposed->has_values || unopposed->part.ending != ENDS_FILE)) {
        // The content speaks for no format, and not against this one.
        detection->best[detection->result.count++] = (size_t)(unopposed - detection->evidence);
    } else if (suggested && may_be_damaged(suggested, nearest)) {
        blame(detection, suggested);
    } else if (nearest) {
        blame(detection, nearest);
    }
}

static Detection *detection_new(size_t count) {
    Detection *detection = calloc(1, sizeof *detection);
    if (!detection) {
        return NULL;
    }
    detection->result.best = detection->best = calloc(count + 1, sizeof *detection->best);
    detection->result.scores = detection->scores = calloc(count + 1, sizeof *detection->scores);
    detection->evidence = calloc(count + 1, sizeof *detection->evidence);
    if (!detection->best || !detection->scores || !detection->evidence) {
        bellows_detection_free(&detection->result);
        return NULL;
    }
    detection->count = count;
    return detection;
}

// NULL when out of memory.
static Detection *judge(const bellows_program *const *candidates, const char *const *names, size_t count,
                        const Sample *sample) {
    Probes probes;
    probes_plan(&probes, sample->text);
    Detection *detection = detection_new(count);
    if (!detection) {
        return NULL;
    }
    detection->names = names;
    detection->file = sample->name;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = evidence_begin(&detection->evidence[i], candidates[i], sample, &probes);
    }
    if (!ok || !(opening_decides(detection) || probe_further(detection, &probes))) {
        bellows_detection_free(&detection->result);
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        Tally total = evidence_total(&detection->evidence[i]);
        detection->scores[i] = total.tried > 0 ? (double)total.noticed / (double)total.tried : 0;
    }
    weigh(detection);
    return detection;
}

bellows_detection *bellows_detect(const bellows_program *const *candidates, const char *const *names,
                                  size_t count, bellows_read_fn *read, void *context, const char *name,
                                  const char *encoding, bellows_error **error) {
    const Encoding *known = encoding ? encoding_find(slice_of(encoding)) : NULL;
    Buffer storage = {0};
    Sample sample = {0};
    bellows_error *failure =
        encoding && !known ? diagnostic_printf(BELLOWS_USAGE, NULL, "there is no encoding \"%s\"", encoding)
                           : sample_take(&sample, &storage, read, context, name ? name : "<input>", known);
    Detection *detection = failure ? NULL : judge(candidates, names, count, &sample);
    buffer_free(&storage);
    if (!detection) {
        diagnostic_give(failure ? failure : diagnostic_no_memory(), error);
        return NULL;
    }
    if (error) {
        *error = NULL;
    }
    return &detection->result;
}

void bellows_detection_free(bellows_detection *result) {
    Detection *detection = (Detection *)result;
    if (!detection) {
        return;
    }
    for (size_t i = 0; i < detection->count; i++) {
        diagnostic_free(detection->evidence[i].mismatch);
    }
    free(detection->evidence);
    free(detection->scores);
    free(detection->best);
    free(detection);
}
