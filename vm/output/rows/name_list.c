#include "vm/output/rows/name_list.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/notice.h"
#include "vm/output/survey/name_table.h"

#include <stdlib.h>

enum { MOST_NAMES_SHOWN = 100, LONGEST_NAME_SHOWN = 80 };

void name_list_end(NameList *list) {
    size_t *ends = array_grow(list->ends, &list->capacity, list->count + 1, sizeof *ends);
    if (ends) {
        list->ends = ends;
        ends[list->count++] = list->text.length;
    } else {
        list->text.failed = true;
    }
}

void name_list_add(NameList *list, Slice name) {
    buffer_add_slice(&list->text, name);
    name_list_end(list);
}

void name_list_free(NameList *list) {
    buffer_free(&list->text);
    free(list->ends);
    *list = (NameList){0};
}

static size_t in_turn(const NameList *list, size_t first_own, size_t turn) {
    return first_own + turn < list->count ? first_own + turn : list->count - 1 - turn;
}

// Each entry's note is the place of the name that comes first, plus 1.
static bool index_names(NameTable *table, const NameList *list, size_t first_own) {
    bool made = name_table_init(table) && !list->text.failed;
    for (size_t turn = 0; turn < list->count && made; turn++) {
        size_t index = in_turn(list, first_own, turn);
        uint32_t entry = name_table_find_or_add(table, (NameKey){.name = name_list_at(list, index)});
        made = entry != NO_ENTRY;
        if (made && table->entries[entry].note == 0) {
            table->entries[entry].note = (uint32_t)index + 1;
        }
    }
    return made;
}

static void add_with_free_number(NameList *list, NameTable *taken, Slice name) {
    size_t start = list->text.length;
    size_t count = taken->count;
    for (unsigned long number = 2; taken->count == count && !list->text.failed; number++) {
        list->text.length = start;
        buffer_add_slice(&list->text, name);
        buffer_printf(&list->text, "#%lu", number);
        NameKey key = {.name = slice_from(buffer_slice(&list->text), start)};
        list->text.failed = list->text.failed || name_table_find_or_add(taken, key) == NO_ENTRY;
    }
    name_list_end(list);
}

void name_list_make_distinct(NameList *list, size_t first_own) {
    NameTable taken;
    NameList distinct = {0};
    distinct.text.failed = !index_names(&taken, list, first_own);
    for (size_t i = 0; i < list->count && !distinct.text.failed; i++) {
        Slice name = name_list_at(list, i);
        if (taken.entries[name_table_find(&taken, (NameKey){.name = name})].note == i + 1) {
            name_list_add(&distinct, name);
        } else {
            add_with_free_number(&distinct, &taken, name);
        }
    }
    name_table_free(&taken);
    name_list_free(list);
    *list = distinct;
}

// ---- Picks ----

// Returns the end of the name, or NULL if a quote is not closed.
static const char *parse_name(Buffer *out, const char *at) {
    if (*at != '"') {
        size_t length = strcspn(at, ",");
        buffer_add(out, at, length);
        return at + length;
    }
    for (at++; *at && (at[0] != '"' || at[1] == '"'); at += *at == '"' ? 2 : 1) {
        buffer_add_byte(out, *at);
    }
    return *at ? at + 1 : NULL;
}

bellows_error *name_list_parse(NameList *picks, const OutputOptions *options) {
    for (const char *at = options->columns; at; at = *at ? at + 1 : NULL) {
        size_t start = picks->text.length;
        at = parse_name(&picks->text, at);
        name_list_end(picks);
        if (picks->text.failed) {
            return diagnostic_no_memory();
        }
        if (!at || (*at && *at != ',') || picks->text.length == start) {
            return diagnostic_printf(BELLOWS_USAGE, NULL,
                                     "%scolumns takes names with commas between them, as in a,b,\"c,d\"",
                                     option_prefix(options));
        }
    }
    return NULL;
}

// As `columns` would take it.
static void add_choice(Buffer *out, Slice name) {
    if (!memchr(name.data, ',', name.length) && name.data[0] != '"' &&
        slice_trim(name).length == name.length) {
        diagnostic_add_visible(out, name, LONGEST_NAME_SHOWN);
        return;
    }
    Buffer doubled = {0};
    for (size_t i = 0; i < name.length && i < (size_t)8 * LONGEST_NAME_SHOWN; i++) {
        buffer_add(&doubled, name.data[i] == '"' ? "\"\"" : &name.data[i], name.data[i] == '"' ? 2 : 1);
    }
    buffer_add_byte(out, '"');
    diagnostic_add_visible(out, buffer_slice(&doubled), LONGEST_NAME_SHOWN);
    buffer_add_byte(out, '"');
    out->failed |= doubled.failed;
    buffer_free(&doubled);
}

static bellows_error *refuse_missing(Slice pick, const NameList *names, size_t offered) {
    Buffer message = {0};
    Buffer hint = {0};
    buffer_add_string(&message, "the table has no column \"");
    diagnostic_add_visible(&message, pick, LONGEST_NAME_SHOWN);
    buffer_add_byte(&message, '"');
    buffer_add_string(&hint, offered > 0 ? "its columns are: " : "it has no columns, for no row names any");
    for (size_t i = 0; i < offered && i < MOST_NAMES_SHOWN; i++) {
        buffer_add_string(&hint, i > 0 ? ", " : "");
        add_choice(&hint, name_list_at(names, i));
    }
    buffer_add_string(&hint, offered > MOST_NAMES_SHOWN ? ", ..." : "");
    return output_refuse(&message, &hint);
}

bellows_error *name_list_find(const NameList *picks, const NameList *names, size_t offered, uint32_t *found) {
    NameTable table;
    bellows_error *error = index_names(&table, names, 0) ? NULL : diagnostic_no_memory();
    for (size_t i = 0; i < picks->count && !error; i++) {
        uint32_t entry = name_table_find(&table, (NameKey){.name = name_list_at(picks, i)});
        if (entry == NO_ENTRY) {
            error = refuse_missing(name_list_at(picks, i), names, offered);
        } else {
            found[i] = table.entries[entry].note - 1;
        }
    }
    name_table_free(&table);
    return error;
}

bellows_error *name_list_refuse_twice(Slice name) {
    Buffer message = {0};
    buffer_add_string(&message, "the column \"");
    diagnostic_add_visible(&message, name, LONGEST_NAME_SHOWN);
    buffer_add_string(&message, "\" is picked twice");
    return output_refuse(&message, &(Buffer){0});
}
