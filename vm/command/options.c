#include "vm/command/options.h"

#include "common/cli/console.h"
#include "common/cli/files.h"
#include "common/number/number.h"
#include "vm/command/loading.h"
#include "vm/command/processors.h"

#include <getopt.h>
#include <stdlib.h>
#include <strings.h>

#define usage_error(...) console_usage_error(COMMAND, __VA_ARGS__)
#define BIT(option) (UINT64_C(1) << (option))

enum { OPERAND = 1, FIRST_LONG_CODE = 256 };

// What each mode may be combined with.
#define ANYWHERE BIT(OPTION_ERRORS)
#define WITH_VIEW (ANYWHERE | BIT(OPTION_FROM) | BIT(OPTION_OUTPUT))
#define WRITING                                                                          \
    (BIT(OPTION_TO) | BIT(OPTION_SELECT) | BIT(OPTION_COLUMNS) | BIT(OPTION_RAW_CELLS) | \
     BIT(OPTION_OUTPUT) | BIT(OPTION_OUTPUT_DIR))

static const struct {
    const char *name;
    int argument;
    uint64_t excludes;
} table[OPTION_COUNT] = {
    [OPTION_FROM] = {"from", required_argument, 0},
    [OPTION_LIST_FORMATS] = {"list-formats", no_argument, ~ANYWHERE},
    [OPTION_DETECT] = {"detect", no_argument, ~(ANYWHERE | BIT(OPTION_ENCODING))},
    [OPTION_ENCODING] = {"encoding", required_argument, 0},
    [OPTION_MAX_DEPTH] = {"max-depth", required_argument, 0},
    [OPTION_MAX_LINE] = {"max-line", required_argument, 0},
    [OPTION_JOBS] = {"jobs", required_argument, 0},
    [OPTION_THREADS] = {"threads", required_argument, 0},
    [OPTION_TO] = {"to", required_argument, 0},
    [OPTION_LIST_OUTPUTS] = {"list-outputs", no_argument, ~ANYWHERE},
    [OPTION_SELECT] = {"select", required_argument, 0},
    [OPTION_COLUMNS] = {"columns", required_argument, 0},
    [OPTION_RAW_CELLS] = {"raw-cells", no_argument, 0},
    [OPTION_OUTPUT] = {"output", required_argument, BIT(OPTION_OUTPUT_DIR)},
    [OPTION_OUTPUT_DIR] = {"output-dir", required_argument, 0},
    [OPTION_ALL_OR_NOTHING] = {"all-or-nothing", no_argument, 0},
    [OPTION_CHECK] = {"check", no_argument, WRITING | BIT(OPTION_ALL_OR_NOTHING)},
    [OPTION_KEEP_GOING] = {"keep-going", no_argument, 0},
    [OPTION_MAX_ERRORS] = {"max-errors", required_argument, 0},
    [OPTION_REJECTS] = {"rejects", required_argument,
                        BIT(OPTION_CHECK) | BIT(OPTION_KEEP_GOING) | BIT(OPTION_TRACE)},
    [OPTION_ERRORS] = {"errors", required_argument, 0},
    [OPTION_TRACE] = {"trace", no_argument, 0},
    [OPTION_SCHEMA] = {"schema", required_argument, ~WITH_VIEW},
    [OPTION_DESCRIBE] = {"describe", no_argument, ~WITH_VIEW},
    [OPTION_TABLES] = {"tables", no_argument, ~(WITH_VIEW | BIT(OPTION_ENCODING))},
    [OPTION_SOURCE] = {"source", no_argument, ~WITH_VIEW},
    [OPTION_DISASSEMBLE] = {"disassemble", no_argument, ~WITH_VIEW},
    [OPTION_HELP] = {"help", no_argument, 0},
    [OPTION_VERSION] = {"version", no_argument, 0},
};

const char *option_name(Option option) {
    return table[option].name;
}

static bool is(const char *value, const char *wanted) {
    return value && strcmp(value, wanted) == 0;
}

static Option option_of_code(int code) {
    switch (code) {
    case 'o':
        return OPTION_OUTPUT;
    case 'j':
        return OPTION_JOBS;
    case 'h':
        return OPTION_HELP;
    default:
        return (Option)(code - FIRST_LONG_CODE);
    }
}

// Explains a ':' or a '?' from getopt_long.
static bellows_error *misuse(int code, const char *argument) {
    if (code == ':') {
        return usage_error("%s needs a value", argument);
    }
    if (optopt >= FIRST_LONG_CODE) {
        return usage_error("--%s takes no value", option_name(option_of_code(optopt)));
    }
    return optopt ? usage_error("unknown option -%c", optopt)
                  : usage_error("unknown or ambiguous option %s", argument);
}

