// The first pass, for tables whose columns depend on the data.
#include "common/diagnostic/diagnostic.h"
#include "vm/api/reader.h"
#include "vm/output/survey/pieces.h"
#include "vm/output/survey/surveyor.h"

#include <errno.h>

static TableKind kind_of(const char *format) {
    if (!format) {
        return TABLE_NONE;
    }
    return strcmp(format, "csv") == 0 ? TABLE_CSV : strcmp(format, "arrow") == 0 ? TABLE_ARROW : TABLE_NONE;
}

static bool may_ask(const Reader *reader, TableKind kind) {
    return reader->program->version > 1 && (kind == TABLE_CSV || kind == TABLE_ARROW);
}

// Bad data is left for the second pass, which gives the rows before it.
static bellows_error *take_failure(const Reader *reader) {
    const bellows_error *error = machine_error(reader->machine);
    if (reader->replay.spool_error) {
        return diagnostic_system(spool_folder(), "use a temporary file", reader->replay.spool_error);
    }
    if (!error || (error->system_error == 0 && error->status != BELLOWS_NO_MEMORY)) {
        return NULL;
    }
    return error->status == BELLOWS_NO_MEMORY ? diagnostic_no_memory() : diagnostic_new(error);
}

static bool has_seen_enough(const Reader *reader, EventBatch batch) {
    return reader->survey_size > 0 && batch.count > 0 &&
           batch.events[batch.count - 1].offset >= reader->survey_size;
}

static bellows_error *make_pass(Reader *reader, Surveyor *surveyor, Survey *survey) {
    MachineOptions options = reader->machine_options;
    options.report = NULL;
    options.reject = NULL;
    options.trace = NULL;
    options.escaped = NULL;
    options.run_ahead = reader->read_ahead && !reader->replay.keeps;
    bellows_error *error = reader_make_machine(reader, &options);
    if (!error) {
        Splitter *splitter = reader->survey_size > 0
                                 ? NULL
                                 : splitter_use(reader->output_options.splitter, &survey_pieces, surveyor);
        EventBatch batch;
        bool wants_more = true;
        while (wants_more && splitter_next(splitter, reader->machine, &batch)) {
            wants_more = surveyor_take(surveyor, batch) && !has_seen_enough(reader, batch);
        }
        // A machine that runs ahead is the other thread's until its last batch.
        error = wants_more ? take_failure(reader) : NULL;
        error =
            error ? error : surveyor_finish(surveyor, wants_more && machine_error(reader->machine), survey);
    }
    reader_free_machine(reader);
    return error;
}

static bellows_error *make_pass_and_return(Reader *reader, Surveyor *surveyor) {
    reader->survey = bellows_survey_new();
    reader->output_options.survey = reader->survey;
    if (!reader->survey) {
        return diagnostic_no_memory();
    }
    FileMark mark;
    Slice memory = reader->memory;
    bool is_file = reader->input_kind == INPUT_PATH || reader->input_kind == INPUT_DESCRIPTOR;
    bool can_return = is_file ? file_mark_set(&mark, reader->file.fd)
                              : reader->input_kind == INPUT_MEMORY || reader->rewind;
    if (!can_return) {
        reader->replay = (Replay){.read = reader->read, .context = reader->read_context, .keeps = true};
        reader->read = replay_read;
        reader->read_context = &reader->replay;
    }
    bellows_error *error = make_pass(reader, surveyor, reader->survey);
    reader->memory = memory;
    replay_rewind(&reader->replay);
    if (error || !can_return || reader->input_kind == INPUT_MEMORY) {
        return error;
    }
    int failure = is_file ? file_mark_return(&mark, reader->file.fd) : reader->rewind(reader->read_context);
    if (failure == ESTALE) {
        return survey_input_changed(reader->name);
    }
    return failure ? diagnostic_system(reader->name, "read it again", failure) : NULL;
}

bellows_error *reader_survey_if_needed(Reader *reader, TableKind kind) {
    if (!may_ask(reader, kind) || reader->output_options.survey) {
        return NULL;
    }
    Surveyor surveyor;
    bellows_error *error = surveyor_init(&surveyor, reader->program, &reader->output_options, kind);
    if (!error && questions_are_open(&surveyor.questions) &&
        !(kind == TABLE_CSV && surveyor.questions.is_seeded)) {
        error = make_pass_and_return(reader, &surveyor);
    }
    surveyor_free(&surveyor);
    return error;
}

int bellows_needs_survey(const bellows_reader *reader, const char *format) {
    if (!may_ask(reader, kind_of(format))) {
        return false;
    }
    Surveyor surveyor;
    bellows_error *error =
        surveyor_init(&surveyor, reader->program, &reader->output_options, kind_of(format));
    bool needs = error ? error->status == BELLOWS_NO_MEMORY : questions_are_open(&surveyor.questions);
    diagnostic_free(error);
    surveyor_free(&surveyor);
    return needs;
}

bellows_status bellows_take_survey(bellows_reader *reader, const char *format, bellows_survey *survey) {
    reader_begin_call(reader);
    if (kind_of(format) == TABLE_NONE) {
        return reader_refuse(reader, diagnostic_printf(BELLOWS_USAGE, NULL,
                                                       "a survey is for csv or arrow, not \"%s\"",
                                                       format ? format : ""));
    }
    if (reader_open_input(reader, READER_SPENT)) {
        Surveyor surveyor;
        reader->start_error =
            surveyor_init(&surveyor, reader->program, &reader->output_options, kind_of(format));
        if (!reader->start_error && questions_are_open(&surveyor.questions)) {
            bellows_error *error = reader_prepare_rejects(reader, kind_of(format));
            reader->start_error = error ? error : make_pass(reader, &surveyor, survey);
        }
        surveyor_free(&surveyor);
    }
    return reader_status(reader);
}

void bellows_use_survey(bellows_reader *reader, const bellows_survey *survey) {
    reader->output_options.survey = survey;
}

void bellows_on_rewind(bellows_reader *reader, bellows_rewind_fn *rewind) {
    reader->rewind = rewind;
}
