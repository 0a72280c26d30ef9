// Gives a new file the owner, the mode and the access control list of the one that it will replace.
#ifndef COMMON_CLI_PERMISSIONS_H
#define COMMON_CLI_PERMISSIONS_H

#include <stdbool.h>
#include <sys/stat.h>

// With `executable`, whoever may read it may also run it. Returns 0 or an errno value.
int permissions_pass_on(const char *older_path, const struct stat *older, int fd, bool executable);

#endif
