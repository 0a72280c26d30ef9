// A file that appears whole or not at all: it is written under a temporary name and then renamed, so an
// older one survives a failure or an interrupt, and passes on its permissions. Symbolic links are followed.
// A device, a pipe and "-" (standard output) are written directly.
#ifndef COMMON_CLI_OUTPUT_FILE_H
#define COMMON_CLI_OUTPUT_FILE_H

#include "common/cli/temporary.h"
#include "common/text/buffer.h"

typedef struct {
    int fd;
    Temporary *temporary; // NULL if `fd` is the target itself
    Buffer target;        // the path, with links followed
} OutputFile;

// These return 0 or an errno value. After a successful open, either commit or discard.
int output_file_open(OutputFile *file, const char *path, bool executable);
int output_file_commit(OutputFile *file);
void output_file_discard(OutputFile *file);

// Turns a path into that of the file which would be written. Unlike realpath, it also follows a link to a
// file that is not there yet.
int output_file_follow_links(Buffer *path);

// Opens, writes and commits.
int output_file_save(const char *path, Slice contents, bool executable);

#endif
