#include "vm/command/finding.h"

#include "common/cli/console.h"
#include "common/cli/files.h"

#include <stdlib.h>

static bool is_file(Buffer *path) {
    struct stat facts;
    return stat(buffer_string(path), &facts) == 0 && S_ISREG(facts.st_mode);
}

// For data/a.txt.gz: a.txt.gz.bbc, a.txt.bbc, a.bbc and format.bbc, all in data.
static bool find_beside(Buffer *path, const char *file) {
    buffer_add_string(path, file);
    for (size_t cut = 1; cut > 0 && !path->failed;) {
        size_t length = path->length;
        buffer_add_string(path, ".bbc");
        if (is_file(path)) {
            return true;
        }
        path->length = length;
        cut = strlen(path_extension(buffer_string(path)));
        path->length -= cut;
    }
    path->length = 0;
    buffer_printf(path, "%.*sformat.bbc", (int)(path_base(file) - file), file);
    bool found = is_file(path);
    path->length = found ? path->length : 0;
    return found;
}

static bellows_error *load_gallery(Finder *finder) {
    const Gallery *gallery = &finder->gallery;
    bellows_error *error = gallery_open(&finder->gallery, finder->options->command);
    finder->programs = error ? NULL : calloc(gallery->count + 1, sizeof(bellows_program *));
    error = error || finder->programs ? error : diagnostic_no_memory();
    for (size_t i = 0; finder->programs && !error && i < gallery->count; i++) {
        Buffer path = {0};
        gallery_add_path(&path, gallery, gallery->names[i]);
        error = path.failed ? diagnostic_no_memory() : NULL;
        finder->programs[i] = error ? NULL : bellows_load_path(buffer_string(&path), &error);
        buffer_free(&path);
    }
    if (error) {
        finder_free(finder);
    }
    return error;
}

void finder_free(Finder *finder) {
    for (size_t i = 0; finder->programs && i < finder->gallery.count; i++) {
        bellows_program_free(finder->programs[i]);
    }
    free(finder->programs);
    gallery_free(&finder->gallery);
    *finder = (Finder){.options = finder->options};
}

static bellows_error *explain_failure(const bellows_detection *detection, char *const *names,
                                      const char *path) {
    bellows_error draft = {.status = BELLOWS_MISMATCH, .file = input_name(path)};
    Buffer text = {0};
    if (detection->count > 1) {
        buffer_add_string(&text, "several formats fit equally: ");
        for (size_t i = 0; i < detection->count; i++) {
            buffer_printf(&text, "%s%s", i > 0 ? ", " : "", names[detection->best[i]]);
        }
        draft.message = buffer_string(&text);
        draft.hint = "choose one with --from";
    } else if (detection->error) {
        draft = *detection->error;
        buffer_printf(&text, "%s%sno format fits the file; this is from %s, which came nearest",
                      draft.note ? draft.note : "", draft.note ? "; " : "", names[detection->nearest]);
        draft.note = buffer_string(&text);
    } else {
        buffer_printf(&text,
                      "name a .bbc file before it, or draft a description with 'belinfer %s > fmt.bel'",
                      is_standard_stream(path) ? "FILE" : path);
        draft.message = "no format of the gallery fits this file";
        draft.hint = buffer_string(&text);
    }
    bellows_error *error = text.failed ? diagnostic_no_memory() : diagnostic_new(&draft);
    buffer_free(&text);
    return error;
}

static bellows_error *try_gallery(Finder *finder, Source *source, const char **name) {
    const Gallery *gallery = &finder->gallery;
    bellows_error *error = finder->programs ? NULL : load_gallery(finder);
    bellows_detection *detection =
        error ? NULL
              : bellows_detect((const bellows_program *const *)finder->programs,
                               (const char *const *)gallery->names, gallery->count, source_read, source,
                               input_name(source->path), finder->options->given[OPTION_ENCODING], &error);
    if (detection && detection->count == 1) {
        *name = gallery->names[detection->best[0]];
    } else if (detection) {
        error = explain_failure(detection, gallery->names, source->path);
    }
    bellows_detection_free(detection);
    return error;
}

bellows_error *finder_find(Finder *finder, Source *source, Buffer *path, const char **name) {
    *name = NULL;
    bellows_error *error = source_begin(source, true);
    if (!error && (is_standard_stream(source->path) || !find_beside(path, source->path))) {
        error = try_gallery(finder, source, name);
    }
    source_end(source);
    if (*name) {
        gallery_add_path(path, &finder->gallery, *name);
    }
    return !error && path->failed ? diagnostic_no_memory() : error;
}

static int name_format(Finder *finder, const char *file) {
    Source source = {.path = file};
    Buffer path = {0};
    Buffer line = {0};
    const char *name = NULL;
    bellows_error *error = finder_find(finder, &source, &path, &name);
    diagnostic_add_visible(&line, slice_of(error ? "unknown" : name ? name : buffer_string(&path)), SIZE_MAX);
    buffer_add_byte(&line, '\t');
    diagnostic_add_visible(&line, slice_of(input_name(file)), SIZE_MAX);
    buffer_add_byte(&line, '\n');

    DiagnosticStyle style = finder->options->style;
    int printed = line.failed ? console_fail(diagnostic_no_memory(), style)
                              : console_print(buffer_string(&line), style);
    int found = error ? console_fail(error, style) : EXIT_SUCCESS;
    source_free(&source);
    buffer_free(&path);
    buffer_free(&line);
    return found > printed ? found : printed;
}

int finder_name_formats(Finder *finder) {
    int highest = EXIT_SUCCESS;
    for (size_t i = 0; i < finder->options->input_count; i++) {
        int status = name_format(finder, finder->options->inputs[i]);
        highest = status > highest ? status : highest;
    }
    return highest;
}
