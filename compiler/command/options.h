// The command line of belc and bellowsc.
#ifndef COMPILER_COMMAND_OPTIONS_H
#define COMPILER_COMMAND_OPTIONS_H

#include "common/bellows.h"

#include <stdbool.h>

typedef struct {
    const char *command;
    const char *output, *emit, *errors; // or NULL
    bool executable, strip, check, help, version;
    char **sources; // inside argv
    int source_count;
} Options;

extern const char help_text[];

// Returns NULL, or what is wrong. It reorders argv.
bellows_error *options_parse(Options *options, int argc, char **argv);
bellows_product options_product(const Options *options);

#endif
