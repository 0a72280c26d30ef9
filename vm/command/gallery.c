#include "vm/command/gallery.h"

#include "common/cli/files.h"
#include "vm/command/executable.h"
#include "vm/command/view.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define EXTENSION ".bbc"

static bellows_error *add_folder(Buffer *path, const char *command) {
    bellows_error *error = executable_add_folder(path, command);
    if (error) {
        return error;
    }
    buffer_add_string(path, "../share/bellows/formats/");
    if (path->failed) {
        return diagnostic_no_memory();
    }
    const char *folder = buffer_string(path);
    return access(folder, X_OK) == 0 ? NULL : diagnostic_system(folder, "open the gallery", errno);
}

static size_t stem_length(const char *name) {
    return strcspn(name, "@");
}

static unsigned long edition(const char *name) {
    const char *mark = name + stem_length(name);
    return *mark ? strtoul(mark + 1, NULL, 10) : 1;
}

static int compare_stems(const char *a, const char *b) {
    size_t first = stem_length(a);
    size_t second = stem_length(b);
    int order = memcmp(a, b, first < second ? first : second);
    return order != 0 ? order : (first > second) - (first < second);
}

// Of one format, the newest edition comes first.
static int compare_names(const void *first, const void *second) {
    const char *a = *(char *const *)first;
    const char *b = *(char *const *)second;
    int order = compare_stems(a, b);
    return order != 0 ? order : (edition(a) < edition(b)) - (edition(a) > edition(b));
}

static bool add_name(Gallery *gallery, const char *file) {
    char **names = array_grow(gallery->names, &gallery->capacity, gallery->count + 1, sizeof *names);
    if (!names) {
        return false;
    }
    gallery->names = names;
    names[gallery->count] = strndup(file, strlen(file) - strlen(EXTENSION));
    return names[gallery->count] && ++gallery->count;
}

static void keep_newest(Gallery *gallery) {
    if (gallery->count == 0) {
        return;
    }
    qsort(gallery->names, gallery->count, sizeof *gallery->names, compare_names);
    size_t kept = 1;
    for (size_t i = 1; i < gallery->count; i++) {
        if (compare_stems(gallery->names[kept - 1], gallery->names[i]) == 0) {
            free(gallery->names[i]);
        } else {
            gallery->names[kept++] = gallery->names[i];
        }
    }
    gallery->count = kept;
}

bellows_error *gallery_open(Gallery *gallery, const char *command) {
    *gallery = (Gallery){0};
    bellows_error *error = add_folder(&gallery->folder, command);
    DIR *folder = error ? NULL : opendir(buffer_string(&gallery->folder));
    if (!folder) {
        return error ? error : diagnostic_system(buffer_string(&gallery->folder), "open the gallery", errno);
    }
    for (const struct dirent *entry = NULL; !error && (entry = readdir(folder));) {
        if (strcmp(path_extension(entry->d_name), EXTENSION) == 0 && !add_name(gallery, entry->d_name)) {
            error = diagnostic_no_memory();
        }
    }
    closedir(folder);
    keep_newest(gallery);
    return error;
}

void gallery_free(Gallery *gallery) {
    for (size_t i = 0; i < gallery->count; i++) {
        free(gallery->names[i]);
    }
    free(gallery->names);
    buffer_free(&gallery->folder);
}

void gallery_add_path(Buffer *path, const Gallery *gallery, const char *name) {
    buffer_add_slice(path, buffer_slice(&gallery->folder));
    buffer_printf(path, "%s" EXTENSION, name);
}

const char *gallery_newer_edition(const Gallery *gallery, const char *name) {
    for (size_t i = 0; i < gallery->count; i++) {
        if (compare_stems(gallery->names[i], name) == 0 && edition(gallery->names[i]) > edition(name)) {
            return gallery->names[i];
        }
    }
    return NULL;
}

static bool may_exist(Buffer *path) {
    return access(buffer_string(path), F_OK) == 0 || errno != ENOENT;
}

// `start` is where the name begins in the path.
static bellows_error *unknown_format(Buffer *path, size_t start, const char *name) {
    for (size_t i = start; i < path->length; i++) {
        path->data[i] = to_lower(path->data[i]);
    }
    if (!strchr(name, '/') && may_exist(path)) {
        return diagnostic_printf(BELLOWS_USAGE, COMMAND, "there is no format \"%s\"; did you mean %.*s?",
                                 name, (int)(path->length - start - strlen(EXTENSION)), path->data + start);
    }
    return diagnostic_printf(BELLOWS_USAGE, COMMAND,
                             "there is no format \"%s\"; 'belvm --list-formats' lists those there are", name);
}

bellows_error *gallery_find(Buffer *path, const char *command, const char *name) {
    bellows_error *error = add_folder(path, command);
    if (error) {
        return error;
    }
    size_t start = path->length;
    size_t length = strcmp(name + stem_length(name), "@1") == 0 ? stem_length(name) : strlen(name);
    buffer_printf(path, "%.*s" EXTENSION, (int)length, name);
    if (path->failed) {
        return diagnostic_no_memory();
    }
    return !strchr(name, '/') && may_exist(path) ? NULL : unknown_format(path, start, name);
}

static Slice first_comment(const char *source) {
    while (*source) {
        size_t length = strcspn(source, "\n");
        Slice line = slice_trim((Slice){source, length});
        if (slice_starts_with(line, slice_of("//"))) {
            return slice_trim(slice_from(line, 2));
        }
        source += length + (source[length] == '\n');
    }
    return slice_of("");
}

// A format that is stripped has no summary. One that is damaged has the reason in its place.
static void add_summary(Buffer *out, const Gallery *gallery, const char *name) {
    Buffer path = {0};
    Buffer source = {0};
    gallery_add_path(&path, gallery, name);
    bellows_error *error = NULL;
    bellows_program *program = bellows_load_path(buffer_string(&path), &error);
    if (program) {
        diagnostic_free(view_add(&source, program, "source"));
        diagnostic_add_visible(out, first_comment(buffer_string(&source)), SIZE_MAX);
        bellows_program_free(program);
    } else {
        buffer_printf(out, "(%s)", error->message);
        bellows_error_free(error);
    }
    out->failed |= path.failed || source.failed;
    buffer_free(&path);
    buffer_free(&source);
}

static void add_formats(Buffer *out, const Gallery *gallery) {
    size_t widest = 0;
    for (size_t i = 0; i < gallery->count; i++) {
        size_t length = strlen(gallery->names[i]);
        widest = length > widest ? length : widest;
    }
    for (size_t i = 0; i < gallery->count; i++) {
        const char *name = gallery->names[i];
        diagnostic_add_visible(out, slice_of(name), SIZE_MAX);
        buffer_printf(out, "%*s  ", (int)(widest - strlen(name)), "");
        add_summary(out, gallery, name);
        buffer_add_byte(out, '\n');
    }
}

bellows_error *gallery_list(Buffer *out, const char *command) {
    Gallery gallery;
    bellows_error *error = gallery_open(&gallery, command);
    if (!error) {
        add_formats(out, &gallery);
    }
    gallery_free(&gallery);
    return error;
}
