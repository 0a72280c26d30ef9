// Descriptors and paths.
#ifndef COMMON_CLI_FILES_H
#define COMMON_CLI_FILES_H

#include "common/text/buffer.h"

// Returns 0 or an errno value. A closed pipe ends the process quietly, by SIGPIPE, as it ends cat.
int write_all(int fd, const void *bytes, size_t length);

// Whether both paths lead to one regular file, by whatever links.
bool same_regular_file(const char *a, const char *b);

// What follows the last '/'.
const char *path_base(const char *path);
// From the last '.' of the base name, or else its end. The dot of ".profile" does not count.
const char *path_extension(const char *path);

#endif
