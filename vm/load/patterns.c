// Copies the tables of the patterns into the program. common/pattern verifies each.
#include "common/text/buffer.h"
#include "vm/load/loader.h"

#include <stdlib.h>

bool load_patterns(Loader *loader) {
    Program *program = loader->program;
    Slice in = loader->sections.patterns;
    if (in.length == 0) {
        return true;
    }
    program->pattern_storage = calloc(in.length + STRING_PADDING, 1);
    if (!program->pattern_storage) {
        return loader_out_of_memory(loader);
    }
    in.data = memcpy(program->pattern_storage, in.data, in.length);
    for (size_t capacity = 0; in.length > 0; program->pattern_count++) {
        size_t index = program->pattern_count;
        loader_at(loader, "pattern", index);
        Pattern *patterns = array_grow(program->patterns, &capacity, index + 1, sizeof *patterns);
        if (!patterns) {
            return loader_out_of_memory(loader);
        }
        program->patterns = patterns;
        Slice table = {0};
        if (!take_bytes(loader, &in, &table) ||
            !require(loader, pattern_load(table, &patterns[index]), RULE_PATTERN_TABLE)) {
            return false;
        }
    }
    return true;
}
