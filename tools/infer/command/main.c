// belinfer: prints a description of the files that it is given.
#include "common/cli/console.h"
#include "common/cli/files.h"
#include "common/files/input_file.h"
#include "tools/infer/bellows_infer.h"
#include "tools/infer/command/fitting.h"

#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

static const char HELP[] =
    "Usage: belinfer [OPTION]... [FILE]...\n"
    "Print a description that reads the files, for belc to compile. With no FILE,\n"
    "or with -, read standard input. Several files give one description.\n"
    "\n"
    "      --encoding NAME  the files' encoding, if it is not UTF-8\n"
    "  -q, --quiet          print no notices\n"
    "  -h, --help           show this help\n"
    "      --version        show the release\n"
    "\n"
    "Examples:\n"
    "  belinfer data.txt > fmt.bel && belc fmt.bel && belvm fmt.bbc data.txt --to csv\n"
    "  belinfer logs/*.txt.gz > log.bel\n"
    "\n"
    "Exit status: 0 done; 1 no structure was found; 2 wrong use, or a file cannot be\n"
    "read or written.\n";

enum { ENCODING = 256, VERSION, GO_ON = -1 };

typedef struct {
    const char *encoding;
    bool quiet;
    DiagnosticStyle style;
} Settings;

static int misuse(const Settings *settings, const char *problem, const char *argument) {
    return console_fail(console_usage_error("belinfer", "%s %s", problem, argument), settings->style);
}

// Returns the exit status, or GO_ON.
static int parse_options(Settings *settings, int argc, char **argv) {
    static const struct option options[] = {{"encoding", required_argument, NULL, ENCODING},
                                            {"quiet", no_argument, NULL, 'q'},
                                            {"help", no_argument, NULL, 'h'},
                                            {"version", no_argument, NULL, VERSION},
                                            {NULL, 0, NULL, 0}};
    for (int code = 0; (code = getopt_long(argc, argv, ":qh", options, NULL)) != -1;) {
        if (code == 'h' || code == VERSION) {
            return console_print(code == 'h' ? HELP : "belinfer " BELLOWS_VERSION "\n", settings->style);
        }
        if (code == ':' || code == '?') {
            char letter[] = {'-', (char)optopt, '\0'};
            bool is_short = code == '?' && optopt > 0 && optopt < ENCODING && !strchr("qh", optopt);
            return misuse(settings, code == ':' ? "no value after" : "unknown option",
                          is_short ? letter : argv[optind - 1]);
        }
        settings->encoding = code == ENCODING ? optarg : settings->encoding;
        settings->quiet |= code == 'q';
    }
    return optind == argc && isatty(STDIN_FILENO) ? misuse(settings, "no file", "to infer from") : GO_ON;
}

static int print_description(void *context, const void *bytes, size_t length) {
    (void)context;
    return write_all(STDOUT_FILENO, bytes, length);
}

static void print_report(void *context, const bellows_error *error) {
    const Settings *settings = context;
    if (!settings->quiet || error->severity == BELLOWS_ERROR) {
        console_report(error, settings->style);
    }
}

static void mention_gallery(const Settings *settings, const char *command, const char *path) {
    Buffer name = {0};
    Buffer message = {0};
    if (path && !settings->quiet && add_fitting_format(&name, command, path, settings->encoding)) {
        const char *format = buffer_string(&name);
        buffer_printf(&message, "the gallery's format %s fits this file: try belvm --from %s", format,
                      format);
        bellows_error *notice = diagnostic_new(
            &(bellows_error){.severity = BELLOWS_NOTICE, .file = path, .message = buffer_string(&message)});
        console_report(notice, settings->style);
        diagnostic_free(notice);
    }
    buffer_free(&name);
    buffer_free(&message);
}

int main(int argc, char **argv) {
    Settings settings = {.style = console_style()};
    int status = parse_options(&settings, argc, argv);
    if (status != GO_ON) {
        return status;
    }
    size_t count = optind < argc ? (size_t)(argc - optind) : 1;
    bellows_example *examples = calloc(count, sizeof *examples);
    if (!examples) {
        return console_fail(diagnostic_no_memory(), settings.style);
    }
    InputFile input = {.fd = STDIN_FILENO};
    for (size_t i = 0; i < count; i++) {
        const char *path = optind < argc ? argv[optind + (int)i] : "-";
        examples[i] = strcmp(path, "-") == 0
                          ? (bellows_example){.name = "<stdin>", .read = input_file_read, .context = &input}
                          : (bellows_example){.path = path};
    }
    bellows_status result =
        bellows_infer(examples, count, settings.encoding, print_description, print_report, &settings);
    if (result == BELLOWS_OK || result == BELLOWS_MISMATCH) {
        mention_gallery(&settings, argv[0], examples[0].path);
    }
    free(examples);
    return diagnostic_exit_status(result);
}
