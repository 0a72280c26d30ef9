#include "vm/output/csv/pick_check.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/csv/header.h"

bool pick_check_init(PickCheck *check, const RowPlan *plan) {
    *check = (PickCheck){.is_on = plan->widening && !plan->options->survey};
    bellows_error *error =
        check->is_on ? surveyor_init(&check->surveyor, plan->tree.program, plan->options, TABLE_CSV) : NULL;
    if (error) {
        machine_abort(plan->machine, error);
    }
    return !error;
}

void pick_check_free(PickCheck *check) {
    surveyor_free(&check->surveyor);
}

void pick_check_take(PickCheck *check, EventBatch batch) {
    if (check->is_on) {
        surveyor_take(&check->surveyor, batch);
        check->is_on = !surveyor_has_seeds(&check->surveyor);
    }
}

// The header of a table with the names that were found fails as it would have after a first pass.
static void make_header(const RowPlan *written, const Survey *survey) {
    OutputOptions options = *written->options;
    options.survey = survey;
    RowPlan plan;
    CsvLayout layout = {0};
    CsvHeader header = {0};
    if (row_plan_init(&plan, written->tree.program, written->machine, &options, TABLE_CSV) &&
        csv_layout_init(&layout, &plan, written->machine)) {
        csv_header_init(&header, &layout, &plan);
    }
    csv_header_free(&header);
    csv_layout_free(&layout);
    row_plan_free(&plan);
}

void pick_check_finish(PickCheck *check, const RowPlan *plan) {
    if (!check->is_on || machine_error(plan->machine)) {
        return;
    }
    Survey *survey = bellows_survey_new();
    bellows_error *error = survey ? surveyor_finish(&check->surveyor, false, survey) : diagnostic_no_memory();
    if (error) {
        machine_abort(plan->machine, error);
    } else {
        make_header(plan, survey);
    }
    bellows_survey_free(survey);
}
