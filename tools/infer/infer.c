// bellows_infer: takes a sample, finds plans for it, and tries them in turn on all of every example.
#include "common/diagnostic/diagnostic.h"
#include "tools/infer/find/find.h"
#include "tools/infer/fit/fit.h"
#include "tools/infer/trial.h"
#include "tools/infer/write/write.h"

#include <stdlib.h>

enum {
    HEAD_BYTES = 512 << 10,
    LONG_HEAD_BYTES = 8 << 20, // for a second try, where sections are longer than the first sample
    MOST_SAMPLED = 3,          // examples that plans are made from
    MOST_PLANS = 6,
    MOST_WIDENINGS = 6, // for each example
};

// Where the best plan fails, one that explains far less would only hide the reason.
static const double MOST_COST = 1.6;

typedef struct {
    Work work;
    Origin *origins;
    size_t count;
    const Encoding *encoding;
    bool encoding_guessed;
    bellows_error *error;    // that ends the inference
    bellows_error *mismatch; // of the first plan that failed
    Plan plan;
    Draft draft;
    const Origin *model; // that the plan was made from
} Inference;

static void fail(Inference *inference, bellows_error *error) {
    if (error) {
        inference->error = error;
        work_give_up(&inference->work);
    }
}

// True if the description read the example.
static bool judge(Inference *inference, Verdict *verdict) {
    bellows_error *error = verdict->error;
    fail(inference, error && error->status != BELLOWS_MISMATCH ? error : NULL);
    if (error && error->source_line && !inference->mismatch) {
        inference->mismatch = error;
    } else {
        diagnostic_free(error);
    }
    return error == NULL;
}

// The VM knows best what is wrong with an input that is not text.
static void insist_on_text(Inference *inference, Origin *origin) {
    const Encoding *encoding = inference->encoding_guessed ? NULL : inference->encoding;
    const char *lines = work_format(&inference->work,
                                    "format text encoding='%s'\neach line end=EOF\nline::Raw\nchae\ntamrof\n",
                                    encoding ? encoding->name : "UTF-8");
    bellows_error *error = try_description(slice_of(lines), origin, NULL).error;
    if (error) {
        bellows_error draft = *error;
        draft.path = draft.source_file = draft.field = NULL;
        draft.source_line = draft.source_column = 0;
        bellows_error *plain = diagnostic_new(&draft);
        diagnostic_free(error);
        fail(inference, plain);
    }
}

static bool has_controls(Slice text) {
    for (size_t i = 0; i < text.length; i++) {
        if ((unsigned char)text.data[i] < '\t') {
            return true;
        }
    }
    return false;
}

static Sample take_sample(Inference *inference, Origin *origin, size_t head_bytes) {
    Sample sample;
    fail(inference, take_sample_of(&inference->work, origin, inference->encoding, head_bytes, &sample));
    bool binary = has_controls(sample.head);
    if (sample.undecodable && !binary && !inference->encoding) {
        inference->encoding = encoding_find(slice_of("Windows-1252"));
        inference->encoding_guessed = true;
        fail(inference, take_sample_of(&inference->work, origin, inference->encoding, head_bytes, &sample));
    }
    if (sample.undecodable || binary) {
        insist_on_text(inference, origin);
    }
    return sample;
}

static Part *part_at_line(Part *part, uint64_t source_line) {
    for (; part; part = part->next) {
        Part *found = part->source_line == source_line ? part : part_at_line(part->body, source_line);
        if (found) {
            return found;
        }
    }
    return NULL;
}

// A row of another kind shows that the plan is wrong, not that a type is too narrow.
static bool belongs(const Plan *plan, const Part *part, const Row *row) {
    const Row *model = part->rows.items[0];
    if (part->kind != PART_TABLE) {
        return true;
    }
    bool repeats_header = part->header && slice_equal(part->header->text, row->text);
    bool like = plan->sheet->dialect.delimiter ? row->width * 2 > model->width
                                               : row->digited * 2 >= model->digited - 1;
    return !repeats_header && !row->rule && (like || model->digited == 0);
}

