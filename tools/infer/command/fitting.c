#include "tools/infer/command/fitting.h"

#include "common/files/input_file.h"
#include "vm/command/gallery.h"

#include <stdlib.h>

static bool load_all(const Gallery *gallery, bellows_program **programs) {
    bool loaded = true;
    for (size_t i = 0; loaded && i < gallery->count; i++) {
        Buffer path = {0};
        gallery_add_path(&path, gallery, gallery->names[i]);
        programs[i] = bellows_load_path(buffer_string(&path), NULL);
        loaded = programs[i] != NULL;
        buffer_free(&path);
    }
    return loaded;
}

static void detect(Buffer *name, const Gallery *gallery, bellows_program **programs, const char *path,
                   const char *encoding) {
    InputFile file = {0};
    bellows_error *error = input_file_open(&file, path);
    bellows_detection *detection =
        error ? NULL
              : bellows_detect((const bellows_program *const *)programs, (const char *const *)gallery->names,
                               gallery->count, input_file_read, &file, path, encoding, NULL);
    if (detection && detection->count == 1) {
        buffer_add_string(name, gallery->names[detection->best[0]]);
    }
    bellows_detection_free(detection);
    diagnostic_free(error);
    input_file_close(&file);
}

bool add_fitting_format(Buffer *name, const char *command, const char *path, const char *encoding) {
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return false;
    }
    Gallery gallery = {0};
    bellows_error *error = gallery_open(&gallery, command);
    bellows_program **programs = error ? NULL : calloc(gallery.count + 1, sizeof(bellows_program *));
    if (programs && load_all(&gallery, programs)) {
        detect(name, &gallery, programs, path, encoding);
    }
    for (size_t i = 0; programs && i < gallery.count; i++) {
        bellows_program_free(programs[i]);
    }
    free(programs);
    diagnostic_free(error);
    gallery_free(&gallery);
    return name->length > 0 && !name->failed;
}
