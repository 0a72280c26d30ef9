// What the commands say to people. Each message goes out in one write, so that messages never mix.
#ifndef COMMON_CLI_CONSOLE_H
#define COMMON_CLI_CONSOLE_H

#include "common/diagnostic/diagnostic.h"

enum { EXIT_USAGE = 2 };

// Colour if standard error is a terminal that has it, and NO_COLOR is unset or empty; otherwise plain.
DiagnosticStyle console_style(void);

// Prints to standard error.
void console_report(const bellows_error *error, DiagnosticStyle style);
// Prints and frees the error. Returns its exit status.
int console_fail(bellows_error *error, DiagnosticStyle style);

// Prints "FILE: notice: MESSAGE".
void console_notice(DiagnosticStyle style, const char *file, const char *format, ...) PRINTF_LIKE(3);

// Gives the error a file, if it has none. Takes it over, and passes NULL on.
bellows_error *console_name(bellows_error *error, const char *file);

// "COMMAND: error: MESSAGE", with a hint to try --help.
bellows_error *console_usage_error(const char *command, const char *format, ...) PRINTF_LIKE(2);

// Prints to standard output, as for --help. Returns the exit status.
int console_print(const char *text, DiagnosticStyle style);

#endif
