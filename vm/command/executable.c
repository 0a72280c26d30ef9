#include "vm/command/executable.h"

#include "common/cli/files.h"
#include "vm/command/options.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static bool search_path(const char *command, char executable[PATH_MAX]) {
    bool found = false;
    for (const char *folder = getenv("PATH"); folder && *folder && !found;) {
        size_t length = strcspn(folder, ":");
        Buffer path = {0};
        buffer_printf(&path, "%.*s%s%s", (int)length, folder, length > 0 ? "/" : "", command);
        found = access(buffer_string(&path), X_OK) == 0 && realpath(buffer_string(&path), executable);
        buffer_free(&path);
        folder += length + (folder[length] == ':');
    }
    return found;
}

// Without /proc, it does what the shell did.
static bool find_executable(const char *command, char executable[PATH_MAX]) {
    if (realpath("/proc/self/exe", executable)) {
        return true;
    }
    return strchr(command, '/') ? realpath(command, executable) != NULL : search_path(command, executable);
}

bellows_error *executable_add_folder(Buffer *path, const char *command) {
    char executable[PATH_MAX];
    if (!find_executable(command, executable)) {
        return diagnostic_printf(BELLOWS_IO, COMMAND,
                                 "cannot tell where belvm and its formats are installed");
    }
    buffer_add(path, executable, (size_t)(path_base(executable) - executable));
    return path->failed ? diagnostic_no_memory() : NULL;
}
