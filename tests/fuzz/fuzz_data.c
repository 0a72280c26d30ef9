// The input is a line with the name of a sample, then data for it.
#include "common/bytecode/container.h"
#include "tests/fuzz/fuzz.h"

#include <glob.h>

enum { MOST_SAMPLES = 256 };

static glob_t paths;
static bellows_program *programs[MOST_SAMPLES];

static bool is_named(const char *path, Slice name) {
    Slice base = slice_of(strrchr(path, '/') + 1);
    return slice_equal(take_part(&base, "."), name);
}

// Any other line picks a sample too, so that no input is wasted.
static size_t find_sample(Slice name) {
    if (paths.gl_pathc == 0 &&
        (glob(PROJECT_DIR "/samples/*/*.bel", 0, NULL, &paths) != 0 || paths.gl_pathc > MOST_SAMPLES)) {
        broken("there are samples, and room for them", slice_of(PROJECT_DIR));
    }
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        if (is_named(paths.gl_pathv[i], name)) {
            return i;
        }
    }
    return container_checksum(name) % paths.gl_pathc;
}

static bellows_program *compile_sample(const char *path) {
    Buffer source = {0};
    Buffer bytecode = {0};
    read_whole_file(path, &source);
    expect(compile(buffer_slice(&source), BELLOWS_BYTECODE, &bytecode) == BELLOWS_OK, "a sample compiles",
           slice_of(path));
    bellows_program *program = load_compiled(&bytecode);
    buffer_free(&source);
    buffer_free(&bytecode);
    return program;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Slice data = {(const char *)bytes, length};
    size_t sample = find_sample(take_part(&data, "\n"));
    if (!programs[sample]) {
        programs[sample] = compile_sample(paths.gl_pathv[sample]);
    }
    exercise_runs(programs[sample], data);
    return 0;
}
