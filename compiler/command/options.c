#include "compiler/command/options.h"

#include "common/cli/console.h"

#include <getopt.h>

const char help_text[] = "Usage: belc [OPTION]... FORMAT.bel...\n"
                         "   or: bellowsc [OPTION]... FORMAT.bel...\n"
                         "Compile the description of a text format to FORMAT.bbc, which belvm runs.\n"
                         "bellowsc is belc -x. With - as the source, read standard input and write\n"
                         "standard output.\n"
                         "\n"
                         "  -o, --output FILE  write FILE; on an error, nothing is written\n"
                         "  -x, --executable   write FORMAT, a command that converts the files it is given\n"
                         "      --strip        leave out the source and its line table\n"
                         "      --check        write nothing; only report errors and warnings\n"
                         "      --emit KIND    print the syntax tree, as xml or sexp\n"
                         "      --errors json  write errors and warnings as JSON Lines\n"
                         "  -h, --help         show this help\n"
                         "      --version      show the release\n"
                         "\n"
                         "Examples:\n"
                         "  belc fmt.bel && belvm fmt.bbc data.txt > data.xml\n"
                         "  bellowsc fmt.bel && ./fmt data.txt --to json\n"
                         "  belc --strip fmt.bel -o dataset/format.bbc\n"
                         "  belc --check formats/*.bel\n"
                         "\n"
                         "Exit status: 0 done; 1 the description does not compile; 2 wrong use, or a file\n"
                         "cannot be read or written.\n";

enum { OPERAND = 1, STRIP = 256, CHECK, EMIT, ERRORS, VERSION };

static const struct option long_options[] = {
    {"output", required_argument, NULL, 'o'},
    {"executable", no_argument, NULL, 'x'},
    {"strip", no_argument, NULL, STRIP},
    {"check", no_argument, NULL, CHECK},
    {"emit", required_argument, NULL, EMIT},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, VERSION},
    {"errors", required_argument, NULL, ERRORS},
    {"e", required_argument, NULL, EMIT}, // scripts may have shortened --emit to this
    {NULL, 0, NULL, 0},
};

// Explains a ':' or a '?' from getopt_long.
static bellows_error *misuse(const char *command, int code, const char *argument) {
    if (code == ':') {
        return console_usage_error(command, "%s needs a value", argument);
    }
    for (const struct option *option = long_options; option->name; option++) {
        if (option->val == optopt) {
            return console_usage_error(command, "--%s takes no value", option->name);
        }
    }
    return optopt ? console_usage_error(command, "unknown option -%c", optopt)
                  : console_usage_error(command, "unknown or ambiguous option %s", argument);
}

static bellows_error *check_use(const Options *options, bool has_x) {
    const char *command = options->command;
    if (options->source_count == 0) {
        return console_usage_error(command, "no description to compile");
    }
    if (options->emit && strcmp(options->emit, "xml") != 0 && strcmp(options->emit, "sexp") != 0) {
        return console_usage_error(command, "--emit takes xml or sexp, not \"%s\"", options->emit);
    }
    if (options->errors && strcmp(options->errors, "json") != 0 && strcmp(options->errors, "text") != 0) {
        return console_usage_error(command, "--errors takes text or json, not \"%s\"", options->errors);
    }
    if (options->output && !*options->output) {
        return console_usage_error(command, "-o needs a value");
    }
    if (options->check && (options->output || options->emit)) {
        return console_usage_error(command, "--check cannot be used with %s",
                                   options->emit ? "--emit" : "-o");
    }
    if (options->emit && (has_x || options->strip)) {
        return console_usage_error(command, "--emit cannot be used with %s", has_x ? "-x" : "--strip");
    }
    if (options->source_count > 1 && (options->output || options->emit)) {
        return console_usage_error(command, "%s takes one description, not %d",
                                   options->emit ? "--emit" : "-o", options->source_count);
    }
    return NULL;
}

// It goes on after an error, for a later --errors says how to print it.
bellows_error *options_parse(Options *options, int argc, char **argv) {
    bellows_error *error = NULL;
    bool has_x = false;
    options->sources = argv + 1; // getopt_long has passed the places that they go into
    for (int code = 0; (code = getopt_long(argc, argv, "-:o:xh", long_options, NULL)) != -1;) {
        if ((code == ':' || code == '?') && !error) {
            error = misuse(options->command, code, argv[optind - 1]);
        }
        if (code == OPERAND) {
            options->sources[options->source_count++] = optarg;
        }
        options->output = code == 'o' ? optarg : options->output;
        options->emit = code == EMIT ? optarg : options->emit;
        options->errors = code == ERRORS ? optarg : options->errors;
        has_x |= code == 'x';
        options->strip |= code == STRIP;
        options->check |= code == CHECK;
        options->help |= code == 'h';
        options->version |= code == VERSION;
    }
    while (optind < argc) {
        options->sources[options->source_count++] = argv[optind++];
    }
    options->executable = (options->executable || has_x) && !options->emit && !options->check;
    return error || options->help || options->version ? error : check_use(options, has_x);
}

bellows_product options_product(const Options *options) {
    if (options->emit) {
        return strcmp(options->emit, "xml") == 0 ? BELLOWS_TREE_XML : BELLOWS_TREE_SEXP;
    }
    return options->strip ? BELLOWS_STRIPPED_BYTECODE : BELLOWS_BYTECODE;
}
