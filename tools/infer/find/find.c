// Which dialects are worth a try, and the order of the plans that they give.
#include "tools/infer/find/find.h"

// A plan must cost less than this share of the bare text.
static const double WORTHWHILE = 0.9;
// Counts make a description stricter at no cost in the data, so the plan without them is only a fallback.
static const double UNCOUNTED = 1.4;

typedef struct {
    size_t lines;
    size_t holding[128];  // how many lines hold each ASCII character
    size_t starting[128]; // and how many start with it
    size_t slashes;       // lines that start with two
    size_t remarks;       // lines that start with the word "c"
    size_t padded;        // lines with a run of blanks inside
    size_t numeric;       // lines that start with a digit or a minus
} Survey;

static Survey survey_of(Slice text) {
    Survey survey = {0};
    size_t seen_in[128] = {0};
    size_t padded_in = 0;
    bool started = false;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        char next = (char)(i + 1 < text.length ? text.data[i + 1] : '\n');
        size_t code = (unsigned char)c < 128 ? (unsigned char)c : 0;
        if (!started && !is_blank(c) && c != '\n') {
            survey.lines++;
            survey.starting[code]++;
            survey.slashes += c == '/' && next == '/';
            survey.remarks += c == 'c' && (is_blank(next) || next == '\n');
            survey.numeric += is_digit(c) || c == '-';
        }
        if (started && c == ' ' && text.data[i - 1] == ' ' && next > ' ' && padded_in != survey.lines) {
            survey.padded++;
            padded_in = survey.lines;
        }
        started = c != '\n' && (started || !is_blank(c));
        survey.holding[code] += seen_in[code] != survey.lines;
        seen_in[code] = survey.lines;
    }
    return survey;
}

// The marker that the most lines start with, or NULL.
static const char *likeliest_comment(const Survey *survey) {
    static const char *const markers[] = {"#", "%", "!", ";", "*"};
    const char *best = survey->slashes ? "//" : NULL;
    size_t most = survey->slashes;
    for (size_t i = 0; i < COUNT_OF(markers); i++) {
        size_t count = survey->starting[(size_t)markers[i][0]];
        if (count > most && (count > 1 || i < 3)) {
            best = markers[i];
            most = count;
        }
    }
    bool all_else_numeric = survey->numeric > 0 && survey->remarks + survey->numeric + 3 >= survey->lines;
    return survey->remarks > most && all_else_numeric ? "c" : best;
}

static const Sheet *cut(Work *work, const Sample *sample, Dialect dialect) {
    Sheet *sheet = MAKE(work, Sheet, 1);
    return sheet_cut(work, sample, dialect, sheet) ? sheet : NULL;
}

// Whether most rows are in tables that have a header or, if that will do, a count.
static bool has_plain_table(const Sheet *sheet, PartList sections, bool or_counted) {
    size_t rows = 0;
    for (size_t i = 0; i < sections.count; i++) {
        const Part *part = sections.items[i];
        rows += part->kind == PART_TABLE && (part->header || (or_counted && part->source.part))
                    ? part->rows.count
                    : 0;
    }
    return rows * 2 > sheet->count;
}

static bool has_count(PartList sections, bool delimited) {
    for (size_t i = 0; i < sections.count; i++) {
        const Part *part = sections.items[i];
        if (part->source.part && (!delimited || part->rows.items[0]->width > 1)) {
            return true;
        }
    }
    return false;
}

static void find_in_sections(Work *work, const Sheet *sheet, PlanList *plans) {
    RunList runs = find_runs(work, sheet);
    PartList sections = find_sections(work, sheet, runs, true);
    bool counted = has_count(sections, sheet->dialect.delimiter != 0);
    if (sheet->dialect.delimiter && !counted) {
        return;
    }
    propose(work, plans, sheet, link_sections(work, sheet, sections, 0, NULL, 0), 1);
    bool patterned = find_repeats(work, sheet, sections, plans);
    if (!has_plain_table(sheet, sections, false)) {
        find_variants(work, sheet, plans);
    }
    size_t before = plans->count;
    if (!has_plain_table(sheet, sections, true)) {
        find_keywords(work, sheet, patterned, plans);
    }
    find_interrupted(work, sheet, sections, patterned || plans->count > before, plans);
    if (counted) {
        sections = find_sections(work, sheet, runs, false);
        propose(work, plans, sheet, link_sections(work, sheet, sections, 0, NULL, 0), UNCOUNTED);
    }
}

