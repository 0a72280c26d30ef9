// Temporary files that do not outlive the process when a signal ends it. Any thread may use them.
#ifndef COMMON_CLI_TEMPORARY_H
#define COMMON_CLI_TEMPORARY_H

#include "common/text/slice.h"

#include <sys/types.h>

typedef struct Temporary Temporary;

// Makes a new file in `folder`, which is empty or ends with '/', and opens it for reading and writing.
// The umask applies to `mode`. Returns 0 or an errno value.
int temporary_create(Slice folder, mode_t mode, Temporary **temporary, int *fd);
// These two free `temporary`, and leave the descriptor open. If renaming fails, the file is removed.
int temporary_rename(Temporary *temporary, const char *path);
void temporary_remove(Temporary *temporary);

_Noreturn void temporary_remove_all_and_die(int signal_number);

#endif
