// bellows_detect: gathers the evidence for each candidate, and weighs it.
#include "common/diagnostic/diagnostic.h"
#include "vm/detect/evidence.h"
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
} Detection;

// Among the convincing ones that read all of the sample, or among those that do not. `count` if there is
// none.
static size_t find_strongest(const Detection *detection, bool with_mismatch) {
    size_t strongest = detection->count;
    for (size_t i = 0; i < detection->count; i++) {
        const Evidence *evidence = &detection->evidence[i];
        if ((evidence->mismatch != NULL) == with_mismatch && evidence_convinces(evidence) &&
            (strongest == detection->count || evidence->noticed > detection->evidence[strongest].noticed)) {
            strongest = i;
        }
    }
    return strongest;
}

static bool fits(const Evidence *evidence, size_t most_noticed, size_t percent) {
    return !evidence->mismatch && evidence_convinces(evidence) &&
           100 * evidence->noticed >= percent * most_noticed;
}

static void choose_best(Detection *detection, size_t most_noticed, const bellows_program *const *candidates,
                        const char *const *names, const char *file) {
    size_t count = 0;
    for (size_t i = 0; i < detection->count; i++) {
        if (fits(&detection->evidence[i], most_noticed, CLOSE_PERCENT) &&
            extension_suggests(file, names ? names[i] : NULL, candidates[i])) {
            detection->best[count++] = i;
        }
    }
    bool extension_decides = count == 1;
    count = extension_decides ? 1 : 0;
    for (size_t i = 0; !extension_decides && i < detection->count; i++) {
        if (fits(&detection->evidence[i], most_noticed, 100)) {
            detection->best[count++] = i;
        }
    }
    detection->result.count = count;
}

static size_t noticed_by(const Detection *detection, size_t index) {
    return index < detection->count ? detection->evidence[index].noticed : 0;
}

static void weigh(Detection *detection, const bellows_program *const *candidates, const char *const *names,
                  const char *file) {
    size_t fitting = noticed_by(detection, find_strongest(detection, false));
    size_t nearest = find_strongest(detection, true);
    // A damaged file of a strict format must not pass for a sound file of a loose one.
    if (2 * noticed_by(detection, nearest) > 3 * fitting) {
        detection->result.nearest = nearest;
        detection->result.error = detection->evidence[nearest].mismatch;
    } else {
        choose_best(detection, fitting, candidates, names, file);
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
    for (size_t i = 0; detection && i < count; i++) {
        Evidence *evidence = &detection->evidence[i];
        if (!evidence_gather(evidence, candidates[i], sample, &probes)) {
            bellows_detection_free(&detection->result);
            return NULL;
        }
        detection->scores[i] = evidence->tried > 0 ? (double)evidence->noticed / (double)evidence->tried : 0;
    }
    if (detection) {
        weigh(detection, candidates, names, sample->name);
    }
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
