#include "vm/command/targets.h"

#include "common/cli/files.h"
#include "common/cli/output_file.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// A file that the run reads or writes. It is known by its inode, or if it is new, by its folder's and its
// name.
typedef struct {
    dev_t device;
    ino_t inode;
    const char *new_name; // "" if it exists
    Buffer target;        // holds `new_name`
    const char *path;
    bool written;
    size_t index; // of the input that it is, or is made from
} Use;

typedef struct {
    Use *uses;
    size_t count;
    Buffer *paths; // under --output-dir, one for each input
    bool out_of_memory;
} Plan;

bool stat_argument(const char *path, int standard_fd, struct stat *facts) {
    return (is_standard_stream(path) ? fstat(standard_fd, facts) : stat(path, facts)) == 0;
}

void target_add_path(Buffer *path, const Options *options, const char *input) {
    const char *folder = options->given[OPTION_OUTPUT_DIR];
    buffer_printf(path, "%s%s%s", folder, *path_base(folder) ? "/" : "", path_base(input));
    const char *extension = path_extension(buffer_string(path));
    if (is_compressed_extension(extension)) {
        path->length -= strlen(extension);
    }
    path->length -= strlen(path_extension(buffer_string(path)));
    buffer_printf(path, ".%s", options->output->extension);
}

// False if it does not even have a folder yet.
static bool stat_new_file(Use *use, struct stat *folder_facts) {
    buffer_add_string(&use->target, use->path);
    if (output_file_follow_links(&use->target) != 0) {
        return false;
    }
    const char *target = buffer_string(&use->target);
    const char *name = path_base(target);
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)(name - target), target);
    bool found = stat(folder, folder_facts) == 0;
    use->new_name = found ? name : target;
    return found;
}

static void add_use(Plan *plan, const char *path, bool written, size_t index) {
    struct stat facts;
    bool exists = stat_argument(path, written ? STDOUT_FILENO : STDIN_FILENO, &facts);
    if (exists ? !S_ISREG(facts.st_mode) : !written) {
        return; // a terminal or /dev/null may well serve twice
    }
    Use *use = &plan->uses[plan->count++];
    *use = (Use){.new_name = exists ? "" : path, .path = path, .written = written, .index = index};
    if (exists || stat_new_file(use, &facts)) {
        use->device = facts.st_dev;
        use->inode = facts.st_ino;
    }
    plan->out_of_memory |= use->target.failed;
}

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_files(const Use *a, const Use *b) {
    if (a->device != b->device) {
        return COMPARE(a->device, b->device);
    }
    return a->inode == b->inode ? strcmp(a->new_name, b->new_name) : COMPARE(a->inode, b->inode);
}

// Among the uses of one file, reads come first.
static int compare_uses(const void *first, const void *second) {
    const Use *a = first;
    const Use *b = second;
    int order = compare_files(a, b);
    if (order != 0) {
        return order;
    }
    return a->written == b->written ? COMPARE(a->index, b->index) : COMPARE(a->written, b->written);
}

static bellows_error *find_clash(Plan *plan, const Options *options) {
    qsort(plan->uses, plan->count, sizeof *plan->uses, compare_uses);
    for (size_t i = 1; i < plan->count; i++) {
        const Use *earlier = &plan->uses[i - 1];
        const Use *use = &plan->uses[i];
        if (!use->written || compare_files(earlier, use) != 0) {
            continue;
        }
        const char *name = is_standard_stream(use->path) ? "<stdout>" : use->path;
        if (earlier->written && use->index == options->input_count) {
            return diagnostic_printf(BELLOWS_USAGE, name,
                                     "both rows and rejects would be written to this file");
        }
        if (earlier->written) {
            return diagnostic_printf(BELLOWS_USAGE, name, "both %s and %s would be written to this file",
                                     options->inputs[earlier->index], options->inputs[use->index]);
        }
        return diagnostic_printf(BELLOWS_USAGE, name, "the output would overwrite the input %s",
                                 is_standard_stream(earlier->path) ? "<stdin>" : earlier->path);
    }
    return NULL;
}

static bellows_error *check_plan(Plan *plan, const Options *options, const char *bytecode) {
    if (!options->given[OPTION_OUTPUT_DIR]) {
        add_use(plan, options->given[OPTION_OUTPUT] ? options->given[OPTION_OUTPUT] : "-", true, 0);
    }
    for (size_t i = 0; options->given[OPTION_OUTPUT_DIR] && i < options->input_count; i++) {
        target_add_path(&plan->paths[i], options, options->inputs[i]);
        if (plan->paths[i].failed) {
            return diagnostic_no_memory();
        }
        add_use(plan, buffer_string(&plan->paths[i]), true, i);
    }
    if (options->given[OPTION_REJECTS]) {
        add_use(plan, options->given[OPTION_REJECTS], true, options->input_count);
    }
    if (plan->count == 0) {
        return NULL;
    }
    for (size_t i = 0; i < options->input_count; i++) {
        add_use(plan, options->inputs[i], false, i);
    }
    add_use(plan, bytecode, false, options->input_count);
    return plan->out_of_memory ? diagnostic_no_memory() : find_clash(plan, options);
}

// As mkdir -p. Returns 0 or an errno value.
static int make_folders(const char *folder) {
    Buffer path = {0};
    buffer_printf(&path, "%s/", folder);
    int failure = path.failed ? ENOMEM : 0;
    for (size_t end = 1; !failure && end < path.length; end++) {
        if (path.data[end] == '/') {
            path.data[end] = '\0';
            struct stat facts;
            if (stat(path.data, &facts) == 0) {
                failure = S_ISDIR(facts.st_mode) ? 0 : ENOTDIR;
            } else if (mkdir(path.data, S_IRWXU | S_IRWXG | S_IRWXO) != 0 && errno != EEXIST) {
                failure = errno;
            }
            path.data[end] = '/';
        }
    }
    buffer_free(&path);
    return failure;
}

static bellows_error *check_targets(const Options *options, const char *bytecode) {
    size_t most_each_way = options->input_count + 1;
    Plan plan = {.uses = calloc(2 * most_each_way, sizeof *plan.uses),
                 .paths = calloc(most_each_way, sizeof *plan.paths)};
    bellows_error *error =
        plan.uses && plan.paths ? check_plan(&plan, options, bytecode) : diagnostic_no_memory();
    for (size_t i = 0; plan.paths && i < options->input_count; i++) {
        buffer_free(&plan.paths[i]);
    }
    for (size_t i = 0; i < plan.count; i++) {
        buffer_free(&plan.uses[i].target);
    }
    free(plan.paths);
    free(plan.uses);
    return error;
}

bellows_error *targets_prepare(const Options *options, const char *bytecode) {
    const char *folder = options->given[OPTION_OUTPUT_DIR];
    bellows_error *error = check_targets(options, bytecode);
    struct stat facts;
    if (error || !folder || (stat(folder, &facts) == 0 && S_ISDIR(facts.st_mode))) {
        return error;
    }
    int failure = make_folders(folder);
    // A path such as new/../old leads somewhere only now.
    return failure ? diagnostic_system(folder, "make the folder", failure) : check_targets(options, bytecode);
}