// Gives each line that was refused to the part that refused it, and fits those again. False if none took one.
static bool widen(Inference *inference, Origin *origin, const Verdict *verdict) {
    Work *work = &inference->work;
    Plan *plan = &inference->plan;
    uint64_t numbers[MOST_MISFITS];
    Buffer *texts[MOST_MISFITS];
    Part *parts[MOST_MISFITS + 1] = {0};
    for (size_t i = 0; i < verdict->misfit_count; i++) {
        numbers[i] = verdict->misfits[i].line;
        texts[i] = work_buffer(work);
    }
    fail(inference, fetch_lines_of(origin, inference->encoding, numbers, texts, verdict->misfit_count));
    size_t widened = 0;
    for (size_t i = 0; i < verdict->misfit_count; i++) {
        Part *part = part_at_line(plan->first, verdict->misfits[i].source_line);
        Sample lines = {.head = work_contents(work, texts[i]), .gap = 1};
        Sheet sheet = {0};
        bool cut = part && is_sound_text(lines.head) && sheet_cut(work, &lines, plan->sheet->dialect, &sheet);
        if (cut && belongs(plan, part, sheet.items)) {
            APPEND(work, part->rows, sheet.items);
            size_t place = 0;
            while (parts[place] && parts[place] != part) {
                place++;
            }
            parts[place] = part;
            widened = greater(widened, place + 1);
        }
    }
    for (size_t i = 0; i < widened; i++) {
        Form before = parts[i]->form;
        fit_form(work, plan->sheet->dialect, parts[i]);
        if (before.count > parts[i]->form.count && before.items[0].to) { // its columns have run together
            return false;
        }
    }
    return widened > 0;
}

// True if the text has changed.
static bool redraft(Inference *inference) {
    Slice before = inference->draft.text;
    fit_names(&inference->work, &inference->plan);
    inference->draft = write_description(&inference->work, &inference->plan, inference->encoding,
                                         inference->encoding_guessed);
    return !slice_equal(before, inference->draft.text);
}

// It must also find as many rows as the plan has, or it has read the file in some other way.
static bool prove(Inference *inference) {
    const Plan *plan = &inference->plan;
    size_t rows = plan->main->rows.count;
    bool countable = plan->sheet->complete && plan->main->kind != PART_VALUES;
    size_t widenings = 0;
    redraft(inference);
    // The examples are gone round until all have been read since the last change.
    for (size_t at = (size_t)(inference->model - inference->origins), proved = 0;
         proved < inference->count;) {
        Origin *origin = &inference->origins[at];
        bool counting = countable && origin == inference->model;
        Verdict verdict = try_description(inference->draft.text, origin, counting ? plan->main->name : NULL);
        if (judge(inference, &verdict)) {
            if (counting && verdict.records != rows) {
                return false;
            }
            proved++;
            at = (at + 1) % inference->count;
        } else if (counting || verdict.misfit_count == 0 ||
                   widenings++ == MOST_WIDENINGS * inference->count || !widen(inference, origin, &verdict) ||
                   !redraft(inference)) {
            return false;
        } else {
            proved = 0;
        }
    }
    return true;
}

static bool try_plans(Inference *inference, const Sample *sample, PlanList plans, bool loose) {
    size_t most = inference->count > 1 && !loose ? 1 : MOST_PLANS;
    for (size_t i = 0;
         i < lesser(plans.count, most) && plans.items[i].cost <= plans.items[0].cost * MOST_COST; i++) {
        inference->plan = plans.items[i];
        inference->plan.loose = loose;
        inference->plan.guarded = inference->count > 1 || sample->gap > 0;
        plan_fold_free_lines(&inference->work, &inference->plan);
        if (prove(inference)) {
            return true;
        }
    }
    return false;
}

// Whether a table ends somewhere in the lines that were not seen.
static bool changes_in_gap(const Plan *plan) {
    for (const Part *part = plan->first; part; part = part->next) {
        if (part->kind == PART_TABLE && !part->source.part && part->next && part->followers.count == 0) {
            return true;
        }
    }
    return false;
}

static bool try_example(Inference *inference, Origin *origin) {
    inference->model = origin;
    bool several = inference->count > 1;
    Sample sample = take_sample(inference, origin, HEAD_BYTES);
    PlanList plans = find_plans(&inference->work, &sample);
    bool too_short = plans.count > 0 && changes_in_gap(plans.items);
    if (!too_short &&
        (try_plans(inference, &sample, plans, false) ||
         (several && try_plans(inference, &sample, find_plans(&inference->work, &sample), true)))) {
        return true;
    }
    if (sample.gap == 0 || !(inference->mismatch || too_short)) {
        return false;
    }
    sample = take_sample(inference, origin, LONG_HEAD_BYTES);
    return try_plans(inference, &sample, find_plans(&inference->work, &sample), several);
}

