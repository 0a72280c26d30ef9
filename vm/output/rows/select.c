#include "vm/output/rows/select.h"

#include "vm/output/notice.h"

#include <stdio.h>
#include <strings.h>

enum { MOST_CHOICES_SHOWN = 30 };

bool select_is_possible(const SlotTree *tree, uint32_t slot) {
    bool possible = tree->slots[slot].kind == SLOT_RECORD && !tree->slots[slot].in_named;
    while (possible && slot != 0 && tree->has_calls) {
        slot = tree->slots[slot].parent;
        possible = !tree->slots[slot].recurs;
    }
    return possible;
}

// Takes `ending` off the end of the path, if it stands there.
static bool cut_ending(Slice *path, Slice ending) {
    bool found =
        ending.length <= path->length && slice_equal(slice_from(*path, path->length - ending.length), ending);
    path->length -= found ? ending.length : 0;
    return found;
}

static bool cut_name(Slice *path, const Slot *record) {
    char number[sizeof "#4294967295"] = "";
    if (record->name_number > 1) {
        snprintf(number, sizeof number, "#%lu", (unsigned long)record->name_number);
    }
    return cut_ending(path, slice_of(number)) && cut_ending(path, record->node->name);
}

static bool path_matches(const SlotTree *tree, Slice path, uint32_t record) {
    while (tree->slots[record].kind == SLOT_RECORD && cut_name(&path, &tree->slots[record])) {
        if (path.length == 0) {
            return true;
        }
        if (!cut_ending(&path, slice_of("/")) || record == 0 || path.length == 0) {
            return path.length == 0 && record == 0;
        }
        record = slot_owner(tree, &tree->slots[record]);
    }
    return false;
}

// Counts the records that a path could mean, and gives one of them. A record wins over a root of its name.
static size_t count_matches(const SlotTree *tree, Slice path, uint32_t *record) {
    size_t count = 0;
    *record = 0;
    for (uint32_t slot = 1; slot < tree->count; slot++) {
        if (path_matches(tree, path, slot)) {
            *record = slot;
            count++;
        }
    }
    return count > 0 ? count : path_matches(tree, path, 0);
}

// Adds the last `names` names of the record's path, or with more than it has, all of it from the `/`.
static void add_names(Buffer *out, const SlotTree *tree, uint32_t record, size_t names) {
    const Slot *slot = &tree->slots[record];
    if (names > 1 && record != 0) {
        add_names(out, tree, slot_owner(tree, slot), names - 1);
    }
    buffer_add_string(out, names > 1 ? "/" : "");
    add_numbered_name(out, slot->node->name, slot->name_number);
}

void select_add_path(Buffer *out, const SlotTree *tree, uint32_t record) {
    static const size_t tries[] = {1, 2, 3, 4, SIZE_MAX};
    size_t start = out->length;
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        out->length = start;
        add_names(out, tree, record, tries[i]);
        uint32_t found;
        if (out->failed ||
            (count_matches(tree, slice_from(buffer_slice(out), start), &found) == 1 && found == record)) {
            return;
        }
    }
}

// Adds the records that match `path`, or all if that is NULL.
static void add_choices(Buffer *hint, const SlotTree *tree, const char *path, const OutputOptions *options) {
    size_t count = 0;
    // The root, which makes a single row, is the last resort.
    for (size_t i = 1; i <= tree->count && count <= MOST_CHOICES_SHOWN; i++) {
        uint32_t slot = (uint32_t)(i % tree->count);
        bool offered = path ? path_matches(tree, slice_of(path), slot) : slot != 0 || count == 0;
        if (offered && select_is_possible(tree, slot)) {
            if (count == 0) {
                buffer_printf(hint, "%sselect takes one of", option_prefix(options));
            }
            buffer_add_string(hint, count > 0 ? ", " : ": ");
            if (count++ < MOST_CHOICES_SHOWN) {
                select_add_path(hint, tree, slot);
            } else {
                buffer_add_string(hint, "...");
            }
        }
    }
}

// The name of its list is the likely slip, and then a plural or another case.
static bool is_near(const SlotTree *tree, const Slot *record, const char *name) {
    Slice own = record->node->name;
    if (slot_is_element(tree, record) && strcasecmp(name, tree->slots[record->parent].name.data) == 0) {
        return true;
    }
    return strncasecmp(name, own.data, own.length) == 0 &&
           (name[own.length] == '\0' || strcasecmp(name + own.length, "s") == 0);
}

static void add_suggestion(Buffer *hint, const SlotTree *tree, const char *path) {
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    for (uint32_t slot = 1; slot < tree->count; slot++) {
        if (select_is_possible(tree, slot) && is_near(tree, &tree->slots[slot], name)) {
            buffer_add_string(hint, "did you mean \"");
            select_add_path(hint, tree, slot);
            buffer_add_string(hint, "\"? ");
            return;
        }
    }
}

static bool is_listed(const SlotTree *tree, uint32_t slot) {
    return tree->slots[tree->slots[slot].parent].kind == SLOT_LIST;
}

// If each `each` lies in the one before, the innermost is obvious; if there is none, the root.
static bool find_obvious(const SlotTree *tree, uint32_t *record) {
    size_t lists = 0;
    *record = 0;
    for (uint32_t slot = 1; slot < tree->count; slot++) {
        if (is_listed(tree, slot) && select_is_possible(tree, slot)) {
            *record = slot; // none so far lies deeper
            lists++;
        }
    }
    for (uint32_t slot = *record; slot != 0; slot = tree->slots[slot].parent) {
        lists -= is_listed(tree, slot);
    }
    return lists == 0;
}

bellows_error *select_record_by(const SlotTree *tree, const OutputOptions *options, uint32_t *record) {
    Slice table = tree->program->file.table;
    const char *path = options->select || table.length == 0 ? options->select : table.data;
    size_t matches = path ? count_matches(tree, slice_of(path), record) : find_obvious(tree, record);
    if (matches == 1 && select_is_possible(tree, *record)) {
        return NULL;
    }
    Buffer message = {0};
    Buffer hint = {0};
    if (!path) {
        buffer_add_string(&message, "several records could make a row, and none is selected");
    } else if (matches == 0) {
        buffer_printf(&message, "the format has no record \"%s\"", path);
        add_suggestion(&hint, tree, path);
    } else if (matches > 1) {
        buffer_printf(&message, "the format has several records \"%s\"", path);
    } else {
        buffer_printf(&message, "\"%s\" cannot make a row, because it lies in %s", path,
                      tree->slots[*record].in_named ? "a list that is named by the data"
                                                    : "a recursive format");
    }
    add_choices(&hint, tree, matches > 1 ? path : NULL, options);
    return output_refuse(&message, &hint);
}

bellows_error *select_record(const SlotTree *tree, const char *path, uint32_t *record) {
    return select_record_by(tree, &(OutputOptions){.select = path}, record);
}
