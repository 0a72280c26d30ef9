#include "vm/command/results.h"

#include "common/cli/console.h"
#include "common/cli/files.h"

#include <strings.h>
#include <unistd.h>

// Notices are few in kind. The bound only keeps the search among them short whatever they say.
enum { MOST_NOTICE_BYTES = 16 << 10 };

// Without --to, a name such as out.xlsx gets XML, as any other does that belvm does not know.
static void notice_foreign_extension(const Options *options) {
    static const char *const foreign[] = {".tsv", ".xls",  ".xlsx", ".ods", ".yaml",
                                          ".yml", ".toml", ".html", ".db",  ".sqlite"};
    const char *path = options->given[OPTION_OUTPUT];
    for (size_t i = 0; path && !options->given[OPTION_TO] && i < COUNT_OF(foreign); i++) {
        if (strcasecmp(path_extension(path), foreign[i]) == 0) {
            bellows_error *notice =
                diagnostic_new(&(bellows_error){.severity = BELLOWS_NOTICE,
                                                .file = path,
                                                .message = "this file gets XML, in spite of its name",
                                                .hint = "'belvm --list-outputs' lists what --to takes"});
            console_report(notice, options->style);
            diagnostic_free(notice);
        }
    }
}

bellows_error *results_open(Results *results, const Options *options) {
    *results = (Results){.options = options, .worth_keeping = true};
    bellows_error *error = destination_open(&results->destination, options->given[OPTION_OUTPUT],
                                            options->given[OPTION_ALL_OR_NOTHING]);
    if (!error && options->given[OPTION_REJECTS]) {
        error = destination_open(&results->rejects, options->given[OPTION_REJECTS], false);
        if (error) {
            diagnostic_free(destination_close(&results->destination, false));
        }
    }
    results->table = (TableWriter){.options = options, .destination = &results->destination};
    if (!error) {
        notice_foreign_extension(options);
        bool gets_data = options->output && !options->given[OPTION_OUTPUT_DIR];
        progress_start(&results->progress, options, gets_data ? results->destination.file.fd : -1);
    }
    return error;
}

int results_write_output(void *context, const void *bytes, size_t length) {
    Results *results = context;
    Slice text = {bytes, length};
    while (results->dropping_header && text.length > 0) {
        results->in_quotes ^= text.data[0] == '"'; // a name from the data may hold a line end
        results->dropping_header = results->in_quotes || text.data[0] != '\n';
        text = slice_from(text, 1);
    }
    results->has_output |= text.length > 0;
    return destination_write(&results->destination, text.data, text.length);
}

int results_write_message(void *context, const void *bytes, size_t length) {
    Results *results = context;
    progress_hide(&results->progress);
    destination_make_way(&results->destination);
    int failure = write_all(STDERR_FILENO, bytes, length);
    progress_allow(&results->progress);
    return failure;
}

static bool is_new_notice(Buffer *notices, const char *message) {
    for (size_t at = 0; at < notices->length; at += strlen(notices->data + at) + 1) {
        if (strcmp(notices->data + at, message) == 0) {
            return false;
        }
    }
    if (notices->length < MOST_NOTICE_BYTES) {
        buffer_add(notices, message, strlen(message) + 1);
    }
    return true;
}

void results_report(void *context, const bellows_error *error) {
    Results *results = context;
    if (error->severity != BELLOWS_NOTICE || is_new_notice(&results->notices, error->message)) {
        progress_hide(&results->progress);
        destination_make_way(&results->destination);
        console_report(error, results->options->style);
        progress_allow(&results->progress);
    }
}

static bool gives_verdicts(const Results *results) {
    return !results->options->output && results->options->input_count > 1;
}

static void note_status(Results *results, int exit_status) {
    results->exit_status = exit_status > results->exit_status ? exit_status : results->exit_status;
}

// Frees the line.
static void write_verdict(Results *results, Buffer *line) {
    if (line->failed) {
        results_report(results, diagnostic_no_memory());
        note_status(results, diagnostic_exit_status(BELLOWS_NO_MEMORY));
    } else {
        progress_hide(&results->progress);
        destination_write(&results->destination, line->data, line->length);
        progress_allow(&results->progress);
    }
    buffer_free(line);
}

bool results_end_file(Results *results, const char *path, Outcome outcome) {
    const Options *options = results->options;
    results->files++;
    results->had_mismatch |= outcome.status == BELLOWS_MISMATCH;
    results->good_files += outcome.status == BELLOWS_OK;
    results->worth_keeping &= outcome.worth_keeping;
    results->dropping_header = results->has_output && output_has(options->output, HAS_HEADER);
    note_status(results, diagnostic_exit_status(outcome.status));
    if (gives_verdicts(results)) {
        Buffer line = {0};
        diagnostic_add_visible(&line, slice_of(input_name(path)), SIZE_MAX);
        buffer_add_string(&line, outcome.status == BELLOWS_OK ? ": ok\n" : ": failed\n");
        write_verdict(results, &line);
    }
    return outcome.status != BELLOWS_USAGE && !results->table.error &&
           !destination_has_failed(&results->destination) && !destination_has_failed(&results->rejects);
}

// The messages speak of a description that the user has not seen.
static void offer_source(Results *results, const char *name) {
    Buffer message = {0};
    buffer_printf(&message, "to adapt the format, get its description: belvm --from %s --source > %s.bel",
                  name, name);
    if (!message.failed) {
        results_report(results, &(bellows_error){.severity = BELLOWS_NOTICE,
                                                 .file = COMMAND,
                                                 .text = "",
                                                 .message = buffer_string(&message)});
    }
    buffer_free(&message);
}

static void note_failure(Results *results, bellows_error *error) {
    if (error) {
        results->worth_keeping = false;
        note_status(results, console_fail(error, results->options->style));
    }
}

int results_close(Results *results, const char *gallery_name) {
    if (results->had_mismatch && *gallery_name) {
        offer_source(results, gallery_name);
    }
    if (gives_verdicts(results)) {
        Buffer line = {0};
        buffer_printf(&line, "%zu files: %zu ok, %zu failed\n", results->files, results->good_files,
                      results->files - results->good_files);
        write_verdict(results, &line);
    }
    progress_finish(&results->progress);
    if (results->options->given[OPTION_REJECTS]) { // first, for the rows are not to be kept without it
        bool has_read_data = results->good_files > 0 || results->had_mismatch;
        note_failure(results, destination_close(&results->rejects, has_read_data));
    }
    note_failure(results, table_writer_close(&results->table, results->worth_keeping));
    note_failure(results, destination_close(&results->destination, results->worth_keeping));
    buffer_free(&results->notices);
    return results->exit_status;
}
