// A reader's options. Each message about a value starts with the option's name, so that a command can put
// "--" before it.
#include "common/diagnostic/diagnostic.h"
#include "common/number/number.h"
#include "vm/api/reader.h"

#include <inttypes.h>
#include <stdlib.h>

enum { LARGEST_READ_SIZE = 1 << 30 };

typedef enum { TAKES_TEXT, TAKES_SWITCH, TAKES_NUMBER } Takes;

typedef enum {
    SET_ENCODING,
    SET_MAX_DEPTH,
    SET_MAX_LINE,
    SET_READ_SIZE,
    SET_READ_AHEAD,
    SET_THREADS,
    SET_PIECE_SIZE,
    SET_KEEP_GOING,
    SET_MAX_ERRORS,
    SET_SELECT,
    SET_FILE_COLUMN,
    SET_HEADER,
    SET_RAW_CELLS,
    SET_BATCH_ROWS,
    SET_COLUMNS,
    SET_DASHES,
    SET_SURVEY_SIZE,
} SettingId;

typedef struct {
    const char *name;
    Takes takes;
    int64_t least, most;
} Setting;

static const Setting settings[] = {
    [SET_ENCODING] = {"encoding", TAKES_TEXT, 0, 0},
    [SET_MAX_DEPTH] = {"max-depth", TAKES_NUMBER, 1, INT32_MAX},
    [SET_MAX_LINE] = {"max-line", TAKES_NUMBER, 1, LARGEST_MAX_LINE},
    [SET_READ_SIZE] = {"read-size", TAKES_NUMBER, 1, LARGEST_READ_SIZE},
    [SET_READ_AHEAD] = {"read-ahead", TAKES_SWITCH, 0, 0},
    [SET_THREADS] = {"threads", TAKES_NUMBER, 1, INT32_MAX},
    [SET_PIECE_SIZE] = {"piece-size", TAKES_NUMBER, 1, LARGEST_READ_SIZE},
    [SET_KEEP_GOING] = {"keep-going", TAKES_SWITCH, 0, 0},
    [SET_MAX_ERRORS] = {"max-errors", TAKES_NUMBER, 0, INT64_MAX},
    [SET_SELECT] = {"select", TAKES_TEXT, 0, 0},
    [SET_FILE_COLUMN] = {"file-column", TAKES_SWITCH, 0, 0},
    [SET_HEADER] = {"header", TAKES_SWITCH, 0, 0},
    [SET_RAW_CELLS] = {"raw-cells", TAKES_SWITCH, 0, 0},
    [SET_BATCH_ROWS] = {"batch-rows", TAKES_NUMBER, 1, INT32_MAX},
    [SET_COLUMNS] = {"columns", TAKES_TEXT, 0, 0},
    [SET_DASHES] = {"dashes", TAKES_SWITCH, 0, 0},
    [SET_SURVEY_SIZE] = {"survey-size", TAKES_NUMBER, 1, INT64_MAX},
};

// A switch is the number 0 or 1.
static bellows_error *parse(const Setting *setting, const char *value, int64_t *number) {
    if (setting->takes == TAKES_SWITCH) {
        *number = strcmp(value, "on") == 0;
        if (!*number && strcmp(value, "off") != 0) {
            return diagnostic_printf(BELLOWS_USAGE, NULL, "%s takes on or off, not \"%s\"", setting->name,
                                     value);
        }
    } else if (setting->takes == TAKES_NUMBER) {
        if (number_kind(slice_of(value), '.') != NUMBER_INTEGER ||
            !number_to_integer(slice_of(value), number) || *number < setting->least ||
            *number > setting->most) {
            return diagnostic_printf(BELLOWS_USAGE, NULL,
                                     "%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                                     setting->name, setting->least, setting->most, value);
        }
    }
    return NULL;
}

static bellows_error *set_encoding(Reader *reader, const char *name) {
    const Encoding *encoding = encoding_find(slice_of(name));
    if (encoding) {
        reader->encoding = encoding;
        return NULL;
    }
    Buffer choices = {0};
    encoding_add_choices(&choices);
    bellows_error *error = choices.failed
                               ? diagnostic_no_memory()
                               : diagnostic_printf(BELLOWS_USAGE, NULL, "encoding \"%s\" is not one of %s",
                                                   name, buffer_string(&choices));
    buffer_free(&choices);
    return error;
}

static bellows_error *set_text(char **owned, const char **option, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = realloc(*owned, size);
    if (!copy) {
        return diagnostic_no_memory();
    }
    *option = *owned = memcpy(copy, text, size);
    return NULL;
}

static bellows_error *apply(Reader *reader, SettingId id, const char *text, int64_t number) {
    MachineOptions *machine = &reader->machine_options;
    OutputOptions *output = &reader->output_options;
    switch (id) {
    case SET_ENCODING:
        return set_encoding(reader, text);
    case SET_SELECT:
        return set_text(&reader->select, &output->select, text);
    case SET_COLUMNS:
        return set_text(&reader->columns, &output->columns, text);
    case SET_DASHES:
        output->dashes = number;
        break;
    case SET_SURVEY_SIZE:
        reader->survey_size = (uint64_t)number;
        break;
    case SET_MAX_DEPTH:
        machine->max_depth = (uint64_t)number;
        break;
    case SET_MAX_LINE:
        machine->max_line = (size_t)number;
        break;
    case SET_READ_SIZE:
        machine->read_size = (size_t)number;
        break;
    case SET_READ_AHEAD:
        reader->read_ahead = number;
        break;
    case SET_THREADS:
        reader->split.threads = number < MOST_THREADS ? (size_t)number : MOST_THREADS;
        break;
    case SET_PIECE_SIZE:
        reader->split.piece_size = (size_t)number;
        break;
    case SET_KEEP_GOING:
        machine->keep_going = number;
        break;
    case SET_MAX_ERRORS:
        machine->max_errors = (uint64_t)number;
        break;
    case SET_FILE_COLUMN:
        output->file_name = number ? reader->name : NULL;
        break;
    case SET_HEADER:
        output->header = number;
        break;
    case SET_RAW_CELLS:
        output->raw_cells = number;
        break;
    case SET_BATCH_ROWS:
        output->batch_rows = (size_t)number;
        break;
    }
    return NULL;
}

static bellows_error *set(Reader *reader, const char *option, const char *value) {
    if (reader->state != READER_UNUSED) {
        return diagnostic_printf(BELLOWS_USAGE, NULL, "%s must be set before the first read", option);
    }
    for (size_t id = 0; id < COUNT_OF(settings); id++) {
        if (strcmp(option, settings[id].name) == 0) {
            int64_t number = 0;
            bellows_error *error = parse(&settings[id], value, &number);
            return error ? error : apply(reader, (SettingId)id, value, number);
        }
    }
    return diagnostic_printf(BELLOWS_USAGE, NULL, "there is no option \"%s\"", option);
}

bellows_status bellows_set(bellows_reader *reader, const char *option, const char *value) {
    reader_begin_call(reader);
    bellows_error *error = option && value
                               ? set(reader, option, value)
                               : diagnostic_printf(BELLOWS_USAGE, NULL, "an option needs a name and a value");
    return error ? reader_refuse(reader, error) : BELLOWS_OK;
}

void bellows_on_report(bellows_reader *reader, bellows_report_fn *report, void *context) {
    reader->machine_options.report = reader->output_options.report = report;
    reader->machine_options.report_context = reader->output_options.report_context = context;
}

void bellows_on_trace(bellows_reader *reader, bellows_write_fn *write, void *context) {
    reader->machine_options.trace = write;
    reader->machine_options.trace_context = context;
}