// It goes on after an error, for a later --errors says how to print it.
static bellows_error *collect(Options *options, int argc, char **argv) {
    struct option long_options[OPTION_COUNT + 1] = {{0}};
    for (int i = 0; i < OPTION_COUNT; i++) {
        long_options[i] = (struct option){table[i].name, table[i].argument, NULL, FIRST_LONG_CODE + i};
    }
    bellows_error *error = NULL;
    for (int code = 0; (code = getopt_long(argc, argv, "-:o:j:h", long_options, NULL)) != -1;) {
        if (code == OPERAND) {
            options->operands[options->input_count++] = optarg;
        } else if (code != ':' && code != '?') {
            Option option = option_of_code(code);
            options->given[option] = table[option].argument == no_argument ? "on" : optarg;
        } else if (!error) {
            error = misuse(code, argv[optind - 1]);
        }
    }
    while (optind < argc) {
        options->operands[options->input_count++] = argv[optind++];
    }
    return error;
}

static bellows_error *check_combinations(Options *options) {
    const char *const *given = options->given;
    for (int a = 0; a < OPTION_COUNT; a++) {
        if (is(given[a], "")) {
            return usage_error("--%s needs a value", table[a].name);
        }
        for (int b = 0; given[a] && b < OPTION_COUNT; b++) {
            if (a != b && given[b] && (table[a].excludes & BIT(b))) {
                return usage_error("--%s cannot be used with --%s", table[a].name, table[b].name);
            }
        }
    }
    if (given[OPTION_ERRORS] && !is(given[OPTION_ERRORS], "json") && !is(given[OPTION_ERRORS], "text")) {
        return usage_error("--errors takes text or json, not \"%s\"", given[OPTION_ERRORS]);
    }
    if (given[OPTION_MAX_ERRORS] && !given[OPTION_KEEP_GOING]) {
        return usage_error("--max-errors needs --keep-going");
    }
    return NULL;
}

static bellows_error *choose_view(Options *options) {
    const char *schema = options->given[OPTION_SCHEMA];
    if (is(schema, "xsd")) {
        options->view = "xsd";
    } else if (is(schema, "json")) {
        options->view = "json-schema";
    } else if (schema) {
        return usage_error("--schema takes xsd or json, not \"%s\"", schema);
    } else if (options->given[OPTION_DESCRIBE]) {
        options->view = "outline";
    } else if (options->given[OPTION_TABLES]) {
        options->view = "tables";
    } else if (options->given[OPTION_SOURCE]) {
        options->view = "source";
    } else if (options->given[OPTION_DISASSEMBLE]) {
        options->view = "disassembly";
    }
    return NULL;
}

bool is_compressed_extension(const char *extension) {
    static const char *const packed[] = {".gz", ".zst", ".bz2", ".xz", ".Z"};
    for (size_t i = 0; i < COUNT_OF(packed); i++) {
        if (strcasecmp(extension, packed[i]) == 0) {
            return true;
        }
    }
    return false;
}

// The message is `before`, the names of the outputs that have these traits, and `after`.
static bellows_error *name_outputs(const char *before, unsigned traits, const char *after,
                                   const char *value) {
    Buffer names = {0};
    outputs_add_names(&names, traits);
    bellows_error *error = names.failed ? diagnostic_no_memory()
                           : value ? usage_error("%s%s%s\"%s\"", before, buffer_string(&names), after, value)
                                   : usage_error("%s%s%s", before, buffer_string(&names), after);
    buffer_free(&names);
    return error;
}

static bellows_error *choose_format(Options *options) {
    const char *const *given = options->given;
    const char *extension = given[OPTION_OUTPUT] ? path_extension(given[OPTION_OUTPUT]) : "";
    if (is_compressed_extension(extension)) {
        return usage_error("belvm does not compress; for a %s file, pipe the output through a compressor",
                           extension);
    }
    if (given[OPTION_TO]) {
        options->output = output_find(given[OPTION_TO]);
        if (!options->output) {
            return name_outputs("--to takes ", 0, ", not ", given[OPTION_TO]);
        }
    } else if (!given[OPTION_CHECK] && !given[OPTION_DETECT] && !options->view) {
        const Output *implied = *extension ? output_for_path(given[OPTION_OUTPUT]) : NULL;
        options->output = implied ? implied : output_default();
    }
    if (given[OPTION_SELECT] && !output_has(options->output, HAS_ROWS)) {
        return name_outputs("--select needs --to ", HAS_ROWS, "", NULL);
    }
    if (given[OPTION_REJECTS] && !output_has(options->output, HAS_ROWS)) {
        return name_outputs("--rejects needs --to ", HAS_ROWS, "", NULL);
    }
    bool has_path = given[OPTION_OUTPUT_DIR] || (given[OPTION_OUTPUT] && !is(given[OPTION_OUTPUT], "-"));
    if (is(given[OPTION_REJECTS], "-") && !has_path) {
        return usage_error("the rows go to standard output, so --rejects needs a file");
    }
    if (given[OPTION_COLUMNS] && !output_has(options->output, HAS_ROWS)) {
        return name_outputs("--columns needs --to ", HAS_ROWS, "", NULL);
    }
    if (given[OPTION_RAW_CELLS] && options->output != output_find("csv")) {
        return usage_error("--raw-cells needs --to csv");
    }
    return NULL;
}

