// bellows_detect: from the evidence for each candidate and the name of the file to a verdict.
#include "common/diagnostic/diagnostic.h"
#include "vm/detect/contest.h"
#include "vm/detect/extension.h"

#include <stdlib.h>

// The probes are a sample, so a candidate that notices this share of the best one's may be as good.
enum { CLOSE_PERCENT = 90 };

typedef struct {
    bellows_detection result; // first, so that the caller's pointer is to the whole
    size_t *best;
    double *scores;
    Evidence *evidence;
    size_t count;
    const char *const *names; // or NULL. Only while it is being made, like `file`
    const char *file;
} Detection;

static bool fits(const Evidence *evidence, const Evidence *strongest, size_t percent) {
    return !evidence->mismatch && 100 * contest_weight(evidence) >= percent * contest_weight(strongest);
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
    return noticed >= contest_needed_for_damage(fitting) ||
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
    Contest contest = {detection->evidence, detection->count};
    const Evidence *fitting = contest_strongest(&contest, false);
    const Evidence *nearest = contest_strongest(&contest, true);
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
    Detection *detection = detection_new(count);
    if (!detection) {
        return NULL;
    }
    detection->names = names;
    detection->file = sample->name;
    if (!contest_run(&(Contest){detection->evidence, count}, candidates, sample)) {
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
