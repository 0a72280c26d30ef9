// Reads what holds for the whole file: its line ends, the unit of its widths, its fallback and its table.
#include "vm/load/loader.h"

static bool set_newline(Loader *loader, uint32_t string) {
    if (!check_string(loader, string)) {
        return false;
    }
    loader->program->file.newline = loader->program->strings[string];
    return require(loader, loader->program->file.newline.length > 0, RULE_MARK_EMPTY);
}

static bool set_fallback(Loader *loader, uint32_t string) {
    if (!check_string(loader, string)) {
        return false;
    }
    const Encoding *encoding = encoding_named(loader->program->strings[string]);
    loader->program->file.fallback = encoding;
    return require(loader, encoding && encoding->one_byte, RULE_FALLBACK);
}

static bool set_table(Loader *loader, uint32_t string) {
    if (!check_string_trait(loader, string, TRAIT_NAME, RULE_NAME)) {
        return false;
    }
    loader->program->file.table = loader->program->strings[string];
    return true;
}

static bool set_option(Loader *loader, uint32_t key, uint32_t value) {
    FileOptions *file = &loader->program->file;
    switch (key) {
    case FILE_NEWLINE:
        return set_newline(loader, value);
    case FILE_LINE_LENGTH:
        file->line_length = value;
        return require(loader, file->newline.length == 0, RULE_ONE_NEWLINE) &&
               require(loader, value >= 1 && value <= MAX_COLUMN, RULE_WIDTH);
    case FILE_BYTE_WIDTHS:
        file->byte_widths = true;
        return require(loader, value == 1, RULE_MODE);
    case FILE_FALLBACK:
        return set_fallback(loader, value);
    default:
        return set_table(loader, value);
    }
}

bool load_file_options(Loader *loader) {
    loader->program->file.newline = loader->program->file.table = slice_of("");
    loader_at(loader, "section", SECTION_FILE);
    uint32_t least_key = 0;
    for (Slice in = loader->sections.file; in.length > 0;) {
        uint32_t key = 0;
        uint32_t value = 0;
        if (!take_number(loader, &in, &key) || !take_number(loader, &in, &value) ||
            !require(loader, key >= least_key && key <= FILE_TABLE, RULE_FILE_KEY) ||
            !set_option(loader, key, value)) {
            return false;
        }
        least_key = key + 1;
    }
    return true;
}