// `count` stays as it is if the option was not given.
static bellows_error *take_count(const Options *options, Option option, size_t *count) {
    const char *text = options->given[option];
    int64_t number = (int64_t)*count;
    if (text && (number_kind(slice_of(text), '.') != NUMBER_INTEGER ||
                 !number_to_integer(slice_of(text), &number) || number < 1)) {
        return usage_error("--%s takes a whole number from 1, not \"%s\"", option_name(option), text);
    }
    *count = number < MOST_JOBS ? (size_t)number : MOST_JOBS;
    return NULL;
}

static bellows_error *choose_jobs(Options *options) {
    options->jobs = 1;
    bellows_error *error = take_count(options, OPTION_JOBS, &options->jobs);
    options->threads = options->jobs == 1 ? count_processors() : 1;
    return error ? error : take_count(options, OPTION_THREADS, &options->threads);
}

static bellows_error *assign_operands(Options *options) {
    bool lists = options->given[OPTION_LIST_FORMATS] || options->given[OPTION_LIST_OUTPUTS];
    options->finds_format = options->given[OPTION_DETECT] || is(options->given[OPTION_FROM], "auto");
    if (!lists && !options->finds_format && !options->given[OPTION_FROM]) {
        if (options->input_count == 0) {
            return usage_error("name a data file, a .bbc file, or a format with --from");
        }
        options->finds_format =
            operand_is_data(options->inputs[0], options->inputs[options->input_count - 1]);
        if (!options->finds_format) {
            options->bytecode = *options->inputs++;
            options->input_count--;
        }
    }
    size_t most_inputs = lists            ? 0
                         : !options->view ? SIZE_MAX
                                          : options->finds_format || options->given[OPTION_TABLES];
    if (options->input_count > most_inputs) {
        return usage_error("no data is read with these options, so \"%s\" is too much",
                           options->inputs[most_inputs]);
    }
    if (options->input_count == 0 && (options->finds_format || most_inputs > 1)) {
        options->inputs[options->input_count++] = "-";
    }
    return NULL;
}

static bellows_error *check_inputs(Options *options) {
    size_t standard_inputs = 0;
    for (size_t i = 0; i < options->input_count; i++) {
        standard_inputs += is_standard_stream(options->inputs[i]);
    }
    if (standard_inputs + is(options->bytecode, "-") > 1) {
        return usage_error("standard input can be read only once");
    }
    if (standard_inputs > 0 && options->given[OPTION_OUTPUT_DIR]) {
        return usage_error("--output-dir names each result after its file, so it cannot read standard input");
    }
    if (options_join_inputs(options) && !output_has(options->output, HAS_ROWS)) {
        return name_outputs("several files need --check, --output-dir, or --to ", HAS_ROWS, "", NULL);
    }
    return NULL;
}

bellows_error *options_parse(Options *options, int argc, char **argv) {
    static bellows_error *(*const steps[])(Options *) = {check_combinations, choose_view,     choose_format,
                                                         choose_jobs,        assign_operands, check_inputs};
    *options = (Options){.command = argv[0], .operands = calloc((size_t)argc + 1, sizeof *options->operands)};
    options->inputs = options->operands;
    bellows_error *error = options->operands ? collect(options, argc, argv) : diagnostic_no_memory();
    options->style = is(options->given[OPTION_ERRORS], "json") ? DIAGNOSTIC_JSON : console_style();
    if (options->given[OPTION_HELP] || options->given[OPTION_VERSION]) {
        return error;
    }
    for (size_t i = 0; !error && i < COUNT_OF(steps); i++) {
        error = steps[i](options);
    }
    return error;
}

void options_free(Options *options) {
    free(options->operands);
}

bool options_join_inputs(const Options *options) {
    return options->input_count > 1 && options->output && !options->given[OPTION_OUTPUT_DIR];
}