static bellows_error *no_structure(Inference *inference) {
    const bellows_error *mismatch = inference->mismatch;
    bellows_error draft = {.status = BELLOWS_MISMATCH,
                           .file = inference->origins[0].name,
                           .message = "found no structure",
                           .hint = "an example needs a few records that look alike; or start from a format "
                                   "in `belvm --list-formats`"};
    if (mismatch) {
        draft = *mismatch;
        draft.path = draft.source_file = NULL;
        draft.source_line = draft.source_column = draft.record = draft.record_count = draft.counted_line = 0;
        draft.message = inference->count > 1 ? "found no one structure for all the examples"
                                             : "found no structure that holds for all of it";
        draft.note =
            work_format(&inference->work, "the likeliest description stops here: %s", mismatch->message);
        draft.hint = "infer from a part that is regular, and add the rest by hand";
    }
    return diagnostic_new(&draft);
}

static void search(Inference *inference, const bellows_example *examples) {
    inference->origins = MAKE(&inference->work, Origin, inference->count);
    for (size_t i = 0; i < inference->count; i++) {
        fail(inference, origin_open(&inference->origins[i], &examples[i]));
    }
    for (size_t i = 0; i < lesser(inference->count, MOST_SAMPLED); i++) {
        if (try_example(inference, &inference->origins[i])) {
            return;
        }
    }
    for (size_t i = 0; i < inference->count && inference->mismatch; i++) {
        insist_on_text(inference, &inference->origins[i]);
    }
    fail(inference, no_structure(inference));
}

static void notify(Inference *inference, const char *message, bellows_report_fn *report, void *context) {
    bellows_error *notice = diagnostic_new(
        &(bellows_error){.severity = BELLOWS_NOTICE, .file = inference->model->name, .message = message});
    fail(inference, notice->status == BELLOWS_NO_MEMORY ? notice : NULL);
    report(context, notice);
    diagnostic_free(notice);
}

static void report_notices(Inference *inference, bellows_report_fn *report, void *context) {
    const Sheet *sheet = inference->plan.sheet;
    size_t unexplained = plan_unexplained(&inference->plan);
    size_t doubts = inference->draft.doubts;
    if (unexplained > 0) {
        size_t tenths =
            greater(1, (size_t)((uint64_t)unexplained * 1000 / greater(sheet->count, unexplained)));
        notify(inference,
               work_format(&inference->work,
                           "%zu of %s%zu lines%s (%zu.%zu%%) %s only passed over or kept as text",
                           unexplained, sheet->complete ? "" : "the ", sheet->count,
                           sheet->complete ? "" : " sampled", tenths / 10, tenths % 10,
                           unexplained == 1 ? "is" : "are"),
               report, context);
    }
    if (doubts > 0) {
        notify(inference,
               work_format(&inference->work, "%zu guess%s marked \"check:\" in the description", doubts,
                           doubts == 1 ? " is" : "es are"),
               report, context);
    }
}

static void run(Inference *inference, const bellows_example *examples, bellows_write_fn *write,
                bellows_report_fn *report, void *context) {
    if (setjmp(inference->work.give_up)) {
        inference->error = inference->error ? inference->error : diagnostic_no_memory();
        return;
    }
    search(inference, examples);
    if (report) {
        report_notices(inference, report, context);
    }
    int problem = write ? write(context, inference->draft.text.data, inference->draft.text.length) : 0;
    inference->error = problem ? diagnostic_system(NULL, "write the description", problem) : NULL;
}

bellows_status bellows_infer(const bellows_example *examples, size_t count, const char *encoding,
                             bellows_write_fn *write, bellows_report_fn *report, void *context) {
    Inference inference = {.count = count, .encoding = encoding ? encoding_find(slice_of(encoding)) : NULL};
    if (count == 0 || !examples) {
        inference.error = diagnostic_printf(BELLOWS_USAGE, NULL, "there is no example to infer from");
    } else if (encoding && !inference.encoding) {
        inference.error = diagnostic_printf(BELLOWS_USAGE, NULL, "unknown encoding \"%s\"", encoding);
    } else {
        run(&inference, examples, write, report, context);
    }
    if (inference.error && report) {
        report(context, inference.error);
    }
    for (size_t i = 0; inference.origins && i < count; i++) {
        origin_close(&inference.origins[i]);
    }
    work_free(&inference.work);
    diagnostic_free(inference.mismatch);
    return inference.error ? diagnostic_give(inference.error, NULL) : BELLOWS_OK;
}