// The first way of quoting that holds up.
static const Sheet *cut_delimited(Work *work, const Sample *sample, const Survey *survey, Dialect dialect) {
    bool usual = is_among(dialect.delimiter, ",;");
    bool single = survey->holding['\''] * 10 >= survey->lines * 9 && !survey->holding['"'];
    dialect.quote = (char)(single ? '\'' : usual || survey->holding['"'] ? '"' : 0);
    const Sheet *sheet = cut(work, sample, dialect);
    if (!sheet && dialect.quote && survey->holding['\\']) {
        dialect.escape = '\\';
        sheet = cut(work, sample, dialect);
    }
    if (!sheet && dialect.quote) {
        dialect.quote = dialect.escape = 0;
        sheet = cut(work, sample, dialect);
    }
    return sheet;
}

static void find_with_comment(Work *work, const Sample *sample, const Survey *survey, const char *comment,
                              PlanList *plans) {
    Dialect dialect = {.comment = comment};
    for (const char *delimiter = ",;\t|:^~"; *delimiter; delimiter++) {
        dialect.delimiter = *delimiter;
        size_t holding = survey->holding[(size_t)*delimiter];
        bool likely = holding * (is_among(*delimiter, ",;\t|") ? 25 : 2) >= survey->lines;
        // In aligned text, colons belong to times and addresses.
        likely = likely && !(*delimiter == ':' && survey->padded * 2 > survey->lines);
        const Sheet *sheet = holding && likely ? cut_delimited(work, sample, survey, dialect) : NULL;
        if (sheet) {
            find_delimited(work, sheet, plans);
            find_in_sections(work, sheet, plans);
        }
    }
    dialect = (Dialect){.comment = comment, .quote = survey->holding['"'] * 2 > survey->lines ? '"' : 0};
    const Sheet *sheet = cut(work, sample, dialect);
    sheet = sheet || !dialect.quote ? sheet : cut(work, sample, (Dialect){.comment = comment});
    if (sheet) {
        find_in_sections(work, sheet, plans);
    }
}

static bool is_mere_text(const Part *line) {
    const Slot *slot = line->form.count == 1 ? line->form.items : NULL;
    return slot && slot->literal.length == 0 && !slot->times &&
           (slot->type == AS_STRING || slot->type == AS_TEXT);
}

// A clear table is worth describing even after a great deal of text.
static bool is_worthwhile(const Plan *plan) {
    const Part *table = plan->main;
    const Row *row = table->rows.items[0];
    const Part *line = table->kind == PART_REPEAT ? table->body : table;
    if (is_mere_text(line)) {
        return table->kind == PART_REPEAT && plan->cost < cost_as_text(plan->sheet) * WORTHWHILE * WORTHWHILE;
    }
    bool clear = table->source.part || (table->header && !table->doubtful_header) ||
                 (table->rows.count > 2 && (row->numbers * 2 > row->count || table->kind == PART_REPEAT));
    bool columnar = table->kind == PART_TABLE && row->spaced && row->digited > 1 && table->form.count > 3 &&
                    table->rows.count > 3 && table->rows.count * 2 > plan->sheet->count;
    return clear || columnar || plan->cost < cost_as_text(plan->sheet) * WORTHWHILE;
}

PlanList find_plans(Work *work, const Sample *sample) {
    Survey survey = survey_of(sample->head);
    const char *comment = likeliest_comment(&survey);
    PlanList plans = {0};
    if (comment) {
        find_with_comment(work, sample, &survey, comment, &plans);
    }
    find_with_comment(work, sample, &survey, NULL, &plans);

    size_t kept = 0;
    for (size_t i = 0; i < plans.count; i++) {
        Plan plan = plans.items[i];
        plan_weigh(work, &plan);
        if (!plan.main || !is_worthwhile(&plan)) {
            continue;
        }
        size_t place = kept++;
        for (; place > 0 && plans.items[place - 1].cost > plan.cost; place--) {
            plans.items[place] = plans.items[place - 1];
        }
        plans.items[place] = plan;
    }
    plans.count = kept;
    return plans;
}
