#include "vm/command/union.h"

#include "common/cli/console.h"
#include "vm/command/conversion.h"

// An input that cannot be read is left for its conversion to report, so that it does not stop the others.
static bellows_error *survey_input(Task *task, Source *source, const char *format, bellows_survey *survey) {
    bellows_error *unreadable = source_begin(source, true);
    bellows_reader *reader = unreadable ? NULL : conversion_open_reader(task, source);
    bellows_error *error = reader || unreadable ? NULL : diagnostic_no_memory();
    bellows_status status = reader ? bellows_take_survey(reader, format, survey) : BELLOWS_OK;
    if (status != BELLOWS_OK) {
        error = diagnostic_new(bellows_last_error(reader));
    }
    diagnostic_free(unreadable);
    bellows_close(reader);
    source_end(source);
    return console_name(error, COMMAND);
}

bellows_error *union_survey(Task *task) {
    const Options *options = task->options;
    if (!options_join_inputs(options) || !output_has(options->output, HAS_COLUMNS)) {
        return NULL;
    }
    const char *format = options->output->table ? "arrow" : options->output->name;
    bellows_reader *reader = conversion_open_reader(task, NULL);
    bool is_needed = !reader || bellows_needs_survey(reader, format);
    bellows_survey *survey = reader && is_needed ? bellows_survey_new() : NULL;
    bellows_close(reader);
    bellows_error *error = is_needed && !survey ? diagnostic_no_memory() : NULL;
    for (size_t i = 0; survey && !error && i < options->input_count; i++) {
        error = survey_input(task, &task->sources[i], format, survey);
    }
    task->survey = survey;
    return error;
}
