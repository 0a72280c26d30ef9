#include "tools/infer/trial.h"

#include "common/diagnostic/diagnostic.h"

#include <errno.h>

typedef struct {
    Buffer bytecode;
    Verdict *verdict;
} Trial;

static int keep_bytecode(void *context, const void *bytes, size_t length) {
    Trial *trial = context;
    buffer_add(&trial->bytecode, bytes, length);
    return trial->bytecode.failed ? ENOMEM : 0;
}

// The first error is kept, unless a later one is graver than a mismatch.
static void note_error(void *context, const bellows_error *error) {
    Verdict *verdict = ((Trial *)context)->verdict;
    if (error->severity != BELLOWS_ERROR) {
        return;
    }
    if (!verdict->error || error->status != BELLOWS_MISMATCH) {
        diagnostic_free(verdict->error);
        verdict->error = diagnostic_new(error);
    }
    size_t count = verdict->misfit_count;
    if (error->source_line && count < MOST_MISFITS &&
        error->line > (count ? verdict->misfits[count - 1].line : 0)) {
        verdict->misfits[verdict->misfit_count++] = (Misfit){error->line, error->source_line};
    }
}

static bellows_status count_records(bellows_reader *reader, const char *table, uint64_t *records) {
    const bellows_event *event = NULL;
    bellows_status status = BELLOWS_OK;
    while ((status = bellows_next(reader, &event)) == BELLOWS_OK && event) {
        *records +=
            event->kind == BELLOWS_BEGIN && event->type == BELLOWS_RECORD && strcmp(event->name, table) == 0;
    }
    return status;
}

static void read_example(Trial *trial, const bellows_program *program, Origin *origin, const char *table) {
    origin_rewind(origin);
    bellows_reader *reader = bellows_open_callback(program, origin_read, origin, origin->name);
    if (!reader) {
        note_error(trial, diagnostic_no_memory());
        return;
    }
    bellows_on_report(reader, note_error, trial);
    bellows_status status = bellows_set(reader, "keep-going", "on");
    if (status == BELLOWS_OK) {
        status = table ? count_records(reader, table, &trial->verdict->records) : bellows_check(reader);
    }
    if (status != BELLOWS_OK) {
        note_error(trial, bellows_last_error(reader));
    }
    bellows_close(reader);
}

Verdict try_description(Slice description, Origin *origin, const char *table) {
    Verdict verdict = {0};
    Trial trial = {.verdict = &verdict};
    bellows_status status = bellows_compile(description.data, description.length, "<inferred>",
                                            BELLOWS_BYTECODE, keep_bytecode, note_error, &trial);
    if (status == BELLOWS_OK) {
        bellows_program *program =
            bellows_load_memory(trial.bytecode.data, trial.bytecode.length, "<inferred>", &verdict.error);
        if (program) {
            read_example(&trial, program, origin, table);
            bellows_program_free(program);
        }
    } else if (status != BELLOWS_MISMATCH || !verdict.error) {
        note_error(&trial, diagnostic_no_memory());
    }
    buffer_free(&trial.bytecode);
    return verdict;
}
